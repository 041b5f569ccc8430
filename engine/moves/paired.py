"""The cheapest two gaps of one route for an option of two visits.

For each gap of the first, it sweeps that of the second while it drives the stops between. The
second's least detour from each gap onwards cuts most sweeps short.
"""

from engine.model.constants import NOWHERE, UNBOUNDED
from engine.model.travel import (
    distance,
    distance_for,
    drive,
    drive_into,
    driving_cost,
    leave_after,
)
from engine.moves.placement import around, propose
from engine.moves.scanning import least_added_cost
from engine.numba_support.jit import inlined, kernel
from engine.numba_support.random_stream import RandomStream, blinks
from engine.routes.slots import added_distance
from engine.rules.dispatcher import has_room, leave_slot, may_end_gap, may_fill, slots_worth_trying
from engine.rules.evaluator import NEW_REQUESTS, OWN_REQUESTS, candidate_cost, evaluate
from engine.state.state import State

_HERE, _ONWARDS = range(2)
_BARRED = 2 * UNBOUNDED  # a detour or a cost above any limit


@inlined
def _measure_sequel(state: State, sequel: int, route: int, slot: int, longest: int) -> int:
    """Note its detours from a slot onwards, up to the end of those that may suit it."""
    start, end = slots_worth_trying(state, sequel, route)
    first, least = state.first_slot[route], _BARRED
    for later in range(end - 1, slot, -1):
        detour = added_distance(state, sequel, later) if later >= start else _BARRED
        if detour >= longest or not may_fill(state, sequel, route, later):
            detour = _BARRED
        least = min(least, detour)
        state.later_detours[later - first, _HERE] = detour
        state.later_detours[later - first, _ONWARDS] = least
    state.work += max(end - slot, 0) // 2
    return end


@inlined
def _next_gap(
    state: State, sequel: int, route: int, slot: int, end: int, leave: int, longest: int
) -> tuple[int, int]:
    """From a stop that is left at this time: the first gap that suits the sequel, and that time."""
    model, first = state.model, state.first_slot[route]
    while slot < end and state.later_detours[slot - first, _ONWARDS] < longest:
        state.work += 1
        if state.later_detours[slot - first, _HERE] < longest:
            arrival = leave + drive_into(model, state.kind[route], state.stops[slot], sequel)
            if may_end_gap(state, sequel, route, slot, arrival):
                return slot, leave
        slot, leave = slot + 1, _leave_next(state, slot, leave)
    return end, leave


@inlined
def _leave_next(state: State, slot: int, leave: int) -> int:
    return leave_after(state.model, state.stops[slot + 1], leave + state.next_time[slot])


@inlined
def _added_cost(
    state: State, lead: int, route: int, placement: int, detour: int, is_thorough: bool
) -> int:
    cost = driving_cost(state.model, state.kind[route], state.distance[route] + detour)
    if is_thorough:
        propose(state, lead, route, placement)
        cost = evaluate(state, UNBOUNDED, NEW_REQUESTS)
    before = state.route_cost[route] + state.model.requests.prize[lead]
    return cost - before if cost < UNBOUNDED else _BARRED


@kernel
def _may_mend(state: State) -> bool:
    """Whether the candidate that was refused holds up to its last new visit."""
    state.candidate.count -= 1
    state.candidate.is_open = True
    return candidate_cost(state, UNBOUNDED, OWN_REQUESTS) < UNBOUNDED


@kernel
def scan_pair(
    state: State,
    lead: int,
    route: int,
    low: int,
    high: int,
    limit: int,
    blink: RandomStream,
    is_thorough: bool,
) -> tuple[int, int]:
    """With the lead at a position from `low` up to `high`.

    Unless it `is_thorough`, only windows and distances count, and a gap must suit the lead alone.
    """
    model, kind, first, best = state.model, state.kind[route], state.first_slot[route], NOWHERE
    if not has_room(state, lead, route):
        return limit, NOWHERE
    sequel, least = model.visits.sequel[lead], least_added_cost(state, lead, route)
    longest, later_end = distance_for(model, kind, limit - least), NOWHERE
    start, end = slots_worth_trying(state, lead, route)
    for slot in range(max(start, first + low), min(end, first + high)):
        own = added_distance(state, lead, slot)
        fits = own < longest and may_fill(state, lead, route, slot)
        if not (fits or is_thorough or state.size[route] == 0):
            continue
        if later_end == NOWHERE:
            later_end = _measure_sequel(state, sequel, route, slot, longest)
        origin, following = state.stops[slot], state.stops[slot + 1]
        arrival = leave_slot(state, slot) + drive_into(model, kind, origin, lead)
        leave = leave_after(model, lead, arrival)
        detour = own - distance(model, lead, following)
        detour += distance(model, lead, sequel) + distance(model, sequel, following)
        if detour < longest and may_end_gap(
            state, sequel, route, slot, leave + drive(model, kind, lead, sequel)
        ):
            cost = _added_cost(state, lead, route, slot - first, detour, is_thorough)
            if cost < limit and not blinks(blink):
                limit, best = cost, slot - first
                longest = distance_for(model, kind, limit - least)
        later = slot + 1 if fits else later_end
        leave = leave_after(model, following, leave + drive(model, kind, lead, following))
        while later < later_end:
            later, leave = _next_gap(state, sequel, route, later, later_end, leave, longest - own)
            if later == later_end:
                break
            placement = around(slot - first, later - slot)
            detour = own + state.later_detours[later - first, _HERE]
            cost = _added_cost(state, lead, route, placement, detour, is_thorough)
            if cost == _BARRED and not _may_mend(state):
                break
            if cost < limit and not blinks(blink):
                limit, best = cost, placement
                longest = distance_for(model, kind, limit - least)
            later, leave = later + 1, _leave_next(state, later, leave)
    return limit, best
