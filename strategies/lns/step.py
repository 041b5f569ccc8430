"""The loop of large neighbourhood search (§3.5.3): forget a fragment, repair it, keep or undo."""

import math

import numpy as np

from engine.model.model import Model
from engine.moves.basic import position_of, stop_at
from engine.numba_support.jit import entry, kernel
from engine.numba_support.random_stream import Chance, below, uniform
from engine.numba_support.structs import Int32s, Struct
from engine.problem.plan import Plan
from engine.rules.overload import penalised_cost
from engine.rules.route.constraints import stranded_for_now
from engine.state.bound import present_plan, record, score_of, shape_of
from engine.state.state import ALWAYS, NOWHERE, WHEN_UNFINISHED, State
from engine.state.trail import commit, list_opened, restore, save
from strategies.construction.detour import Detours, open_detour
from strategies.construction.greedy import greedy_plan
from strategies.framework.compiled import CompiledSearch
from strategies.framework.strategy import Search, Slice
from strategies.lns.annealing import Cooling
from strategies.lns.fleet_moves import list_optional, settle_step, vary_trucks
from strategies.lns.fragments import Fragments, forget_around
from strategies.lns.overloading import Overloading, Steering, centre_in_overload, steer_price
from strategies.lns.reheating import Reheating
from strategies.lns.repair import GREEDY, PRICE, Repair, reinsert

_UNSERVED_TRIED = 10  # in one step
_STAYS = 0.9  # how often the centre moves on to the next stop, whose roads are in the cache
_STEPS_AT_A_PRICE = 128
_DETOUR = 0.1  # how often a centre that needs a detour is given a new one
_LENIENT = 0.25  # how often a repair may pass through routes that could not be finished ones
# Early in a cooling an unserved client's price rises while it waits, until it squeezes out clients
# that are easier to place.
_PRICE_RISE, _HIGHEST_PRICE = PRICE // 128, 2**56


class Walk(Struct):
    fragments: Fragments
    repair: Repair
    detours: Detours
    steering: Steering
    chance: Chance
    centre: int
    changed_routes: Int32s
    temperature: float
    price_rise: int
    # Variable neighbourhood search: after `patience` failures in a row, the radius grows.
    patience: int  # 0 for a fixed radius
    failures: int
    growth: float
    smallest_radius: float
    largest_radius: float


class WalkSearch(CompiledSearch):
    def __init__(
        self, model: Model, seed: int, fragments: Fragments, repair: Repair, heat: float | None
    ) -> None:
        """`heat` is a factor on the annealing temperature; None accepts only improvements."""
        self.state = State(model, levels=repair.tree.limit.budget + 2)
        self.cooling, detours = Cooling(model, heat), Detours(model, seed)
        self.overloading = Overloading(self.state, detours, seed)
        self.reheating = Reheating(len(model.clients))
        self.walk = Walk(
            fragments=fragments,
            repair=repair,
            detours=detours,
            steering=self.overloading.steering,
            chance=Chance(seed + 1),
            changed_routes=np.zeros(model.trucks),
        )
        self.started = False

    def run(self, turn: Slice) -> int:
        if len(self.state.model.clients) == 0:
            self.finished = True
            return 0
        if turn.span[0] == 0:
            self._begin_slice(turn.incumbent, self.reheating.begin_slice(turn.progress))
        self.overloading.begin_turn(turn)
        self.reheating.work += turn.work
        return _walk(self.state, self.walk, turn.work)

    def learn_from(self, earlier: Search) -> None:
        assert isinstance(earlier, WalkSearch)
        self.walk.repair.prices = earlier.walk.repair.prices
        self.walk.price_rise = earlier.walk.price_rise
        self.overloading.learn_from(earlier.overloading)

    def wandered_to(self) -> Plan | None:
        self.overloading.end_slice()
        return None if self.cooling.heat is None else present_plan(self.state)

    def _begin_slice(self, best: Plan | None, progress: float) -> None:
        state, walk, model, cooling = self.state, self.walk, self.state.model, self.cooling
        self.overloading.end_slice()
        if not self.started or (
            best and cooling.is_behind(score_of(state), shape_of(state), best.score, progress)
        ):
            self.take_up(best or greedy_plan(model))
            self.started = True
        shape, squeezes, prices = shape_of(state), cooling.squeezes(progress), walk.repair.prices
        if walk.price_rise and not squeezes:
            np.minimum(prices, PRICE, out=prices)
        walk.price_rise = _PRICE_RISE if squeezes else 0
        walk.temperature = cooling.temperature(shape, progress)
        if walk.repair.kind == GREEDY:  # the other repairs know true costs only
            bonuses = (model.prize * cooling.prize_bonus(progress)).astype(np.int64)
            np.copyto(prices, bonuses, where=model.optional > 0)
            self.overloading.plan_slice(cooling.overload(progress), cooling.sway(shape, progress))


