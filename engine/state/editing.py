"""Keeps a route's slots, time bounds and totals in step with its stops. Only verbs call this."""

from engine.numba_support.jit import inlined, kernel
from engine.rules.expressions import (
    drive_time,
    leave_after,
    price,
    road,
    start_before,
    within_limits,
)
from engine.rules.goods.bins import count_bins, weigh_goods
from engine.rules.overload import overload_of
from engine.rules.timing.duration import propagate_durations
from engine.state.state import FIRST_ROOM, NOWHERE, State


@inlined
def link(state: State, route: int, slot: int) -> None:
    """Look up the road from a slot to the next."""
    model, origin, destination = state.model, state.stops[slot], state.stops[slot + 1]
    state.next_cost[slot] = road(model, model.costs_from, origin, destination)
    if model.has_windows:
        kind = model.kind[route]
        state.next_time[slot] = drive_time(model, kind, origin, destination)


@kernel
def propagate_times(state: State, route: int, low: int, high: int) -> None:
    """Push the time bounds outwards from the changed slots `low` to `high`, until they settle."""
    model, first = state.model, state.first_slot[route]
    for slot in range(low, first + state.size[route] + 1):
        arrival = state.earliest_leave[slot - 1] + state.next_time[slot - 1]
        leave = leave_after(model, state.stops[slot], arrival)
        if slot > high and leave == state.earliest_leave[slot]:
            break
        state.earliest_leave[slot] = leave
    for slot in range(high, first, -1):
        leave = state.latest_start[slot + 1] - state.next_time[slot]
        start = start_before(model, state.stops[slot], leave)
        if slot < low and start == state.latest_start[slot]:
            break
        state.latest_start[slot] = start


@inlined
def mark_unasked(state: State, route: int) -> None:
    """The users' constraints are to judge the route again."""
    if not state.is_unasked[route]:
        state.is_unasked[route] = 1
        state.unasked_routes[state.unasked_count] = route
        state.unasked_count += 1


@kernel
def _settle_fleet_rules(state: State, route: int, size: int) -> int:
    """Book what a plain model lacks, and return the route's cost."""
    model, first, kind = state.model, state.first_slot[route], state.model.kind[route]
    if size == 0:  # the truck stays where it is, wherever its route would end
        state.next_cost[first] = state.next_time[first] = state.distance[route] = 0
        state.kind_spare[kind] = min(state.kind_spare[kind], route)
    while state.kind_spare[kind] < model.trucks and state.size[state.kind_spare[kind]] > 0:
        state.kind_spare[kind] = model.next_of_kind[state.kind_spare[kind]]
    for other in range(model.other_dimensions):
        state.other_load[route, other] = 0
        for slot in range(first + 1, first + size + 1):
            state.other_load[route, other] += model.other_demand[state.stops[slot], other]
    busy = duration = 0
    if model.has_durations:
        duration = propagate_durations(state, route, size)
        busy = state.busy[first + size + 1]
    distance = state.distance[route]
    state.within_limits[route] = size == 0 or within_limits(model, kind, distance, busy, duration)
    return price(model, kind, distance, duration) if size > 0 else 0


@kernel
def _settle_goods(state: State, route: int) -> None:
    kind, start = state.model.kind[route], state.first_slot[route] + 1
    end = start + state.size[route]
    if state.overload_price > 0:
        overload = overload_of(state, route, kind, state.stops, start, end, state.load[route])
        state.overload += overload - state.route_overload[route]
        state.route_overload[route] = overload
    elif state.model.kinds.bins[kind]:
        weigh_goods(state, route, state.stops, start, end)
        count_bins(state, route, kind, state.stops, start, end)


