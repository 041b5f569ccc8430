"""Random mixes of all the rules of real fleets, against brute force."""

import math
from functools import cache

import numpy as np
import pytest

from cluster.coordination.verification import Verifier
from engine.decomposition.borders import divide
from engine.decomposition.regions import merged
from engine.model.numbering import numbered, whole_routes
from engine.moves.table import insertion_table
from engine.presolve import matrices
from engine.presolve.root import build_model
from engine.state.bound import score_of
from engine.state.state import State
from engine.state.trail import restore, save
from strategies.construction.greedy import greedy_plan
from strategies.construction.mending import mended_plan
from strategies.exact.complete import Complete
from strategies.framework.search import Slice
from strategies.lns.lns import LNS
from tests.brute import (
    BY_VEHICLE,
    FINAL,
    MONOTONE,
    optimum,
    plan_score,
    random_fleet_instance,
    route_cost,
)
from tests.states import portrait, shake
from tests.strategies.test_every_strategy import each_strategy


def true_score(instance, model, plan):
    """By brute force, once the checker has agreed with the search."""
    Verifier(instance, model).verify(plan)
    score = plan_score(instance, numbered(instance, model, plan.routes, {}))
    assert (plan.score.unserved, plan.score.cost / model.units.cost) == near(score)
    return score


def near(value):
    return pytest.approx(value, rel=1e-6, abs=1e-6)


def with_constraints(seed, clients):
    """Locked first stops are only known to keep the built-in rules."""
    constraints = [(MONOTONE,), (FINAL,), (BY_VEHICLE,)][seed % 3]
    return random_fleet_instance(seed, clients, constraints=constraints, first_stops={})


@pytest.mark.parametrize("dense_nodes", [2000, 0], ids=["matrix", "coordinates"])
def test_the_table_holds_exactly_the_insertions_that_brute_force_allows(dense_nodes, monkeypatch):
    monkeypatch.setattr(matrices, "MOST_LOCATIONS_IN_MATRIX", dense_nodes)
    outcomes = []
    for seed in range(200):
        instance = random_fleet_instance(seed, 9)
        state = State(model := build_model(instance))
        shake(state, np.random.default_rng(seed), moves=3 + seed % 9)
        table = insertion_table(state)
        for (row, column), possible in np.ndenumerate(table.possible):
            client, truck, at = table.requests[row], table.routes[column], table.positions[column]
            vehicle, route = int(model.fleet.vehicle[truck]), state.route(truck)
            locked = instance.first_stops.get(vehicle, ())
            added = route_cost(instance, (*locked, *route[:at], client, *route[at:]), vehicle)
            added -= route_cost(instance, (*locked, *route), vehicle)
            added -= 0 if instance.is_required[client] else instance.prizes[client]
            assert possible == (added < math.inf), seed
            assert not possible or table.costs[row, column] / model.units.cost == near(added), seed
            outcomes.append(possible)
    assert min(outcomes.count(True), outcomes.count(False)) > 1000


def test_every_route_holds_after_any_move_and_restoring_undoes_it():
    for seed in range(150):
        instance, random = random_fleet_instance(seed, 12), np.random.default_rng(seed)
        state = State(model := build_model(instance))
        shake(state, random, moves=8)
        before = portrait(state)
        save(state)
        shake(state, random, moves=8)
        routes = numbered(instance, model, tuple(map(state.route, range(model.fleet.size))), {})
        unserved, cost = score_of(state)
        assert (unserved, cost / model.units.cost) == near(plan_score(instance, routes)), seed
        restore(state)
        assert portrait(state) == before, seed


def test_complete_search_equals_brute_force():
    proven = 0
    for seed in range(330):
        instance = random_fleet_instance(seed) if seed < 300 else with_constraints(seed, 5)
        model = build_model(instance)
        if len(model.requests.ids) == 0 or not model.fleet.is_whole:
            continue
        search, best, exhausted = Complete()._start(model, 0), None, True
        for part in range(Complete()._parts(model)):
            finding = search.advance(Slice(10**9, best, part=part))
            best, exhausted = finding.plan or best, exhausted and finding.exhausted
        assert true_score(instance, model, best) == near(optimum(instance)), seed
        proven += exhausted
    assert proven > 280


@cache
def shared_day(seed):
    """All strategies search the same models, as they do in a run."""
    clients = 2 + seed * 7 % 30
    instance = random_fleet_instance(seed, clients) if seed > 5 else with_constraints(seed, 12)
    return instance, build_model(instance)


@each_strategy
def test_every_strategy_keeps_every_rule(strategy):
    checked = 0
    for seed in range(46):
        instance, model = shared_day(seed)
        if len(model.requests.ids) and (
            plan := strategy._start(model, seed).advance(Slice(10**5)).plan
        ):
            true_score(instance, model, plan)
            checked += 1
    assert checked > 30


def test_annealing_finds_nearly_every_optimum():
    missed = 0
    for seed in range(100):
        instance = random_fleet_instance(seed)
        model = build_model(instance)
        search, best = LNS()._start(model, seed), greedy_plan(model)
        for turn in range(10):
            best = search.advance(Slice(50_000, best, turn / 9)).plan or best
        missed += true_score(instance, model, best) != near(optimum(instance))
    assert missed <= 5


def test_regions_stay_right():
    for seed in range(60):
        instance = random_fleet_instance(seed, 50) if seed > 5 else with_constraints(seed, 50)
        model, random = build_model(instance), np.random.default_rng(seed)
        first, changes = Verifier(instance, model).verify(greedy_plan(model)), []
        for region in divide(model, first.plan.routes, first.route_costs, 3, random):
            if region.requests(model):
                search = (LNS() if seed % 2 else Complete())._start(region.model(model), seed)
                better = search.advance(Slice(30_000, region.plan, progress=0.3)).plan
                changes.append((region, search.current_plan() or better or region.plan))
        true_score(instance, model, merged(first.plan, changes))


def test_any_routes_are_mended_and_a_valid_plan_stays_as_good():
    for seed in range(100):
        instance, random = random_fleet_instance(seed, 15), np.random.default_rng(seed)
        model = build_model(instance)
        clients = random.permutation(np.flatnonzero(instance.is_client))
        pieces = np.array_split(clients, min(model.fleet.size, 3))
        plan = mended_plan(model, dict(enumerate(piece.tolist() for piece in pieces)))
        true_score(instance, model, plan)
        if len(model.requests.ids):
            plan = LNS()._start(model, seed).advance(Slice(50_000, plan, progress=1)).plan or plan
        assert mended_plan(model, whole_routes(model, plan.routes)).score <= plan.score
