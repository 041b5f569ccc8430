"""A rule that the engine has never heard of holds under every strategy, by its traits alone."""

import itertools
import math
from functools import cache

import numpy as np

from engine.exact.rounding import allows_proof
from engine.model.constants import UNBOUNDED
from engine.numba_support.structs import Int32s
from engine.presolve.root import build_model
from engine.routes.slots import RouteSlots
from engine.rules.framework.rule import WalkedRule
from strategies.exact.complete import Complete
from strategies.framework.search import Slice
from strategies.lns.lns import LNS
from tests.brute import make_instance
from tests.strategies.test_every_strategy import each_strategy

TOLL = 7


class RisingNumbers(WalkedRule):
    """Each step down in number costs a toll, and a route may not take two in a row."""

    def walk(self, routes: RouteSlots, kind: int, stops: Int32s, start: int, end: int) -> int:
        price, fell = 0, False
        for index in range(start + 1, end):
            if stops[index] < stops[index - 1] and fell:
                return UNBOUNDED
            fell = stops[index] < stops[index - 1]
            price += TOLL * fell
        return price


def day(clients, seed=0):
    places = np.random.default_rng(seed).integers(0, 60, (clients + 1, 2))
    demands = [0] + [1] * clients
    return make_instance(clients + 1, coordinates=places, demands=demands, compartment_capacity=6)


@cache
def with_the_rule(clients, seed):
    model = build_model(instance := day(clients, seed))
    return instance, model.changed(rules=(RisingNumbers(prices=True),), plain=False)


def cost_of(instance, route):
    falls = [after < before for before, after in itertools.pairwise(route)]
    if any(map(all, itertools.pairwise(falls))):
        return math.inf
    return instance.cost([0, *route], [*route, 0]).sum() + TOLL * sum(falls)


@each_strategy
def test_every_strategy_keeps_a_walked_rule_and_pays_its_price(strategy):
    for seed in range(3):
        instance, model = with_the_rule(20, seed)
        plan = strategy._start(model, seed).advance(Slice(200_000)).plan
        assert plan.score.cost == sum(cost_of(instance, route) for route in plan.routes)


def test_annealing_finds_the_optimum_under_a_walked_rule():
    for seed in range(5):
        instance, model = with_the_rule(6, seed)
        least = min(
            sum(cost_of(instance, route) for route in (order[:cut], order[cut:]))
            for order in itertools.permutations(range(1, 7))
            for cut in range(4)
        )
        assert LNS()._start(model, 0).advance(Slice(10**6, progress=0.5)).plan.score.cost <= least


def test_no_proof_is_claimed_under_a_rule_that_does_not_judge_beginnings():
    instance, model = with_the_rule(4, 0)
    assert allows_proof(build_model(instance)) and not allows_proof(model)
    finding = Complete()._start(model, 0).advance(Slice(10**9))
    assert finding.finished and not finding.exhausted
