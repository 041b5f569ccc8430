"""Insert and remove."""

from engine.model.constants import NOWHERE, UNBOUNDED
from engine.moves.adoption import adopt
from engine.numba_support.jit import entry, inlined, kernel
from engine.routes.candidates import append, go_home, keep_head, splice
from engine.routes.slots import stop_at
from engine.rules.dispatcher import may_join
from engine.rules.evaluator import OWN_REQUESTS, candidate_cost
from engine.state.editing import grow, link, settle, shift
from engine.state.state import State, request_of
from engine.state.trail import reassign, remember_route


@kernel
def position_of(state: State, request: int) -> int:
    """Of its first visit."""
    start, position = state.first_slot[state.visited_by[request]] + 1, 0
    while state.stops[start + position] != request:
        position += 1
    return position


@entry
def insert(state: State, request: int, route: int, position: int) -> None:
    """Put an open request of one visit where `insertion` has found that it fits."""
    remember_route(state, route)
    size = state.size[route] + 1
    if size + 2 > state.room[route]:
        grow(state, route, size)
    first = state.first_slot[route]
    slot = first + 1 + position
    length = state.distance[route] - state.next_distance[slot - 1]
    shift(state, slot, first + size + 1, 1)
    state.stops[slot] = request
    link(state, route, slot - 1)
    link(state, route, slot)
    reassign(state, request, route)
    length += state.next_distance[slot - 1] + state.next_distance[slot]
    settle(state, route, size, length, slot, slot)


@inlined
def _holds_without(state: State, route: int, before: int, after: int) -> bool:
    """Whether a route keeps the rules without the stops between two slots."""
    if not may_join(state, route, before, after):
        return False
    if state.survives_removal:
        return True
    splice(state, route, before - state.first_slot[route], after - before - 1, NOWHERE)
    return candidate_cost(state, UNBOUNDED, OWN_REQUESTS) < UNBOUNDED


@kernel
def _remove_with_other_visits(state: State, route: int, position: int, count: int) -> None:
    """A request leaves with all its visits. If the rest does not hold, that goes too."""
    keep_head(state, route, 0)
    for place in range(state.size[route]):
        request = request_of(state, stop_at(state, route, place))
        stays = not position <= place < position + count
        for removed in range(position, position + count if request != NOWHERE else position):
            stays = stays and request != request_of(state, stop_at(state, route, removed))
        if stays:
            append(state, stop_at(state, route, place))
    go_home(state)
    if candidate_cost(state, UNBOUNDED, OWN_REQUESTS) == UNBOUNDED:
        state.candidate.count = 0
    adopt(state)


@entry
def remove(state: State, route: int, position: int, count: int) -> int:
    """Take out `count` consecutive stops and open their requests; return how many stops went.

    That can be more: without the triangle inequality the arc across the gap may be closed, too
    slow or too long, and then the gap widens until the route holds.
    """
    first, size = state.first_slot[route], state.size[route]
    if not state.model.visits.are_requests:
        _remove_with_other_visits(state, route, position, count)
        return size - state.size[route]
    before, after = first + position, first + position + count + 1
    while after - before <= size and not _holds_without(state, route, before, after):
        if after <= first + size:
            after += 1
        else:
            before -= 1
    remember_route(state, route)
    count, length = after - before - 1, state.distance[route] - state.next_distance[before]
    for slot in range(before + 1, after):
        length -= state.next_distance[slot]
        reassign(state, state.stops[slot], NOWHERE)
    shift(state, after, first + size + 2, -count)
    link(state, route, before)
    settle(state, route, size - count, length + state.next_distance[before], before + 1, before)
    return count


@kernel
def unassign(state: State, request: int) -> None:
    """Open a request, if it is in a route."""
    if state.visited_by[request] != NOWHERE:
        remove(state, state.visited_by[request], position_of(state, request), 1)


@entry
def clear(state: State) -> None:
    """Open every request."""
    for route in range(state.routes_end):
        if state.size[route] > 0:
            remove(state, route, 0, state.size[route])
