"""The insertions still possible, one request at a time: BEST_INS of §3.4.2.

Each search takes a limit and finds only what costs less. When nothing does, it returns the limit
and NOWHERE. It overlooks a position whenever `blink` says so.
"""

from engine.model.constants import NOWHERE, UNBOUNDED
from engine.moves.nearby import list_routes, list_with_spares
from engine.moves.placement import propose, users_allow_placement
from engine.moves.scanning import is_out_of_reach, scan_gaps, scan_plain
from engine.numba_support.jit import inlined, kernel
from engine.numba_support.pointers import call_method
from engine.numba_support.random_stream import RandomStream
from engine.rules.dispatcher import surcharge
from engine.rules.evaluator import NEW_REQUESTS, evaluate
from engine.state.state import State


@inlined
def _scan_options(
    state: State, request: int, route: int, limit: int, blink: RandomStream, is_thorough: bool
) -> tuple[int, int]:
    cost = call_method(state.option_scan, 0, state, request, route, limit, blink, is_thorough)
    return cost, state.placement


@inlined
def best_position(
    state: State, request: int, route: int, limit: int, blink: RandomStream
) -> tuple[int, int]:
    """The cost and placement of the cheapest insertion in one route."""
    if not state.visits_are_requests:
        return _scan_options(state, request, route, limit, blink, True)
    return scan_gaps(state, request, route, limit, blink, state.constraints.count > 0)


@kernel
def _best_listed(
    state: State, request: int, limit: int, count: int, blink: RandomStream, asks_users: bool
) -> tuple[int, int, int]:
    best_route = best = NOWHERE
    for index in range(count):
        route = state.listing.routes[index]
        cost, position = scan_gaps(state, request, route, limit, blink, asks_users)
        if position != NOWHERE:
            limit, best_route, best = cost, route, position
    return limit, best_route, best


@inlined
def _best_listed_plain(
    state: State, request: int, limit: int, count: int, blink: RandomStream, on_grid: bool
) -> tuple[int, int, int]:
    """The same for a plain model, whose run spends half its time here."""
    best_route = best = NOWHERE
    for index in range(count):
        route = state.listing.routes[index]
        if route == state.spare and state.model.requests.depot_distance[request] >= limit:
            continue
        extra = surcharge(state, request, route)
        if not is_out_of_reach(state, request, extra, limit):
            cost, position = scan_plain(state, request, route, limit - extra, blink, False, on_grid)
            if position != NOWHERE:
                limit, best_route, best = cost + extra, route, position
    return limit, best_route, best


@kernel
def _best_of_options(
    state: State, request: int, limit: int, nearby: int, blink: RandomStream
) -> tuple[int, int, int]:
    """The quick tests mostly suffice, so at first only the winner goes to the evaluator."""
    is_thorough = state.has_rule_prices or state.model.fleet.trucks_differ
    count = list_routes(state, request, nearby, state.listing.routes)
    while True:
        cost, best_route, best = limit, NOWHERE, NOWHERE
        for index in range(count):
            route = state.listing.routes[index]
            cost, found = _scan_options(state, request, route, cost, blink, is_thorough)
            if found != NOWHERE:
                best_route, best = route, found
        if is_thorough or best == NOWHERE:
            return cost, best_route, best
        propose(state, request, best_route, best)
        if evaluate(state, UNBOUNDED, NEW_REQUESTS) < UNBOUNDED:
            return cost, best_route, best
        is_thorough = True


@kernel
def best_insertion(
    state: State, request: int, limit: int, nearby: int, blink: RandomStream
) -> tuple[int, int, int]:
    """The cost, route and placement of the cheapest insertion among `list_routes`."""
    if not state.visits_are_requests:
        return _best_of_options(state, request, limit, nearby, blink)
    count = list_with_spares(state, request, nearby, state.listing.routes)
    if state.model.plain and state.model.network.has_grid:
        cost, route, position = _best_listed_plain(state, request, limit, count, blink, True)
    elif state.model.plain:
        cost, route, position = _best_listed_plain(state, request, limit, count, blink, False)
    else:
        cost, route, position = _best_listed(state, request, limit, count, blink, False)
    # Users' constraints mostly allow the winner, so at first only that one is put to them.
    if route == NOWHERE or state.constraints.count == 0:
        return cost, route, position
    if users_allow_placement(state, request, route, position):
        return cost, route, position
    count = list_routes(state, request, nearby, state.listing.routes)
    return _best_listed(state, request, limit, count, blink, True)
