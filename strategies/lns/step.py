"""The loop of large neighbourhood search (§3.5.3): ruin, recreate, keep or undo."""

import math

import numpy as np

from engine.model.constants import NOWHERE
from engine.model.model import Model, may_serve
from engine.moves.adoption import load
from engine.moves.basic import position_of
from engine.numba_support.jit import entry, kernel
from engine.numba_support.random_stream import RandomStream, below, uniform
from engine.numba_support.structs import Int32s, Struct
from engine.problem.plan import Plan
from engine.state.bound import present_plan, record, score_of, shape_of
from engine.state.state import State, client_at, penalised_cost
from engine.state.stranded import (
    ALWAYS,
    WHEN_UNFINISHED,
    allow_stranding,
    may_strand,
    stranded_for_now,
)
from engine.state.trail import commit, list_opened, restore, save
from strategies.construction.detour import Detours, open_detour
from strategies.construction.greedy import greedy_plan
from strategies.framework.compiled import CompiledSearch
from strategies.framework.search import Search, Slice
from strategies.lns import tuning
from strategies.lns.annealing import Cooling
from strategies.lns.fleet_moves import list_optional, settle_step, vary_trucks
from strategies.lns.fragments import Fragments, ruin
from strategies.lns.overloading import Overloading, Steering, centre_in_overload, steer_price
from strategies.lns.reheating import Reheating
from strategies.lns.repair import GREEDY, Repair, recreate


class RuinAndRecreate(Struct):
    fragments: Fragments
    repair: Repair
    detours: Detours
    steering: Steering
    random: RandomStream
    centre: int
    changed_routes: Int32s
    temperature: float
    unserved_tried: int
    price_rise: int
    # Variable neighbourhood search: after `patience` failures in a row, the radius grows.
    patience: int  # 0 for a fixed radius
    failures: int
    growth: float
    smallest_radius: float
    largest_radius: float

    def __init__(self, model: Model, seed: int, fragments: Fragments, repair: Repair) -> None:
        super().__init__(
            fragments=fragments,
            repair=repair,
            detours=Detours(model, seed),
            steering=Steering(),
            random=RandomStream(seed + 1),
            unserved_tried=tuning.UNSERVED_TRIED,
            changed_routes=np.zeros(model.fleet.size),
        )


class LNSSearch(CompiledSearch):
    def __init__(
        self, model: Model, seed: int, fragments: Fragments, repair: Repair, heat: float | None
    ) -> None:
        """`heat` is a factor on the annealing temperature; None accepts only improvements."""
        self.state = State(model, levels=repair.tree.limit.budget + 2)
        self.lns = RuinAndRecreate(model, seed, fragments, repair)
        self.cooling, self.reheating = Cooling(model, heat), Reheating(len(model.requests.ids))
        self.overloading = Overloading(self.state, self.lns.detours, self.lns.steering, seed)
        self.started = False

    def run(self, turn: Slice) -> int:
        if len(self.state.model.requests.ids) == 0:
            self.finished = True
            return 0
        if turn.span[0] == 0:
            self._begin_slice(turn.incumbent, self.reheating.begin_slice(turn.progress))
        self.overloading.begin_turn(turn)
        self.reheating.work += turn.work
        return _search(self.state, self.lns, turn.work)

    def begin_alone(self, plan: Plan) -> None:
        """Cool once from this plan. It sets no bound, so worse plans are reported too."""
        load(self.state, plan.routes)
        self.started, self.reheating.enough = True, math.inf

    def learn_from(self, earlier: Search) -> None:
        assert isinstance(earlier, LNSSearch)
        self.lns.repair.prices = earlier.lns.repair.prices
        self.lns.price_rise = earlier.lns.price_rise
        self.overloading.learn_from(earlier.overloading)

    def current_plan(self) -> Plan | None:
        self.overloading.end_slice()
        return None if self.cooling.heat is None else present_plan(self.state)

    def _begin_slice(self, best: Plan | None, progress: float) -> None:
        state, lns, model, cooling = self.state, self.lns, self.state.model, self.cooling
        self.overloading.end_slice()
        if not self.started or (
            best and cooling.is_behind(score_of(state), shape_of(state), best.score, progress)
        ):
            self.take_up(best or greedy_plan(model))
            self.started = True
        shape, squeezes, prices = shape_of(state), cooling.squeezes(progress), lns.repair.prices
        if lns.price_rise and not squeezes:
            np.minimum(prices, tuning.UNSERVED_PRICE, out=prices)
        lns.price_rise = tuning.PRICE_RISE if squeezes else 0
        lns.temperature = cooling.temperature(shape, progress)
        if model.has_windows:
            lns.fragments.strings.heat = int(tuning.CROSSING_HEAT * lns.temperature)
        if lns.repair.kind == GREEDY:  # the other repairs know true costs only
            bonuses = (model.requests.prize * cooling.prize_bonus(progress)).astype(np.int64)
            np.copyto(prices, bonuses, where=model.requests.optional > 0)
            self.overloading.plan_slice(cooling.overload(progress), cooling.sway(shape, progress))


