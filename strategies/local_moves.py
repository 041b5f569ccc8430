"""2-opt, 3-opt and node transfer, with the cheap checks inside the loops (§3.5.1, §3.5.2).

Each function makes one improving move that starts at the given place, and tells if it found one.
"""

from engine.chance import Chance
from engine.draft import adopt_draft, close_draft, extend_draft
from engine.insertion import best_position, list_routes
from engine.jit import inlined, kernel
from engine.moves import can_join, insert, position_of, remove, stop_at
from engine.rules import may_follow, road
from engine.state import NOWHERE, State

# A move rearranges at most this many consecutive stops, which keeps long routes affordable.
SPAN = 50
_NEARBY = 30


@inlined
def _cost(state: State, origin: int, destination: int) -> int:
    return road(state.model, state.model.costs_from, origin, destination)


@kernel
def _try_order(state: State, route: int, start: int, middle: int, end: int) -> bool:
    """Swap the stretches `start:middle` and `middle:end`; if the first is empty, reverse."""
    size = state.size[route]
    for index in range(size):
        source = index
        if start <= index < end:
            if middle == start:
                source = start + end - 1 - index
            else:
                source = start + (index + middle - 2 * start) % (end - start)
        if not extend_draft(state, index, stop_at(state, route, source)):
            return False
    if close_draft(state, size) >= state.route_cost[route]:
        return False
    adopt_draft(state, route, size)
    return True


@kernel
def two_opt(state: State, route: int, start: int) -> bool:
    """Reverse a stretch of the route."""
    before, head = stop_at(state, route, start - 1), stop_at(state, route, start)
    inner = -_cost(state, before, head)
    for end in range(start + 2, min(state.size[route], start + SPAN) + 1):
        state.work += 1
        previous, tail = stop_at(state, route, end - 2), stop_at(state, route, end - 1)
        if not may_follow(state.model, tail, previous):
            break
        after = stop_at(state, route, end)
        inner += _cost(state, tail, previous) - _cost(state, previous, tail)
        outer = _cost(state, before, tail) + _cost(state, head, after) - _cost(state, tail, after)
        if inner + outer < 0 and _try_order(state, route, start, start, end):
            return True
    return False


@kernel
def three_opt(state: State, route: int, start: int) -> bool:
    """Swap two adjoining stretches of the route, keeping their directions."""
    model, last = state.model, min(state.size[route], start + SPAN)
    before, head = stop_at(state, route, start - 1), stop_at(state, route, start)
    for middle in range(start + 1, last):
        tail, next_head = stop_at(state, route, middle - 1), stop_at(state, route, middle)
        if not may_follow(model, before, next_head):
            continue
        opened = _cost(state, before, next_head) - _cost(state, before, head)
        opened -= _cost(state, tail, next_head)
        state.work += 1 + (last - middle) // 2
        for end in range(middle + 1, last + 1):
            next_tail, after = stop_at(state, route, end - 1), stop_at(state, route, end)
            closed = _cost(state, next_tail, head) + _cost(state, tail, after)
            if (
                opened + closed < _cost(state, next_tail, after)
                and may_follow(model, next_tail, head)
                and _try_order(state, route, start, middle, end)
            ):
                return True
    return False


@kernel
def transfer(state: State, route: int, position: int, no_blink: Chance) -> bool:
    """Move one client to its best place in another route."""
    client, slot = stop_at(state, route, position), state.first_slot[route] + 1 + position
    if not can_join(state, slot - 1, slot + 1):
        return False
    before, after = stop_at(state, route, position - 1), stop_at(state, route, position + 1)
    limit = _cost(state, before, client) + _cost(state, client, after) - _cost(state, before, after)
    target = place = NOWHERE
    for index in range(list_routes(state, client, _NEARBY, state.listed_routes)):
        other = state.listed_routes[index]
        if other != route:
            cost, found = best_position(state, client, other, limit, no_blink)
            if found != NOWHERE:
                limit, target, place = cost, other, found
    if target == NOWHERE:
        return False
    remove(state, route, position, 1)
    insert(state, client, target, place)
    return True


@kernel
def improve_at(state: State, client: int, no_blink: Chance) -> bool:
    """Any of the three moves, starting at a client."""
    route = state.visited_by[client]
    if route == NOWHERE:
        return False
    position = position_of(state, client)
    return (
        transfer(state, route, position, no_blink)
        or two_opt(state, route, position)
        or three_opt(state, route, position)
    )
