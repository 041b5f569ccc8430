"""Requests leave a route with all their visits, and a trip that they leave empty goes too."""

from engine.model.constants import NOWHERE, UNBOUNDED
from engine.moves.adoption import adopt_in_place
from engine.numba_support.jit import inlined, kernel
from engine.routes.candidates import append, go_on_with, keep_head, stop_before
from engine.routes.slots import stop_at
from engine.rules.evaluator import OWN_REQUESTS, candidate_cost
from engine.state.state import State
from engine.state.trail import reassign


@inlined
def _is_depot(state: State, visit: int) -> bool:
    return state.model.visits.request[visit] == NOWHERE


@inlined
def _is_leaving(state: State, visit: int) -> bool:
    request = state.model.visits.request[visit]
    return request != NOWHERE and state.removal.leaves_in[request] == state.removal.number


@kernel
def _mark(state: State, route: int, start: int, end: int) -> None:
    for position in range(max(start, 0), min(end, state.size[route])):
        request = state.model.visits.request[stop_at(state, route, position)]
        if request != NOWHERE:
            state.removal.leaves_in[request] = state.removal.number


@kernel
def _propose_rest(state: State, route: int) -> None:
    low, high = 0, state.size[route]
    while low < high and not _is_leaving(state, stop_at(state, route, low)):
        low += 1
    while low < high and not _is_leaving(state, stop_at(state, route, high - 1)):
        high -= 1
    low -= low > 0 and _is_depot(state, stop_at(state, route, low - 1))
    high += high < state.size[route] and _is_depot(state, stop_at(state, route, high))
    keep_head(state, route, low)
    for position in range(low, high):
        visit, last = stop_at(state, route, position), stop_before(state, state.candidate.count)
        if not (_is_leaving(state, visit) or (_is_depot(state, visit) and _is_depot(state, last))):
            append(state, visit)
    count = state.candidate.count
    if high == state.size[route] and count > 0 and _is_depot(state, stop_before(state, count)):
        state.candidate.count -= 1
    go_on_with(state, route, high)
    state.work += state.size[route] // 4


@kernel
def propose_without(state: State, route: int, position: int) -> None:
    """Make the candidate the route without the request of one stop."""
    if state.visits_are_requests:
        keep_head(state, route, position)
        go_on_with(state, route, position + 1)
    else:
        state.removal.number += 1
        _mark(state, route, position, position + 1)
        _propose_rest(state, route)


@kernel
def remove_around(state: State, route: int, start: int, end: int, spared: int, count: int) -> int:
    """Open the requests of the stops `start:end`, but for `count` stops from position `spared`.

    More go, until the rest holds. Returns about the new position of the gap.
    """
    state.removal.number += 1
    _mark(state, route, start, spared)
    _mark(state, route, spared + count, end)
    _propose_rest(state, route)
    while candidate_cost(state, UNBOUNDED, OWN_REQUESTS) == UNBOUNDED:
        start, end = (start, end + 1) if end < state.size[route] else (start - 1, end)
        _mark(state, route, start, end)
        _propose_rest(state, route)
    gap = start
    for slot in range(state.candidate.head + 1, state.candidate.tail):
        if _is_leaving(state, state.stops[slot]):
            reassign(state, state.stops[slot], NOWHERE)
            gap -= slot <= state.first_slot[route] + start
    adopt_in_place(state)
    return min(max(gap, 0), state.size[route])
