"""Guided ejection search (Nagata and Bräysy 2009): places the last requests, or empties a route.

An open request that fits nowhere grows heavier and ejects lighter ones, which then wait in its
place. Between ejections, a few steps of LNS shake the plan and keep its routes short.
"""

import numpy as np

from engine.model.constants import NOWHERE, UNBOUNDED
from engine.model.model import Model
from engine.model.numbering import count_vehicles
from engine.moves.basic import insert, remove
from engine.moves.insertion import best_insertion
from engine.moves.nearby import EVERY_ROUTE
from engine.numba_support.jit import entry, kernel
from engine.numba_support.random_stream import below
from engine.problem.plan import Plan
from engine.state.bound import record, score_of, shape_of
from engine.state.state import State
from strategies.framework.compiled import CompiledSearch
from strategies.framework.search import Finding, Slice
from strategies.ilo import tuning
from strategies.ilo.ejecting import Ejection, insert_by_ejecting
from strategies.ilo.ejecting_requests import insert_by_ejecting_requests
from strategies.lns.fragments import Fragments
from strategies.lns.repair import Repair
from strategies.lns.step import RuinAndRecreate, take_step
from strategies.lns.tuning import HIGHEST_PRICE, PRICE_RISE, UNSERVED_PRICE


def shortfall(model: Model, plan: Plan) -> tuple[int, int]:
    """The required requests that might yet be placed, and the vehicles that might be spared."""
    spare = 0
    if model.kinds.vehicle_price:
        spare = max(count_vehicles(model, plan.routes) - model.fleet.fewest, 0)
    return plan.score.unserved - model.requests.excluded, spare


class GuidedSearch(CompiledSearch):
    """Its slices need an incumbent with a `shortfall`."""

    def __init__(self, model: Model, seed: int) -> None:
        self.state, self.random = State(model, levels=2), np.random.default_rng(seed)
        size, self.heat = tuning.SHAKE_SIZE, tuning.SHAKE_HEAT
        if not model.visits.are_requests:
            size, self.heat = tuning.SHAKE_OF_WHOLE_REQUESTS
        fragments = Fragments(model, seed + 1, "strings", size)
        self.lns = RuinAndRecreate(model, seed + 2, fragments, Repair(model, seed + 4))
        self.lns.price_rise = PRICE_RISE
        self.ejection = Ejection(model, seed + 5)
        self.to_beat = (UNBOUNDED, 0)  # the least shortfall that it has seen

    def advance(self, turn: Slice) -> Finding:
        finding = super().advance(turn)
        if finding.plan is not None:
            self.to_beat = min(self.to_beat, shortfall(self.state.model, finding.plan))
        return finding

    def run(self, turn: Slice) -> int:
        state, model, ejections = self.state, self.state.model, 0
        assert turn.incumbent is not None
        if shortfall(model, turn.incumbent) < self.to_beat:
            self.take_up(turn.incumbent)
            self._set_out()
        while state.work < turn.work and any(self.to_beat):
            shape = shape_of(state)
            self.lns.temperature = self.heat * shape.driving / (shape.stops + shape.routes + 1)
            ejections += _place_all(state, self.lns, self.ejection, turn.work)
            if state.open.required == 0:
                self._set_out()
        return ejections

    def _set_out(self) -> None:
        """If every request is served, open those of a random route."""
        state, model = self.state, self.state.model
        state.work += tuning.ATTEMPT_WORK + len(model.requests.ids)
        self.to_beat = shortfall(model, Plan(state.routes(), score_of(state)))
        is_required = 1 - model.requests.optional.astype(np.int64)
        self.ejection.weights[:], self.lns.repair.prices[:] = (
            is_required,
            UNSERVED_PRICE * is_required,
        )
        state.most_routes = model.fleet.size
        for route in np.flatnonzero(state.stranded.route_count).tolist():
            remove(state, route, 0, state.size[route])
        unserved, spare = self.to_beat
        if spare and not unserved and (route := self._choose_route()) != NOWHERE:
            remove(state, route, 0, state.size[route])
            state.most_routes = state.routes_used

    def _choose_route(self) -> int:
        """One with first stops keeps its truck anyway, and one with scarce requests needs it."""
        state, kinds = self.state, self.state.model.kinds
        used = np.flatnonzero((state.size > 0) & (np.diff(kinds.first_stops_at)[state.kind] == 0))
        scarcity = state.model.requests.scarcity
        return min(
            self.random.permutation(used).tolist(),
            key=lambda route: (scarcity[list(state.route(route))].max(), state.capacity[route]),
            default=NOWHERE,
        )


@kernel
def _any_required(state: State, lns: RuinAndRecreate) -> int:
    index = below(lns.random, state.open.count)
    while state.model.requests.optional[state.open.ids[index]]:
        index = (index or state.open.count) - 1
    return state.open.ids[index]


@entry
def _place_all(state: State, lns: RuinAndRecreate, ejection: Ejection, work: int) -> int:
    """Until no required request is open, or the work is done. Returns the count of ejections."""
    ejections, prices = 0, lns.repair.prices
    while state.open.required > 0 and state.work < work:
        request = _any_required(state, lns)
        _, route, position = best_insertion(
            state, request, UNBOUNDED, EVERY_ROUTE, lns.repair.blink
        )
        if route != NOWHERE:
            insert(state, request, route, position)
            record(state)
            continue
        ejection.weights[request] += 1
        prices[request] = min(
            UNSERVED_PRICE + tuning.PRICE_OF_FAILURE * ejection.weights[request], HIGHEST_PRICE
        )
        if state.visits_are_requests:
            ejections += insert_by_ejecting(state, ejection, request)
        else:
            ejections += insert_by_ejecting_requests(state, ejection, request)
        lns.centre = request
        for step in range(tuning.SHAKE_STEPS):
            lns.unserved_tried = int(step >= tuning.SHAKE_STEPS // 2)
            if state.open.required > 0:
                take_step(state, lns)
    record(state)
    return ejections
