"""A route changes to a truck of another kind."""

from engine.model.model import UNBOUNDED
from engine.moves.evaluator import (
    adopt_both_drafts,
    adopt_draft,
    draft_price,
    draft_route,
    set_draft_aside,
)
from engine.moves.insertion import list_routes
from engine.numba_support.jit import kernel
from engine.numba_support.random_stream import Chance, below
from engine.rules.expressions import fits_windows, insertion_cost, price, road, roads_are_open
from engine.rules.overload import penalty, surcharge
from engine.state.state import NOWHERE, State

_NEARBY = 10


@kernel
def random_spare(state: State, chance: Chance) -> int:
    """An empty truck of a random kind; `model.trucks` if the kind drawn has none."""
    if not state.model.mixed:
        return state.spare
    return state.kind_spare[below(chance, len(state.kind_spare))]


@kernel
def _least_price(state: State, route: int, kind: int, added: int) -> int:
    """No truck of the kind drives the route for less, if it grows by this distance."""
    model, first = state.model, state.first_slot[route]
    last = first + state.size[route]
    distance = state.distance[route] + added - state.next_cost[first] - state.next_cost[last]
    distance += road(model, model.costs_from, model.kinds.start[kind], state.stops[first + 1])
    distance += road(model, model.costs_from, state.stops[last], model.kinds.end[kind])
    return price(model, kind, distance, 0)


@kernel
def _move_draft(state: State, route: int, truck: int, length: int) -> None:
    adopt_draft(state, truck, length)
    adopt_draft(state, route, 0)


@kernel
def refit(state: State, route: int) -> None:
    """Move a route to the empty truck that drives it for least, if one beats its own."""
    model, size = state.model, state.size[route]
    best, least = NOWHERE, state.route_cost[route] + penalty(state, state.route_overload[route])
    for kind in range(len(state.kind_spare) if size > 0 else 0):
        truck = state.kind_spare[kind]
        if (
            truck < model.trucks
            and kind != model.kind[route]
            and state.load[route] <= model.kinds.capacity[kind]
            and _least_price(state, route, kind, 0) < least
        ):
            draft_route(state, route)
            cost = draft_price(state, truck, size, least)
            if cost < least:
                best, least = truck, cost
    state.work += len(state.kind_spare)
    if best != NOWHERE:
        draft_route(state, route)
        _move_draft(state, route, best, size)


@kernel
def swap_trucks(state: State, one: int, other: int) -> None:
    """Let two trucks drive each other's routes, whatever that costs, if the rules allow it."""
    model, size, other_size = state.model, state.size[one], state.size[other]
    if model.kind[one] == model.kind[other]:
        return
    draft_route(state, one)
    if draft_price(state, other, size, UNBOUNDED) == UNBOUNDED:
        return
    set_draft_aside(state, size)
    draft_route(state, other)
    if draft_price(state, one, other_size, UNBOUNDED) == UNBOUNDED:
        return
    adopt_both_drafts(state, one, other_size, other, size)


@kernel
def _larger_kind(state: State, client: int, route: int, added: int, limit: int) -> tuple[int, int]:
    """The least that the change can cost, and the kind, of an empty truck with room for both."""
    model, best = state.model, NOWHERE
    kinds, load = model.kinds, state.load[route] + model.demand[client]
    for kind in range(len(state.kind_spare)):
        if (
            state.kind_spare[kind] < model.trucks
            and kind != model.kind[route]
            and load <= kinds.capacity[kind]
            and kinds.may_serve[kinds.access[kind], client]
        ):
            cost = _least_price(state, route, kind, added) - state.route_cost[route]
            if cost < limit:
                limit, best = cost, kind
    state.work += len(state.kind_spare) // 2
    return limit, best


@kernel
def _shortest_detour(state: State, client: int, route: int) -> tuple[int, int]:
    first, least, best = state.first_slot[route], UNBOUNDED, NOWHERE
    for slot in range(first, first + state.size[route] + 1):
        added = insertion_cost(state, client, slot)
        if (
            added < least
            and roads_are_open(state, client, slot)
            and (not state.model.has_windows or fits_windows(state, client, route, slot))
        ):
            least, best = added, slot - first
    state.work += 2 + state.size[route] // 2
    return least, best


@kernel
def insert_with_upgrade(state: State, client: int, limit: int) -> bool:
    """Insert into a near route that must change its truck for it, if that costs below `limit`."""
    model, routes = state.model, state.listed_routes
    limit += model.prize[client]
    least, best_route, best_kind, best_position = limit, NOWHERE, NOWHERE, NOWHERE
    for index in range(list_routes(state, client, _NEARBY, routes)):
        route = routes[index]
        if state.size[route] == 0 or surcharge(state, client, route) == 0:
            continue
        if _larger_kind(state, client, route, 0, least)[1] != NOWHERE:
            added, position = _shortest_detour(state, client, route)
            if position != NOWHERE:
                least, kind = _larger_kind(state, client, route, added, least)
                if kind != NOWHERE:
                    best_route, best_kind, best_position = route, kind, position
    if best_route == NOWHERE:
        return False
    truck, length = state.kind_spare[best_kind], state.size[best_route] + 1
    draft_route(state, best_route)
    for index in range(length, best_position + 1, -1):
        state.draft[index] = state.draft[index - 1]
    state.draft[best_position + 1] = client
    if draft_price(state, truck, length, limit + state.route_cost[best_route]) == UNBOUNDED:
        return False
    _move_draft(state, best_route, truck, length)
    return True
