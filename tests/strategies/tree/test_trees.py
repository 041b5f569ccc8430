import math
from collections import Counter

import pytest

from engine.model.constants import UNBOUNDED
from engine.presolve.root import build_model
from strategies.construction.greedy import greedy_plan
from strategies.construction.priority import priority_order
from strategies.framework.search import Slice
from strategies.tree.lds import DDS, LDS, Credit, Discrepancy
from strategies.tree.lookahead import Lookahead
from strategies.tree.priority_list import Preference, PriorityList
from tests.brute import MONOTONE, plan_score, random_instance, route_cost
from tests.moves import local_moves


def branches(instance, trucks, routes, client):
    """(cost, route, plan) of the client's best place in each route and a new one, best first."""
    found = []
    for k, route in enumerate([*routes, ()][:trucks]):
        options = [(*route[:at], client, *route[at:]) for at in range(len(route) + 1)]
        best = min(options, key=lambda option: route_cost(instance, option))
        if (added := route_cost(instance, best) - route_cost(instance, route)) < math.inf:
            found.append((added, k, (*routes[:k], best, *routes[k + 1 :])))
    return sorted(found)


def near_ties(strategy, ranked, new_route):
    """DISC of §3.4.3: the preferred branch, then the alternate one if there is any."""
    k0 = next((branch for branch in ranked if branch[1] == new_route), None)
    k1, k2, *_ = [branch for branch in ranked if branch is not k0] + [None, None]
    if k0 and (not k1 or k0[0] <= k1[0]):
        return [k0, k1] if k1 and k1[0] <= strategy.beta * k0[0] else [k0]
    if k0 and k0[0] <= strategy.beta_new_route * k1[0]:
        return [k1, k0]
    return [k1, k2] if k2 and k2[0] <= strategy.beta * k1[0] else ranked[:1]


def defined_leaves(strategy, instance, model):
    """The leaves of each search, straight from its definition."""

    def children(routes, clients, depth):
        """(price, plan, clients left)"""
        if isinstance(strategy, Preference):
            for rank, client in enumerate(clients[: strategy.width]):
                ranked = branches(instance, model.fleet.size, routes, client)
                yield (
                    rank > 0,
                    ranked[0][2] if ranked else routes,
                    [c for c in clients if c != client],
                )
            return
        ranked = branches(instance, model.fleet.size, routes, clients[0])
        if isinstance(strategy, Discrepancy):
            ranked = near_ties(strategy, ranked, len(routes))
        elif isinstance(strategy, LDS):
            ranked = ranked[: strategy.width if depth < getattr(strategy, "depth", math.inf) else 1]
        for rank, plan in enumerate([branch[2] for branch in ranked] or [routes]):
            yield rank if isinstance(strategy, Credit) else rank > 0, plan, clients[1:]

    def leaves(routes, clients, depth, budget):
        if not clients:
            yield routes
            return
        for price, plan, rest in children(routes, clients, depth):
            if price <= budget:
                yield from leaves(plan, rest, depth + 1, budget - price)

    budget = strategy.credit if isinstance(strategy, Credit) else strategy.discrepancies
    return leaves((), priority_order(model).tolist(), 0, budget)


def visited_leaves(search, part):
    """One node a slice, and z* lifted each time, so that every leaf is reported."""
    while True:
        search.state.bound.unserved, search.state.bound.cost = 10**6, UNBOUNDED
        finding = search.advance(Slice(1, part=part))
        if finding.plan:
            yield finding.plan.routes
        if finding.finished:
            return


def all_leaves(strategy, model):
    searches = [strategy._start(model, seed) for seed in range(3)]
    parts = range(strategy._parts(model))
    return [leaf for part in parts for leaf in visited_leaves(searches[part % 3], part)]


