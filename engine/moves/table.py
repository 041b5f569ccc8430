"""The insertions still possible for many clients at once: the rules, broadcast by numpy."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from engine.numba_support.jit import entry
from engine.numba_support.structs import Int32Grid, Struct
from engine.rules import expressions as rules
from engine.rules.expressions import fits_windows, priced_insertion, roads_are_open
from engine.rules.goods.bins import has_room
from engine.rules.route.constraints import allows_splice
from engine.state.bound import cost_bound
from engine.state.state import NOWHERE, State


@dataclass(frozen=True)
class InsertionTable:
    """A row for each open client; a column for each position of each route, and empty trucks."""

    clients: NDArray[np.int32]
    routes: NDArray[np.intp]
    positions: NDArray[np.intp]
    costs: NDArray[np.int64]
    possible: NDArray[np.bool_]


@entry
def can_insert(state: State, client: int, route: int, position: int) -> bool:
    """One entry of the table, without the bound."""
    slot = state.first_slot[route] + position
    return (
        has_room(state, client, route)
        and roads_are_open(state, client, slot)
        and (not state.model.has_windows or fits_windows(state, client, route, slot))
        and priced_insertion(state, client, route, slot)[1]
        and allows_splice(state, route, position, 0, client)
    )


class _Questions(Struct):
    rows: Int32Grid  # client, route, position, and then the answer


@entry
def _answer(state: State, questions: _Questions) -> None:
    """Without a position, the question is whether the goods fit; else what constraints say."""
    rows = questions.rows
    for row in range(len(rows)):
        if rows[row, 2] == NOWHERE:
            rows[row, 3] = has_room(state, rows[row, 0], rows[row, 1])
        else:
            rows[row, 3] = allows_splice(state, rows[row, 1], rows[row, 2], 0, rows[row, 0])


def _ask(state: State, clients: ArrayLike, routes: ArrayLike, positions: ArrayLike) -> Any:
    asked = _Questions(rows=np.stack(np.broadcast_arrays(clients, routes, positions, 0), 1))
    _answer(state, asked)
    return asked.rows[:, 3]


def insertion_table(state: State, bounded: bool = True) -> InsertionTable:
    """The domains of the open clients; if `bounded`, for a plan that serves them all below z*."""
    model, clients = state.model, np.sort(state.open_clients[: state.open_count])
    is_spare = np.isin(np.arange(model.trucks), state.kind_spare if model.mixed else state.spare)
    trucks = np.flatnonzero((state.size > 0) | is_spare | model.trucks_differ)
    gaps = state.size[trucks] + 1
    truck_of_column = np.repeat(np.arange(len(trucks)), gaps)
    routes = trucks[truck_of_column]
    positions = np.arange(len(routes)) - np.repeat(np.cumsum(gaps) - gaps, gaps)
    client, slot = clients[:, None], (state.first_slot[routes] + positions)[None, :]

    costs, possible = priced_insertion(state, client, routes[None, :], slot)
    possible &= _carriers(state, clients, trucks)[:, truck_of_column]
    possible &= roads_are_open(state, client, slot)
    if bounded:
        possible &= costs < rules.insertion_limit(state, client, cost_bound(state, 0))
    if model.has_windows:
        possible &= fits_windows(state, client, routes[None, :], slot)
    if len(model.constraints) > 0:
        row, column = np.nonzero(possible)
        possible[row, column] = _ask(state, clients[row], routes[column], positions[column])
    state.work += 5_000 + 2 * possible.size
    return InsertionTable(clients, routes, positions, costs, possible)


def _carriers(
    state: State, clients: NDArray[np.int32], trucks: NDArray[np.intp]
) -> NDArray[np.bool_]:
    """Which trucks have room for which clients."""
    client, truck = clients[:, None], trucks[None, :]
    fits = rules.fits_load(state, client, truck)
    in_doubt = fits & (len(state.model.kinds.shape_capacity) > 0)
    if state.model.plain and state.model.has_bins:
        fits &= rules.room_for(state, client, truck) >= state.model.demand[client]
        in_doubt = fits & ~rules.surely_packs(state, client, truck)
    row, column = np.nonzero(in_doubt)
    fits[row, column] = _ask(state, clients[row], trucks[column], NOWHERE)
    return fits
