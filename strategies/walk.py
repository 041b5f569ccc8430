"""The loop of large neighbourhood search (§3.5.3): forget a fragment, repair it, keep or undo."""

import math

import numpy as np

from engine.asking import stranded_for_now
from engine.bound import present_plan, record, score_of, shape_of
from engine.chance import Chance, below, uniform
from engine.jit import entry, kernel
from engine.model import Model
from engine.plan import Plan
from engine.state import ALWAYS, WHEN_UNFINISHED, State
from engine.structs import Int32s, Struct
from engine.trail import commit, list_opened, restore, save
from strategies.annealing import Cooling
from strategies.base import Slice
from strategies.compiled import CompiledSearch
from strategies.detour import Detours, open_detour
from strategies.fleet_moves import list_optional, settle_step, vary_trucks
from strategies.fragments import Fragments, forget_around
from strategies.greedy import greedy_plan
from strategies.repair import PRICE, Repair, reinsert

_UNSERVED_TRIED = 10  # in one step
_DETOUR = 0.1  # how often a centre that needs a detour is given a new one
_LENIENT = 0.25  # how often a repair may pass through routes that could not be finished ones
# Early in the run an unserved client's price rises while it waits, until it squeezes out clients
# that are easier to place.
_PRICE_RISE, _HIGHEST_PRICE = PRICE // 128, 2**56


class Walk(Struct):
    fragments: Fragments
    repair: Repair
    detours: Detours
    chance: Chance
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
        self.cooling = Cooling(model, heat)
        self.walk = Walk(
            fragments=fragments,
            repair=repair,
            detours=Detours(model, seed),
            chance=Chance(seed + 1),
            changed_routes=np.zeros(model.trucks),
        )
        self.started = False

    def run(self, turn: Slice) -> int:
        state, walk = self.state, self.walk
        if len(state.model.clients) == 0:
            self.finished = True
            return 0
        best, progress, cooling = turn.incumbent, turn.progress, self.cooling
        if not self.started or (
            best and cooling.is_behind(score_of(state), shape_of(state), best.score, progress)
        ):
            self.take_up(best or greedy_plan(state.model))
            self.started = True
        squeezes = cooling.squeezes(progress)
        if walk.price_rise and not squeezes:
            np.minimum(walk.repair.prices, PRICE, out=walk.repair.prices)
        walk.price_rise = _PRICE_RISE if squeezes else 0
        walk.temperature = cooling.temperature(shape_of(state), progress)
        return _walk(state, walk, turn.work)

    def wandered_to(self) -> Plan | None:
        return None if self.cooling.heat is None else present_plan(self.state)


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
def _step(state: State, walk: Walk) -> bool:
    model, repair, chance = state.model, walk.repair, walk.chance
    # Drawn before the repair, so that it prunes as z* would.
    bound = state.cost + int(-walk.temperature * math.log(1 - uniform(chance)))
    centre, unserved = model.clients[below(chance, len(model.clients))], 0
    if state.open_count > state.open_optional:
        unserved, prices = _list_unserved(state, walk)
        bound += prices
        if uniform(chance) < 0.5:
            centre = repair.clients[0]
    if model.has_prizes:
        unserved = list_optional(state, repair, centre, unserved)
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
        state.work += 2
        steps += 1
    return steps
