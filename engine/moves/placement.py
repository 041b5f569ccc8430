"""A placement says in one number how a request goes into a route.

For a request of one visit that needs no reload, it is just the position.
"""

from engine.model.constants import NOWHERE
from engine.numba_support.jit import inlined, kernel
from engine.routes.candidates import append, append_stops, go_on_with, keep_head
from engine.rules.evaluator import users_allow
from engine.state.state import State

_BITS = 20  # for each of its parts
_MASK = (1 << _BITS) - 1


@inlined
def around(position: int, between: int) -> int:
    """Two visits, with so many stops between them."""
    return position | between << _BITS


@inlined
def with_reload(state: State, position: int, reload: int, reloads_first: bool) -> int:
    code = 2 * (reload - state.model.visits.first_reload + 1) + reloads_first
    return position | code << _BITS


@inlined
def by_option(placement: int, rank: int) -> int:
    """For a later option than the first."""
    return placement | rank << 2 * _BITS


@inlined
def position_in(placement: int) -> int:
    """Of its first new stop."""
    return placement & _MASK


@kernel
def propose(state: State, request: int, route: int, placement: int) -> int:
    """Make the route with the request the candidate. Returns the lead of the option."""
    visits, lead = state.model.visits, request
    position, detail = position_in(placement), placement >> _BITS & _MASK
    for _ in range(placement >> 2 * _BITS):
        lead = visits.next_option[lead]
    keep_head(state, route, position)
    if visits.sequel[lead] != NOWHERE:
        append(state, lead)
        append_stops(state, route, position, position + detail)
        append(state, visits.sequel[lead])
        position += detail
    elif detail > 0:
        reload = visits.first_reload + detail // 2 - 1
        append(state, reload if detail & 1 else lead)
        append(state, lead if detail & 1 else reload)
    else:
        append(state, lead)
    go_on_with(state, route, position)
    return lead


@kernel
def users_allow_placement(state: State, request: int, route: int, placement: int) -> bool:
    propose(state, request, route, placement)
    return users_allow(state)
