"""2-opt, 3-opt and node transfer (§3.5.1, §3.5.2).

Each search finds the best move that starts at a given place and changes the cost by less than a
limit; it returns the limit if there is none. With `inline`, cost and windows are tested inside the
loops, in constant time. Without it, every neighbour is built and checked in full.
"""

from engine.model.model import UNBOUNDED
from engine.moves.basic import stop_at
from engine.moves.evaluator import adopt_draft, draft_cost, draft_price
from engine.moves.insertion import best_position, list_routes
from engine.moves.removal import removal_saving
from engine.numba_support.jit import inlined, kernel
from engine.numba_support.random_stream import Chance
from engine.rules.expressions import may_follow, road
from engine.rules.route.constraints import allows_splice
from engine.rules.stretches import fits_in_place, joined, stretch_of
from engine.state.state import NOWHERE, State

# A move rearranges at most this many consecutive stops, which keeps long routes affordable.
SPAN = 50
_NEARBY = 30


@inlined
def cost_of(state: State, origin: int, destination: int) -> int:
    return road(state.model, state.model.costs_from, origin, destination)


@kernel
def _draft_order(state: State, route: int, start: int, middle: int, end: int) -> None:
    """Swap the stretches `start:middle` and `middle:end`; if the first is empty, reverse."""
    for index in range(state.size[route]):
        source = index
        if start <= index < end:
            if middle == start:
                source = start + end - 1 - index
            else:
                source = start + (index + middle - 2 * start) % (end - start)
        state.draft[index + 1] = stop_at(state, route, source)


@kernel
def _checked_change(state: State, route: int, start: int, middle: int, end: int, limit: int) -> int:
    _draft_order(state, route, start, middle, end)
    before = state.route_cost[route]
    return min(draft_cost(state, route, state.size[route], before + limit) - before, limit)


@kernel
def reorder(state: State, route: int, start: int, middle: int, end: int) -> None:
    """Make a move that `best_reversal` or `best_exchange` has found."""
    _draft_order(state, route, start, middle, end)
    adopt_draft(state, route, state.size[route])


@kernel
def best_reversal(
    state: State, route: int, start: int, limit: int, inline: bool
) -> tuple[int, int]:
    """2-opt: the change in cost, and the end of the stretch to reverse."""
    model, best_end = state.model, NOWHERE
    before, head = stop_at(state, route, start - 1), stop_at(state, route, start)
    inner, stretch = -cost_of(state, before, head), stretch_of(model, head)
    for end in range(start + 2, min(state.size[route], start + SPAN) + 1):
        state.work += 1
        previous, tail = stop_at(state, route, end - 2), stop_at(state, route, end - 1)
        if inline:
            if not may_follow(model, tail, previous):
                break
            after = stop_at(state, route, end)
            inner += cost_of(state, tail, previous) - cost_of(state, previous, tail)
            outer = cost_of(state, before, tail) + cost_of(state, head, after)
            stretch = joined(model, stretch_of(model, tail), tail, previous, stretch)
            if inner + outer - cost_of(state, tail, after) >= limit or not fits_in_place(
                state, route, start, end, tail, stretch, head
            ):
                continue
        change = _checked_change(state, route, start, start, end, limit)
        if change < limit:
            limit, best_end = change, end
    return limit, best_end


@kernel
def best_exchange(
    state: State, route: int, start: int, limit: int, inline: bool
) -> tuple[int, int, int]:
    """3-opt: the change in cost, and the middle and the end of two stretches to swap."""
    model, last = state.model, min(state.size[route], start + SPAN)
    before, head = stop_at(state, route, start - 1), stop_at(state, route, start)
    first, best_middle, best_end = stretch_of(model, head), NOWHERE, NOWHERE
    for middle in range(start + 1, last):
        tail, next_head = stop_at(state, route, middle - 1), stop_at(state, route, middle)
        if middle > start + 1:
            previous = stop_at(state, route, middle - 2)
            first = joined(model, first, previous, tail, stretch_of(model, tail))
        if inline and not may_follow(model, before, next_head):
            continue
        opened = cost_of(state, before, next_head) - cost_of(state, before, head)
        opened -= cost_of(state, tail, next_head)
        second = stretch_of(model, next_head)
        state.work += 1 + (last - middle) // 2
        for end in range(middle + 1, last + 1):
            next_tail, after = stop_at(state, route, end - 1), stop_at(state, route, end)
            change = opened + cost_of(state, next_tail, head) + cost_of(state, tail, after)
            if not inline or (
                change - cost_of(state, next_tail, after) < limit
                and fits_in_place(
                    state,
                    route,
                    start,
                    end,
                    next_head,
                    joined(model, second, next_tail, head, first),
                    tail,
                )
            ):
                change = _checked_change(state, route, start, middle, end, limit)
                if change < limit:
                    limit, best_middle, best_end = change, middle, end
            if model.has_windows:
                second = joined(model, second, next_tail, after, stretch_of(model, after))
    return limit, best_middle, best_end


@kernel
def _check_every_position(state: State, client: int, route: int, limit: int) -> tuple[int, int]:
    size, best = state.size[route], NOWHERE
    for position in range(size + 1):
        for index in range(size):
            state.draft[index + 1 + (index >= position)] = stop_at(state, route, index)
        state.draft[position + 1] = client
        cost = draft_price(state, route, size + 1, UNBOUNDED)
        added = cost - state.route_cost[route] - state.model.prize[client]
        if cost < UNBOUNDED and added < limit:
            limit, best = added, position
    return limit, best


@kernel
def best_transfer(
    state: State, route: int, position: int, limit: int, inline: bool, no_blink: Chance
) -> tuple[int, int, int]:
    """Node transfer: the change in cost, and the client's new route and position."""
    client, saved = stop_at(state, route, position), removal_saving(state, route, position)
    added, target, place = limit + saved, NOWHERE, NOWHERE
    if saved > -UNBOUNDED:
        for index in range(list_routes(state, client, _NEARBY, state.listed_routes)):
            other = state.listed_routes[index]
            if other == route:
                continue
            if inline:
                added, found = best_position(state, client, other, added, no_blink)
            else:
                added, found = _check_every_position(state, client, other, added)
            if found != NOWHERE:
                target, place = other, found
    if target == NOWHERE or not allows_splice(state, route, position, 1, NOWHERE):
        return limit, NOWHERE, NOWHERE
    return added - saved, target, place
