"""Moves between two routes that no single transfer makes: 2-opt*, and SWAP* (Vidal 2022).

Each takes the first gain that it finds among the routes of a request's neighbours.
"""

from engine.model.constants import NOWHERE
from engine.moves.basic import insert, position_of, unassign
from engine.moves.crossing import cross_routes
from engine.moves.insertion import best_position
from engine.moves.removal import users_allow_removal
from engine.numba_support.jit import kernel
from engine.numba_support.random_stream import RandomStream
from engine.state.state import State, request_of
from engine.state.trail import commit, restore, save
from strategies.local_search import tuning


@kernel
def _take_out(state: State, visit: int) -> bool:
    route, position = state.visited_by[visit], position_of(state, visit)
    return users_allow_removal(state, route, position) and unassign(state, visit)


@kernel
def _put_in(state: State, visit: int, route: int, bound: int, no_blink: RandomStream) -> bool:
    request = request_of(state, visit)
    _, position = best_position(state, request, route, bound - state.cost, no_blink)
    if position != NOWHERE:
        insert(state, request, route, position)
    return position != NOWHERE


@kernel
def _swap(state: State, one: int, other: int, no_blink: RandomStream) -> bool:
    """Each goes to the best position in the other's route."""
    route, other_route, before = state.visited_by[one], state.visited_by[other], state.cost
    to_gain = state.model.requests.savings[other]
    save(state)
    if (
        _take_out(state, one)
        and _take_out(state, other)
        and _put_in(state, one, other_route, before + to_gain, no_blink)
        and _put_in(state, other, route, before, no_blink)
    ):
        commit(state)
        return True
    restore(state)
    return False


@kernel
def exchange_at(state: State, visit: int, no_blink: RandomStream) -> bool:
    """Let a neighbour and its tail follow the visit, or swap the two. This forgets every save."""
    requests, route = state.model.requests, state.visited_by[visit]
    if route == NOWHERE:
        return False
    gap = position_of(state, visit) + 1
    for rank in range(min(tuning.EXCHANGE_NEIGHBOURS, requests.neighbour_count)):
        other = requests.neighbours[visit, rank]
        other_route = state.visited_by[other]
        if other_route not in (NOWHERE, route) and (
            cross_routes(state, route, gap, other_route, position_of(state, other), False, 0)
            or _swap(state, visit, other, no_blink)
        ):
            return True
    return False
