"""The insertions still possible for many requests at once: the rules, broadcast by numpy."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from engine.model.constants import NOWHERE, UNBOUNDED
from engine.model.model import has_reloads
from engine.model.options import leads_of
from engine.model.travel import driving_cost
from engine.moves.paired import scan_pair
from engine.moves.reloading import scan_with_reload
from engine.numba_support.jit import entry, kernel
from engine.numba_support.random_stream import RandomStream
from engine.numba_support.structs import Int64Grid, Struct
from engine.routes.candidates import splice
from engine.routes.slots import added_distance
from engine.rules.dispatcher import has_room, joined_prices, may_fill
from engine.rules.evaluator import NEW_REQUESTS, evaluate
from engine.state.state import State

_LEAD, _ROUTE, _POSITION, _COST, _PLACEMENT = range(5)
_NO_BLINK = RandomStream(0)


@dataclass(frozen=True)
class InsertionTable:
    """A row for each open option; a column for each position of each route, and empty trucks.

    A second visit, or a reload, goes where it costs least.
    """

    requests: NDArray[np.int32]
    routes: NDArray[np.intp]
    positions: NDArray[np.intp]
    costs: NDArray[np.int64]
    possible: NDArray[np.bool_]


class _Questions(Struct):
    rows: Int64Grid
    no_blink: RandomStream


@kernel
def _best_at(state: State, lead: int, route: int, at: int, blink: RandomStream) -> tuple[int, int]:
    """The cost and placement of an option with its first new stop at a position."""
    cost, visits = UNBOUNDED, state.model.visits
    if visits.sequel[lead] != NOWHERE:
        return scan_pair(state, lead, route, at, at + 1, cost, blink, True)
    splice(state, route, at, 0, lead)
    total = evaluate(state, UNBOUNDED, NEW_REQUESTS)
    if total < UNBOUNDED:
        cost = total - state.route_cost[route] - state.model.requests.prize[lead]
    if not has_reloads(state.model):
        return cost, at
    cost, placement = scan_with_reload(state, lead, route, at, at + 1, cost, blink)
    return cost, at if placement == NOWHERE else placement


@entry
def _answer(state: State, questions: _Questions) -> None:
    """Without a position, the question is only whether there is room."""
    rows, blink = questions.rows, questions.no_blink
    for row in range(len(rows)):
        lead, route, position = rows[row, _LEAD], rows[row, _ROUTE], rows[row, _POSITION]
        if position == NOWHERE:
            rows[row, _COST] = 0 if has_room(state, lead, route) else UNBOUNDED
        else:
            rows[row, _COST], rows[row, _PLACEMENT] = _best_at(state, lead, route, position, blink)


def _ask(state: State, leads: ArrayLike, routes: ArrayLike, positions: ArrayLike) -> Any:
    columns = np.broadcast_arrays(leads, routes, positions, 0, 0)
    rows = np.stack(columns, -1).reshape(-1, len(columns))
    _answer(state, asked := _Questions(rows=rows, no_blink=_NO_BLINK))
    return asked.rows[:, _COST].reshape(columns[0].shape)


def placement_at(state: State, lead: int, route: int, position: int) -> int | None:
    """For one entry of the table, to `insert` the lead with; None if it is not possible."""
    _answer(state, asked := _Questions(rows=[[lead, route, position, 0, 0]], no_blink=_NO_BLINK))
    return int(asked.rows[0, _PLACEMENT]) if asked.rows[0, _COST] < UNBOUNDED else None


def open_leads(state: State) -> NDArray[np.int32]:
    """Of all options of the open requests."""
    leads = state.open.ids[: state.open.count]
    if not state.visits_are_requests:
        leads = np.array(leads_of(state.model, leads.tolist()), np.int32)
    return np.sort(leads)


def insertion_table(state: State) -> InsertionTable:
    """The domains of the open requests."""
    model, fleet, requests = state.model, state.model.fleet, open_leads(state)
    is_spare = np.isin(np.arange(fleet.size), state.kind_spare if fleet.is_mixed else state.spare)
    trucks = np.flatnonzero((state.size > 0) | is_spare | fleet.trucks_differ)
    gaps = state.size[trucks] + 1
    truck_of_column = np.repeat(np.arange(len(trucks)), gaps)
    routes = trucks[truck_of_column]
    positions = np.arange(len(routes)) - np.repeat(np.cumsum(gaps) - gaps, gaps)
    request, slot = requests[:, None], state.first_slot[routes] + positions

    distances = state.distance[routes] + added_distance(state, request, slot)
    prices = joined_prices(state, request, routes, slot)
    costs = driving_cost(model, state.kind[routes], distances) + prices
    costs -= state.route_cost[routes] + model.requests.prize[request]
    possible = _ask(state, request, trucks, NOWHERE)[:, truck_of_column] == 0
    if model.visits.are_requests:
        possible &= may_fill(state, request, routes, slot) & (prices < UNBOUNDED)
    if state.constraints.count > 0 or state.walk.count > 0 or not model.visits.are_requests:
        row, column = np.nonzero(possible)
        costs[row, column] = _ask(state, requests[row], routes[column], positions[column])
        possible &= costs < UNBOUNDED
    state.work += 5_000 + 2 * possible.size
    return InsertionTable(requests, routes, positions, costs, possible)
