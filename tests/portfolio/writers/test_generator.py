"""Generated instances are repeatable, solvable and readable by others."""

import numpy as np
import pytest
import vrplib

from portfolio.api.checking import check
from portfolio.api.reading import read
from portfolio.common.errors import InputError
from portfolio.writers.generator import generate_text


def test_the_seed_decides_the_instance():
    first, again, other = (generate_text(20, seed=seed).split("TYPE", 1)[1] for seed in (1, 1, 2))
    assert first == again != other


@pytest.mark.parametrize("rounding", ["round", "exact", "ceil"])
@pytest.mark.parametrize(("clients", "compartments"), [(1, 1), (3000, 2), (50, 64)])
def test_a_truck_for_each_client_is_a_valid_plan(tmp_path, clients, compartments, rounding):
    path = tmp_path / "day.vrp"
    path.write_text(generate_text(clients, seed=clients, compartments=compartments))
    problem = read(path, rounding=rounding)
    assert len(problem.clients) == clients and not problem._notes
    assert check(problem, [[client] for client in problem.clients]).ok


def test_vrplib_reads_the_same_data(tmp_path):
    path = tmp_path / "day.vrp"
    path.write_text(generate_text(200, seed=3, goods_types=4, vehicles=30))
    ours, theirs = read(path)._instance, vrplib.read_instance(path)
    assert ours.fleet.size == theirs["vehicles"] == 30
    assert ours.fleet.types[0].bins[0].capacity == theirs["compartment_capacity"]
    np.testing.assert_array_equal(ours.coordinates, theirs["node_coord"])
    np.testing.assert_array_equal(ours.demands[:, 0], theirs["demand"])
    np.testing.assert_array_equal(ours.service_times, theirs["service_time"])
    np.testing.assert_array_equal([ours.window_opens, ours.window_closes], theirs["time_window"].T)
    assert len(set(zip(ours.goods_types[1:], theirs["goods_type"][1:], strict=True))) == 4
    assert 8 <= ours.fleet.types[0].capacity[0] / ours.demands.mean() <= 15


@pytest.mark.parametrize(
    "keywords",
    [{"clients": 0}, {"clients": 10**9}, {"seed": -1}, {"goods_types": 0}, {"vehicles": 0}],
)
def test_bad_arguments_are_refused_by_name(keywords):
    with pytest.raises(InputError, match=next(iter(keywords))):
        generate_text(**{"clients": 5, "seed": 0} | keywords)
