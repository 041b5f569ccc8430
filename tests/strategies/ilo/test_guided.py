"""Guided ejection search and the objective "vehicles", against brute force and planted plans."""

import itertools
import math
from functools import cache

import numpy as np
import pytest

from cluster.coordination.verification import Verifier
from engine.model.numbering import numbered
from engine.moves.adoption import load
from engine.numba_support.jit import entry
from engine.presolve.root import build_model
from engine.state.state import State
from strategies.construction.greedy import greedy_plan
from strategies.exact.complete import Complete
from strategies.framework.search import Slice
from strategies.ilo.ejecting import Ejection, insert_by_ejecting
from strategies.ilo.guided import shortfall
from strategies.ilo.ilo import ILO
from tests.brute import (
    BY_VEHICLE,
    FINAL,
    MONOTONE,
    fewest_vehicles,
    plan_score,
    random_fleet_instance,
    route_cost,
)
from tests.days import exactly_full
from tests.strategies.test_every_strategy import each_strategy
from tests.strategies.test_fleets import near


def true_score(instance, model, plan):
    Verifier(instance, model).verify(plan)
    routes = numbered(instance, model, plan.routes, {})
    unserved, cost = plan_score(instance, routes)
    return unserved, sum(map(bool, routes)), cost


@cache
def day(seed, clients=6):
    instance = random_fleet_instance(seed, clients)
    return instance, build_model(instance, objective="vehicles")


@cache
def best_score(seed):
    return fewest_vehicles(day(seed)[0])


def improve(strategy, model, slices, work):
    search, best = strategy._start(model, 0), greedy_plan(model)
    for turn in range(slices):
        best = search.advance(Slice(work, best, turn / slices)).plan or best
    return best


@entry
def eject_for(state: State, ejection: Ejection, request: int) -> bool:
    return insert_by_ejecting(state, ejection, request)


def lightest_by_enumeration(instance, routes, request, weights):
    options = [
        sum(weights[each] for each in ejected)
        for vehicle, route in routes.items()
        for count in (1, 2, 3)
        for ejected in itertools.combinations(route, count)
        for rest in [[stop for stop in route if stop not in ejected]]
        for at in range(len(rest) + 1)
        if route_cost(instance, (*rest[:at], request, *rest[at:]), vehicle) < math.inf
    ]
    return min(options, default=None)


def test_the_ejected_stops_are_the_lightest_that_enumeration_finds():
    sizes = []
    for seed in range(400):
        instance = random_fleet_instance(seed, 12, first_stops={}, prizes=None)
        state = State(model := build_model(instance))
        load(state, before := greedy_plan(model).routes)
        if state.open.count == 0:
            continue
        request, ejection = int(state.open.ids[0]), Ejection(model, seed)
        ejection.weights[:] = np.random.default_rng(seed).integers(1, 30, model.visit_count)
        routes = dict(zip(model.fleet.vehicle.tolist(), before, strict=False))
        expected = lightest_by_enumeration(instance, routes, request, ejection.weights)
        assert eject_for(state, ejection, request) == (expected is not None), seed
        if expected is not None:
            ejected = list({*itertools.chain(*before)} - {*itertools.chain(*state.routes())})
            assert ejection.weights[ejected].sum() == expected, seed
            assert plan_score(instance, numbered(instance, model, state.routes(), {}))[1] < math.inf
            sizes.append(len(ejected))
    assert sizes.count(1) > 30 and sizes.count(2) > 5


def test_complete_search_proves_the_fewest_vehicles_and_no_bound_is_above_them():
    proven = tight = 0
    for seed in range(120):
        instance, model = day(seed)
        unserved, vehicles, _ = best_score(seed)
        if unserved == 0:
            assert model.fleet.fewest <= vehicles, seed
            tight += model.fleet.fewest == vehicles > 1
        if len(model.requests.ids):
            search, best, exhausted = Complete()._start(model, 0), None, True
            for part in range(Complete()._parts(model)):
                finding = search.advance(Slice(10**9, best, part=part))
                best, exhausted = finding.plan or best, exhausted and finding.exhausted
            assert true_score(instance, model, best) == near(best_score(seed)), seed
            proven += exhausted
    assert proven > 100 and tight > 5


@each_strategy
def test_every_strategy_prices_the_vehicles_right(strategy):
    for seed in range(12):
        instance, model = day(seed, 18)
        if len(model.requests.ids):
            assert true_score(instance, model, improve(strategy, model, 2, 30_000))[2] < math.inf


def test_ejection_search_reaches_nearly_every_least_fleet():
    missed = 0
    for seed in range(120):
        instance, model = day(seed)
        if len(model.requests.ids):
            found = true_score(instance, model, improve(ILO(), model, 10, 100_000))
            missed += found[:2] != best_score(seed)[:2]
    assert missed <= 6


@pytest.mark.parametrize("constraint", [MONOTONE, FINAL, BY_VEHICLE])
def test_ejection_search_keeps_the_users_constraints(constraint):
    for seed in range(6):
        instance = random_fleet_instance(seed, 20, constraints=(constraint,), first_stops={})
        model = build_model(instance, objective="vehicles")
        assert true_score(instance, model, improve(ILO(), model, 5, 200_000))[2] < math.inf


@pytest.mark.parametrize(("objective", "vehicles"), [("cost", 12), ("vehicles", None)])
def test_it_finds_a_planted_plan_that_fills_every_truck_to_the_brim(objective, vehicles):
    instance = exactly_full(12, vehicles=vehicles)
    model = build_model(instance, objective=objective)
    assert model.fleet.fewest == 12 and any(shortfall(model, greedy_plan(model)))
    assert true_score(instance, model, improve(ILO(), model, 10, 2_000_000))[:2] == (0, 12)
