"""The insertions still possible for many clients at once: the rules, broadcast by numpy."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from engine import rules
from engine.asking import allows_splice
from engine.bins import has_room
from engine.bound import cost_bound
from engine.jit import entry
from engine.rules import fits_windows, roads_are_open
from engine.state import State
from engine.structs import Int32Grid, Struct


@dataclass(frozen=True)
class InsertionTable:
    """A row for each open client; a column for each position of each route and one empty truck."""

    clients: NDArray[np.int32]
    routes: NDArray[np.intp]
    positions: NDArray[np.intp]
    costs: NDArray[np.int64]
    possible: NDArray[np.bool_]


@entry
def _packs_exactly(state: State, client: int, route: int) -> bool:
    return has_room(state, client, route)


@entry
def can_insert(state: State, client: int, route: int, position: int) -> bool:
    """One entry of the table, without the bound."""
    slot = state.first_slot[route] + position
    return (
        has_room(state, client, route)
        and roads_are_open(state, client, slot)
        and (not state.model.has_windows or fits_windows(state, client, slot))
        and allows_splice(state, route, position, 0, client)
    )


class _Questions(Struct):
    rows: Int32Grid  # client, route, position, and then the answer


@entry
def _ask_constraints(state: State, questions: _Questions) -> None:
    rows = questions.rows
    for row in range(len(rows)):
        rows[row, 3] = allows_splice(state, rows[row, 1], rows[row, 2], 0, rows[row, 0])


def insertion_table(state: State, bounded: bool = True) -> InsertionTable:
    """The domains of the open clients; if `bounded`, for a plan that serves them all below z*."""
    model, clients = state.model, np.sort(state.open_clients[: state.open_count])
    trucks = np.flatnonzero(
        (state.size > 0) | (np.arange(model.trucks) == state.spare) | model.trucks_differ
    )
    gaps = state.size[trucks] + 1
    truck_of_column = np.repeat(np.arange(len(trucks)), gaps)
    routes = trucks[truck_of_column]
    positions = np.arange(len(routes)) - np.repeat(np.cumsum(gaps) - gaps, gaps)
    client, slot = clients[:, None], (state.first_slot[routes] + positions)[None, :]

    costs = rules.insertion_cost(state, client, slot)
    possible = _carriers(state, clients, trucks)[:, truck_of_column]
    possible &= roads_are_open(state, client, slot)
    if bounded:
        possible &= costs < rules.insertion_limit(state, client, cost_bound(state, 0))
    if model.has_windows:
        possible &= fits_windows(state, client, slot)
    if len(model.constraints) > 0:
        row, column = np.nonzero(possible)
        asked = _Questions(rows=np.stack([clients[row], routes[column], positions[column], row], 1))
        _ask_constraints(state, asked)
        possible[row, column] = asked.rows[:, 3]
    state.work += 5_000 + 2 * possible.size
    return InsertionTable(clients, routes, positions, costs, possible)


def _carriers(
    state: State, clients: NDArray[np.int32], trucks: NDArray[np.intp]
) -> NDArray[np.bool_]:
    """Which trucks have room for which clients."""
    client, truck = clients[:, None], trucks[None, :]
    fits = rules.fits_load(state, client, truck)
    if state.model.has_bins:
        fits &= rules.room_for(state, client, truck) >= state.model.demand[client]
        for row, column in np.argwhere(fits & ~rules.surely_packs(state, client, truck)):
            fits[row, column] = _packs_exactly(state, int(clients[row]), int(trucks[column]))
    return fits
