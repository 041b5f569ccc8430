import math
from collections import Counter

import pytest

from engine.model import UNBOUNDED
from engine.root import build_model
from strategies.base import Slice
from strategies.greedy import greedy_plan
from strategies.lds import LDS
from strategies.priority import priority_order
from tests.brute import plan_score, random_instance, route_cost


def defined_leaves(instance, clients, trucks, discrepancies, width, routes=()):
    """LDS(K) straight from its definition."""
    if not clients:
        yield routes
        return
    client, branches = clients[0], []
    for k, route in enumerate([*routes, ()][:trucks]):
        options = [(*route[:at], client, *route[at:]) for at in range(len(route) + 1)]
        best = min(options, key=lambda option: route_cost(instance, option))
        if (added := route_cost(instance, best) - route_cost(instance, route)) < math.inf:
            branches.append((added, k, (*routes[:k], best, *routes[k + 1 :])))
    children = [child for _, _, child in sorted(branches)[:width]] or [routes]
    for rank, child in enumerate(children):
        if (left := discrepancies - (rank > 0)) >= 0:
            yield from defined_leaves(instance, clients[1:], trucks, left, width, child)


def visited_leaves(search, part):
    """One node a slice, and z* lifted each time, so that every leaf is reported."""
    while True:
        search.state.bound_unserved, search.state.bound_cost = 10**6, UNBOUNDED
        finding = search.advance(Slice(1, part=part))
        if finding.plan:
            yield finding.plan.routes
        if finding.finished:
            return


@pytest.mark.parametrize(("clients", "discrepancies", "width"), [(7, 7, 3), (9, 2, 3), (21, 2, 2)])
def test_the_parts_together_visit_each_leaf_once(clients, discrepancies, width):
    total = 0
    for seed in range(6):
        instance = random_instance(seed, clients)
        model, strategy = build_model(instance), LDS(discrepancies, width=width)
        searches = [strategy._start(model, seed) for seed in range(3)]
        visited = Counter(
            leaf
            for part in range(strategy._parts(model))
            for leaf in visited_leaves(searches[part % 3], part)
        )
        order = priority_order(model).tolist()
        assert visited == Counter(
            defined_leaves(instance, order, model.trucks, discrepancies, width)
        )
        assert set(visited.values()) == {1}
        total += len(visited)
    assert total > 100  # the trees are not trivial


def test_the_bound_cuts_nodes_but_never_the_best_leaf():
    free_nodes = bounded_nodes = 0
    for seed in range(40):
        instance, strategy = random_instance(seed, clients=9), LDS(3)
        model = build_model(instance)
        leaves = defined_leaves(instance, priority_order(model).tolist(), model.trucks, 3, 2)
        shared, best = strategy._start(model, 0), None
        for part in range(strategy._parts(model)):
            finding = shared.advance(Slice(UNBOUNDED, best, part=part))
            best, bounded_nodes = finding.plan or best, bounded_nodes + finding.steps
            free_nodes += strategy._start(model, 0).advance(Slice(UNBOUNDED, part=part)).steps
        assert best.score == min(plan_score(instance, leaf) for leaf in leaves)
    assert bounded_nodes < free_nodes


def test_no_discrepancy_is_the_greedy_plan():
    model = build_model(random_instance(3, clients=30, vehicles=None))
    assert LDS(0)._start(model, 0).advance(Slice(UNBOUNDED)).plan == greedy_plan(model)
