"""A route changes to a truck of another kind."""

from engine.model.constants import NOWHERE, UNBOUNDED
from engine.model.travel import distance, driving_cost
from engine.moves.adoption import adopt_both, set_aside
from engine.moves.nearby import list_routes
from engine.numba_support.jit import inlined, kernel
from engine.numba_support.random_stream import RandomStream, below
from engine.routes.candidates import append, append_stops, end_slot, go_on_with, keep_head
from engine.routes.detours import least_detour, next_short_detour
from engine.rules.dispatcher import may_fill, surcharge
from engine.rules.evaluator import NEW_REQUESTS, evaluate
from engine.state.state import State, burden

_UPGRADE_NEIGHBOURS = 10  # whose routes may change their truck; more find more, and more slowly


@kernel
def random_spare(state: State, random: RandomStream) -> int:
    """An empty truck of a random kind; the fleet's size if the kind drawn has none."""
    if state.routes_used >= state.most_routes:
        return state.model.fleet.size
    if not state.model.fleet.is_mixed:
        return state.spare
    return state.kind_spare[below(random, len(state.kind_spare))]


@kernel
def _least_cost(state: State, route: int, kind: int, added: int) -> int:
    """No truck of the kind drives the route for less, if it grows by this distance."""
    model, first = state.model, state.first_slot[route]
    last = first + state.size[route]
    length = state.distance[route] + added - state.next_distance[first] - state.next_distance[last]
    length += distance(model, model.kinds.start[kind], state.stops[first + 1])
    length += distance(model, state.stops[last], model.kinds.end[kind])
    return driving_cost(model, kind, length)


@inlined
def _propose(state: State, route: int, truck: int) -> None:
    keep_head(state, truck, 0)
    go_on_with(state, route, 0)


@kernel
def refit(state: State, route: int) -> None:
    """Move a route to the empty truck that drives it for least, if one beats its own."""
    best, least = NOWHERE, burden(state, route)
    for kind in range(len(state.kind_spare) if state.size[route] > 0 else 0):
        truck = state.kind_spare[kind]
        if (
            truck < len(state.size)
            and kind != state.kind[route]
            and state.load[route] <= state.capacity[truck]
            and _least_cost(state, route, kind, 0) < least
        ):
            _propose(state, route, truck)
            cost = evaluate(state, least, NEW_REQUESTS)
            if cost < least:
                best, least = truck, cost
    state.work += len(state.kind_spare)
    if best != NOWHERE:
        _propose(state, route, best)
        adopt_both(state, route, 0)


@kernel
def swap_trucks(state: State, one: int, other: int) -> None:
    """Let two trucks drive each other's routes, whatever that costs, if the rules allow it."""
    if state.kind[one] == state.kind[other]:
        return
    _propose(state, one, other)
    if evaluate(state, UNBOUNDED, NEW_REQUESTS) == UNBOUNDED:
        return
    length = set_aside(state)
    _propose(state, other, one)
    if evaluate(state, UNBOUNDED, NEW_REQUESTS) < UNBOUNDED:
        adopt_both(state, other, length)


@kernel
def _larger_truck(
    state: State, request: int, route: int, added: int, limit: int
) -> tuple[int, int]:
    """An empty truck with room for the route and the request, and the least that it can add."""
    best, load = NOWHERE, state.load[route] + state.model.requests.demand[request]
    for kind in range(len(state.kind_spare)):
        truck = state.kind_spare[kind]
        if truck < len(state.size) and kind != state.kind[route] and load <= state.capacity[truck]:
            cost = _least_cost(state, route, kind, added) - state.route_cost[route]
            if cost < limit and surcharge(state, request, truck) == 0:
                limit, best = cost, truck
    state.work += len(state.kind_spare) // 2
    return limit, best


@kernel
def _shortest_detour(state: State, request: int, route: int) -> tuple[int, int]:
    slot, end, least, best = state.first_slot[route], end_slot(state, route), UNBOUNDED, NOWHERE
    on_grid = state.model.network.has_grid
    least_detour(state, request, slot, end, on_grid)
    while slot < end:
        slot, added = next_short_detour(state, request, slot, end, least, on_grid)
        if slot < end and may_fill(state, request, route, slot):
            least, best = added, slot - state.first_slot[route]
        slot += 1
    state.work += 2 + state.size[route] // 2
    return least, best


@kernel
def insert_with_upgrade(state: State, request: int, limit: int) -> bool:
    """Insert into a near route that must change its truck for it, if that costs below `limit`."""
    routes, limit = state.listing.routes, limit + state.model.requests.prize[request]
    least, best_route, best_truck, best_position = limit, NOWHERE, NOWHERE, NOWHERE
    for index in range(list_routes(state, request, _UPGRADE_NEIGHBOURS, routes)):
        route = routes[index]
        if state.size[route] == 0 or surcharge(state, request, route) == 0:
            continue
        if _larger_truck(state, request, route, 0, least)[1] != NOWHERE:
            added, position = _shortest_detour(state, request, route)
            if position != NOWHERE:
                least, truck = _larger_truck(state, request, route, added, least)
                if truck != NOWHERE:
                    best_route, best_truck, best_position = route, truck, position
    if best_route == NOWHERE:
        return False
    keep_head(state, best_truck, 0)
    append_stops(state, best_route, 0, best_position)
    append(state, request)
    go_on_with(state, best_route, best_position)
    if evaluate(state, limit + state.route_cost[best_route], NEW_REQUESTS) == UNBOUNDED:
        return False
    adopt_both(state, best_route, 0)
    return True