TREES = [
    (LDS(7, width=3), 7),
    (LDS(2), 19),
    (DDS(3, depth=6, width=3), 10),
    (Credit(3), 9),
    (Discrepancy(3, beta=2, beta_new_route=4), 14),
    (Preference(2, width=3), 7),
]


@pytest.mark.parametrize(("strategy", "clients"), TREES, ids=str)
@pytest.mark.parametrize("constraints", [(), (MONOTONE,)], ids=len)
def test_the_parts_together_visit_each_leaf_once(strategy, clients, constraints):
    total = 0
    for seed in range(5):
        instance = random_instance(seed, clients, constraints=constraints)
        model = build_model(instance)
        visited = Counter(all_leaves(strategy, model))
        assert visited == Counter(defined_leaves(strategy, instance, model))
        # Different orders of the clients may well end in the same plan.
        assert isinstance(strategy, Preference) or set(visited.values()) == {1}
        total += visited.total()
    assert total > 40  # the trees are not trivial


@pytest.mark.parametrize("strategy", [strategy for strategy, _ in TREES], ids=str)
def test_the_bound_cuts_nodes_but_never_the_best_leaf(strategy):
    free_nodes = bounded_nodes = 0
    for seed in range(15):
        instance = random_instance(seed, clients=8)
        model = build_model(instance)
        shared, best = strategy._start(model, 0), None
        for part in range(strategy._parts(model)):
            finding = shared.advance(Slice(UNBOUNDED, best, part=part))
            best, bounded_nodes = finding.plan or best, bounded_nodes + finding.steps
            free_nodes += strategy._start(model, 0).advance(Slice(UNBOUNDED, part=part)).steps
        leaves = defined_leaves(strategy, instance, model)
        assert best.score == min(plan_score(instance, leaf) for leaf in leaves)
    assert bounded_nodes < free_nodes


@pytest.mark.parametrize("strategy", [LDS(0), Lookahead(0)], ids=str)
def test_with_nothing_to_spend_the_plan_is_the_greedy_one(strategy):
    model = build_model(random_instance(3, clients=30, vehicles=None))
    assert strategy._start(model, 0).advance(Slice(UNBOUNDED)).plan == greedy_plan(model)


def test_a_lookahead_to_the_last_client_finds_the_best_leaf_of_the_whole_tree():
    for seed in range(25):
        instance = random_instance(seed, clients=6)
        model = build_model(instance)
        best = min(
            plan_score(instance, leaf) for leaf in defined_leaves(LDS(6, width=3), instance, model)
        )
        score = Lookahead(5, width=3)._start(model, 0).advance(Slice(UNBOUNDED)).plan.score
        assert score == best or score.unserved < best[0]  # left-over clients get a second chance


def test_local_search_leaves_no_move_at_a_leaf_and_pays_at_inner_nodes():
    plain = inner = 0
    for seed in range(8):
        instance = random_instance(seed, clients=12, vehicles=None)
        model = build_model(instance)
        for leaf in all_leaves(LDS(1, improve_leaves=True), model):
            score = plan_score(instance, leaf)
            assert all(plan_score(instance, near) >= score for near in local_moves(leaf))
        plain += plan_score(instance, all_leaves(LDS(0), model)[0])[1]
        inner += plan_score(instance, all_leaves(LDS(0, improve_every=5), model)[0])[1]
    assert inner < plain


def test_the_priority_list_improves_and_stays_a_list_whose_greedy_plan_is_the_best():
    instance = random_instance(3, clients=12, vehicles=None)
    model = build_model(instance)
    search = PriorityList()._start(model, 0)
    best = search.advance(Slice(1_000_000)).plan
    assert best.score < greedy_plan(model).score
    order = search.tree.requests.copy()
    order[search.exchanged] = order[search.exchanged[::-1]]  # the exchange on trial
    routes = ()
    for client in order.tolist():
        routes = next(
            (plan for *_, plan in branches(instance, model.fleet.size, routes, client)), routes
        )
    assert plan_score(instance, routes) == best.score
