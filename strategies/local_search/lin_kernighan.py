"""A Lin and Kernighan move within a route (§3.6.1): a chain of reversals from one place.

A reversal may make the route dearer or late, as long as the arcs removed so far outweigh those
added. The best feasible route along the chain is kept.
"""

import numpy as np

from engine.model.constants import NOWHERE, UNBOUNDED
from engine.model.travel import distance
from engine.moves.adoption import adopt_stops, set_aside
from engine.numba_support.jit import kernel
from engine.numba_support.structs import Int32s
from engine.routes.candidates import append, go_on_with, keep_head
from engine.routes.slots import stop_at
from engine.rules.evaluator import OWN_REQUESTS, evaluate
from engine.rules.pairs import may_follow
from engine.state.state import State
from strategies.local_search import tuning


def scratch_order() -> Int32s:
    """For the stops that a chain rearranges, from index 1, between the two that stay."""
    return np.zeros(tuning.SPAN + 2, np.int32)


@kernel
def _best_link(state: State, order: Int32s, count: int, gain: int, tabu: int) -> int:
    """The end of the reversal that leaves the cheapest route, not counting its closing arc."""
    model, inner, best, best_end = state.model, 0, gain, NOWHERE
    for end in range(2, count + 1):
        previous, last, after = order[end - 1], order[end], order[end + 1]
        if not may_follow(model, last, previous):
            break
        inner += distance(model, last, previous) - distance(model, previous, last)
        change = inner + distance(model, order[1], after) - distance(model, last, after)
        if change < best and not tabu >> end & 1:
            best, best_end = change, end
    state.work += count
    return best_end


@kernel
def _length(state: State, order: Int32s, end: int) -> int:
    total = 0
    for index in range(end + 1):
        total += distance(state.model, order[index], order[index + 1])
    return total


@kernel
def lin_kernighan(state: State, route: int, position: int, order: Int32s) -> bool:
    """Improve the route by a chain that begins at a position, if there is one."""
    count = min(state.size[route] - position, tuning.SPAN)
    for index in range(count + 2):
        order[index] = stop_at(state, route, position - 1 + index)
    best_cost, best_change, change, tabu = state.route_cost[route], 0, 0, 0
    for _ in range(tuning.LIN_KERNIGHAN_DEPTH):
        gain = distance(state.model, order[0], order[1]) - change
        end = _best_link(state, order, count, gain, tabu)
        if end == NOWHERE:
            break
        tabu |= 1 << end
        change -= _length(state, order, end)
        for index in range(end // 2):
            order[1 + index], order[end - index] = order[end - index], order[1 + index]
        change += _length(state, order, end)
        if change < best_change:
            keep_head(state, route, position)
            for index in range(1, count + 1):
                append(state, order[index])
            go_on_with(state, route, position + count)
            cost = evaluate(state, best_cost, OWN_REQUESTS)
            if cost < UNBOUNDED:
                best_cost, best_change = cost, change
                set_aside(state)
    if best_change < 0:
        adopt_stops(state, route, state.aside, 0, state.size[route])
    return best_change < 0
