"""The insertions still possible for many clients at once: the rules, broadcast by numpy."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from engine import rules
from engine.bins import has_room
from engine.bound import cost_bound
from engine.jit import entry
from engine.state import State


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


def insertion_table(state: State) -> InsertionTable:
    """The domains of the open clients, for a plan that is to serve them all below z*."""
    model, clients = state.model, np.sort(state.open_clients[: state.open_count])
    trucks = np.flatnonzero((state.size > 0) | (np.arange(model.trucks) == state.spare))
    gaps = state.size[trucks] + 1
    truck_of_column = np.repeat(np.arange(len(trucks)), gaps)
    routes = trucks[truck_of_column]
    positions = np.arange(len(routes)) - np.repeat(np.cumsum(gaps) - gaps, gaps)
    client, slot = clients[:, None], (state.first_slot[routes] + positions)[None, :]

    costs = rules.insertion_cost(state, client, slot)
    possible = _carriers(state, clients, trucks)[:, truck_of_column]
    possible &= rules.roads_are_open(state, client, slot)
    possible &= costs < rules.insertion_limit(state, client, cost_bound(state, 0))
    if model.has_windows:
        possible &= rules.fits_windows(state, client, slot)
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
