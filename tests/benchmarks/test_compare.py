"""The comparison is fair: PyVRP gets its usual model, and only checked plans count."""

import math

import pytest

import portfolio as pf
from benchmarks.compare import measure
from benchmarks.entries import Entry, read_entries
from benchmarks.solvers import Terms

INSTANCE = """NAME : corner
TYPE : VRPTW
DIMENSION : 3
CAPACITY : 10
SERVICE_TIME : 2
EDGE_WEIGHT_TYPE : EUC_2D
NODE_COORD_SECTION
1 0 0
2 3 4
3 5 5
DEMAND_SECTION
1 0
2 6
3 6
TIME_WINDOW_SECTION
1 0 90
2 10 20
3 0 50
DEPOT_SECTION
1
-1
"""


@pytest.fixture
def file(tmp_path):
    (tmp_path / "corner.vrp").write_text(INSTANCE)
    return tmp_path / "corner.vrp"


@pytest.mark.parametrize("rounding", ["round", "dimacs"])
def test_pyvrp_gets_the_model_of_its_own_reader(file, rounding):
    pyvrp = pytest.importorskip("pyvrp")
    from benchmarks.pyvrp_model import problem_data

    ours = problem_data(pf.read(file, rounding=rounding)._instance)
    usual = pyvrp.read(file, rounding)
    assert ours.clients() == usual.clients()
    assert ours.vehicle_types() == [usual.vehicle_type(0).replace(name="")]
    assert (ours.distance_matrix(0) == usual.distance_matrix(0)).all()
    assert (ours.duration_matrix(0) == usual.duration_matrix(0)).all()


@pytest.mark.parametrize(
    ("plans", "gap"),
    [
        (["Route #1: 1 2", "Route #1: 1", "Route #1: 1\nRoute #2: 2"], 20),
        (["Route #1: 1 2"], math.inf),
    ],
)
def test_only_complete_and_valid_plans_count(file, plans, gap):
    def solver(_file, _rounding, _terms, folder):
        for number, text in enumerate(plans):
            (folder / f"{number}.sol").write_text(text)
        return list(folder.iterdir())

    mark = measure(solver, Entry(file, "round", 20), pf.read(file), Terms(1, 1, 0, "threads"))
    assert mark.gap == pytest.approx(gap)


def test_a_folder_takes_only_its_own_rows(tmp_path):
    table = tmp_path / "best.csv"
    table.write_text(
        "file,rounding,cost,quick\nset/a,round,1,1\nset/b,round,2,0\nset_large/c,round,3,1\n"
    )
    for quick, costs in [(False, [1, 2]), (True, [1])]:
        entries = read_entries(tmp_path / "set", table, quick=quick)
        assert [each.best_known for each in entries] == costs
