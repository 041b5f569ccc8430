"""Two routes are cut and joined crosswise (2-opt*), which insertions do only step by step."""

from engine.model.model import UNBOUNDED
from engine.moves.basic import can_join
from engine.moves.evaluator import adopt_both_drafts, draft_packs, draft_price, set_draft_aside
from engine.numba_support.jit import inlined, kernel
from engine.rules.expressions import road
from engine.rules.overload import draft_penalty
from engine.rules.route.constraints import allows_draft
from engine.state.state import State


@kernel
def _append(state: State, length: int, slot: int, count: int, step: int) -> int:
    """Add `count` stops to the draft, from this slot onwards or backwards; return its length."""
    for index in range(count):
        state.draft[length + 1 + index] = state.stops[slot + step * index]
    return length + count


@inlined
def _head_load(state: State, route: int, position: int) -> int:
    start, load = state.first_slot[route] + 1, 0
    for slot in range(start, start + position):
        load += state.model.demand[state.stops[slot]]
    state.work += position // 4
    return load


@kernel
def _crossing_price(state: State, route: int, length: int, is_known: bool) -> int:
    """UNBOUNDED if the draft breaks a rule; 0 if its cost and times are known already."""
    if not is_known:
        return draft_price(state, route, length, UNBOUNDED)
    holds = draft_packs(state, route, length) and allows_draft(state, route, length)
    return 0 if holds else UNBOUNDED


@kernel
def cross_routes(
    state: State, one: int, position: int, other: int, other_position: int, turns: bool, limit: int
) -> bool:
    """Cut two routes at these positions and swap their tails, if that costs less than `limit`.

    If it `turns`, one route gets both heads instead and the other both tails, so that a part of
    each is driven backwards.
    """
    model = state.model
    slot, other_slot = state.first_slot[one] + position, state.first_slot[other] + other_position
    joined, left = (other_slot, other_slot + 1) if turns else (other_slot + 1, other_slot)
    added = road(model, model.costs_from, state.stops[slot], state.stops[joined])
    added += road(model, model.costs_from, state.stops[left], state.stops[slot + 1])
    added -= state.next_cost[slot] + state.next_cost[other_slot]
    state.work += 2
    if added * model.kinds.distance_rate[model.kind[one]] >= limit or not (
        turns or (can_join(state, one, slot, joined) and can_join(state, other, left, slot + 1))
    ):
        return False
    load, other_head = _head_load(state, one, position), _head_load(state, other, other_position)
    load += other_head if turns else state.load[other] - other_head
    heavier = max(load, state.load[one] + state.load[other] - load)
    if heavier > model.capacity and state.overload_price == 0:
        return False

    tail, other_tail = state.size[one] - position, state.size[other] - other_position
    is_known = model.plain and not turns
    if turns:
        other_length = _append(state, 0, slot + tail, tail, -1)
        other_length = _append(state, other_length, other_slot + 1, other_tail, 1)
    else:
        other_length = _append(state, 0, state.first_slot[other] + 1, other_position, 1)
        other_length = _append(state, other_length, slot + 1, tail, 1)
    other_cost = _crossing_price(state, other, other_length, is_known)
    if other_cost == UNBOUNDED:
        return False
    surcharge = draft_penalty(state, other, other_length)
    set_draft_aside(state, other_length)

    length = _append(state, 0, state.first_slot[one] + 1, position, 1)
    count, step = (other_position, -1) if turns else (other_tail, 1)
    length = _append(state, length, joined, count, step)
    cost = _crossing_price(state, one, length, is_known)
    if not is_known:
        added = cost + other_cost - state.route_cost[one] - state.route_cost[other]
    if cost == UNBOUNDED or added + surcharge + draft_penalty(state, one, length) >= limit:
        return False
    adopt_both_drafts(state, one, length, other, other_length)
    return True
