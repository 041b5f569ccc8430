"""Under the objective of fewest vehicles, every solver gives up distance to save one."""

from importlib.util import find_spec

import pytest

import portfolio as pf
from benchmarks import vehicles
from benchmarks.measuring import judge
from tests.benchmarks.test_compare import ENDED, deliver

# East, west, east again: one vehicle drives 62, and two drive 42.
ZIGZAG = """DIMENSION : 4
CAPACITY : 10
EDGE_WEIGHT_TYPE : EUC_2D
NODE_COORD_SECTION
1 0 0
2 10 0
3 -10 0
4 11 0
DEMAND_SECTION
1 0
2 1
3 1
4 1
TIME_WINDOW_SECTION
1 0 99
2 0 10
3 30 30
4 51 51
DEPOT_SECTION
1
-1
EOF
"""


@pytest.fixture
def file(tmp_path):
    (tmp_path / "zigzag.vrp").write_text(ZIGZAG)
    return tmp_path / "zigzag.vrp"


def test_the_objective_chooses_among_the_plans_of_a_peers_processes(file):
    plans = [
        deliver(file.parent, each) for each in ("Route #1: 1 3\nRoute #2: 2", "Route #1: 1 2 3")
    ]
    marks = [judge(pf.read(file), plans, ENDED, objective) for objective in ("cost", "vehicles")]
    assert [(mark.vehicles, mark.cost) for mark in marks] == [(2, 42), (1, 62)]


@pytest.mark.parametrize(
    ("solver", "seed"), [("portfolio", 0), ("pyvrp", 0), ("pyvrp", 1), ("vroom", 0)]
)
def test_a_solver_reaches_the_record(file, capsys, solver, seed):
    if find_spec(solver) is None:
        pytest.skip(f"{solver} is not installed")
    table = file.parent / "best.csv"
    table.write_text("file,rounding,cost,vehicles\nzigzag.vrp,round,62,1\n")
    flags = f"--solvers {solver} --seed {seed} --workers 1 --time-limit 2 --backend threads"
    vehicles.main([str(file.parent), f"--best-known={table}", *flags.split()])
    assert capsys.readouterr().out.splitlines()[-2:] == [
        "| zigzag | 1 | 1 | 0.00 |",
        "| **all** | 1 | 1 | 0.00 |",
    ]
