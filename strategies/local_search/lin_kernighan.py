"""A Lin and Kernighan move within a route (§3.6.1): a chain of reversals from one place.

A reversal may make the route dearer or late, as long as the roads removed so far outweigh those
added. The best feasible route along the chain is kept.
"""

from engine.model.model import UNBOUNDED
from engine.moves.evaluator import adopt_draft, draft_cost, draft_route
from engine.numba_support.jit import kernel
from engine.numba_support.structs import Int32s
from engine.rules.expressions import may_follow
from engine.state.state import NOWHERE, State
from strategies.local_search.moves import SPAN, cost_of

_DEPTH = 6


@kernel
def _best_link(state: State, start: int, last: int, cost_without_first: int, tabu: int) -> int:
    """The end of the reversal that leaves the cheapest route, not counting its closing road."""
    draft, inner, best, best_end = state.draft, 0, cost_without_first, NOWHERE
    for end in range(start + 1, last + 1):
        if not may_follow(state.model, draft[end], draft[end - 1]):
            break
        inner += cost_of(state, draft[end], draft[end - 1])
        inner -= cost_of(state, draft[end - 1], draft[end])
        after = draft[end + 1]
        change = inner + cost_of(state, draft[start], after) - cost_of(state, draft[end], after)
        if change < best and not tabu >> (end - start) & 1:
            best, best_end = change, end
    state.work += last - start
    return best_end


@kernel
def lin_kernighan(state: State, route: int, position: int, best_order: Int32s) -> bool:
    """Improve the route by a chain that begins at a position, if there is one."""
    draft, size, start = state.draft, state.size[route], position + 1
    draft_route(state, route)
    best_cost, best_change, change, tabu = state.route_cost[route], 0, 0, 0
    for _ in range(_DEPTH):
        gain = cost_of(state, draft[start - 1], draft[start]) - change
        end = _best_link(state, start, min(size, position + SPAN), gain, tabu)
        if end == NOWHERE:
            break
        tabu |= 1 << (end - start)
        for index in range(start, end + 2):
            change -= cost_of(state, draft[index - 1], draft[index])
        for offset in range((end - start + 1) // 2):
            draft[start + offset], draft[end - offset] = draft[end - offset], draft[start + offset]
        for index in range(start, end + 2):
            change += cost_of(state, draft[index - 1], draft[index])
        cost = draft_cost(state, route, size, best_cost) if change < best_change else UNBOUNDED
        if cost < UNBOUNDED:
            best_cost, best_change = cost, change
            for index in range(1, size + 1):
                best_order[index] = draft[index]
    if best_cost == state.route_cost[route]:
        return False
    for index in range(1, size + 1):
        draft[index] = best_order[index]
    adopt_draft(state, route, size)
    return True
