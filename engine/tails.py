"""Two routes exchange their tails (2-opt*), a change that insertions reach only step by step."""

from engine.asking import allows_draft
from engine.draft import adopt_both_drafts, draft_packs, draft_price, set_draft_aside
from engine.jit import kernel
from engine.model import UNBOUNDED
from engine.moves import can_join
from engine.overload import draft_penalty
from engine.rules import road
from engine.state import State


@kernel
def _draft_crossing(state: State, head: int, position: int, tail: int, tail_position: int) -> int:
    """Draft one route's head with another's tail; return its length."""
    length = position + state.size[tail] - tail_position
    head_start = state.first_slot[head] + 1
    tail_start = state.first_slot[tail] + 1 + tail_position - position
    for index in range(position):
        state.draft[index + 1] = state.stops[head_start + index]
    for index in range(position, length):
        state.draft[index + 1] = state.stops[tail_start + index]
    return length


@kernel
def _crossing_price(state: State, route: int, length: int) -> int:
    """UNBOUNDED if the draft breaks a rule. A plain model's cost and times are known already."""
    if not state.model.plain:
        return draft_price(state, route, length, UNBOUNDED)
    holds = draft_packs(state, route, length) and allows_draft(state, route, length)
    return 0 if holds else UNBOUNDED


@kernel
def swap_tails(
    state: State, one: int, position: int, other: int, other_position: int, limit: int
) -> bool:
    """Exchange the clients from these positions on, if that is feasible and costs below `limit`."""
    model = state.model
    slot, other_slot = state.first_slot[one] + position, state.first_slot[other] + other_position
    added = road(model, model.costs_from, state.stops[slot], state.stops[other_slot + 1])
    added += road(model, model.costs_from, state.stops[other_slot], state.stops[slot + 1])
    added -= state.next_cost[slot] + state.next_cost[other_slot]
    state.work += 2
    if not (
        added * model.kinds.distance_rate[model.kind[one]] < limit
        and can_join(state, one, slot, other_slot + 1)
        and can_join(state, other, other_slot, slot + 1)
    ):
        return False

    other_length = _draft_crossing(state, other, other_position, one, position)
    other_cost = _crossing_price(state, other, other_length)
    if other_cost == UNBOUNDED:
        return False
    surcharge = draft_penalty(state, other, other_length)
    set_draft_aside(state, other_length)
    length = _draft_crossing(state, one, position, other, other_position)
    cost = _crossing_price(state, one, length)
    if not model.plain:
        added = cost + other_cost - state.route_cost[one] - state.route_cost[other]
    if cost == UNBOUNDED or added + surcharge + draft_penalty(state, one, length) >= limit:
        return False
    adopt_both_drafts(state, one, length, other, other_length)
    return True
