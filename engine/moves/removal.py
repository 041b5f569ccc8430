"""What it saves to take clients out, and optional clients who are not worth their prize."""

from engine.model.model import UNBOUNDED
from engine.moves.basic import can_join, position_of, remove, stop_at
from engine.moves.evaluator import draft_cost, draft_route
from engine.moves.refit import refit
from engine.numba_support.jit import entry, kernel
from engine.rules.expressions import road
from engine.rules.route.constraints import allows_splice
from engine.state.state import NOWHERE, State


@kernel
def _shortening(state: State, slot: int) -> int:
    model, both = state.model, state.next_cost[slot] + state.next_cost[slot + 1]
    return both - road(model, model.costs_from, state.stops[slot], state.stops[slot + 2])


@kernel
def removal_saving(state: State, route: int, position: int) -> int:
    """What the plan's cost falls by without one stop; -UNBOUNDED if its route would not hold."""
    slot, size = state.first_slot[route] + position, state.size[route]
    if state.model.plain:
        return _shortening(state, slot) if can_join(state, route, slot, slot + 2) else -UNBOUNDED
    draft_route(state, route)
    for index in range(position + 1, size):
        state.draft[index] = state.draft[index + 1]
    cost = draft_cost(state, route, size - 1, UNBOUNDED)
    if cost == UNBOUNDED:
        return -UNBOUNDED
    return state.route_cost[route] - cost - state.model.prize[stop_at(state, route, position)]


@kernel
def drop_if_unprofitable(state: State, client: int, bonus: int) -> bool:
    """`bonus` is added to its prize."""
    model, route = state.model, state.visited_by[client]
    if route == NOWHERE or not model.optional[client]:
        return False
    position = position_of(state, client)
    if not model.has_durations and state.size[route] > 1:
        saved = _shortening(state, state.first_slot[route] + position)
        if saved * model.kinds.distance_rate[model.kind[route]] <= model.prize[client] + bonus:
            return False
    drops = removal_saving(state, route, position) > bonus
    if drops and allows_splice(state, route, position, 1, NOWHERE):
        remove(state, route, position, 1)
        return True
    return False


@kernel
def _drop_route_if_unprofitable(state: State, route: int) -> None:
    model, prizes = state.model, 0
    for position in range(state.size[route]):
        client = stop_at(state, route, position)
        prizes += model.prize[client]
        if not model.optional[client]:
            return
    if state.size[route] > 0 and prizes < state.route_cost[route]:
        remove(state, route, 0, state.size[route])


@entry
def trim(state: State) -> None:
    """Insertion takes every client it can, into trucks chosen early. Undo what does not pay."""
    model = state.model
    dropped = model.has_prizes
    while dropped:
        dropped = False
        for index in range(len(model.clients)):
            dropped |= drop_if_unprofitable(state, model.clients[index], 0)
        state.work += len(model.clients)
    for route in range(state.routes_end if model.mixed else 0):
        refit(state, route)
    for route in range(state.routes_end if model.has_prizes else 0):
        _drop_route_if_unprofitable(state, route)
