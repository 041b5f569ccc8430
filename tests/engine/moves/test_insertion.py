import itertools
import math

import numba
import numpy as np
import pytest

from engine.model.constants import NOWHERE, UNBOUNDED
from engine.model.model import Model
from engine.moves import insertion
from engine.moves.basic import insert
from engine.moves.insertion import best_position
from engine.moves.nearby import EVERY_ROUTE
from engine.moves.table import insertion_table
from engine.numba_support.jit import entry
from engine.numba_support.random_stream import RandomStream
from engine.presolve import matrices
from engine.presolve.reach import find_reach
from engine.presolve.root import build_model
from engine.routes.slots import added_distance
from engine.rules.dispatcher import may_fill
from engine.rules.pairs import may_follow, may_precede, may_share
from engine.state import bound
from engine.state.state import State
from tests.brute import (
    BY_VEHICLE,
    MONOTONE,
    clients_of,
    feasible_routes,
    make_instance,
    random_instance,
    route_cost,
)
from tests.states import routes_of, shake

best_insertion = entry(insertion.best_insertion)


insertion_limit = entry(bound.insertion_limit)


@numba.njit
def compiled_slot_rules(state: State, client: int, route: int, slot: int):
    return added_distance(state, client, slot), may_fill(state, client, route, slot)


@numba.njit
def compiled_pair_rules(model: Model, one: int, other: int):
    return (
        may_follow(model, one, other),
        may_precede(model, one, other),
        may_share(model, one, other),
    )


@numba.njit
def compiled_best_position(state: State, client: int, route: int, blink: RandomStream):
    return best_position(state, client, route, UNBOUNDED, blink)


def shaken(seed, **options):
    instance = random_instance(seed, **options)
    state = State(build_model(instance))
    shake(state, np.random.default_rng(seed), moves=3 + seed % 9)
    return instance, state


def inserted(route, client, position):
    return (*route[:position], client, *route[position:])


@pytest.fixture(params=["matrix", "coordinates"])
def either_kind_of_road(request, monkeypatch):
    if request.param == "coordinates":
        monkeypatch.setattr(matrices, "MOST_LOCATIONS_IN_MATRIX", 0)


def test_the_table_holds_exactly_the_insertions_that_brute_force_allows(either_kind_of_road):
    outcomes = []
    for seed in range(250):
        constraints = [(), (), (MONOTONE,), (BY_VEHICLE,)][seed % 4]
        instance, state = shaken(seed, clients=9, constraints=constraints)
        table = insertion_table(state)
        for row, client in enumerate(table.requests):
            for column, (truck, at) in enumerate(zip(table.routes, table.positions, strict=True)):
                route = state.route(truck)
                added = route_cost(instance, inserted(route, client, at), truck + 1)
                added -= route_cost(instance, route, truck + 1)
                assert table.possible[row, column] == (added < math.inf), seed
                assert added in (math.inf, table.costs[row, column])
                outcomes.append(added < math.inf)
    assert min(outcomes.count(True), outcomes.count(False)) > 2000


def test_the_compiled_scan_finds_the_cheapest_entry_of_the_table(either_kind_of_road):
    for seed in range(150):
        constraints = [(), (), (MONOTONE,), (BY_VEHICLE,)][seed % 4]
        _, state = shaken(seed, clients=12, constraints=constraints)
        table = insertion_table(state)
        costs = np.where(table.possible, table.costs, UNBOUNDED)
        for row, client in enumerate(table.requests.tolist()):
            cost, route, _ = best_insertion(state, client, UNBOUNDED, EVERY_ROUTE, RandomStream(0))
            assert cost == costs[row].min()
            assert (route == NOWHERE) == (cost == UNBOUNDED)
            for truck in set(table.routes.tolist()):
                cost, position = compiled_best_position(state, client, truck, RandomStream(0))
                own = costs[row, table.routes == truck]
                assert (cost, position) == (own.min(), own.argmin() if cost < UNBOUNDED else -1)


