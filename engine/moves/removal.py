"""What it saves to take requests out, and optional ones that are not worth their prize."""

from engine.model.constants import NOWHERE, UNBOUNDED
from engine.model.travel import distance
from engine.moves.basic import position_of, remove
from engine.moves.leaving import propose_without
from engine.moves.refit import refit
from engine.moves.reloading import drop_needless_reloads
from engine.numba_support.jit import entry, kernel
from engine.routes.slots import stop_at
from engine.rules.evaluator import OWN_REQUESTS, candidate_cost, users_allow
from engine.state.state import State, chosen_lead, is_lead


@kernel
def removal_saving(state: State, route: int, position: int) -> int:
    """What the plan's cost falls by without a stop's request; -UNBOUNDED if the rest breaks."""
    propose_without(state, route, position)
    cost = candidate_cost(state, UNBOUNDED, OWN_REQUESTS)
    if cost == UNBOUNDED:
        return -UNBOUNDED
    prize = state.model.requests.prize[stop_at(state, route, position)]
    return state.route_cost[route] - cost - prize


@kernel
def users_allow_removal(state: State, route: int, position: int) -> bool:
    propose_without(state, route, position)
    return users_allow(state)


@kernel
def drop_if_unprofitable(state: State, request: int, bonus: int) -> bool:
    """`bonus` is added to its prize."""
    model, lead = state.model, chosen_lead(state, request)
    route = state.visited_by[lead]
    if route == NOWHERE or not model.requests.optional[request]:
        return False
    position = position_of(state, lead)
    if model.visits.are_requests and not state.has_rule_prices and state.size[route] > 1:
        slot, worth = state.first_slot[route] + position, model.requests.prize[request] + bonus
        detour = state.next_distance[slot] + state.next_distance[slot + 1]
        detour -= distance(model, state.stops[slot], state.stops[slot + 2])
        if detour * model.kinds.distance_rate[state.kind[route]] <= worth:
            return False
    if removal_saving(state, route, position) > bonus and users_allow(state):
        remove(state, route, position, 1)
        return True
    return False


@kernel
def _drop_route_if_unprofitable(state: State, route: int) -> None:
    requests, prizes = state.model.requests, 0
    for position in range(state.size[route]):
        visit = stop_at(state, route, position)
        if is_lead(state, visit):
            prizes += requests.prize[visit]
            if not requests.optional[visit]:
                return
    if state.size[route] > 0 and prizes < state.route_cost[route]:
        remove(state, route, 0, state.size[route])


@entry
def trim(state: State) -> None:
    """Insertion takes every request it can, into trucks chosen early. Undo what does not pay."""
    requests = state.model.requests
    dropped = requests.has_prizes
    while dropped:
        dropped = False
        for index in range(len(requests.ids)):
            dropped |= drop_if_unprofitable(state, requests.ids[index], 0)
        state.work += len(requests.ids)
    for route in range(0 if state.visits_are_requests else state.routes_end):
        drop_needless_reloads(state, route)
    for route in range(state.routes_end if state.model.fleet.is_mixed else 0):
        refit(state, route)
    for route in range(state.routes_end if requests.has_prizes else 0):
        _drop_route_if_unprofitable(state, route)
