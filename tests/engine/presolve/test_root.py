import copy
import math
import pickle

import numpy as np
import pytest

from engine.checker import check
from engine.presolve import matrices
from engine.presolve.reach import find_reach
from engine.presolve.reasons import explain, is_infeasible
from engine.presolve.root import build_model
from strategies.construction.greedy import greedy_plan
from strategies.framework.search import Slice
from strategies.lns.lns import LNS
from tests.brute import make_instance, optimum, random_instance

LINE = [[0, 0], [3, 0], [6, 0], [9, 0]]


@pytest.mark.parametrize("unit", [1e-4, 1, 1 / 3, 1e7])
@pytest.mark.parametrize("rounding", ["exact", "round", "dimacs", "ceil", "floor"])
@pytest.mark.parametrize("most_dense", [0, 100])
def test_plans_hold_in_the_users_own_floats(unit, rounding, most_dense, monkeypatch):
    monkeypatch.setattr(matrices, "MOST_LOCATIONS_IN_MATRIX", most_dense)
    random, is_client = np.random.default_rng(1), np.arange(40) > 0
    opens = 200 * unit * random.random(40) * is_client
    instance = make_instance(
        40,
        coordinates=50 * unit * random.random((40, 2)),
        rounding=rounding,
        demands=unit * random.random(40) * is_client,
        compartment_capacity=math.pi * unit,
        window_opens=opens,
        window_closes=opens + unit * np.where(is_client, 75, 400),
        service_times=unit * random.random(40) * is_client,
    )
    model = build_model(instance)
    plan = LNS()._start(model, 0).advance(Slice(300_000)).plan or greedy_plan(model)
    verdict = check(instance, plan.routes)
    assert verdict.faults == ()
    assert len(verdict.unserved) == model.requests.excluded
    assert plan.score.cost == pytest.approx(verdict.cost * model.units.cost, abs=80)


def test_decimals_scale_exactly_so_a_full_truck_and_a_punctual_one_fit():
    instance = make_instance(
        4,
        coordinates=LINE,
        rounding="exact",
        demands=[0, 0.1, 0.2, 0.4],
        compartment_capacity=0.7,
        service_times=[0, 0.1, 0.2, 0],
        window_closes=[18.3, 3, 6.1, 9.3],
        vehicles=1,
    )
    assert greedy_plan(build_model(instance)).routes == ((1, 2, 3),)


def test_a_large_instance_keeps_no_matrix_and_lists_true_neighbours():
    nodes = 2 * matrices.MOST_LOCATIONS_IN_MATRIX
    places = np.random.default_rng(0).integers(0, 60, (nodes, 2))  # many share a place
    model = build_model(make_instance(nodes, coordinates=places))
    assert len(pickle.dumps(model)) < 1000 * nodes
    for client in range(1, nodes, 97):
        gaps = np.hypot(*(places - places[client]).T)
        assert {0, client}.isdisjoint(model.requests.neighbours[client])
        assert (
            gaps[model.requests.neighbours[client]].tolist()
            == sorted(np.delete(gaps, [0, client]))[:100]
        )


def test_infeasibility_is_claimed_only_when_brute_force_agrees():
    claims = 0
    for seed in range(150):
        instance = random_instance(seed, clients=5, vehicles=1 + seed % 2)
        if is_infeasible(instance, find_reach(instance)):
            assert optimum(instance)[0] > 0
            claims += 1
    assert claims > 20


def closing(*roads_closed):
    costs = np.ones((4, 4)) - np.eye(4)
    for road in roads_closed:
        costs[road] = math.inf
    return {"costs": costs}


@pytest.mark.parametrize(
    ("rules", "reason", "words"),
    [
        (
            {"demands": [0, 1, 1, 13], "compartment_capacity": 12},
            "capacity",
            "13; a truck holds 12",
        ),
        ({"window_closes": [99, 99, 99, 8], "rounding": "exact"}, "time_window", "arrival is 9"),
        (
            {"window_closes": [20, 99, 99, 99], "window_opens": [0, 0, 0, 12]},
            "time_window",
            "by 11",
        ),
        (closing((0, 3), (1, 3), (2, 3)), "unreachable", "get there"),
        (closing((3, 0), (3, 1), (3, 2)), "unreachable", "get back"),
    ],
)
def test_a_client_that_no_truck_can_serve_is_set_aside_with_its_reason(rules, reason, words):
    instance = make_instance(4, coordinates=LINE, **rules)
    reach = find_reach(instance)
    obstacle = explain(instance, reach, 3)
    assert obstacle.reason == reason and words in obstacle.message
    assert is_infeasible(instance, reach)
    assert check(instance, greedy_plan(build_model(instance)).routes).unserved == (3,)


def test_a_copied_model_reads_its_own_arrays():
    model = build_model(make_instance(4, coordinates=LINE))
    twin = copy.deepcopy(model)
    model.network.distances_from[:] = 1
    assert greedy_plan(twin).score.cost == 18


@pytest.mark.parametrize("times", ["minutes in hours", "any float"])
@pytest.mark.parametrize("rounding", ["exact", "round"])
def test_fixed_appointments_at_fractional_times_are_kept(times, rounding):
    random = np.random.default_rng(0)
    at = (
        random.integers(540, 960, 50) / 60 if times == "minutes in hours" else 9 + random.random(50)
    )
    instance = make_instance(
        50,
        coordinates=random.random((50, 2)),
        rounding=rounding,
        window_opens=[0, *at[1:]],
        window_closes=[24, *at[1:]],
    )
    verdict = check(instance, greedy_plan(build_model(instance)).routes)
    assert (verdict.faults, verdict.unserved) == ((), ())


def test_appointments_in_hours_can_follow_one_another_to_the_minute():
    at = np.array([0, 560, 580, 600]) / 60
    instance = make_instance(
        4,
        costs=(1 - np.eye(4)) * 10 / 60,
        service_times=[0, *[10 / 60] * 3],
        window_opens=at,
        window_closes=[24, *at[1:]],
        vehicles=1,
    )
    assert greedy_plan(build_model(instance)).routes == ((1, 2, 3),)


def test_a_large_greedy_plan_serves_all_even_when_no_truck_is_to_spare(monkeypatch):
    monkeypatch.setattr(matrices, "MOST_LOCATIONS_IN_MATRIX", 0)
    places = np.random.default_rng(0).integers(0, 1000, (601, 2))
    instance = make_instance(
        601, coordinates=places, demands=np.arange(601) > 0, compartment_capacity=10, vehicles=60
    )
    verdict = check(instance, greedy_plan(build_model(instance)).routes)
    assert (verdict.faults, verdict.unserved) == ((), ())