@kernel
def settle(state: State, route: int, size: int, distance: int, load: int) -> None:
    """Book a route's new totals."""
    state.routes_used += (size > 0) - (state.size[route] > 0)
    state.size[route], state.distance[route], state.load[route] = size, distance, load
    cost = distance if state.model.plain else _settle_fleet_rules(state, route, size)
    state.cost += cost - state.route_cost[route]
    state.route_cost[route] = cost
    if size == 0:
        state.spare = min(state.spare, route)
        while state.routes_end > 0 and state.size[state.routes_end - 1] == 0:
            state.routes_end -= 1
    else:
        state.routes_end = max(state.routes_end, route + 1)
        while state.spare < state.model.trucks and state.size[state.spare] > 0:
            state.spare += 1
    if state.model.has_bins or state.overload_price > 0:
        _settle_goods(state, route)
    if not state.is_changed[route]:
        state.is_changed[route] = 1
        state.changed_routes[state.changed_count] = route
        state.changed_count += 1
    if len(state.model.constraints) > 0:
        mark_unasked(state, route)
    state.work += 4 + size // 4


@kernel
def refresh(state: State, route: int, size: int) -> None:
    """Work out everything about a route whose `size` clients have been written to its slots."""
    model, first, kind = state.model, state.first_slot[route], state.model.kind[route]
    state.stops[first] = model.kinds.start[kind]
    state.stops[first + size + 1] = model.kinds.end[kind]
    distance = load = 0
    for slot in range(first, first + size + 1):
        link(state, route, slot)
        distance += state.next_cost[slot]
        load += model.demand[state.stops[slot + 1]]
    settle(state, route, size, distance, load)
    if model.has_windows:
        state.earliest_leave[first] = model.kinds.earliest_leave[kind]
        state.latest_start[first + size + 1] = model.kinds.latest_end[kind]
        propagate_times(state, route, first + 1, first + size)


@inlined
def shift(state: State, start: int, end: int, distance: int) -> None:
    """Move the slots from `start` up to `end`, which may overlap their new place."""
    slot, step = (end - 1, -1) if distance > 0 else (start, 1)
    has_windows = state.model.has_windows
    for _ in range(end - start):
        state.stops[slot + distance] = state.stops[slot]
        state.next_cost[slot + distance] = state.next_cost[slot]
        if has_windows:
            state.next_time[slot + distance] = state.next_time[slot]
            state.earliest_leave[slot + distance] = state.earliest_leave[slot]
            state.latest_start[slot + distance] = state.latest_start[slot]
        slot += step


@kernel
def _compact(state: State) -> None:
    """Close the gaps that growing routes have left behind."""
    count = 0
    for route in range(state.model.trucks):
        for position in range(state.size[route]):
            state.moving_stops[count] = state.stops[state.first_slot[route] + 1 + position]
            count += 1
    count = state.slots_end = 0
    for route in range(state.model.trucks):
        size = state.size[route]
        state.first_slot[route], state.room[route] = state.slots_end, size + FIRST_ROOM
        for position in range(size):
            state.stops[state.slots_end + 1 + position] = state.moving_stops[count + position]
        count += size
        state.slots_end += size + FIRST_ROOM
        refresh(state, route, size)


@kernel
def grow(state: State, route: int, size: int) -> None:
    """Move a route to where it has room for `size` clients, and as many again."""
    room = 2 * size + 2
    if state.slots_end + room > len(state.stops):
        _compact(state)
    first = state.first_slot[route]
    shift(state, first, first + state.size[route] + 2, state.slots_end - first)
    state.first_slot[route], state.room[route] = state.slots_end, room
    state.slots_end += room


@inlined
def _count_open(state: State, client: int, sign: int) -> None:
    model = state.model
    state.open_savings += sign * model.savings[client]
    if model.has_prizes:
        state.open_optional += sign * model.optional[client]
        state.cost += sign * model.prize[client]


@inlined
def assign(state: State, client: int, route: int) -> None:
    """Set a client's truck, and keep the list of open clients."""
    was_open = state.visited_by[client] == NOWHERE
    state.visited_by[client] = route
    if was_open and route != NOWHERE:
        state.open_count -= 1
        last, index = state.open_clients[state.open_count], state.open_index[client]
        state.open_clients[index], state.open_index[last] = last, index
        _count_open(state, client, -1)
    elif route == NOWHERE and not was_open:
        state.open_clients[state.open_count], state.open_index[client] = client, state.open_count
        state.open_count += 1
        _count_open(state, client, 1)
