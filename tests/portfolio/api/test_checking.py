"""`check` on plans from lists and from files."""

import json

import numpy as np
import pytest

from portfolio.api.checking import Check, check
from portfolio.api.problem import Problem
from portfolio.common.errors import InputError

PROBLEM = Problem(
    coordinates=[(0, 0), (10, 0), (20, 0), (30.002, 0)],
    demands=[0, 4, 4, 4],
    capacity=8,
    vehicles=3,
)
VALID = Check(ok=True, cost=80.004, violations=(), unassigned=(), notes=())
SOL = "Route #1: 1\nRoute #3: 2 3\n"
ROUTES = [
    {"vehicle": 1, "stops": [{"client": 1}]},
    {"vehicle": 3.0, "stops": [{"client": 2}, {"client": 3}]},
]


@pytest.fixture
def check_file(tmp_path):
    def check_file(content):
        path = tmp_path / "plan"
        path.write_text(content if isinstance(content, str) else json.dumps(content))
        return check(PROBLEM, path)

    return check_file


def test_lists_and_files_agree(check_file):
    assert check(PROBLEM, [[1], [], np.array([2, 3])]) == VALID
    assert check(PROBLEM, {3: [2, 3], 1: [1]}) == VALID
    assert check_file(SOL + "Cost 80.004\n") == VALID
    assert check_file("route 1 : 1\nRoute #2:\n\nROUTE #3:\t2 3 \nCost: 80.00\nTime 3.1") == VALID
    assert check_file({"format": 1, "cost": 80.004, "routes": ROUTES}) == VALID


def test_unserved_clients_are_listed_and_not_ok():
    found = check(PROBLEM, [[2]])
    assert not found and (found.ok, found.violations, found.unassigned) == (False, (), (1, 3))


def test_violations_use_the_files_own_vehicle_numbers(check_file):
    assert check_file("Route #999999999: 1 2 3").violations == (
        "vehicle 999999999 is beyond the fleet of 3",
        "vehicle 999999999 is overloaded: its load is 12 and its capacity 8",
    )
    assert check_file("Route #2: 1\nRoute #2: 2 3").violations == ("vehicle 2 drives 2 routes",)
    assert "numbered from 1" in check_file("Route #0: 1").violations[0]


@pytest.mark.parametrize(("stated", "note"), [(79, "a cost of 79"), (80004, "scale costs by 1000")])
def test_another_stated_cost_is_only_a_note(check_file, stated, note):
    found = check_file(f"{SOL}Cost {stated}")
    assert found.ok and note in found.notes[0]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "holds no plan"),
        (SOL + "Route #2: 4 x", "line 3: 'x' is not a client's number"),
        (SOL + "4 5", "line 3: expected 'Route #k"),
        (SOL + "Route #2 4", "line 3: expected 'Route #k"),
        (SOL + "Cost 80,0", "line 3: cost '80,0' is not a number"),
        ('{"format": 1,\n"routes": [', "line 2: not valid JSON"),
        ({"format": 3, "routes": ROUTES}, '"format" is 3'),
        ({"routes": ROUTES}, 'needs "format"'),
        ({"format": 1, "routes": [{"vehicle": 1, "stops": [2]}]}, r'stops\[0\] needs "client"'),
        ({"format": 1, "routes": ROUTES, "cost": "low"}, '"cost" must be'),
    ],
)
def test_a_malformed_file_is_bad_input(check_file, content, message):
    with pytest.raises(InputError, match=message):
        check_file(content)


@pytest.mark.parametrize("plan", [[1, 2, 3], None, {"van": [1]}, ["12"]])
def test_what_is_no_list_of_routes_is_bad_input(plan):
    with pytest.raises(InputError, match="list of routes"):
        check(PROBLEM, plan)
