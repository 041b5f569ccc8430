"""Insert and remove."""

from engine.model.constants import NOWHERE, UNBOUNDED
from engine.moves.adoption import adopt_in_place
from engine.moves.leaving import remove_around
from engine.moves.placement import propose
from engine.numba_support.jit import entry, inlined, kernel
from engine.routes.candidates import splice
from engine.rules.dispatcher import may_join
from engine.rules.evaluator import OWN_REQUESTS, candidate_cost
from engine.state.editing import grow, link, settle, shift
from engine.state.state import State, chosen_lead
from engine.state.trail import reassign, remember_route


@inlined
def position_of(state: State, visit: int) -> int:
    start, position = state.first_slot[state.visited_by[visit]] + 1, 0
    while state.stops[start + position] != visit:
        position += 1
    return position


@kernel
def _insert_option(state: State, request: int, route: int, placement: int) -> None:
    lead = propose(state, request, route, placement)
    reassign(state, lead, route)
    if state.model.visits.sequel[lead] != NOWHERE:
        reassign(state, state.model.visits.sequel[lead], route)
    adopt_in_place(state)


@entry
def insert(state: State, request: int, route: int, placement: int) -> None:
    """Put an open request where `insertion` has found that it fits."""
    if not state.visits_are_requests:
        _insert_option(state, request, route, placement)
        return
    remember_route(state, route)
    size = state.size[route] + 1
    if size + 2 > state.room[route]:
        grow(state, route, size)
    first = state.first_slot[route]
    slot = first + 1 + placement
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


@entry
def remove(state: State, route: int, position: int, count: int) -> int:
    """Take out `count` consecutive stops and open their requests; return how many stops went.

    That can be more. A request leaves with all its visits. And without the triangle inequality the
    arc across the gap may be closed, too slow or too long; the gap widens until the route holds.
    """
    first, size = state.first_slot[route], state.size[route]
    if not state.visits_are_requests:
        remove_around(state, route, position, position + count, position, 0)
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
def unassign(state: State, visit: int) -> bool:
    """Open a visit's request, if it is served. Tells whether that one went, and no other."""
    lead, before = chosen_lead(state, visit), state.open.count
    if state.visited_by[lead] != NOWHERE:
        remove(state, state.visited_by[lead], position_of(state, lead), 1)
    return state.open.count == before + 1


@entry
def clear(state: State) -> None:
    """Open every request."""
    for route in range(state.routes_end):
        if state.size[route] > 0:
            remove(state, route, 0, state.size[route])
