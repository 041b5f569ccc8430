"""Arcs are cut and joined crosswise (2-opt*, 2-opt), which insertions do only step by step."""

from engine.model.constants import UNBOUNDED
from engine.model.travel import distance
from engine.moves.adoption import adopt_both, adopt_in_place, set_aside
from engine.numba_support.jit import inlined, kernel
from engine.routes.candidates import append_reversed, go_home, go_on_with, keep_head
from engine.rules.dispatcher import may_join, penalty
from engine.rules.evaluator import NEW_REQUESTS, OWN_REQUESTS, evaluate
from engine.state.state import State, burden


@inlined
def _added_burden(state: State) -> int:
    cost = evaluate(state, UNBOUNDED, NEW_REQUESTS)
    if cost == UNBOUNDED:
        return UNBOUNDED
    return cost + penalty(state, state.candidate.overload) - burden(state, state.candidate.route)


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
    detour = distance(model, state.stops[slot], state.stops[joined])
    detour += distance(model, state.stops[left], state.stops[slot + 1])
    detour -= state.next_distance[slot] + state.next_distance[other_slot]
    state.work += 2
    if detour * model.kinds.distance_rate[state.kind[one]] >= limit or not (
        turns or (may_join(state, one, slot, joined) and may_join(state, other, left, slot + 1))
    ):
        return False

    if turns:
        keep_head(state, other, 0)
        append_reversed(state, one, position, state.size[one])
        go_on_with(state, other, other_position)
    else:
        keep_head(state, other, other_position)
        go_on_with(state, one, position)
    added = _added_burden(state)
    if added == UNBOUNDED:
        return False
    length = set_aside(state)

    keep_head(state, one, position)
    if turns:
        append_reversed(state, other, 0, other_position)
        go_home(state)
    else:
        go_on_with(state, other, other_position)
    own = _added_burden(state)
    if own == UNBOUNDED or added + own >= limit:
        return False
    adopt_both(state, other, length)
    return True


@kernel
def reverse_from(state: State, route: int, gap: int, backwards: bool, limit: int) -> None:
    """Turn the longest stretch after a gap, or before it, if that costs less than `limit`."""
    model, first = state.model, state.first_slot[route]
    for length in range(gap if backwards else state.size[route] - gap, 2, -1):
        start = gap - length if backwards else gap
        one, other = first + start, first + start + length
        detour = distance(model, state.stops[one], state.stops[other])
        detour += distance(model, state.stops[one + 1], state.stops[other + 1])
        detour -= state.next_distance[one] + state.next_distance[other]
        state.work += 1
        if detour * model.kinds.distance_rate[state.kind[route]] < limit:
            keep_head(state, route, start)
            append_reversed(state, route, start, start + length)
            go_on_with(state, route, start + length)
            if evaluate(state, state.route_cost[route] + limit, OWN_REQUESTS) < UNBOUNDED:
                adopt_in_place(state)
                return
