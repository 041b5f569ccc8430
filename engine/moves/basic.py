"""Insert and remove. A position counts the clients that come before it in the route."""

from engine.model.model import CLOSED
from engine.numba_support.jit import entry, inlined, kernel
from engine.rules.expressions import drive_time
from engine.state.editing import grow, link, propagate_times, settle, shift
from engine.state.state import NOWHERE, State
from engine.state.trail import reassign, remember_route


@inlined
def stop_at(state: State, route: int, position: int) -> int:
    """The client at a position; the route's ends lie just outside the clients."""
    return state.stops[state.first_slot[route] + 1 + position]


@kernel
def position_of(state: State, client: int) -> int:
    start, position = state.first_slot[state.visited_by[client]] + 1, 0
    while state.stops[start + position] != client:
        position += 1
    return position


@entry
def insert(state: State, client: int, route: int, position: int) -> None:
    """Put an open client where `insertion` has found that it fits."""
    remember_route(state, route)
    size = state.size[route] + 1
    if size + 2 > state.room[route]:
        grow(state, route, size)
    first = state.first_slot[route]
    slot = first + 1 + position
    distance = state.distance[route] - state.next_cost[slot - 1]
    shift(state, slot, first + size + 1, 1)
    state.stops[slot] = client
    link(state, route, slot - 1)
    link(state, route, slot)
    reassign(state, client, route)
    distance += state.next_cost[slot - 1] + state.next_cost[slot]
    settle(state, route, size, distance, state.load[route] + state.model.demand[client])
    if state.model.has_windows:
        propagate_times(state, route, slot, slot)


@inlined
def can_join(state: State, route: int, before: int, after: int) -> bool:
    """Whether the route up to slot `before` can go straight on with the route from `after`."""
    model = state.model
    origin, destination = state.stops[before], state.stops[after]
    drive = drive_time(model, model.kind[route], origin, destination)
    if not model.has_windows:
        return drive < CLOSED
    return drive < CLOSED and state.earliest_leave[before] + drive <= state.latest_start[after]


@inlined
def _cut(state: State, route: int, before: int, after: int) -> None:
    """Open the clients between two slots."""
    first, size, count = state.first_slot[route], state.size[route], after - before - 1
    distance, load = state.distance[route] - state.next_cost[before], state.load[route]
    for slot in range(before + 1, after):
        distance -= state.next_cost[slot]
        load -= state.model.demand[state.stops[slot]]
        reassign(state, state.stops[slot], NOWHERE)
    shift(state, after, first + size + 2, -count)
    link(state, route, before)
    settle(state, route, size - count, distance + state.next_cost[before], load)
    if state.model.has_windows:
        propagate_times(state, route, before + 1, before)


@entry
def remove(state: State, route: int, position: int, count: int) -> int:
    """Open `count` consecutive clients, and return how many were opened.

    That can be more: without the triangle inequality the road across the gap may be closed, too
    slow or too long, and then the gap widens until the route holds.
    """
    first, size = state.first_slot[route], state.size[route]
    before, after = first + position, first + position + count + 1
    while after - before <= size and not can_join(state, route, before, after):
        if after <= first + size:
            after += 1
        else:
            before -= 1
    remember_route(state, route)
    while True:
        _cut(state, route, before, after)
        if state.model.plain or state.within_limits[route]:
            return size - state.size[route]
        before, after = first, first + state.size[route] + 1


@entry
def clear(state: State) -> None:
    """Open every client."""
    for route in range(state.routes_end):
        if state.size[route] > 0:
            remove(state, route, 0, state.size[route])
