"""Insert and remove. A position counts the clients that come before it in the route."""

from engine.jit import entry, inlined, kernel
from engine.model import CLOSED
from engine.routes import grow, link, propagate_times, settle, shift
from engine.rules import road
from engine.state import NOWHERE, State
from engine.trail import reassign, remember_route


@inlined
def stop_at(state: State, route: int, position: int) -> int:
    """The client at a position; the depot just before the first and just after the last."""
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
    cost = state.route_cost[route] - state.next_cost[slot - 1]
    shift(state, slot, first + size + 1, 1)
    state.stops[slot] = client
    link(state, slot - 1)
    link(state, slot)
    reassign(state, client, route)
    cost += state.next_cost[slot - 1] + state.next_cost[slot]
    settle(state, route, size, cost, state.load[route] + state.model.demand[client])
    if state.model.has_windows:
        propagate_times(state, route, slot, slot)


@inlined
def can_join(state: State, before: int, after: int) -> bool:
    """Whether the route up to slot `before` can go straight on with the route from `after`."""
    model = state.model
    drive = road(model, model.times_from, state.stops[before], state.stops[after])
    if not model.has_windows:
        return drive < CLOSED
    return drive < CLOSED and state.earliest_leave[before] + drive <= state.latest_start[after]


@entry
def remove(state: State, route: int, position: int, count: int) -> int:
    """Open `count` consecutive clients, and return how many were opened.

    That can be more: without the triangle inequality the road across the gap may be closed or
    too slow, and then the gap widens until the route holds.
    """
    first, size = state.first_slot[route], state.size[route]
    before, after = first + position, first + position + count + 1
    while not can_join(state, before, after):
        if after <= first + size:
            after += 1
        else:
            before -= 1
    count = after - before - 1

    remember_route(state, route)
    cost, load = state.route_cost[route] - state.next_cost[before], state.load[route]
    for slot in range(before + 1, after):
        cost -= state.next_cost[slot]
        load -= state.model.demand[state.stops[slot]]
        reassign(state, state.stops[slot], NOWHERE)
    shift(state, after, first + size + 2, -count)
    link(state, before)
    settle(state, route, size - count, cost + state.next_cost[before], load)
    if state.model.has_windows:
        propagate_times(state, route, before + 1, before)
    return count


@entry
def clear(state: State) -> None:
    """Open every client."""
    for route in range(state.routes_end):
        if state.size[route] > 0:
            remove(state, route, 0, state.size[route])