@kernel
def _list_unserved(state: State, lns: RuinAndRecreate) -> tuple[int, int]:
    """List a few required requests for the repair to try; return how many, and their prices."""
    repair, count, prices = lns.repair, 0, 0
    wanted = min(state.open.required, lns.unserved_tried)
    index = below(lns.random, state.open.count)
    while count < wanted:
        request = repair.requests[count] = state.open.ids[index % state.open.count]
        index += 1
        if not state.model.requests.optional[request]:
            repair.prices[request] = min(
                repair.prices[request] + lns.price_rise, tuning.HIGHEST_PRICE
            )
            prices += repair.prices[request]
            count += 1
    return count, prices


@kernel
def _next_centre(state: State, lns: RuinAndRecreate) -> int:
    model, route = state.model, state.visited_by[lns.centre]
    if route != NOWHERE and uniform(lns.random) < tuning.NEXT_STOP_RATE:
        position = position_of(state, lns.centre) + 1
        lns.centre = client_at(state, route, position if position < state.size[route] else 0)
    else:
        lns.centre = model.requests.visits[below(lns.random, len(model.requests.visits))]
    return lns.centre


@kernel
def _where_it_could_go(state: State, random: RandomStream, request: int) -> int:
    """The request or, if few trucks may serve it, a stop of one of those, however far away."""
    if state.model.requests.scarcity[request] > 0:
        first = below(random, state.routes_end)
        for turn in range(state.routes_end):
            route = (first + turn) % state.routes_end
            if state.size[route] > 0 and may_serve(state.model, state.kind[route], request):
                state.work += turn // 4
                return client_at(state, route, below(random, state.size[route]))
    return request


@kernel
def take_step(state: State, lns: RuinAndRecreate) -> bool:
    """Tells whether it was kept."""
    model, repair, random = state.model, lns.repair, lns.random
    # Drawn before the repair, so that it prunes as z* would.
    bound = penalised_cost(state) + int(-lns.temperature * math.log(1 - uniform(random)))
    centre, unserved, routes_before = _next_centre(state, lns), 0, state.routes_used
    if state.overload > 0:
        centre = centre_in_overload(state, random, centre)
    if state.open.required > 0 and lns.unserved_tried > 0:
        unserved, prices = _list_unserved(state, lns)
        bound += prices
        if uniform(random) < tuning.UNSERVED_CENTRE_RATE:
            centre = _where_it_could_go(state, random, repair.requests[0])
    if model.requests.has_prizes:
        unserved, prices = list_optional(state, repair, centre, unserved)
        bound += prices
    bound += tuning.UNSERVED_PRICE * stranded_for_now(state)
    if may_strand(state):
        allow_stranding(
            state, ALWAYS if uniform(random) < tuning.STRANDING_RATE else WHEN_UNFINISHED
        )

    save(state)
    ruin(state, lns.fragments, centre)
    if model.requests.needs_detour[centre] and uniform(random) < tuning.DETOUR_RATE:
        open_detour(state, lns.detours, centre)
    if not model.plain:
        vary_trucks(state, random, lns.changed_routes)
    count = list_opened(state, repair.requests, unserved)
    room = recreate(state, repair, count, bound)
    if room > 0 and not model.plain:
        room += settle_step(state, repair, count, lns.changed_routes)
    if model.kinds.vehicle_price and state.overload > 0 and state.routes_used < routes_before:
        room = 0  # no price of overload would be high enough to bring that truck back
    if room <= 0 or room <= tuning.UNSERVED_PRICE * stranded_for_now(state):
        restore(state)
        return False
    commit(state)
    record(state)
    return True


@kernel
def _vary_radius(lns: RuinAndRecreate, succeeded: bool) -> None:
    related = lns.fragments.related
    lns.failures = 0 if succeeded else lns.failures + 1
    if succeeded or (lns.failures == lns.patience and related.radius >= lns.largest_radius):
        related.radius, lns.failures = lns.smallest_radius, 0
    elif lns.failures == lns.patience:
        related.radius, lns.failures = min(related.radius * lns.growth, lns.largest_radius), 0


@entry
def _search(state: State, lns: RuinAndRecreate, work: int) -> int:
    steps = 0
    while state.work < work:
        succeeded = take_step(state, lns)
        if lns.patience > 0:
            _vary_radius(lns, succeeded)
        if state.overload_price > 0 and steps % tuning.STEPS_AT_A_PRICE == 0:
            steer_price(state, lns.steering)
        state.work += 2
        steps += 1
    return steps
