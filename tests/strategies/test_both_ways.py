"""Shipments, returns, reloads and alternatives among all other rules, against brute force."""

import math
from functools import cache

import numpy as np
import pytest

from cluster.coordination.verification import Verifier
from engine.decomposition.borders import divide
from engine.decomposition.regions import merged
from engine.model.numbering import whole_routes
from engine.presolve.reach import find_reach
from engine.presolve.reasons import explain, is_infeasible
from engine.presolve.root import build_model
from strategies.catalogue import STRATEGIES
from strategies.construction.greedy import greedy_plan
from strategies.exact.complete import Complete
from strategies.framework.search import Slice
from strategies.lns.lns import LNS
from tests.brute_both_ways import random_both_ways_instance
from tests.brute_requests import fewest_vehicles, optimum, plan_score, servable
from tests.brute_trips import trips_of
from tests.strategies.test_every_strategy import each_strategy
from tests.strategies.test_fleets import near


@cache
def day(seed, clients, reloads):
    instance = random_both_ways_instance(seed, clients, reloads)
    return instance, build_model(instance)


def tiny_day(seed):
    """Reloads multiply the routes that brute force must list."""
    reloads = seed % 5 < 2
    return day(seed, (5 if reloads else 6) + (seed % 3 == 0), reloads)


def long_day(seed):
    return day(seed, 30, seed % 2 == 0)


def true_score(instance, model, plan, seed):
    """By brute force, which must accept the plan at the search's own score."""
    whole = whole_routes(model, plan.routes)
    routes = {int(model.fleet.vehicle[truck]): tuple(route) for truck, route in whole.items()}
    score = plan_score(instance, routes)
    assert (plan.score.unserved, plan.score.cost / model.units.cost) == near(score), (seed, routes)
    assert all(all(trips_of(instance, route)) for route in routes.values()), (seed, routes)
    Verifier(instance, model).verify(plan)
    return score


@each_strategy
def test_every_strategy_keeps_every_rule_and_none_beats_brute_force(strategy):
    checked = 0
    for seed in range(50):
        instance, model = tiny_day(seed) if seed < 35 else long_day(seed)
        if len(model.requests.ids) and (
            plan := strategy._start(model, seed).advance(Slice(10**5)).plan
        ):
            unserved, cost = true_score(instance, model, plan, seed)
            assert seed >= 35 or (unserved, cost + 1e-6) >= optimum(instance), seed
            checked += 1
    assert checked > 30


@pytest.mark.parametrize("name", ["lns", "descent", "grasp", "ilo", "complete"])
def test_what_a_strategy_makes_of_regions_merges_into_a_sound_plan(name):
    searched = 0
    for seed in range(35, 60):
        (instance, model), random = long_day(seed), np.random.default_rng(seed)
        first, changes = Verifier(instance, model).verify(greedy_plan(model)), []
        for region in divide(model, first.plan.routes, first.route_costs, 3, random):
            if region.requests(model):
                search = STRATEGIES[name]()._start(region.model(model), seed)
                better = search.advance(Slice(30_000, region.plan, progress=0.3)).plan
                changes.append((region, search.current_plan() or better or region.plan))
        true_score(instance, model, merged(first.plan, changes), seed)
        searched += len(changes)
    assert searched > 30


def proven_score(instance, model, seed):
    """None if complete search claims no proof."""
    search, best, exhausted = Complete()._start(model, 0), None, True
    for part in range(Complete()._parts(model)):
        finding = search.advance(Slice(10**9, best, part=part))
        best, exhausted = finding.plan or best, exhausted and finding.exhausted
    score = true_score(instance, model, best or greedy_plan(model), seed)
    return score if exhausted and model.fleet.is_whole else None


def test_complete_search_proves_the_optimum_of_most_days_without_reloads():
    proofs = []
    for seed in (each for each in range(350) if each % 5 >= 2):
        instance, model = tiny_day(seed)
        if len(model.requests.ids):
            score = proven_score(instance, model, seed)
            assert score is None or score == near(optimum(instance)), seed
            proofs.append(score is not None)
    assert sum(proofs) > 0.7 * len(proofs) > 100


def test_complete_search_claims_nothing_that_a_reload_could_beat():
    for seed in range(60):
        instance, model = day(seed, 4, True)
        if len(model.requests.ids):
            score = proven_score(instance, model, seed)
            assert score is None or score == near(optimum(instance, empty_trips=1)), seed


def test_what_is_claimed_before_the_search_is_true():
    """An empty trip may open a way, so these claims must hold for plans with one as well."""
    unservable = infeasible = several = 0
    for seed in range(200):
        instance, model = day(seed, 4, True) if seed % 5 < 2 else tiny_day(seed)
        empty_trips = int(seed % 5 < 2)
        reach, possible = find_reach(instance), servable(instance, empty_trips)
        for request in set(instance.request_of[instance.is_client].tolist()):
            if not instance.is_first_stop[request] and explain(instance, reach, request).proven:
                assert request not in possible, (seed, request)
                unservable += 1
        fewest = fewest_vehicles(instance, empty_trips)
        assert model.fleet.fewest <= fewest, seed
        several += 1 < model.fleet.fewest == fewest
        if is_infeasible(instance, reach):
            assert fewest == math.inf, seed
            infeasible += 1
    assert unservable > 50 and infeasible > 20 and several > 2


@pytest.mark.parametrize("reloads", [False, True], ids=["one trip", "reloads"])
def test_annealing_finds_nearly_every_optimum(reloads):
    seeds, missed = [seed for seed in range(150) if (seed % 5 < 2) == reloads], []
    for seed in seeds:
        instance, model = tiny_day(seed)
        search, best = LNS()._start(model, seed), greedy_plan(model)
        for turn in range(10):
            best = search.advance(Slice(50_000, best, turn / 9)).plan or best
        if true_score(instance, model, best, seed) != near(optimum(instance)):
            missed.append(seed)
    assert len(missed) <= 0.1 * len(seeds), missed
