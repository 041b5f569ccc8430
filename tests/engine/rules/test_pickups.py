"""Simultaneous pickup, alone and among all other rules, against brute force."""

import math
from dataclasses import replace
from functools import cache

import numpy as np

from engine.checker import check
from engine.moves.table import insertion_table
from engine.presolve.reach import find_reach
from engine.presolve.reasons import explain, is_infeasible
from engine.presolve.root import build_model
from engine.problem.fingerprint import fingerprint
from engine.state.state import State
from tests.brute import make_instance, random_fleet_instance
from tests.brute_trips import route_cost
from tests.states import shake

LINE = [(0, 0), (1, 0), (2, 0), (3, 0)]


@cache
def with_pickups(seed, clients):
    """Locked first stops hand over as much as leaves them a valid route."""
    instance, random = random_fleet_instance(seed, clients), np.random.default_rng([seed, 13])
    pickups = random.integers(0, 14, instance.demands.shape) * instance.is_client[:, None]
    instance = replace(instance, pickups=pickups / (3 if seed % 4 == 0 else 1))
    for vehicle, stops in instance.first_stops.items():
        if route_cost(instance, stops, vehicle) == math.inf:
            instance.pickups[list(stops)] = 0
    return instance, build_model(instance)


def on_a_line(demands, pickups, **given):
    column = np.array(pickups)[:, None]
    return make_instance(
        4, coordinates=LINE, demands=demands, pickups=column, compartment_capacity=10, **given
    )


def test_the_checker_names_the_stop_after_which_the_load_is_too_much():
    instance = on_a_line([0, 1, 6, 3], [0, 5, 0, 0])
    (fault,) = check(instance, [(1, 2, 3)]).faults
    assert fault.endswith("overloaded after client 1: its load is 14 and its capacity 10")
    assert not check(instance, [(2, 1, 3)]).faults


def test_the_table_holds_exactly_the_insertions_that_brute_force_allows():
    only_pickups_forbid = 0
    for seed in range(100):
        instance, model = with_pickups(seed, 9)
        shake(state := State(model), np.random.default_rng(seed), moves=3 + seed % 9)
        table, without = insertion_table(state), replace(instance, pickups=None)
        for (row, column), possible in np.ndenumerate(table.possible):
            truck, at = table.routes[column], table.positions[column]
            vehicle, route = int(model.fleet.vehicle[truck]), state.route(truck)
            locked = instance.first_stops.get(vehicle, ())
            route = (*locked, *route[:at], table.requests[row], *route[at:])
            assert possible == (route_cost(instance, route, vehicle) < math.inf), seed
            only_pickups_forbid += not possible and route_cost(without, route, vehicle) < math.inf
    assert only_pickups_forbid > 100


def test_a_pickup_that_no_truck_holds_is_explained():
    instance = on_a_line([0, 1, 1, 1], [0, 0, 11, 0])
    explanation = explain(instance, find_reach(instance), 2)
    assert explanation.reason == "capacity"
    assert explanation.message == "hands over 11; a truck holds 10"


def test_more_pickups_than_the_fleet_holds_are_infeasible():
    for last, expected in [(2, False), (3, True)]:
        instance = on_a_line([0, 1, 1, 1], [0, 4, 4, last], vehicles=1)
        assert is_infeasible(instance, find_reach(instance)) == expected


def test_pickups_tell_a_checkpoints_problem_from_another():
    instance = on_a_line([0, 1, 1, 1], [0, 4, 4, 2])
    others = [replace(instance, pickups=each) for each in (None, instance.pickups * 2)]
    assert len(set(map(fingerprint, [instance, *others]))) == 3
