"""Save and restore. Undoing costs only what was touched."""

from engine.numba_support.jit import entry, inlined, kernel
from engine.numba_support.structs import Int32s
from engine.state.editing import assign, grow, refresh
from engine.state.state import CLIENT_RECORD, LEVEL_RECORD, NOWHERE, ROUTE_HEADER, State


@entry
def save(state: State) -> None:
    """Mark the present plan, for one `restore`. Saves nest."""
    at = state.depth * LEVEL_RECORD
    if at == len(state.saved):
        raise IndexError("more nested saves than the state has levels")
    state.saved[at] = state.level
    state.saved[at + 1] = state.route_trail_end
    state.saved[at + 2] = state.client_trail_end
    state.depth += 1
    state.last_level += 1
    state.level = state.last_level


@entry
def restore(state: State) -> None:
    """Go back to the plan of the last save. The bound z* stays."""
    if state.depth == 0:
        raise IndexError("nothing was saved")
    state.depth -= 1
    at = state.depth * LEVEL_RECORD
    state.level = state.saved[at]

    # Empty them all first, so that no client stands in two routes while the slots are moved.
    trail, end = state.route_trail, state.route_trail_end
    while end > state.saved[at + 1]:
        end -= ROUTE_HEADER
        route, size = trail[end], trail[end + 1]
        state.routes_used -= state.size[route] > 0
        state.size[route] = 0
        end -= size
    while state.route_trail_end > end:
        header = state.route_trail_end - ROUTE_HEADER
        route, size = trail[header], trail[header + 1]
        state.route_level[route] = trail[header + 2]
        state.route_trail_end = header - size
        if size + 2 > state.room[route]:
            grow(state, route, size)
        start = state.first_slot[route] + 1
        for position in range(size):
            state.stops[start + position] = trail[header - size + position]
        refresh(state, route, size)

    while state.client_trail_end > state.saved[at + 2]:
        state.client_trail_end -= CLIENT_RECORD
        record = state.client_trail_end
        client = state.client_trail[record]
        assign(state, client, state.client_trail[record + 1])
        state.client_level[client] = state.client_trail[record + 2]


@entry
def commit(state: State) -> None:
    """Keep the present plan and forget every save."""
    state.depth = state.level = state.route_trail_end = state.client_trail_end = 0


@kernel
def list_opened(state: State, clients: Int32s, count: int) -> int:
    """Append the clients that have lost their route since the last save; return the new count."""
    since = state.saved[(state.depth - 1) * LEVEL_RECORD + 2]
    for record in range(since, state.client_trail_end, CLIENT_RECORD):
        client = state.client_trail[record]
        if state.visited_by[client] == NOWHERE and state.client_trail[record + 1] != NOWHERE:
            clients[count] = client
            count += 1
    return count


@kernel
def remember_route(state: State, route: int) -> None:
    """Call before changing a route."""
    if state.depth == 0 or state.route_level[route] == state.level:
        return
    trail, end = state.route_trail, state.route_trail_end
    start, size = state.first_slot[route] + 1, state.size[route]
    for position in range(size):
        trail[end + position] = state.stops[start + position]
    end += size
    trail[end], trail[end + 1], trail[end + 2] = route, size, state.route_level[route]
    state.route_trail_end = end + ROUTE_HEADER
    state.route_level[route] = state.level


@inlined
def reassign(state: State, client: int, route: int) -> None:
    """Set a client's truck so that `restore` can undo it."""
    if state.depth > 0 and state.client_level[client] != state.level:
        trail, end = state.client_trail, state.client_trail_end
        trail[end], trail[end + 1] = client, state.visited_by[client]
        trail[end + 2] = state.client_level[client]
        state.client_trail_end += CLIENT_RECORD
        state.client_level[client] = state.level
    assign(state, client, route)


@kernel
def list_changed_routes(state: State, routes: Int32s) -> int:
    """Write down the routes that have changed since the last save, and return how many."""
    end, count = state.route_trail_end, 0
    while end > state.saved[(state.depth - 1) * LEVEL_RECORD + 1]:
        routes[count] = state.route_trail[end - ROUTE_HEADER]
        end -= ROUTE_HEADER + state.route_trail[end - ROUTE_HEADER + 1]
        count += 1
    return count
