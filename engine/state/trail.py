"""Save and restore. Undoing costs only what was touched."""

from engine.model.constants import NOWHERE
from engine.numba_support.jit import entry, inlined, kernel
from engine.numba_support.structs import Int32s
from engine.state.editing import assign, grow, rebuild
from engine.state.records import LEVEL_RECORD, ROUTE_HEADER, VISIT_RECORD
from engine.state.state import State, is_lead, is_open, request_of

_LEVEL, _ROUTES_END, _VISITS_END = range(LEVEL_RECORD)


@entry
def save(state: State) -> None:
    """Mark the present plan, for one `restore`. Saves nest."""
    trail = state.trail
    at = trail.depth * LEVEL_RECORD
    if at == len(trail.saves):
        raise IndexError("more nested saves than the state has levels")
    trail.saves[at + _LEVEL] = trail.level
    trail.saves[at + _ROUTES_END] = trail.routes_end
    trail.saves[at + _VISITS_END] = trail.visits_end
    trail.depth += 1
    trail.last_level += 1
    trail.level = trail.last_level


@entry
def restore(state: State) -> None:
    """Go back to the plan of the last save. The bound z* stays."""
    trail = state.trail
    if trail.depth == 0:
        raise IndexError("nothing was saved")
    trail.depth -= 1
    at = trail.depth * LEVEL_RECORD
    trail.level = trail.saves[at + _LEVEL]

    while trail.visits_end > trail.saves[at + _VISITS_END]:
        trail.visits_end -= VISIT_RECORD
        visit = trail.visits[trail.visits_end]
        assign(state, visit, trail.visits[trail.visits_end + 1])
        trail.visit_level[visit] = trail.visits[trail.visits_end + 2]

    # Empty them all first, so that no visit stands in two routes while the slots are moved.
    words, end = trail.routes, trail.routes_end
    while end > trail.saves[at + _ROUTES_END]:
        end -= ROUTE_HEADER
        route, size = words[end], words[end + 1]
        state.routes_used -= state.size[route] > 0
        state.size[route] = 0
        end -= size
    while trail.routes_end > end:
        header = trail.routes_end - ROUTE_HEADER
        route, size = words[header], words[header + 1]
        trail.route_level[route] = words[header + 2]
        trail.routes_end = header - size
        if size + 2 > state.room[route]:
            grow(state, route, size)
        start = state.first_slot[route] + 1
        for position in range(size):
            state.stops[start + position] = words[header - size + position]
        rebuild(state, route, size)


@entry
def commit(state: State) -> None:
    """Keep the present plan and forget every save."""
    trail = state.trail
    trail.depth = trail.level = trail.routes_end = trail.visits_end = 0


@inlined
def remember_route(state: State, route: int) -> None:
    """Call before changing a route."""
    if state.trail.depth > 0 and state.trail.route_level[route] != state.trail.level:
        _write_route(state, route)


@kernel
def _write_route(state: State, route: int) -> None:
    trail = state.trail
    words, end = trail.routes, trail.routes_end
    start, size = state.first_slot[route] + 1, state.size[route]
    for position in range(size):
        words[end + position] = state.stops[start + position]
    end += size
    words[end], words[end + 1], words[end + 2] = route, size, trail.route_level[route]
    trail.routes_end = end + ROUTE_HEADER
    trail.route_level[route] = trail.level


@inlined
def reassign(state: State, visit: int, route: int) -> None:
    """Set a visit's truck so that `restore` can undo it."""
    trail = state.trail
    if trail.depth > 0 and trail.visit_level[visit] != trail.level:
        words, end = trail.visits, trail.visits_end
        words[end], words[end + 1] = visit, state.visited_by[visit]
        words[end + 2] = trail.visit_level[visit]
        trail.visits_end += VISIT_RECORD
        trail.visit_level[visit] = trail.level
    assign(state, visit, route)


@kernel
def list_opened(state: State, requests: Int32s, count: int) -> int:
    """Append the requests that have lost their route since the last save; return the new count."""
    trail = state.trail
    since = trail.saves[(trail.depth - 1) * LEVEL_RECORD + _VISITS_END]
    for record in range(since, trail.visits_end, VISIT_RECORD):
        visit, had_route = trail.visits[record], trail.visits[record + 1] != NOWHERE
        request = request_of(state, visit)
        if is_open(state, request) and had_route and is_lead(state, visit):
            requests[count] = request
            count += 1
    return count


@kernel
def list_changed_routes(state: State, routes: Int32s) -> int:
    """Write down the routes that have changed since the last save, and return how many."""
    trail, count = state.trail, 0
    end = trail.routes_end
    while end > trail.saves[(trail.depth - 1) * LEVEL_RECORD + _ROUTES_END]:
        routes[count] = trail.routes[end - ROUTE_HEADER]
        end -= ROUTE_HEADER + trail.routes[end - ROUTE_HEADER + 1]
        count += 1
    return count
