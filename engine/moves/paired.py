"""The cheapest two gaps of one route for an option of two visits.

For each gap of the first, it sweeps that of the second while it drives the stops between. The
second's least detour from each gap onwards cuts most sweeps short.
"""

from engine.model.constants import NOWHERE, UNBOUNDED
from engine.model.travel import (
    distance,
    distance_for,
    distance_into,
    drive,
    drive_into,
    driving_cost,
    leave_after,
)
from engine.moves.placement import around, propose
from engine.numba_support.jit import inlined, kernel
from engine.numba_support.random_stream import RandomStream, blinks
from engine.routes.slots import added_distance
from engine.rules.dispatcher import has_room, leave_slot, may_end_gap, may_fill, slots_worth_trying
from engine.rules.evaluator import NEW_REQUESTS, OWN_REQUESTS, candidate_cost, evaluate
from engine.state.state import State

_HERE, _ONWARDS = range(2)


@inlined
def _measure_later(state: State, visit: int, first: int, start: int, end: int) -> None:
    least = UNBOUNDED
    for slot in range(end - 1, start - 1, -1):
        detour = added_distance(state, visit, slot)
        least = min(least, detour)
        state.later_detours[slot - first, _HERE] = detour
        state.later_detours[slot - first, _ONWARDS] = least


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
    """With the lead at a position from `low` up to `high`. Only windows count, unless thorough."""
    model, kind, first, best = state.model, state.kind[route], state.first_slot[route], NOWHERE
    sequel, before = model.visits.sequel[lead], state.route_cost[route] + model.requests.prize[lead]
    least = driving_cost(model, kind, state.distance[route]) - before - 1
    if (state.size[route] == 0 and least >= limit) or not has_room(state, lead, route):
        return limit, NOWHERE
    start, end = slots_worth_trying(state, lead, route)
    later_start, later_end = slots_worth_trying(state, sequel, route)
    start, end = max(start, first + low), min(end, later_end, first + high)
    later_start = max(later_start, start)
    if start >= end or later_start >= later_end:
        return limit, NOWHERE
    _measure_later(state, sequel, first, later_start, later_end)
    longest, direct = distance_for(model, kind, limit - least), distance(model, lead, sequel)
    for slot in range(start, end):
        origin, following = state.stops[slot], state.stops[slot + 1]
        there = distance_into(model, origin, lead) - state.next_distance[slot]
        together = there + direct + distance(model, sequel, following)
        apart = there + distance(model, lead, following)
        onwards = max(slot + 1, later_start)
        may_part = (
            onwards < later_end and apart + state.later_detours[onwards - first, _ONWARDS] < longest
        )
        if not may_part and (together >= longest or slot < later_start):
            continue
        arrival = leave_slot(state, slot) + drive_into(model, kind, origin, lead)
        if model.has_windows and arrival > model.visits.closes[lead]:
            continue
        last, leave = lead, leave_after(model, lead, arrival)
        for later in range(
            slot, later_end if may_part and may_fill(state, lead, route, slot) else slot + 1
        ):
            detour = together
            if later > slot:
                if (
                    apart + state.later_detours[max(later, later_start) - first, _ONWARDS]
                    >= longest
                ):
                    break
                way = (
                    state.next_time[later - 1]
                    if later > slot + 1
                    else drive(model, kind, lead, following)
                )
                last = state.stops[later]
                leave = leave_after(model, last, leave + way)
                detour = apart + state.later_detours[later - first, _HERE]
            state.work += 1
            if later < later_start or detour >= longest:
                continue
            arrival = leave + drive_into(model, kind, last, sequel)
            if not may_end_gap(state, sequel, route, later, arrival):
                continue
            placement = around(slot - first, later - slot)
            cost = driving_cost(model, kind, state.distance[route] + detour)
            if is_thorough:
                propose(state, lead, route, placement)
                cost = evaluate(state, before + limit, NEW_REQUESTS)
                if cost == UNBOUNDED and not _may_mend(state):
                    break
            if cost < min(before + limit, UNBOUNDED) and not blinks(blink):
                limit, best = cost - before, placement
                longest = distance_for(model, kind, limit - least)
    return limit, best
