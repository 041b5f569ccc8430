"""What a step of LNS does besides removing and inserting, for mixed fleets, reloads and prizes."""

from engine.model.constants import NOWHERE
from engine.model.model import has_reloads
from engine.moves.basic import remove
from engine.moves.refit import random_spare, refit, swap_trucks
from engine.moves.reloading import drop_needless_reloads
from engine.moves.removal import drop_if_unprofitable
from engine.numba_support.jit import kernel
from engine.numba_support.random_stream import RandomStream, below, uniform
from engine.numba_support.structs import Int32s
from engine.state.state import State, is_open, penalised_cost
from engine.state.trail import list_changed_routes
from strategies.lns import tuning
from strategies.lns.repair import Repair


@kernel
def list_optional(state: State, repair: Repair, centre: int, count: int) -> tuple[int, int]:
    """Append the open optional requests near the centre; return the new count and their prices."""
    model, draw, prices = state.model, uniform(repair.blink), 0
    repair.eager = draw < tuning.EAGER_RATE
    ranks = (
        model.requests.neighbour_count
        if draw < tuning.WHOLE_GROUP_RATE
        else 1 + below(repair.blink, tuning.OPTIONAL_NEIGHBOURS)
    )
    for rank in range(-1, min(ranks, model.requests.neighbour_count)):
        request = centre if rank < 0 else model.requests.neighbours[centre, rank]
        is_request = state.open.index[request] != NOWHERE
        if is_request and is_open(state, request) and model.requests.optional[request]:
            repair.requests[count] = request
            prices += repair.prices[request]
            count += 1
    return count, prices


@kernel
def _refit_changed(state: State, routes: Int32s) -> None:
    for index in range(list_changed_routes(state, routes)):
        refit(state, routes[index])


@kernel
def _join_trips(state: State, routes: Int32s) -> None:
    for index in range(list_changed_routes(state, routes)):
        drop_needless_reloads(state, routes[index])


@kernel
def vary_trucks(state: State, random: RandomStream, routes: Int32s) -> None:
    """Between the removal and the repair, while the routes have room to spare."""
    model, count, draw = state.model, list_changed_routes(state, routes), uniform(random)
    if count == 0:
        return
    route = routes[count - 1]
    if has_reloads(model) and uniform(random) < tuning.EARLY_JOIN_RATE:
        _join_trips(state, routes)
    if draw < tuning.WHOLE_ROUTE_RATE:
        if state.size[route] > 0:
            remove(state, route, 0, state.size[route])
    elif model.fleet.is_mixed and draw < tuning.WHOLE_ROUTE_RATE + tuning.FORCED_SWAP_RATE:
        choice = below(random, 3)
        other = routes[below(random, count)] if choice == 0 else random_spare(state, random)
        if choice == 1:
            other = state.visited_by[model.requests.ids[below(random, len(model.requests.ids))]]
        if 0 <= other < model.fleet.size:
            swap_trucks(state, route, other)
    elif model.fleet.is_mixed and draw > 1 - tuning.EARLY_REFIT_RATE:
        _refit_changed(state, routes)


@kernel
def settle_step(state: State, repair: Repair, count: int, routes: Int32s) -> int:
    """After the repair: drop those who do not pay, join trips, and refit. Returns the saving."""
    before = penalised_cost(state)
    for index in range(count if state.model.requests.has_prizes else 0):
        request = repair.requests[index]
        if drop_if_unprofitable(state, request, repair.prices[request]):
            before -= repair.prices[request]
    if has_reloads(state.model):
        _join_trips(state, routes)
    if state.model.fleet.is_mixed:
        _refit_changed(state, routes)
    return before - penalised_cost(state)
