"""One client in another's place: the interface constraints of a neighbourhood model (§3.5.4)."""

from engine.model.model import CLOSED, UNBOUNDED
from engine.moves.evaluator import adopt_draft, draft_packs, draft_price, draft_route
from engine.numba_support.jit import inlined, kernel
from engine.rules.expressions import road
from engine.rules.route.constraints import allows_splice
from engine.rules.stretches import fits_in_place, stretch_of
from engine.state.state import State


@kernel
def _draft_replacement(state: State, route: int, position: int, client: int) -> None:
    draft_route(state, route)
    state.draft[position + 1] = client


@inlined
def replacement_cost(state: State, route: int, position: int, client: int, limit: int) -> int:
    """What the route's cost changes by; UNBOUNDED if it breaks a rule or is not below `limit`."""
    model, slot = state.model, state.first_slot[route] + position
    if not model.plain:
        _draft_replacement(state, route, position, client)
        cost = draft_price(state, route, state.size[route], state.route_cost[route] + limit)
        return cost - state.route_cost[route] if cost < UNBOUNDED else UNBOUNDED
    there = road(model, model.costs_from, state.stops[slot], client)
    onward = road(model, model.costs_to, state.stops[slot + 2], client)
    cost = there + onward - state.next_cost[slot] - state.next_cost[slot + 1]
    if cost >= limit or max(there, onward) >= CLOSED:
        return UNBOUNDED
    load = state.load[route] - model.demand[state.stops[slot + 1]] + model.demand[client]
    alone = stretch_of(model, client)
    if load > model.capacity or not fits_in_place(
        state, route, position, position + 1, client, alone, client
    ):
        return UNBOUNDED
    if model.has_bins:
        _draft_replacement(state, route, position, client)
        if not draft_packs(state, route, state.size[route]):
            return UNBOUNDED
    return cost if allows_splice(state, route, position, 1, client) else UNBOUNDED


@kernel
def replace(state: State, route: int, position: int, client: int) -> None:
    """If the client has a route, its own place there must be filled next."""
    _draft_replacement(state, route, position, client)
    adopt_draft(state, route, state.size[route])
