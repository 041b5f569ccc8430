"""The objective as a flag, a config key and a keyword."""

import json

import pytest

import portfolio as pf

# The two heavy orders lie together, and so do the light ones. Three trucks drive 600, and two 800.
DAY = """NAME : pairs
TYPE : CVRP
DIMENSION : 5
EDGE_WEIGHT_TYPE : EUC_2D
CAPACITY : 10
NODE_COORD_SECTION
1 0 0
2 100 0
3 100 0
4 -100 0
5 -100 0
DEMAND_SECTION
1 0
2 6
3 6
4 4
5 4
DEPOT_SECTION
1
-1
EOF
"""
FLAGS = "--work-limit 20 --workers 1 --output plan.json"


@pytest.fixture
def solved(command, folder):
    (folder / "pairs.vrp").write_text(DAY)
    (folder / "fewest.toml").write_text('objective = "vehicles"')

    def solve(flags):
        assert command(f"solve pairs.vrp {FLAGS} {flags}").code == 0
        plan = json.loads((folder / "plan.json").read_text())
        return plan["status"], len(plan["routes"]), plan["cost"]

    return solve


def test_fewer_vehicles_beat_a_lower_cost_only_when_asked(solved):
    assert solved("") == solved("--config fewest.toml --objective cost") == ("optimal", 3, 600)
    assert solved("--objective vehicles") == solved("--config fewest.toml") == ("optimal", 2, 800)
    result = pf.solve(pf.read("pairs.vrp"), objective="vehicles", work_limit=20, workers=1)
    assert (len(result.routes), result.cost, result.cost_parts.fixed) == (2, 800, 0)


def test_a_proof_under_one_objective_does_not_carry_over_to_the_other(solved):
    assert solved("--checkpoint saved") == ("optimal", 3, 600)
    assert solved("--checkpoint saved --resume --objective vehicles") == ("optimal", 2, 800)
    assert solved("--checkpoint saved --resume") == ("optimal", 3, 600)


def test_an_unknown_objective_is_refused_and_a_study_takes_none(solved, command):
    with pytest.raises(pf.InputError, match="objective must be cost or vehicles, not 'time'"):
        pf.solve(pf.read("pairs.vrp"), objective="time")
    done = command("scale pairs.vrp --config fewest.toml")
    assert done.code == 2 and "fewest.toml: objective: a study compares costs only" in done.err
