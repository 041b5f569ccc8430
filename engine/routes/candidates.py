"""Proposing a route: `keep_head`, then any visits, then `go_on_with` or `go_home`."""

from engine.numba_support.jit import inlined, kernel
from engine.routes.slots import RouteSlots, stop_at


@inlined
def keep_head(routes: RouteSlots, route: int, position: int) -> None:
    """Begin a candidate for this truck with its stops before a position."""
    candidate = routes.candidate
    candidate.route, candidate.head = route, routes.first_slot[route] + position
    candidate.count = candidate.known = 0


@inlined
def append(routes: RouteSlots, visit: int) -> None:
    routes.candidate.visits[routes.candidate.count] = visit
    routes.candidate.count += 1


@kernel
def append_stops(routes: RouteSlots, route: int, start: int, end: int) -> None:
    for position in range(start, end):
        append(routes, stop_at(routes, route, position))


@kernel
def append_reversed(routes: RouteSlots, route: int, start: int, end: int) -> None:
    for position in range(end - 1, start - 1, -1):
        append(routes, stop_at(routes, route, position))


@inlined
def _set_tail(routes: RouteSlots, route: int, position: int) -> None:
    candidate = routes.candidate
    candidate.tail_route, candidate.tail = route, routes.first_slot[route] + 1 + position
    candidate.is_open = False


@inlined
def go_home(routes: RouteSlots) -> None:
    _set_tail(routes, routes.candidate.route, routes.size[routes.candidate.route])


@kernel
def go_on_with(routes: RouteSlots, route: int, position: int) -> None:
    """End the candidate with a route's stops from a position onwards."""
    if routes.kind[route] == routes.kind[routes.candidate.route]:
        _set_tail(routes, route, position)
    else:  # its summaries are another kind's
        append_stops(routes, route, position, routes.size[route])
        go_home(routes)


@kernel
def splice(routes: RouteSlots, route: int, position: int, removed: int, visit: int) -> None:
    """Propose that so many stops from a position make way for a visit, or for NOWHERE."""
    keep_head(routes, route, position)
    if visit >= 0:
        append(routes, visit)
    _set_tail(routes, route, position + removed)


@inlined
def end_slot(routes: RouteSlots, route: int) -> int:
    return routes.first_slot[route] + routes.size[route] + 1


@inlined
def stop_before(routes: RouteSlots, index: int) -> int:
    """What precedes the candidate's visit at an index or, at `count`, its tail."""
    candidate = routes.candidate
    return candidate.visits[index - 1] if index > 0 else routes.stops[candidate.head]


@inlined
def stop_count(routes: RouteSlots) -> int:
    candidate = routes.candidate
    head = candidate.head - routes.first_slot[candidate.route]
    return head + candidate.count + end_slot(routes, candidate.tail_route) - candidate.tail


@kernel
def spell_out(routes: RouteSlots) -> None:
    """Write all the candidate's stops to `candidate.stops`."""
    candidate, length = routes.candidate, 0
    for slot in range(routes.first_slot[candidate.route] + 1, candidate.head + 1):
        candidate.stops[length] = routes.stops[slot]
        length += 1
    for index in range(candidate.count):
        candidate.stops[length] = candidate.visits[index]
        length += 1
    for slot in range(candidate.tail, end_slot(routes, candidate.tail_route)):
        candidate.stops[length] = routes.stops[slot]
        length += 1
    candidate.length = length
    routes.work += length // 8