def test_each_rule_gives_the_same_broadcast_and_compiled(either_kind_of_road):
    for seed in range(40):
        _, state = shaken(seed)
        model, table = state.model, insertion_table(state)
        client, route = model.requests.ids[:, None], table.routes[None, :]
        slot = state.first_slot[route] + table.positions
        broadcast = added_distance(state, client, slot), may_fill(state, client, route, slot)
        for row, column in np.ndindex(broadcast[0].shape):
            place = int(client[row, 0]), int(route[0, column]), int(slot[0, column])
            assert compiled_slot_rules(state, *place) == tuple(
                each[row, column] for each in broadcast
            )

        pair_rules = (may_follow, may_precede, may_share)
        pairs = [rule(model, client, client.T) for rule in pair_rules]
        for (row, one), (column, other) in itertools.product(
            enumerate(model.requests.ids), repeat=2
        ):
            compiled = compiled_pair_rules(model, int(one), int(other))
            assert compiled == tuple(each[row, column] for each in pairs)


def test_root_propagation_and_pair_rules_bar_no_feasible_route():
    barred = np.zeros(3, int)
    for seed in range(150):
        instance = random_instance(seed, clients=5)
        model, reach = build_model(instance), find_reach(instance)
        for route in feasible_routes(instance):
            assert reach.possible[list(route)].all()
            assert all(may_follow(model, *pair) for pair in itertools.pairwise(route))
            for pair in itertools.combinations(route, 2):
                assert may_precede(model, *pair) and may_share(model, *pair)
        for client in clients_of(instance):
            assert reach.alone[client] == (route_cost(instance, [client]) < math.inf)
        one, other = model.requests.ids[:, None], model.requests.ids
        follows, shares = may_follow(model, one, other), may_share(model, one, other)
        barred += model.requests.excluded, (~follows).sum(), (~shares).sum()
    assert barred.min() > 10  # the rules do prune


def test_the_cost_bound_keeps_every_insertion_that_leads_below_it():
    """Later insertions can lower the cost, so the cost so far is no bound."""

    def cheapest_completion(instance, routes, clients):
        if not clients:
            return sum(route_cost(instance, route) for route in routes)
        return min(
            (
                cheapest_completion(instance, [*routes[:k], new, *routes[k + 1 :]], clients - {c})
                for c in clients
                for k, route in enumerate(routes)
                for at in range(len(route) + 1)
                if route_cost(instance, new := inserted(route, c, at)) < math.inf
            ),
            default=math.inf,
        )

    kept = pruned = 0
    for seed in range(200):
        instance, state = shaken(seed, clients=5, vehicles=2)
        before = insertion_table(state)
        routes, clients = routes_of(state), set(before.requests.tolist())
        if len(clients) > 3 or (best := cheapest_completion(instance, routes, clients)) == math.inf:
            continue
        for row, column in np.argwhere(before.possible):
            client, truck, changed = before.requests[row], before.routes[column], list(routes)
            changed[truck] = inserted(routes[truck], client, before.positions[column])
            stays = before.costs[row, column] < insertion_limit(state, client, int(best) + 1)
            if cheapest_completion(instance, changed, clients - {client}) == best:
                assert stays
                kept += 1
            pruned += not stays
    assert min(kept, pruned) > 30


def test_three_orders_of_sixty_do_not_fit_two_bins_of_a_hundred():
    instance = make_instance(
        5,
        coordinates=np.zeros((5, 2)),
        demands=[0, 60, 60, 60, 40],
        compartments=2,
        compartment_capacity=100,
        vehicles=1,
    )
    state = State(build_model(instance))
    for client in (1, 2):
        insert(state, client, 0, 0)
    table = insertion_table(state)
    assert dict(zip(table.requests, table.possible.any(axis=1), strict=True)) == {3: False, 4: True}
