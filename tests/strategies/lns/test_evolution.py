"""The pool of a long run, and the exchange of routes."""

from itertools import chain

import numpy as np
import pytest

from engine.presolve.root import build_model
from engine.problem.plan import Plan, Score
from strategies.construction.greedy import greedy_plan
from strategies.framework.search import Slice
from strategies.lns import tuning
from strategies.lns.lns import LNS
from strategies.lns.pool import Pool, exchange_routes
from tests.brute import BY_VEHICLE, FINAL, MONOTONE, plan_score, random_instance
from tests.days import short_routes


def tour(order, cost):
    return Plan((tuple(order),), Score(0, cost))


def shuffled(seed):
    return (np.random.default_rng(seed).permutation(40) + 1).tolist()


def test_a_plan_competes_with_its_near_copy_and_otherwise_with_the_worst():
    pool = Pool()
    for seed, cost in enumerate([30, 10, 20, 25]):
        pool.admit(tour(shuffled(seed), cost), size=3)
    assert [plan.score.cost for plan in pool.plans] == [10, 20, 25]
    best = shuffled(1)
    pool.admit(tour(best[::-1], 11), size=3)
    assert [plan.score.cost for plan in pool.plans] == [10, 20, 25]
    pool.admit(tour(best[:9] + best[:8:-1], 9), size=3)
    assert [plan.score.cost for plan in pool.plans] == [9, 20, 25]


def parents(model):
    return [LNS()._start(model, seed).advance(Slice(100_000)).plan for seed in (1, 2)]


def test_a_child_serves_everybody_and_has_routes_of_both_parents():
    model = build_model(instance := short_routes(200))
    host, donor = parents(model)
    for seed in range(10):
        child = exchange_routes(model, host, donor, np.random.default_rng(seed))
        assert sorted(chain(*child.routes)) == list(range(1, 201))
        assert child.score == plan_score(instance, child.routes)
        assert {*child.routes} & ({*host.routes} - {*donor.routes})
        assert len({*child.routes} & {*donor.routes}) >= 4


def run(model, work):
    search, best = LNS()._start(model, 0), greedy_plan(model)
    for turn in range(1, 51):
        if plan := search.advance(Slice(work // 50, best, turn / 50)).plan:
            assert plan.score < best.score
            best = plan
    return search, best


@pytest.mark.parametrize("constraints", [(), (MONOTONE,), (FINAL, BY_VEHICLE)], ids=len)
def test_a_long_run_keeps_every_rule_and_repeats(constraints, monkeypatch):
    monkeypatch.setattr(tuning, "LONG_RUN", 1e4)
    pooled = 0
    for seed in range(4):
        instance = random_instance(seed, 30, vehicles=None, constraints=constraints)
        search, best = run(model := build_model(instance), 2_000_000)
        for plan in (best, *search.pool.plans):
            assert plan.score == plan_score(instance, plan.routes)
        assert run(model, 2_000_000)[1] == best
        pooled += len(search.pool.plans) > 0
    assert pooled >= 2


def test_only_a_long_run_fills_a_pool_and_its_plans_differ(monkeypatch):
    model = build_model(short_routes(150))
    assert not run(model, 10_000_000)[0].pool.plans
    monkeypatch.setattr(tuning, "LONG_RUN", 1e4)
    one, other = (edges for _, edges in run(model, 10_000_000)[0].pool.members[:2])
    assert len(one - other) > 10
