"""The insertions still possible for many requests at once: the rules, broadcast by numpy."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from engine.model.constants import NOWHERE, UNBOUNDED
from engine.model.travel import driving_cost
from engine.numba_support.jit import entry
from engine.numba_support.structs import Int64Grid, Struct
from engine.routes.candidates import splice
from engine.routes.slots import added_distance
from engine.rules.dispatcher import has_room, joined_prices, may_fill
from engine.rules.evaluator import NEW_REQUESTS, evaluate
from engine.state.state import State

_REQUEST, _ROUTE, _POSITION, _ANSWER = range(4)


@dataclass(frozen=True)
class InsertionTable:
    """A row for each open request; a column for each position of each route, and empty trucks."""

    requests: NDArray[np.int32]
    routes: NDArray[np.intp]
    positions: NDArray[np.intp]
    costs: NDArray[np.int64]
    possible: NDArray[np.bool_]


class _Questions(Struct):
    rows: Int64Grid


@entry
def _answer(state: State, questions: _Questions) -> None:
    """Without a position, the question is whether there is room; else what the route would cost."""
    rows = questions.rows
    for row in range(len(rows)):
        request, route, position = rows[row, _REQUEST], rows[row, _ROUTE], rows[row, _POSITION]
        if position == NOWHERE:
            rows[row, _ANSWER] = has_room(state, request, route)
        else:
            splice(state, route, position, 0, request)
            rows[row, _ANSWER] = evaluate(state, UNBOUNDED, NEW_REQUESTS)


def _ask(state: State, requests: ArrayLike, routes: ArrayLike, positions: ArrayLike) -> Any:
    columns = np.broadcast_arrays(requests, routes, positions, 0)
    asked = _Questions(rows=np.stack(columns, -1).reshape(-1, len(columns)))
    _answer(state, asked)
    return asked.rows[:, _ANSWER].reshape(columns[0].shape)


def can_insert(state: State, request: int, route: int, position: int) -> bool:
    """One entry of the table."""
    asked = _Questions(rows=[[request, route, position, 0]])
    _answer(state, asked)
    return bool(asked.rows[0, _ANSWER] < UNBOUNDED)


def insertion_table(state: State) -> InsertionTable:
    """The domains of the open requests."""
    model, fleet, requests = (
        state.model,
        state.model.fleet,
        np.sort(state.open.ids[: state.open.count]),
    )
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
    possible = may_fill(state, request, routes, slot) & (prices < UNBOUNDED)
    possible &= _ask(state, request, trucks, NOWHERE)[:, truck_of_column] > 0
    if state.constraints.count > 0 or state.walk.count > 0:
        row, column = np.nonzero(possible)
        costs[row, column] = _ask(state, requests[row], routes[column], positions[column])
        possible &= costs < UNBOUNDED
    state.work += 5_000 + 2 * possible.size
    costs -= state.route_cost[routes] + model.requests.prize[request]
    return InsertionTable(requests, routes, positions, costs, possible)
