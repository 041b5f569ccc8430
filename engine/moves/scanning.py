"""The cheapest gap of one route for one visit."""

from engine.model.constants import NOWHERE, UNBOUNDED
from engine.model.travel import distance_for, driving_cost
from engine.moves.placement import users_allow_placement
from engine.numba_support.jit import inlined, kernel
from engine.numba_support.random_stream import RandomStream, blinks
from engine.routes.detours import least_detour, next_short_detour
from engine.rules.dispatcher import may_fill, slots_worth_trying, surcharge
from engine.rules.evaluator import cost_with
from engine.state.state import State


@inlined
def scan_plain(
    state: State,
    request: int,
    route: int,
    limit: int,
    blink: RandomStream,
    asks_users: bool,
    on_grid: bool,
) -> tuple[int, int]:
    """The fast path: cost is distance, and the quick tests are all there is."""
    first, truck = (
        state.first_slot[route],
        state.model.kinds.vehicle_price * (state.size[route] == 0),
    )
    (start, end), limit, position = (
        slots_worth_trying(state, request, route),
        limit - truck,
        NOWHERE,
    )
    least, below = least_detour(state, request, start, end, on_grid), limit
    if on_grid and not state.model.has_windows:
        # Along a route that nears the request, each gap would beat the last. So try the best first.
        below = min(least + 2 * int(state.model.network.slack) + 2, limit)
    while least < limit:
        slot = start
        while slot < end:
            slot, detour = next_short_detour(state, request, slot, end, below, on_grid)
            if (
                slot < end
                and may_fill(state, request, route, slot)
                and not blinks(blink)
                and (not asks_users or users_allow_placement(state, request, route, slot - first))
            ):
                limit, below, position = detour, detour, slot - first
            slot += 1
        least, below = below if on_grid else limit, limit
    return limit + truck, position


@inlined
def least_added_cost(state: State, visit: int, route: int) -> int:
    """Below what an insertion would add if neither its detour nor any rule cost anything."""
    before = state.route_cost[route] + state.model.requests.prize[visit]
    return driving_cost(state.model, state.kind[route], state.distance[route]) - before - 1


@inlined
def _scan_priced(
    state: State,
    request: int,
    route: int,
    limit: int,
    blink: RandomStream,
    asks_users: bool,
    on_grid: bool,
) -> tuple[int, int]:
    model, kind, first, position = state.model, state.kind[route], state.first_slot[route], NOWHERE
    before = state.route_cost[route] + model.requests.prize[request]
    least = least_added_cost(state, request, route)
    if state.size[route] == 0 and least >= limit:
        return limit, NOWHERE
    slot, end = slots_worth_trying(state, request, route)
    if slot >= end:
        return limit, NOWHERE
    longest = distance_for(model, kind, limit - least)
    if least_detour(state, request, slot, end, on_grid) >= longest:
        return limit, NOWHERE
    while slot < end:
        slot, _ = next_short_detour(state, request, slot, end, longest, on_grid)
        if slot < end and may_fill(state, request, route, slot):
            cost = cost_with(state, request, route, slot, before + limit)
            state.work += 2
            if (
                cost < UNBOUNDED
                and not blinks(blink)
                and (not asks_users or users_allow_placement(state, request, route, slot - first))
            ):
                limit, position = cost - before, slot - first
                longest = distance_for(model, kind, limit - least)
        slot += 1
    return limit, position


@kernel
def _scan_priced_on_grid(
    state: State, request: int, route: int, limit: int, blink: RandomStream, asks_users: bool
) -> tuple[int, int]:
    return _scan_priced(state, request, route, limit, blink, asks_users, True)


@inlined
def is_out_of_reach(state: State, request: int, surcharge: int, limit: int) -> bool:
    if surcharge == 0:
        return False
    return surcharge == UNBOUNDED or surcharge - state.model.requests.savings[request] >= limit


@kernel
def scan_gaps(
    state: State, request: int, route: int, limit: int, blink: RandomStream, asks_users: bool
) -> tuple[int, int]:
    extra = surcharge(state, request, route)
    if is_out_of_reach(state, request, extra, limit):
        return limit, NOWHERE
    has_grid, limit = state.model.network.has_grid, limit - extra
    if state.model.plain:
        cost, position = scan_plain(state, request, route, limit, blink, asks_users, has_grid)
    elif has_grid:
        cost, position = _scan_priced_on_grid(state, request, route, limit, blink, asks_users)
    else:
        cost, position = _scan_priced(state, request, route, limit, blink, asks_users, False)
    return cost + extra, position
