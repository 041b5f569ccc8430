"""GRASP (§2.2.4): randomised greedy construction, local search, and again."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from engine.model.model import UNBOUNDED, Model
from engine.moves.basic import clear
from engine.numba_support.jit import entry
from engine.numba_support.random_stream import Chance
from engine.numba_support.structs import Int32s, Struct
from engine.state.bound import record
from engine.state.state import State
from strategies.construction.branching import CANDIDATES, Branches, insert_candidate
from strategies.construction.detour import Detours
from strategies.construction.finishing import RESTART_WORK, finish_plan
from strategies.construction.priority import priority_order
from strategies.framework.compiled import CompiledSearch
from strategies.framework.strategy import Search, Slice, Strategy, parameter
from strategies.local_search.neighbourhood import LocalSearch, begin_descent, descend

_REACTIVE_LEVELS = 5
_REACTIVE_POWER = 30  # a level whose plans are 2% dearer is drawn about half as often


@dataclass(frozen=True)
class GRASP(Strategy):
    """Build plans from random good insertions, and improve each by local search."""

    name = "grasp"
    alpha: float = parameter(0.2, "0 keeps only the best insertion as a candidate, 1 keeps all")
    alpha_rule: Literal["fixed", "reactive", "falling"] = parameter(
        "fixed",
        "reactive: each restart draws a value up to alpha, likelier if it gave good plans; "
        "falling: from alpha at the first client to 0 at the last",
        kw_only=True,
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        self._require_number("alpha", 0, 1)
        self._require_choice("alpha_rule", "fixed", "reactive", "falling")

    def _start(self, model: Model, seed: int) -> Search:
        return _GRASPSearch(self, model, seed)


class ReactiveAlpha:
    """Draws α from a few levels, by the mean cost of the plans that each has given."""

    def __init__(self, highest: float, seed: int) -> None:
        self.levels = np.linspace(highest, 0, _REACTIVE_LEVELS, endpoint=False)[::-1]
        self.totals, self.counts = np.zeros(_REACTIVE_LEVELS), np.zeros(_REACTIVE_LEVELS)
        self.random, self.level = np.random.default_rng(seed), 0

    def draw(self) -> float:
        if self.counts.min() == 0:
            self.level = int(self.counts.argmin())  # the tight ones first
        else:
            means = 1 + self.totals / self.counts
            weights = (means.min() / means) ** _REACTIVE_POWER
            self.level = int(self.random.choice(_REACTIVE_LEVELS, p=weights / weights.sum()))
        return float(self.levels[self.level])

    def learn(self, cost: float) -> None:
        self.totals[self.level] += cost
        self.counts[self.level] += 1


class _Restart(Struct):
    clients: Int32s
    branches: Branches
    alpha: float
    falls: bool
    chance: Chance
    inserted: int


class _GRASPSearch(CompiledSearch):
    def __init__(self, strategy: GRASP, model: Model, seed: int) -> None:
        self.state = State(model)
        self.detours = Detours(model, seed + 1)
        is_reactive = strategy.alpha_rule == "reactive"
        self.reactive = ReactiveAlpha(strategy.alpha, seed) if is_reactive else None
        self.restart = _Restart(
            clients=priority_order(model),
            branches=Branches(model, CANDIDATES),
            alpha=self.reactive.draw() if self.reactive else strategy.alpha,
            falls=strategy.alpha_rule == "falling",
            chance=Chance(seed),
        )
        self.local_search = LocalSearch(model, self.restart.clients)

    def run(self, turn: Slice) -> int:
        state, restart, restarts = self.state, self.restart, 0
        while state.work < turn.work:
            if restart.inserted < len(restart.clients):
                if _construct(state, restart, turn.work):
                    finish_plan(state, self.detours)
                    begin_descent(self.local_search, 0, len(restart.clients))
            else:
                has_ended = descend(state, self.local_search, turn.work)
                record(state)
                if has_ended:
                    self._begin_again()
                    restarts += 1
        return restarts

    def _begin_again(self) -> None:
        state = self.state
        if self.reactive:
            self.reactive.learn(state.cost * (1 + state.open_count - state.open_optional))
            self.restart.alpha = self.reactive.draw()
        clear(state)
        self.restart.inserted = 0
        state.work += RESTART_WORK


@entry
def _construct(state: State, restart: _Restart, work: int) -> bool:
    clients = restart.clients
    while restart.inserted < len(clients) and state.work < work:
        alpha = restart.alpha
        if restart.falls:
            alpha *= 1 - restart.inserted / max(len(clients) - 1, 1)
        client = clients[restart.inserted]
        insert_candidate(state, restart.branches, client, UNBOUNDED, alpha, restart.chance)
        restart.inserted += 1
    return restart.inserted == len(clients)
