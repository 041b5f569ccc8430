"""Makes room for a request by ejecting the stops that are easiest to place again.

This is the lexicographic ejection of Nagata and Bräysy (2009), for any rules: a route's stops are
kept or ejected one by one, and the evaluator judges each beginning.
"""

import numpy as np

from engine.model.constants import NOWHERE, UNBOUNDED
from engine.model.model import Model, may_serve
from engine.moves.adoption import adopt_stops, set_aside
from engine.moves.nearby import EVERY_ROUTE, list_routes
from engine.numba_support.jit import inlined, kernel
from engine.numba_support.random_stream import RandomStream, below
from engine.numba_support.structs import Int32s, Int64Grid, Int64s, Struct
from engine.routes.candidates import go_on_with, keep_head
from engine.routes.slots import stop_at
from engine.rules.dispatcher import slots_worth_trying
from engine.rules.evaluator import NEW_REQUESTS, OWN_REQUESTS, earliest_leave, evaluate, extend
from engine.state.state import State
from strategies.ilo import tuning

# A node of the enumeration: its place in the route and in the candidate, and what it has done.
_POSITION, _COUNT, _IS_IN, _EJECTED, _WEIGHT, _FREED, _NEXT_CHOICE = range(7)
_INSERT, _EJECT, _KEEP = range(3)


class Ejection(Struct):
    weights: Int64s  # by request: how hard it is to place
    random: RandomStream
    routes: Int32s
    nodes: Int64Grid
    # The best so far, whose stops are set aside.
    route: int
    length: int
    weight: int
    added: int
    # Or else, where whole requests are ejected.
    one: int
    other: int
    placement: int

    def __init__(self, model: Model, seed: int) -> None:
        super().__init__(
            weights=1 - model.requests.optional,
            random=RandomStream(seed),
            routes=np.zeros(model.fleet.size + 1),
            nodes=np.zeros((tuning.EJECTION_SPAN + 2, _NEXT_CHOICE + 1)),
        )


@inlined
def _finish(state: State, ejection: Ejection, route: int, depth: int) -> None:
    """All other stops stay. Of two routes that eject the same weight, the cheaper is better."""
    nodes, candidate = ejection.nodes, state.candidate
    candidate.known = candidate.count = nodes[depth, _COUNT]
    go_on_with(state, route, nodes[depth, _POSITION])
    weight, before = nodes[depth, _WEIGHT], state.route_cost[route]
    cost = evaluate(state, UNBOUNDED, NEW_REQUESTS)
    if cost < UNBOUNDED and (weight, cost - before) < (ejection.weight, ejection.added):
        ejection.route, ejection.length = route, set_aside(state)
        ejection.weight, ejection.added = weight, cost - before


@kernel
def _enumerate(
    state: State, ejection: Ejection, request: int, route: int, first: int, most: int
) -> None:
    """All ways to insert the request and eject `most` stops, the first change at a position."""
    model, nodes, depth = state.model, ejection.nodes, 0
    excess = state.load[route] + model.requests.demand[request] - state.capacity[route]
    end = min(first + tuning.EJECTION_SPAN, state.size[route])
    keep_head(state, route, first)
    for column in range(_NEXT_CHOICE + 1):
        nodes[0, column] = 0
    nodes[0, _POSITION] = first
    while depth >= 0:
        choice = nodes[depth, _NEXT_CHOICE]
        nodes[depth, _NEXT_CHOICE] += 1
        position, count = nodes[depth, _POSITION], nodes[depth, _COUNT]
        is_in, ejected = nodes[depth, _IS_IN], nodes[depth, _EJECTED]
        weight, freed = nodes[depth, _WEIGHT], nodes[depth, _FREED]
        stop = stop_at(state, route, position)
        state.work += 1
        if choice > _KEEP or (choice > _INSERT and position >= end):
            depth -= 1
            continue
        if choice == _INSERT:
            if is_in or extend(state, count, request, OWN_REQUESTS) == UNBOUNDED:
                continue
            is_in, count = 1, count + 1
        elif choice == _EJECT:
            weight += ejection.weights[stop]
            if ejected == most or weight + (most - ejected - 1) > ejection.weight:
                continue
            position, ejected, freed = (
                position + 1,
                ejected + 1,
                freed + model.requests.demand[stop],
            )
            if ejected == most and freed < excess:
                continue
        else:
            if depth == 0 or extend(state, count, stop, OWN_REQUESTS) == UNBOUNDED:
                continue
            position, count = position + 1, count + 1
            if not is_in and earliest_leave(state, count) > model.visits.closes[request]:
                continue
        depth += 1
        nodes[depth, _POSITION], nodes[depth, _COUNT], nodes[depth, _IS_IN] = position, count, is_in
        nodes[depth, _EJECTED], nodes[depth, _WEIGHT] = ejected, weight
        nodes[depth, _FREED] = freed
        # To eject and then insert is the same as the other way round.
        nodes[depth, _NEXT_CHOICE] = _EJECT if choice == _EJECT else _INSERT
        if is_in and ejected == most:
            _finish(state, ejection, route, depth)
            depth -= 1


@kernel
def insert_by_ejecting(state: State, ejection: Ejection, request: int) -> bool:
    """Put an open request into a near route, in place of stops of the least weight in all."""
    requests = state.model.requests
    nearby = EVERY_ROUTE if requests.scarcity[request] > 0 else requests.neighbour_count
    count = list_routes(state, request, nearby, ejection.routes)
    ejection.route, ejection.weight, ejection.added = NOWHERE, UNBOUNDED, UNBOUNDED
    start = below(ejection.random, count)
    for most in range(1, tuning.MOST_EJECTED + 1):
        for index in range(count):
            route = ejection.routes[(start + index) % count]
            if most > max(ejection.weight, 1) or state.size[route] < most:
                continue
            if may_serve(state.model, state.kind[route], request):
                low, high = slots_worth_trying(state, request, route)
                low, high = low - state.first_slot[route], high - state.first_slot[route]
                lowest = max(min(low, high) - tuning.EJECTION_SPAN, 0)
                for first in range(lowest, min(high + 1, state.size[route] + 1)):
                    _enumerate(state, ejection, request, route, first, most)
    if ejection.route != NOWHERE:
        adopt_stops(state, ejection.route, state.aside, 0, ejection.length)
    return ejection.route != NOWHERE
