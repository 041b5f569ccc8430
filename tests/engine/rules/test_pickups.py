"""Simultaneous pickup, alone and among all other rules, against brute force."""

import itertools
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
from strategies.construction.greedy import greedy_plan
from strategies.exact.complete import Complete
from strategies.framework.search import Slice
from strategies.lns.lns import LNS
from tests.brute import (
    clients_of,
    make_instance,
    optimum,
    random_fleet_instance,
    route_cost,
    servable,
)
from tests.states import shake
from tests.strategies.test_every_strategy import each_strategy
from tests.strategies.test_fleets import near, true_score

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


def test_the_checker_agrees_with_brute_force_on_every_order_of_stops():
    verdicts = []
    for seed in range(60):
        instance = replace(with_pickups(seed, 4)[0], first_stops={})
        for route in itertools.permutations(clients_of(instance), 3):
            verdicts.append(route_cost(instance, route) < math.inf)
            assert verdicts[-1] == (not check(instance, [route]).faults), seed
    assert 100 < sum(verdicts) < len(verdicts) - 100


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


@each_strategy
def test_every_strategy_keeps_the_rule_and_none_beats_brute_force(strategy):
    checked = 0
    for seed in range(30):
        instance, model = with_pickups(seed, 6 if seed % 2 else 25)
        if len(model.requests.ids) and (
            plan := strategy._start(model, seed).advance(Slice(10**5)).plan
        ):
            unserved, cost = true_score(instance, model, plan)
            assert seed % 2 == 0 or (unserved, cost + 1e-6) >= best_score(seed), seed
            checked += 1
    assert checked > 20


@cache
def best_score(seed):
    return optimum(with_pickups(seed, 6)[0])


def test_complete_search_proves_the_optimum_of_brute_force():
    proven = 0
    for seed in range(100):
        instance, model = with_pickups(seed, 6)
        assert servable(instance) <= {*model.requests.ids, *model.kinds.first_stops}, seed
        if len(model.requests.ids):
            search, best, exhausted = Complete()._start(model, 0), None, True
            for part in range(Complete()._parts(model)):
                finding = search.advance(Slice(10**9, best, part=part))
                best, exhausted = finding.plan or best, exhausted and finding.exhausted
            assert true_score(instance, model, best) == near(best_score(seed)), seed
            proven += exhausted
    assert proven > 85


def test_annealing_finds_nearly_every_optimum():
    missed = 0
    for seed in range(60):
        instance, model = with_pickups(seed, 6)
        search, best = LNS()._start(model, seed), greedy_plan(model)
        for turn in range(10):
            best = search.advance(Slice(50_000, best, turn / 9)).plan or best
        missed += true_score(instance, model, best) != near(best_score(seed))
    assert missed <= 3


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
