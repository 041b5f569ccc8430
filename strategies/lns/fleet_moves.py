"""What a step of LNS does besides removing and inserting, for mixed fleets and for prizes."""

from engine.moves.basic import remove
from engine.moves.refit import random_spare, refit, swap_trucks
from engine.moves.removal import drop_if_unprofitable
from engine.numba_support.jit import kernel
from engine.numba_support.random_stream import Chance, below, uniform
from engine.numba_support.structs import Int32s
from engine.rules.overload import penalised_cost
from engine.state.state import NOWHERE, State
from engine.state.trail import list_changed_routes
from strategies.lns.repair import Repair

_EARLY_REFIT = 0.3  # how often the cut routes change to cheaper trucks before the repair
_FORCED_SWAP = 0.05  # how often one changes its truck whatever that costs
_WHOLE_ROUTE = 0.01  # how often the centre's route is given up, to see whether its truck pays
_EAGER = 0.3
_WHOLE_GROUP = 0.01  # how often all optional clients near the centre are tried together
_NEAREST = 20


@kernel
def list_optional(state: State, repair: Repair, centre: int, count: int) -> tuple[int, int]:
    """Append the open optional clients near the centre; return the new count and their prices."""
    model, draw, prices = state.model, uniform(repair.blink), 0
    repair.eager = draw < _EAGER
    ranks = model.neighbour_count if draw < _WHOLE_GROUP else 1 + below(repair.blink, _NEAREST)
    for rank in range(-1, min(ranks, model.neighbour_count)):
        client = centre if rank < 0 else model.neighbours[centre, rank]
        is_open = state.visited_by[client] == NOWHERE and state.open_index[client] != NOWHERE
        if is_open and model.optional[client]:
            repair.clients[count] = client
            prices += repair.prices[client]
            count += 1
    return count, prices


@kernel
def _refit_changed(state: State, routes: Int32s) -> None:
    for index in range(list_changed_routes(state, routes)):
        refit(state, routes[index])


@kernel
def vary_trucks(state: State, chance: Chance, routes: Int32s) -> None:
    """Between the removal and the repair, while the routes have room to spare."""
    model, count, draw = state.model, list_changed_routes(state, routes), uniform(chance)
    if count == 0:
        return
    route = routes[count - 1]
    if draw < _WHOLE_ROUTE:
        if state.size[route] > 0:
            remove(state, route, 0, state.size[route])
    elif model.mixed and draw < _WHOLE_ROUTE + _FORCED_SWAP:
        choice = below(chance, 3)
        other = routes[below(chance, count)] if choice == 0 else random_spare(state, chance)
        if choice == 1:
            other = state.visited_by[model.clients[below(chance, len(model.clients))]]
        if 0 <= other < model.trucks:
            swap_trucks(state, route, other)
    elif model.mixed and draw > 1 - _EARLY_REFIT:
        _refit_changed(state, routes)


@kernel
def settle_step(state: State, repair: Repair, count: int, routes: Int32s) -> int:
    """After the repair: drop those who do not pay, and refit. Returns what that saves."""
    before = penalised_cost(state)
    for index in range(count if state.model.has_prizes else 0):
        client = repair.clients[index]
        if drop_if_unprofitable(state, client, repair.prices[client]):
            before -= repair.prices[client]
    if state.model.mixed:
        _refit_changed(state, routes)
    return before - penalised_cost(state)
