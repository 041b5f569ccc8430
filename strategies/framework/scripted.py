"""Runs a strategy that is written in Python, against a state that checks every call."""

import operator
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from engine.model.constants import NOWHERE
from engine.model.model import Model
from engine.model.numbering import as_nodes
from engine.moves import basic
from engine.moves.adoption import load
from engine.moves.table import insertion_table, open_leads, placement_at
from engine.state import bound, trail
from engine.state import state as engine_state
from engine.state.stranded import raise_if_failed
from strategies.framework.compiled import CompiledSearch
from strategies.framework.search import Slice

_CALL_WORK = 1_000  # about what the Python around a verb takes


@dataclass(frozen=True)
class Insertions:
    """`costs[row, column]` is what it adds to put `clients[row]` at `positions[column]` of
    `vehicles[column]`. It is infinite where a rule forbids that."""

    clients: NDArray[np.int32]
    vehicles: NDArray[np.intp]
    positions: NDArray[np.intp]
    costs: NDArray[np.float64]


class State:
    """A strategy's own partial plan. Vehicles count from 1, and costs are in the user's units."""

    def __init__(self, model: Model, seed: int) -> None:
        self._state, self._turn = engine_state.State(model), Slice(0)
        self._trucks = {
            vehicle: truck for truck, vehicle in enumerate(model.fleet.vehicle.tolist())
        }
        self.random = np.random.default_rng(seed)

    @property
    def progress(self) -> float:
        """How much of the run has passed, from 0 to 1."""
        return self._turn.progress

    @property
    def clients(self) -> NDArray[np.int32]:
        """All clients but those that no route can serve."""
        return self._state.model.requests.visits.copy()

    @property
    def open_clients(self) -> NDArray[np.int32]:
        """The clients that are still to be inserted: a shipment's pickup, a group's members."""
        return open_leads(self._state)

    @property
    def routes(self) -> dict[int, tuple[int, ...]]:
        """The stops of each vehicle in use. A depot among them is a reload."""
        model, used = self._state.model, np.flatnonzero(self._state.size).tolist()
        return {
            int(model.fleet.vehicle[truck]): as_nodes(model, self._state.route(truck))
            for truck in used
        }

    @property
    def cost(self) -> float:
        return self._state.cost / self._state.model.units.cost

    @property
    def score(self) -> tuple[int, float]:
        """The clients unserved, then the cost. Lower is better."""
        unserved, cost = bound.score_of(self._state)
        raise_if_failed(self._state)
        return unserved, cost / self._state.model.units.cost

    @property
    def bound(self) -> tuple[int, float]:
        """z*: the score of the best plan that this worker knows of."""
        return self._state.bound.unserved, self._state.bound.cost / self._state.model.units.cost

    def neighbours(self, client: int) -> NDArray[np.int32]:
        """Up to 100 other clients, the nearest first."""
        near = self._state.model.requests.neighbours[self._client(client)]
        return near[engine_state.have_visits(self._state, near)]

    def insertions(self) -> Insertions:
        """Every place for every open client: each position of each route, and an empty vehicle."""
        table = insertion_table(self._state)
        raise_if_failed(self._state)
        costs = np.where(table.possible, table.costs / self._state.model.units.cost, np.inf)
        vehicles = self._state.model.fleet.vehicle[table.routes].astype(np.intp)
        return Insertions(table.requests, vehicles, table.positions, costs)

    def insert(self, client: int, vehicle: int, position: int) -> None:
        """Put an open client after `position` stops. Raises ValueError if a rule forbids it.

        A shipment's delivery goes where it costs least, and so does a reload beside the client.
        """
        state, client = self._state, self._client(client)
        truck, position = self._trucks.get(operator.index(vehicle)), operator.index(position)
        if state.visited_by[client] != NOWHERE:
            raise ValueError(f"client {client} is in a route already")
        visits = state.model.visits
        if visits.lead[client] != client:
            raise ValueError(
                f"client {client} is a delivery: insert its pickup, {visits.lead[client]}"
            )
        if not engine_state.is_open(state, visits.request[client]):
            raise ValueError(f"an alternative to client {client} is in a route already")
        if truck is None or not 0 <= position <= state.size[truck]:
            raise ValueError(f"there is no position {position} in vehicle {vehicle}")
        placement = placement_at(state, client, truck, position)
        raise_if_failed(state)
        if placement is None:
            raise ValueError(
                f"client {client} does not fit position {position} of vehicle {vehicle}"
            )
        basic.insert(state, client, truck, placement)

    def remove(self, client: int) -> None:
        """Open a client, and with it any that its route cannot keep without it."""
        state, client = self._state, self._client(client)
        truck = int(state.visited_by[client])
        if truck != NOWHERE:
            basic.remove(state, truck, state.route(truck).index(client), 1)

    def save(self) -> None:
        """Mark the present plan for one `restore`. Saves nest."""
        self._state.trail.make_room()
        trail.save(self._state)

    def restore(self) -> None:
        """Go back to the last save."""
        trail.restore(self._state)

    def commit(self) -> None:
        """Keep the present plan, and forget every save."""
        trail.commit(self._state)

    def load_best(self) -> None:
        """Take up the best plan that was known when this slice began, and forget every save."""
        self._state.work += 20 * len(self._state.model.requests.ids)
        load(self._state, self._turn.incumbent.routes if self._turn.incumbent else ())

    def report(self) -> bool:
        """Offer the present plan to the portfolio; tell whether it beats z*."""
        is_better = bound.record(self._state)
        raise_if_failed(self._state)
        return is_better

    def _client(self, client: int) -> int:
        client, state = operator.index(client), self._state
        state.work += _CALL_WORK
        if not (0 <= client < state.model.visit_count and engine_state.have_visits(state, client)):
            raise ValueError(f"{client} is not a client that a route can serve")
        return client


class ScriptedSearch(CompiledSearch):
    def __init__(
        self, script: Callable[[State], Iterator[object]], model: Model, seed: int
    ) -> None:
        self.view = State(model, seed)
        self.state, self.script = self.view._state, script
        self.steps: Iterator[object] | None = None

    def run(self, turn: Slice) -> int:
        self.view._turn, steps = turn, 0
        if self.steps is None:
            self.steps = self.script(self.view)
        while self.state.work < turn.work and not self.finished:
            self.finished = next(self.steps, self) is self
            self.state.work += _CALL_WORK
            steps += 1
        return steps
