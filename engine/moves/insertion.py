"""The insertions still possible, one client at a time: BEST_INS of §3.4.2.

Each search takes a limit and finds only what costs less. When nothing does, it returns the limit
and NOWHERE.
"""

from engine.model.model import EMPTY_TRUCKS_TRIED, UNBOUNDED
from engine.numba_support.jit import inlined, kernel
from engine.numba_support.random_stream import Chance, happens
from engine.numba_support.structs import Int32s
from engine.rules.expressions import (
    fits_windows,
    insertion_cost,
    price,
    priced_insertion,
    roads_are_open,
)
from engine.rules.goods.bins import has_room
from engine.rules.overload import surcharge
from engine.rules.route.constraints import allows_splice
from engine.state.state import NOWHERE, State

EVERY_ROUTE = 0


@inlined
def _slots_in_time(state: State, client: int, route: int) -> tuple[int, int]:
    model, first = state.model, state.first_slot[route]
    start, end = first, first + state.size[route] + 1
    if model.has_windows:
        # Both bounds rise along a route, so the slots that can suit the window are one stretch.
        done = model.opens[client] + model.service[client]
        for slot in range(first, end):
            start += state.latest_start[slot + 1] < done
            end -= state.earliest_leave[slot] > model.closes[client]
    state.work += 2 + max(end - start, 0) // 2
    return start, end


@inlined
def _scan_plain(
    state: State, client: int, route: int, limit: int, blink: Chance, asks: bool
) -> tuple[int, int]:
    model, first, position = state.model, state.first_slot[route], NOWHERE
    start, end = _slots_in_time(state, client, route)
    for slot in range(start, end):
        cost = insertion_cost(state, client, slot)
        if (
            cost < limit
            and (not model.has_windows or fits_windows(state, client, route, slot))
            and roads_are_open(state, client, slot)
            and not happens(blink)
            and (not asks or allows_splice(state, route, slot - first, 0, client))
        ):
            limit, position = cost, slot - first
    return limit, position


@inlined
def _scan_priced(
    state: State, client: int, route: int, limit: int, blink: Chance, asks: bool
) -> tuple[int, int]:
    model, first, position = state.model, state.first_slot[route], NOWHERE
    rate = model.kinds.distance_rate[model.kind[route]]
    # The cost if neither the detour nor the truck's time cost anything.
    least = price(model, model.kind[route], state.distance[route], 0) - state.route_cost[route] - 1
    least -= model.prize[client]
    if state.size[route] == 0 and least >= limit:
        return limit, NOWHERE
    start, end = _slots_in_time(state, client, route)
    for slot in range(start, end):
        if (
            rate * insertion_cost(state, client, slot) < limit - least
            and (not model.has_windows or fits_windows(state, client, route, slot))
            and roads_are_open(state, client, slot)
        ):
            cost, holds = priced_insertion(state, client, route, slot)
            state.work += 2
            if (
                holds
                and cost < limit
                and not happens(blink)
                and (not asks or allows_splice(state, route, slot - first, 0, client))
            ):
                limit, position = cost, slot - first
    return limit, position


@kernel
def _scan(
    state: State, client: int, route: int, limit: int, blink: Chance, asks: bool
) -> tuple[int, int]:
    extra = surcharge(state, client, route)
    if extra == UNBOUNDED or (extra > 0 and extra - state.model.savings[client] >= limit):
        return limit, NOWHERE
    if state.model.plain:
        cost, position = _scan_plain(state, client, route, limit - extra, blink, asks)
    else:
        cost, position = _scan_priced(state, client, route, limit - extra, blink, asks)
    return cost + extra, position


@inlined
def best_position(
    state: State, client: int, route: int, limit: int, blink: Chance
) -> tuple[int, int]:
    """The cost and position of the cheapest insertion in one route.

    A position is overlooked when `blink` happens.
    """
    return _scan(state, client, route, limit, blink, len(state.model.constraints) > 0)


@kernel
def _list_with_spare(state: State, client: int, nearby: int, routes: Int32s) -> int:
    model, count = state.model, 0
    if nearby == EVERY_ROUTE:
        for route in range(state.routes_end):
            routes[count] = route
            count += state.size[route] > 0
        state.work += 1 + count // 2
    else:
        # Branches would mispredict here. The marks are shifted by one to take in NOWHERE.
        state.scan += 1
        scan = state.route_scan[NOWHERE + 1] = state.scan
        for rank in range(min(nearby, model.neighbour_count)):
            route = state.visited_by[model.neighbours[client, rank]]
            routes[count] = route
            count += state.route_scan[route + 1] != scan
            state.route_scan[route + 1] = scan
        state.work += 1 + nearby // 4
    if not model.mixed:
        routes[count] = state.spare
        return count + (state.spare < model.trucks)
    for kind in range(len(state.kind_spare)):
        routes[count] = state.kind_spare[kind]
        count += state.kind_spare[kind] < model.trucks
    return count


@kernel
def list_routes(state: State, client: int, nearby: int, routes: Int32s) -> int:
    """Write down the routes to try for a client, and return how many.

    They are EVERY_ROUTE, or those of its `nearby` nearest neighbours; then an empty truck of each
    kind, or more if trucks differ. `routes` needs one place more than there are trucks.
    """
    count = _list_with_spare(state, client, nearby, routes)
    model = state.model
    if model.trucks_differ:
        end = model.trucks if model.whole_fleet else state.routes_end + EMPTY_TRUCKS_TRIED
        state.work += max(min(end, model.trucks) - state.spare, 0) // 4
        for route in range(state.spare + 1, min(end, model.trucks)):
            routes[count] = route
            is_listed = model.mixed and route == state.kind_spare[model.kind[route]]
            count += state.size[route] == 0 and not is_listed
    return count


@kernel
def _best_listed(
    state: State, client: int, limit: int, count: int, blink: Chance, asks: bool
) -> tuple[int, int, int]:
    best_route = best = NOWHERE
    for index in range(count):
        route = state.listed_routes[index]
        cost, position = _scan(state, client, route, limit, blink, asks)
        if position != NOWHERE:
            limit, best_route, best = cost, route, position
    return limit, best_route, best


@inlined
def _best_listed_plain(
    state: State, client: int, limit: int, count: int, blink: Chance
) -> tuple[int, int, int]:
    """The same for a plain model that overloads nothing, whose run spends half its time here."""
    best_route = best = NOWHERE
    for index in range(count):
        route = state.listed_routes[index]
        if has_room(state, client, route):
            limit, position = _scan_plain(state, client, route, limit, blink, False)
            if position != NOWHERE:
                best_route, best = route, position
    return limit, best_route, best


@kernel
def best_insertion(
    state: State, client: int, limit: int, nearby: int, blink: Chance
) -> tuple[int, int, int]:
    """The cost, route and position of the cheapest insertion among `list_routes`."""
    count = _list_with_spare(state, client, nearby, state.listed_routes)
    if state.model.plain and state.overload_price == 0:
        cost, route, position = _best_listed_plain(state, client, limit, count, blink)
    else:
        cost, route, position = _best_listed(state, client, limit, count, blink, False)
    # Users' constraints mostly allow the winner, so at first only that one is put to them.
    if route == NOWHERE or len(state.model.constraints) == 0:
        return cost, route, position
    if allows_splice(state, route, position, 0, client):
        return cost, route, position
    count = list_routes(state, client, nearby, state.listed_routes)
    return _best_listed(state, client, limit, count, blink, True)
