"""Two routes exchange their tails (2-opt*), a change that insertions reach only step by step."""

from engine.asking import allows_draft
from engine.draft import adopt_draft, draft_packs
from engine.jit import kernel
from engine.moves import can_join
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
def swap_tails(
    state: State, one: int, position: int, other: int, other_position: int, limit: int
) -> bool:
    """Exchange the clients from these positions on, if that is feasible and costs below `limit`."""
    model = state.model
    slot, other_slot = state.first_slot[one] + position, state.first_slot[other] + other_position
    cost = road(model, model.costs_from, state.stops[slot], state.stops[other_slot + 1])
    cost += road(model, model.costs_from, state.stops[other_slot], state.stops[slot + 1])
    state.work += 2
    if not (
        cost - state.next_cost[slot] - state.next_cost[other_slot] < limit
        and can_join(state, slot, other_slot + 1)
        and can_join(state, other_slot, slot + 1)
    ):
        return False

    other_length = _draft_crossing(state, other, other_position, one, position)
    if not (draft_packs(state, other_length) and allows_draft(state, other, other_length)):
        return False
    for index in range(1, other_length + 1):
        state.other_draft[index] = state.draft[index]
    length = _draft_crossing(state, one, position, other, other_position)
    if not (draft_packs(state, length) and allows_draft(state, one, length)):
        return False
    adopt_draft(state, one, length)
    for index in range(1, other_length + 1):
        state.draft[index] = state.other_draft[index]
    adopt_draft(state, other, other_length)
    return True
