"""Results and checks of a mixed fleet, against a plan worked out on paper."""

import json
from pathlib import Path

import pytest

import portfolio as pf
from engine.presolve.reasons import Explanation
from portfolio.api.outcomes import build_result
from portfolio.results.records import CostParts, Unassigned
from tests.portfolio.outcomes import make_outcome

PROBLEM = pf.read(Path(__file__).parents[1] / "samples" / "fleet_format_1.json")
JUST_LATE = {"coordinates": [(0, 0), (10.01, 0)], "time_windows": [None, (0, 10)]}


@pytest.fixture
def result():
    explanations = {5: Explanation("optional", "it does not pay", proven=False)}
    return build_result(
        PROBLEM, make_outcome(((2, 3), (), (4,)), explanations=explanations), seed=0
    )


def test_routes_carry_their_figures_and_the_users_ids(result):
    reefer, van = result.routes
    assert [(stop.client, stop.node) for stop in reefer.stops] == [("ices", 2), ("café", 3)]
    assert (reefer.vehicle_type, reefer.distance, reefer.loads) == ("reefer", 20, (470.5, 3))
    assert (reefer.departure, reefer.duration, reefer.end) == (530, 62.5, 592.5)
    assert (van.vehicle, van.distance, van.end) == (3, 12, 12)
    assert (result.cost, result.cost_parts) == (208.25, CostParts(52, 31.25, 100, 25))


def test_an_optional_client_left_out_does_not_make_the_plan_incomplete(result):
    assert result.status == "feasible"
    assert result.unassigned == (Unassigned("far", 5, "optional", "it does not pay", False, True),)
    assert {
        "Cost 208.25 (distance 52, time 31.25, fixed 100, prizes not collected 25)",
        "Trucks 2 (1 × reefer, 1 × van)",
        "Left out: 1 optional client",
    } <= {" ".join(line.split()) for line in str(result).splitlines()}


def test_json_speaks_in_ids_and_sol_in_nodes_and_both_pass(result, tmp_path):
    result.write(tmp_path / "a.json")
    result.write(tmp_path / "a.sol")
    assert json.loads((tmp_path / "a.json").read_text())["routes"][1]["stops"][0]["client"] == 17
    assert (tmp_path / "a.sol").read_text() == "Route #1: 2 3\nRoute #3: 4\nCost 208.25\n"
    expected = pf.Check(True, 208.25, (), (), (), skipped=("far",))
    for plan in (result, tmp_path / "a.json", tmp_path / "a.sol", [["ices", "café"], [], [17]]):
        assert pf.check(PROBLEM, plan) == expected


def test_a_node_does_not_pass_for_an_id():
    found = pf.check(PROBLEM, {1: ["ices", 3], 3: [17]})
    assert found.violations == ("vehicle 1 visits 3, which is no client's id",)
    assert found.unassigned == ("café",)


def test_a_plan_that_needs_the_tolerance_is_told_so():
    problem = pf.Problem(**JUST_LATE)
    found = pf.check(problem, [[1]])
    assert found.ok and "tolerance of 0.02: vehicle 1 is late" in found.notes[0]
    assert not pf.check(problem, [[1]], tolerance=0.005)
    with pytest.raises(pf.InputError, match="tolerance"):
        pf.check(problem, [[1]], tolerance=-1)


def test_a_matrix_gets_no_tolerance_by_default():
    problem = pf.Problem(costs=[[0, 10.01], [1, 0]], time_windows=JUST_LATE["time_windows"])
    assert not pf.check(problem, [[1]]) and pf.check(problem, [[1]], tolerance=0.01)
