"""Routes that break a user's constraint on their way to one that keeps it.

While a route does, its requests are stranded, which is as bad as unserved.
"""

from engine.numba_support.jit import entry, inlined, kernel
from engine.routes.slots import stop_at
from engine.rules.route.constraints import (
    ALWAYS,
    NEVER,
    WHEN_UNFINISHED,
    python_agrees,
    route_holds,
)
from engine.state.records import include
from engine.state.state import State, is_lead

__all__ = ["ALWAYS", "NEVER", "WHEN_UNFINISHED"]  # when a move may strand a route


@inlined
def may_strand(state: State) -> bool:
    return state.constraints.count > state.constraints.monotone_count


@inlined
def allow_stranding(state: State, when: int) -> None:
    state.constraints.leniency = when


@entry
def count_stranded(state: State) -> int:
    """Asks only about the routes that have changed."""
    requests, stranded, unjudged = state.model.requests, state.stranded, state.stranded.unjudged
    for index in range(unjudged.count):
        route = unjudged.routes[index]
        size, required, cost = state.size[route], 0, state.route_cost[route]
        if route_holds(state.constraints, state, route):
            size = cost = 0
        for position in range(size):
            visit = stop_at(state, route, position)
            if is_lead(state, visit):
                required += 1 - requests.optional[visit]
                cost -= requests.prize[visit]
        stranded.count += size - stranded.route_count[route]
        stranded.required += required - stranded.route_required[route]
        stranded.cost += cost - stranded.route_cost[route]
        stranded.route_count[route], stranded.route_required[route] = size, required
        stranded.route_cost[route], unjudged.holds[route] = cost, 0
    unjudged.count = 0
    return stranded.count


@inlined
def stranded_for_now(state: State) -> int:
    """As `count_stranded`, but trusts that monotone constraints hold."""
    return count_stranded(state) if may_strand(state) or state.constraints.disputed else 0


@kernel
def confirm(state: State, route: int) -> None:
    """Let Python judge a route that is about to leave the state.

    Python is slow, so it hears of every route only once it has overruled the compiled code.
    """
    is_kept = state.stranded.route_count[route] == 0 and state.size[route] > 0
    if is_kept and not python_agrees(state.constraints, state, route, False):
        state.constraints.disputed = True
        include(state.stranded.unjudged, route)


def raise_if_failed(state: State) -> None:
    state.constraints.raise_if_failed(state.model)
