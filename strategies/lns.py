"""Large neighbourhood search (§3.5.3): forget a fragment of the plan, and repair it."""

import math
from dataclasses import dataclass
from typing import Literal

from engine.bound import load, record
from engine.chance import Chance, below, uniform
from engine.jit import entry, kernel
from engine.model import CLOSED, Model
from engine.state import State
from engine.structs import Struct
from engine.trail import commit, list_opened, restore, save
from strategies.annealing import temperature, tolerated_lag
from strategies.base import Search, Slice, Strategy, parameter
from strategies.compiled import CompiledSearch
from strategies.detour import Detours, open_detour
from strategies.fragments import Fragments, forget_around
from strategies.greedy import greedy_plan
from strategies.repair import Repair, reinsert

_UNSERVED_TRIED = 10  # in one step
_DETOUR = 0.1  # how often a centre that needs a detour is given a new one
# An unserved client costs more than any step can save. Early in the run its price also rises
# while it waits, until it squeezes out clients that are easier to place.
_PRICE, _PRICE_RISE, _HIGHEST_PRICE = 2**38, 2**31, 2**56
_SQUEEZE_UNTIL = 0.6


@dataclass(frozen=True)
class LNS(Strategy):
    """Remove neighbouring clients from the plan and insert them again."""

    name = "lns"
    radius: float | None = parameter(
        None, "remove every client within this travel time of a random one; unset: remove strings"
    )
    size: int = parameter(10, "clients that the strings hold on average", kw_only=True)
    acceptance: Literal["annealing", "improving"] = parameter(
        "annealing",
        "annealing: worse plans too, ever more rarely; improving: only z < z*",
        kw_only=True,
    )
    temperature: float = parameter(
        1.0, "a factor on the temperature that annealing derives from the plan", kw_only=True
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.radius is not None:
            self._require_number("radius", 0)
        self._require_whole("size", 1, 1000)
        self._require_choice("acceptance", "annealing", "improving")
        self._require_number("temperature", 0, 1000)

    def _start(self, model: Model, seed: int) -> Search:
        return _LNSSearch(self, model, seed)


class _Walk(Struct):
    fragments: Fragments
    repair: Repair
    detours: Detours
    chance: Chance
    temperature: float
    price_rise: int


class _LNSSearch(CompiledSearch):
    def __init__(self, strategy: LNS, model: Model, seed: int) -> None:
        self.strategy, self.state = strategy, State(model)
        radius = -1 if strategy.radius is None else strategy.radius * model.time_scale
        self.walk = _Walk(
            fragments=Fragments(model, int(min(radius, CLOSED - 1)), strategy.size, seed),
            repair=Repair(model, seed + 1),
            detours=Detours(model, seed + 2),
            chance=Chance(seed + 3),
        )
        self.walk.repair.prices[:] = _PRICE
        self.started = False

    def run(self, turn: Slice) -> int:
        state, walk = self.state, self.walk
        if len(state.model.clients) == 0:
            self.finished = True
            return 0
        anneals = self.strategy.acceptance == "annealing"
        squeezes = anneals and turn.progress < _SQUEEZE_UNTIL
        if not self.started or (turn.incumbent and self._is_behind(turn, squeezes)):
            load(state, turn.incumbent or greedy_plan(state.model))
            record(state)
            self.started = True
        if walk.price_rise and not squeezes:
            walk.repair.prices[:] = _PRICE
        walk.price_rise = _PRICE_RISE if squeezes else 0
        if anneals:
            walk.temperature = self.strategy.temperature * temperature(state, turn.progress)
        return _walk(state, walk, turn.work)

    def _is_behind(self, turn: Slice, squeezes: bool) -> bool:
        """Whether to leave this walk's plan for the incumbent."""
        assert turn.incumbent is not None
        state, best = self.state, turn.incumbent.score
        if state.open_count + state.model.excluded > best.unserved:
            return best.unserved == state.model.excluded or not squeezes
        if self.strategy.acceptance == "improving":
            return state.cost > best.cost
        return state.cost > best.cost + tolerated_lag(state, self.walk.temperature, turn.progress)


@kernel
def _list_unserved(state: State, walk: _Walk) -> int:
    """List a few unserved clients for the repair to try."""
    count = min(state.open_count, _UNSERVED_TRIED)
    offset = below(walk.chance, state.open_count)
    for index in range(count):
        walk.repair.clients[index] = state.open_clients[(offset + index) % state.open_count]
    return count


@kernel
def _step(state: State, walk: _Walk) -> None:
    model, repair, chance = state.model, walk.repair, walk.chance
    # Drawn before the repair, so that it prunes as z* would.
    bound = state.cost + int(-walk.temperature * math.log(1 - uniform(chance)))
    centre, count = model.clients[below(chance, len(model.clients))], 0
    if state.open_count > 0:
        count = _list_unserved(state, walk)
        for index in range(count):
            client = repair.clients[index]
            repair.prices[client] = min(repair.prices[client] + walk.price_rise, _HIGHEST_PRICE)
            bound += repair.prices[client]
        if uniform(chance) < 0.5:
            centre = repair.clients[0]

    save(state)
    forget_around(state, walk.fragments, centre)
    if model.needs_detour[centre] and uniform(chance) < _DETOUR:
        open_detour(state, walk.detours, centre)
    if reinsert(state, repair, list_opened(state, repair.clients, count), bound):
        commit(state)
        record(state)
    else:
        restore(state)


@entry
def _walk(state: State, walk: _Walk, work: int) -> int:
    steps = 0
    while state.work < work:
        _step(state, walk)
        steps += 1
    return steps
