"""Asks the users' constraints. They come last, and only for a route that would otherwise win.

A monotone constraint holds for every route of the state. The others bind finished routes only,
so a route may break them on its way; while it does, its clients are stranded, which is as bad as
unserved. `state.leniency` says when a move may lead to such a route.
"""

from engine.model.model import UNBOUNDED
from engine.numba_support.callbacks import HOLDS, INTERPRETED_WORK, RAISED
from engine.numba_support.jit import entry, inlined, kernel
from engine.numba_support.pointers import call_pointer
from engine.state.editing import mark_unasked
from engine.state.state import ALWAYS, NEVER, State


@kernel
def _lend(state: State, route: int, count: int) -> int:
    """A constraint gets a copy, which it may sort or overwrite, with the locked first stops."""
    kinds, kind = state.model.kinds, state.model.kind[route]
    locked = kinds.first_stops_at[kind + 1] - kinds.first_stops_at[kind]
    for place in range(locked):
        state.lent[place] = kinds.first_stops[kinds.first_stops_at[kind] + place]
    for place in range(count):
        state.lent[locked + place] = state.asked[place]
    return locked + count


@kernel
def _holds(state: State, index: int, address: int, route: int, count: int) -> bool:
    if state.raised_by >= 0:
        return False
    vehicle = state.model.vehicles[route]
    answer = call_pointer(address, state.lent, _lend(state, route, count), vehicle)
    if answer == RAISED:
        state.raised_by, state.raised_route = index, route
        state.raised_count = _lend(state, route, count)
        state.work = UNBOUNDED  # ends every slice
    return answer == HOLDS


@kernel
def _python_agrees(state: State, route: int, count: int) -> bool:
    """Compiled code can differ from Python, as in the last digit of a sum."""
    model = state.model
    for index in range(len(model.constraints)):
        address = model.plain_constraints[index]
        if count > 0 and address != model.constraints[index]:
            state.work += INTERPRETED_WORK
            if not _holds(state, index, address, route, count):
                return False
    return True


@inlined
def _all_hold(state: State, route: int, count: int, first: int, end: int) -> bool:
    """Whether the constraints `first:end` allow the first `count` of `state.asked`."""
    state.work += state.model.asking_work + count // 8
    for index in range(first, end if count > 0 else first):
        if not _holds(state, index, state.model.constraints[index], route, count):
            return False
    return True


@kernel
def _offer_route(state: State, route: int) -> int:
    start = state.first_slot[route] + 1
    for position in range(state.size[route]):
        state.asked[position] = state.stops[start + position]
    return state.size[route]


@kernel
def _ask_route(state: State, route: int, first: int) -> bool:
    return _all_hold(state, route, _offer_route(state, route), first, len(state.model.constraints))


@kernel
def _allows(state: State, route: int, count: int) -> bool:
    """Whether the route may become `state.asked`."""
    monotone, end = state.model.monotone_count, len(state.model.constraints)
    if not _all_hold(state, route, count, 0, monotone):
        return False
    if state.disputed and state.leniency == NEVER and not _python_agrees(state, route, count):
        return False
    if monotone == end or state.leniency == ALWAYS or _all_hold(state, route, count, monotone, end):
        return True
    return state.leniency != NEVER and (
        state.size[route] == 0 or not _ask_route(state, route, monotone)
    )


@kernel
def allows_splice(state: State, route: int, position: int, removed: int, client: int) -> bool:
    """Whether `removed` stops from a position may make way for a client, or for NOWHERE."""
    if len(state.model.constraints) == 0:
        return True
    start, added = state.first_slot[route] + 1, int(client >= 0)
    for index in range(position):
        state.asked[index] = state.stops[start + index]
    state.asked[position] = client
    for index in range(position + removed, state.size[route]):
        state.asked[index - removed + added] = state.stops[start + index]
    return _allows(state, route, state.size[route] - removed + added)


@kernel
def _offer_draft(state: State, length: int) -> None:
    for index in range(length):
        state.asked[index] = state.draft[index + 1]


@kernel
def allows_draft(state: State, route: int, length: int) -> bool:
    """Whether the draft may replace the route."""
    if len(state.model.constraints) == 0:
        return True
    _offer_draft(state, length)
    return _allows(state, route, length)


@kernel
def draft_holds(state: State, route: int, length: int, finished: bool) -> bool:
    """Whether the draft keeps all constraints or, if it is not finished, the monotone ones."""
    end = len(state.model.constraints) if finished else state.model.monotone_count
    if end == 0:
        return True
    _offer_draft(state, length)
    return _all_hold(state, route, length, 0, end)


@entry
def count_stranded(state: State) -> int:
    """The clients in routes that break a constraint. Asks only about routes that have changed."""
    for index in range(state.unasked_count):
        route = state.unasked_routes[index]
        size, optional, cost = state.size[route], 0, state.route_cost[route]
        if _ask_route(state, route, 0) and (
            not state.disputed or _python_agrees(state, route, size)
        ):
            size = cost = 0
        for position in range(size):
            optional += state.model.optional[state.asked[position]]
            cost -= state.model.prize[state.asked[position]]
        state.stranded_optional += optional - state.route_stranded_optional[route]
        state.route_stranded_optional[route] = optional
        state.stranded += size - state.route_stranded[route]
        state.stranded_cost += cost - state.route_stranded_cost[route]
        state.route_stranded[route], state.route_stranded_cost[route] = size, cost
        state.is_unasked[route] = 0
    state.unasked_count = 0
    return state.stranded


@kernel
def confirm(state: State, route: int) -> None:
    """Let Python judge a route that is about to leave the state.

    Python is slow, so it hears of every route only once it has overruled the compiled code.
    """
    if state.route_stranded[route] == 0 and not _python_agrees(
        state, route, _offer_route(state, route)
    ):
        state.disputed = True
        mark_unasked(state, route)


@kernel
def stranded_for_now(state: State) -> int:
    """As `count_stranded`, but trusts that monotone constraints hold."""
    has_others = len(state.model.constraints) > state.model.monotone_count
    return count_stranded(state) if has_others or state.disputed else 0


def raise_if_failed(state: State) -> None:
    """A kernel cannot pass an exception on, so its caller does."""
    if state.raised_by >= 0:
        stops = state.lent[: state.raised_count].tolist()
        vehicle = int(state.model.vehicles[state.raised_route])
        state.model.callbacks[state.raised_by].raise_again(stops, vehicle)
