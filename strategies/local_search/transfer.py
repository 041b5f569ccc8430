"""Node transfer (§3.5.2): a request moves to another route."""

from engine.model.constants import NOWHERE, UNBOUNDED
from engine.moves.insertion import best_position
from engine.moves.nearby import list_routes
from engine.moves.removal import removal_saving, users_allow_removal
from engine.numba_support.jit import kernel
from engine.numba_support.random_stream import RandomStream
from engine.routes.candidates import splice
from engine.routes.slots import stop_at
from engine.rules.evaluator import NEW_REQUESTS, evaluate
from engine.state.state import State, request_of
from strategies.local_search import tuning


@kernel
def _check_every_position(state: State, request: int, route: int, limit: int) -> tuple[int, int]:
    best, before = NOWHERE, state.route_cost[route] + state.model.requests.prize[request]
    for position in range(state.size[route] + 1):
        splice(state, route, position, 0, request)
        cost = evaluate(state, before + limit, NEW_REQUESTS)
        if cost < UNBOUNDED:
            limit, best = cost - before, position
    return limit, best


@kernel
def best_transfer(
    state: State, route: int, position: int, limit: int, inline: bool, no_blink: RandomStream
) -> tuple[int, int, int]:
    """The change in cost, and the new route and position; the limit if nothing is below it."""
    request = request_of(state, stop_at(state, route, position))
    saved = removal_saving(state, route, position)
    added, target, place, routes = limit + saved, NOWHERE, NOWHERE, state.listing.routes
    if saved > -UNBOUNDED:
        for index in range(list_routes(state, request, tuning.TRANSFER_NEIGHBOURS, routes)):
            other = routes[index]
            if other == route:
                continue
            if inline or not state.visits_are_requests:
                added, found = best_position(state, request, other, added, no_blink)
            else:
                added, found = _check_every_position(state, request, other, added)
            if found != NOWHERE:
                target, place = other, found
    if target == NOWHERE or not users_allow_removal(state, route, position):
        return limit, NOWHERE, NOWHERE
    return added - saved, target, place
