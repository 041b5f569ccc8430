"""2-opt and 3-opt (§3.5.1).

Each search finds the best move that starts at a given position and changes the cost by less than a
limit; it returns the limit if there is none. With `inline`, distances and pairs of windows are
tested inside the loops, in constant time. Without it, every neighbour goes to the evaluator.
"""

from engine.model.constants import NOWHERE
from engine.model.travel import distance
from engine.moves.adoption import adopt
from engine.numba_support.jit import kernel
from engine.routes.candidates import append_reversed, append_stops, go_on_with, keep_head
from engine.routes.slots import stop_at
from engine.rules.evaluator import OWN_REQUESTS, evaluate
from engine.rules.pairs import may_follow, may_precede
from engine.state.state import State
from strategies.local_search import tuning


@kernel
def _propose(state: State, route: int, start: int, middle: int, end: int) -> None:
    """Swap the stretches `start:middle` and `middle:end`; if the first is empty, reverse."""
    keep_head(state, route, start)
    if middle == start:
        append_reversed(state, route, start, end)
    else:
        append_stops(state, route, middle, end)
        append_stops(state, route, start, middle)
    go_on_with(state, route, end)


@kernel
def _change(state: State, route: int, start: int, middle: int, end: int, limit: int) -> int:
    _propose(state, route, start, middle, end)
    before = state.route_cost[route]
    return min(evaluate(state, before + limit, OWN_REQUESTS) - before, limit)


@kernel
def best_reversal(
    state: State, route: int, start: int, limit: int, inline: bool
) -> tuple[int, int]:
    """2-opt: the change in cost, and the end of the stretch to reverse."""
    model, best_end = state.model, NOWHERE
    before, head = stop_at(state, route, start - 1), stop_at(state, route, start)
    inner = -distance(model, before, head)
    for end in range(start + 2, min(state.size[route], start + tuning.SPAN) + 1):
        state.work += 1
        previous, tail = stop_at(state, route, end - 2), stop_at(state, route, end - 1)
        if inline:
            if not (may_follow(model, tail, previous) and may_precede(model, tail, head)):
                break
            after = stop_at(state, route, end)
            inner += distance(model, tail, previous) - distance(model, previous, tail)
            outer = distance(model, before, tail) + distance(model, head, after)
            if inner + outer - distance(model, tail, after) >= limit:
                continue
        change = _change(state, route, start, start, end, limit)
        if change < limit:
            limit, best_end = change, end
    return limit, best_end


@kernel
def best_exchange(
    state: State, route: int, start: int, limit: int, inline: bool
) -> tuple[int, int, int]:
    """3-opt: the change in cost, and the middle and the end of two stretches to swap."""
    model, last = state.model, min(state.size[route], start + tuning.SPAN)
    before, head = stop_at(state, route, start - 1), stop_at(state, route, start)
    best_middle = best_end = NOWHERE
    for middle in range(start + 1, last):
        tail, next_head = stop_at(state, route, middle - 1), stop_at(state, route, middle)
        if inline and not may_follow(model, before, next_head):
            continue
        opened = distance(model, before, next_head) - distance(model, before, head)
        opened -= distance(model, tail, next_head)
        end = middle
        for end in range(middle + 1, last + 1):
            next_tail, after = stop_at(state, route, end - 1), stop_at(state, route, end)
            if inline:
                if model.has_windows and not may_precede(model, next_tail, head):
                    break
                closed = distance(model, next_tail, head) + distance(model, tail, after)
                if opened + closed - distance(model, next_tail, after) >= limit:
                    continue
            change = _change(state, route, start, middle, end, limit)
            if change < limit:
                limit, best_middle, best_end = change, middle, end
        state.work += 1 + (end - middle) // 2
    return limit, best_middle, best_end


@kernel
def improve_order(state: State, route: int, position: int, limit: int, inline: bool) -> bool:
    """Make the best 2-opt or 3-opt move from a position, if it is below the limit."""
    reversal, reversal_end = best_reversal(state, route, position, limit, inline)
    _, middle, end = best_exchange(state, route, position, reversal, inline)
    if end == NOWHERE:
        middle, end = position, reversal_end
    if end != NOWHERE:
        _propose(state, route, position, middle, end)
        adopt(state)
    return end != NOWHERE
