"""Keeps the slots, the rules and the totals in step with a route's stops. Only verbs call this."""

from engine.model.constants import NOWHERE
from engine.model.travel import distance, drive
from engine.numba_support.jit import inlined, kernel
from engine.numba_support.lanes import LANES
from engine.routes.slots import FIRST_ROOM
from engine.rules import dispatcher
from engine.state.records import include
from engine.state.state import State


@inlined
def link(state: State, route: int, slot: int) -> None:
    """Look up the arc from a slot to the next."""
    model, origin, destination = state.model, state.stops[slot], state.stops[slot + 1]
    state.next_distance[slot] = distance(model, origin, destination)
    if model.network.has_grid:
        state.spots[slot] = model.network.spot[origin]
        state.spots[slot + 1] = model.network.spot[destination]
    if model.has_windows:
        state.next_time[slot] = drive(model, state.kind[route], origin, destination)


@kernel
def _settle_kind(state: State, route: int) -> None:
    fleet, first, kind = state.model.fleet, state.first_slot[route], state.kind[route]
    if state.size[route] == 0:  # the truck stays where it is, wherever its route would end
        state.next_distance[first] = state.next_time[first] = state.distance[route] = 0
        state.kind_spare[kind] = min(state.kind_spare[kind], route)
    while state.kind_spare[kind] < fleet.size and state.size[state.kind_spare[kind]] > 0:
        state.kind_spare[kind] = fleet.next_of_kind[state.kind_spare[kind]]


@inlined
def settle(state: State, route: int, size: int, length: int, low: int, high: int) -> None:
    """Book a route whose slots `low` to `high` are new, once its requests have been assigned."""
    state.routes_used += int(size > 0) - int(state.size[route] > 0)
    state.size[route], state.distance[route] = size, length
    if not state.model.plain:
        _settle_kind(state, route)
    cost = dispatcher.refresh(state, route, low, high)
    state.cost += cost - state.route_cost[route]
    state.route_cost[route] = cost
    if size == 0:
        state.spare = min(state.spare, route)
        while state.routes_end > 0 and state.size[state.routes_end - 1] == 0:
            state.routes_end -= 1
    else:
        state.routes_end = max(state.routes_end, route + 1)
        while state.spare < len(state.size) and state.size[state.spare] > 0:
            state.spare += 1
    include(state.bound.touched, route)
    if state.constraints.count > 0:
        include(state.stranded.unjudged, route)
    state.work += 4 + size // 4


@kernel
def rebuild(state: State, route: int, size: int) -> None:
    """Work out everything about a route whose `size` stops have been written to its slots."""
    kinds, first, kind = state.model.kinds, state.first_slot[route], state.kind[route]
    state.stops[first], state.stops[first + size + 1] = kinds.start[kind], kinds.end[kind]
    length = 0
    for slot in range(first, first + size + 1):
        link(state, route, slot)
        length += state.next_distance[slot]
    dispatcher.mark_ends(state, route, first + size + 1)
    settle(state, route, size, length, first + 1, first + size)


@inlined
def shift(state: State, start: int, end: int, offset: int) -> None:
    """Move the slots from `start` up to `end`, which may overlap their new place."""
    slot, step = (end - 1, -1) if offset > 0 else (start, 1)
    has_windows, has_grid = state.model.has_windows, state.model.network.has_grid
    for _ in range(end - start):
        state.stops[slot + offset] = state.stops[slot]
        state.next_distance[slot + offset] = state.next_distance[slot]
        if has_grid:
            state.spots[slot + offset] = state.spots[slot]
        if has_windows:
            state.next_time[slot + offset] = state.next_time[slot]
            dispatcher.move_slot(state, slot, slot + offset)
        slot += step


@kernel
def _compact(state: State) -> None:
    """Close the gaps that growing routes have left behind."""
    count = 0
    for route in range(len(state.size)):
        for position in range(state.size[route]):
            state.moving_stops[count] = state.stops[state.first_slot[route] + 1 + position]
            count += 1
    count = state.slots_end = 0
    for route in range(len(state.size)):
        size = state.size[route]
        state.first_slot[route], state.room[route] = state.slots_end, size + FIRST_ROOM
        for position in range(size):
            state.stops[state.slots_end + 1 + position] = state.moving_stops[count + position]
        count += size
        state.slots_end += size + FIRST_ROOM
        rebuild(state, route, size)


@kernel
def grow(state: State, route: int, size: int) -> None:
    """Move a route to where it has room for `size` stops, and as many again. Settle it next."""
    room = 2 * size + 2
    if state.slots_end + room > len(state.stops) - LANES:
        _compact(state)
    first = state.first_slot[route]
    shift(state, first, first + state.size[route] + 2, state.slots_end - first)
    state.first_slot[route], state.room[route] = state.slots_end, room
    state.slots_end += room


@inlined
def _count_open(state: State, request: int, sign: int) -> None:
    requests = state.model.requests
    state.open.savings += sign * requests.savings[request]
    state.open.required += sign
    if requests.has_prizes:
        state.open.required -= sign * requests.optional[request]
        state.cost += sign * requests.prize[request]


@inlined
def assign(state: State, visit: int, route: int) -> None:
    """Set a visit's truck, and keep the loads and the list of open requests."""
    before, waiting, request = state.visited_by[visit], state.open, visit
    demand = state.model.requests.demand[visit]
    state.visited_by[visit] = route
    if before != NOWHERE:
        state.load[before] -= demand
    if route != NOWHERE:
        state.load[route] += demand
    if not state.visits_are_requests:
        request = state.model.visits.request[visit]
        others = waiting.visits_made[request] - (before != NOWHERE)
        waiting.visits_made[request] = others + (route != NOWHERE)
        if others > 0:
            return
    if before == NOWHERE and route != NOWHERE:
        waiting.count -= 1
        last, index = waiting.ids[waiting.count], waiting.index[request]
        waiting.ids[index], waiting.index[last] = last, index
        _count_open(state, request, -1)
    elif before != NOWHERE and route == NOWHERE:
        waiting.ids[waiting.count], waiting.index[request] = request, waiting.count
        waiting.count += 1
        _count_open(state, request, 1)
