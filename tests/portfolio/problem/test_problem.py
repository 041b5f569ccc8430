"""`Problem` copies, normalises and refuses its input."""

import math
import pickle

import numpy as np
import pytest

from portfolio.api.problem import Problem
from portfolio.common.errors import InputError

PLACES = [(0, 0), (30, 40), (60, 80)]
LOAD = {"demands": [0, 1, 2], "capacity": 5}
BINS = {"demands": [0, 1, 2], "compartments": 2, "compartment_capacity": 5}


def test_public_attributes_are_few_and_read_only():
    problem = Problem(coordinates=PLACES, depot=1, vehicles=2, name="monday")
    assert {name: getattr(problem, name) for name in dir(problem) if name[0] != "_"} == {
        "with_constraint": problem.with_constraint,
        "with_locks": problem.with_locks,
        "node": problem.node,
        "vehicle_type": problem.vehicle_type,
        "write": problem.write,
        "name": "monday",
        "ids": range(3),
        "depots": (1,),
        "clients": (0, 2),
        "depot": 1,
        "vehicles": 2,
        "rounding": "exact",
        "geographic": False,
    }
    assert repr(problem) == "<Problem 'monday': 2 clients, 2 vehicles, rounding exact>"
    with pytest.raises(AttributeError):
        problem.depot = 0


def test_matrices_are_copied_and_normalised():
    costs = np.array([[math.nan, 2147483647, 2147483646], [math.inf, -1, 2], [3, 4, 9999]])
    before = costs.copy()
    problem = Problem(costs=costs, rounding="round")
    np.testing.assert_array_equal(costs, before)
    costs[:] = 7
    expected = [[0, math.inf, 2147483646], [math.inf, 0, 2], [3, 4, 0]]
    assert problem._instance.costs.tolist() == expected and problem.rounding is None


def test_node_data_is_normalised():
    problem = Problem(
        coordinates=PLACES,
        **BINS | {"demands": np.array([4, 0.1, 2], dtype=np.float32)},
        goods_types=[None, "frozen", ("dry", 1)],
        service_times=2.5,
        time_windows=[(0, 1e15), (3, 3), (1, math.inf)],
    )
    instance = problem._instance
    assert instance.demands.tolist() == [[0], [0.1], [2]]
    assert instance.goods_types.tolist() == [0, 0, 1]
    assert instance.service_times.tolist() == [0, 2.5, 2.5]
    assert instance.window_closes.tolist() == [math.inf, 3, math.inf]
    assert instance.costs is None
    assert problem._notes == ("the depot's demand of 4 is ignored",)


def test_a_note_warns_where_rounding_distorts():
    unit_square = np.random.default_rng(0).random((50, 2))
    assert "rounding 'round'" in Problem(coordinates=unit_square, rounding="round")._notes[0]
    assert not Problem(coordinates=unit_square)._notes
    assert not Problem(coordinates=unit_square * 1000, rounding="round")._notes
    assert not Problem(coordinates=[(1, 1)] * 3, rounding="round")._notes


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"coordinates": None}, "needs coordinates or costs"),
        ({"coordinates": []}, "coordinates: is empty"),
        ({"coordinates": 5}, "coordinates: needs a list or array"),
        ({"coordinates": [(0, 0), (1,)]}, "rows differ in length"),
        ({"coordinates": [(0, 0), (1, math.nan)]}, "coordinates[1, 1]: nan is not a number"),
        ({"coordinates": [(0, 0), (1e200, 0)]}, "coordinates[1, 0]: 1e+200 is beyond"),
        ({"coordinates": np.broadcast_to(0, (10**9, 2))}, "limit of 200,000"),
        ({"costs": np.broadcast_to(0, (10**5, 10**5))}, "limit of 10,000 with a matrix"),
        ({"costs": np.ones((3, 2))}, "costs: needs 3 × 3 numbers"),
        ({"travel_times": -np.ones((3, 3))}, "travel_times[0, 1]: -1 is negative"),
        (LOAD | {"demands": [1, 2]}, "demands: needs 3 numbers"),
        (LOAD | {"demands": [0, 1, -2]}, "demands[2]: -2 is negative"),
        (LOAD | {"demands": [0, "many", 2]}, "demands[1]: 'many' is not a number"),
        (LOAD | {"demands": [0, None, 2]}, "demands[1]: nan is not a number"),
        (LOAD | {"demands": [0, 10**400, 2]}, "demands[1]"),
        (LOAD | {"demands": [0, math.inf, 2]}, "demands[1]: inf is too large"),
        (LOAD | {"demands": [0, 9e14, 9e14]}, "demands: the total"),
        (LOAD | {"capacity": math.nan}, "capacity: must be one number above 0"),
        (LOAD | {"capacity": [5, 6]}, "capacity: must be one number above 0"),
        (LOAD | {"capacity": None}, "capacity: must be given with demands"),
        (LOAD | {"demands": None}, "demands: must be given"),
        (LOAD | {"goods_types": [0, 1, 2]}, "compartments: must be given"),
        (BINS | {"capacity": 7}, "capacity: 7 contradicts 2 compartments of 5"),
        (BINS | {"compartments": 65}, "compartments: must be a whole number from 1 to 64"),
        (BINS | {"compartment_capacity": None}, "compartment_capacity: must be given"),
        (BINS | {"goods_types": ["a", "b"]}, "goods_types: needs one label for each of the 3"),
        (BINS | {"goods_types": [0, 1, math.nan]}, "goods_types[2]"),
        (BINS | {"goods_types": [0, [1], 2]}, "goods_types[1]"),
        ({"time_windows": [(0, 9), (5, 4), (0, 9)]}, "time_windows[1]: the window ends at 4"),
        ({"time_windows": [(math.inf, math.inf)] * 3}, "time_windows[0]: inf is too late"),
        ({"service_times": -1}, "service_times[1]: -1 is negative"),
        ({"vehicles": 0}, "vehicles: must be a whole number"),
        ({"vehicles": 2.5}, "vehicles: must be a whole number"),
        ({"vehicles": math.inf}, "vehicles: must be a whole number"),
        ({"depot": -1}, "depot: must be a whole number from 0 to 2"),
        ({"rounding": "nearest"}, "rounding: must be one of round, dimacs, exact"),
    ],
)
def test_bad_input_is_refused_by_name(keywords, message):
    with pytest.raises(InputError) as refusal:
        Problem(**{"coordinates": PLACES} | keywords)
    assert message in str(pickle.loads(pickle.dumps(refusal.value)))