@kernel
def _list_unserved(state: State, walk: Walk) -> tuple[int, int]:
    """List a few required clients for the repair to try; return how many, and their prices."""
    repair, count, prices = walk.repair, 0, 0
    wanted = min(state.open_count - state.open_optional, _UNSERVED_TRIED)
    index = below(walk.chance, state.open_count)
    while count < wanted:
        client = repair.clients[count] = state.open_clients[index % state.open_count]
        index += 1
        if not state.model.optional[client]:
            repair.prices[client] = min(repair.prices[client] + walk.price_rise, _HIGHEST_PRICE)
            prices += repair.prices[client]
            count += 1
    return count, prices


@kernel
def _next_centre(state: State, walk: Walk) -> int:
    model, route = state.model, state.visited_by[walk.centre]
    if route != NOWHERE and uniform(walk.chance) < _STAYS:
        position = position_of(state, walk.centre) + 1
        walk.centre = stop_at(state, route, position if position < state.size[route] else 0)
    else:
        walk.centre = model.clients[below(walk.chance, len(model.clients))]
    return walk.centre


@kernel
def _step(state: State, walk: Walk) -> bool:
    model, repair, chance = state.model, walk.repair, walk.chance
    # Drawn before the repair, so that it prunes as z* would.
    bound = penalised_cost(state) + int(-walk.temperature * math.log(1 - uniform(chance)))
    centre, unserved = _next_centre(state, walk), 0
    if state.overload > 0:
        centre = centre_in_overload(state, chance, centre)
    if state.open_count > state.open_optional:
        unserved, prices = _list_unserved(state, walk)
        bound += prices
        if uniform(chance) < 0.5:
            centre = repair.clients[0]
    if model.has_prizes:
        unserved, prices = list_optional(state, repair, centre, unserved)
        bound += prices
    if len(model.constraints) > 0:
        bound += PRICE * stranded_for_now(state)
    if len(model.constraints) > model.monotone_count:
        state.leniency = ALWAYS if uniform(chance) < _LENIENT else WHEN_UNFINISHED

    save(state)
    forget_around(state, walk.fragments, centre)
    if model.needs_detour[centre] and uniform(chance) < _DETOUR:
        open_detour(state, walk.detours, centre)
    if not model.plain:
        vary_trucks(state, chance, walk.changed_routes)
    count = list_opened(state, repair.clients, unserved)
    room = reinsert(state, repair, count, bound)
    if room > 0 and not model.plain:
        room += settle_step(state, repair, count, walk.changed_routes)
    if room <= 0 or room <= PRICE * stranded_for_now(state):
        restore(state)
        return False
    commit(state)
    record(state)
    return True


@kernel
def _vary_radius(walk: Walk, succeeded: bool) -> None:
    related = walk.fragments.related
    walk.failures = 0 if succeeded else walk.failures + 1
    if succeeded or (walk.failures == walk.patience and related.radius >= walk.largest_radius):
        related.radius, walk.failures = walk.smallest_radius, 0
    elif walk.failures == walk.patience:
        related.radius, walk.failures = min(related.radius * walk.growth, walk.largest_radius), 0


@entry
def _walk(state: State, walk: Walk, work: int) -> int:
    steps = 0
    while state.work < work:
        succeeded = _step(state, walk)
        if walk.patience > 0:
            _vary_radius(walk, succeeded)
        if state.overload_price > 0 and steps % _STEPS_AT_A_PRICE == 0:
            steer_price(state, walk.steering)
        state.work += 2
        steps += 1
    return steps
