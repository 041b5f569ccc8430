"""GRASP (§2.2.4): randomised greedy construction, local search, and again."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from engine.model.constants import UNBOUNDED
from engine.model.model import Model
from engine.moves.basic import clear
from engine.numba_support.jit import entry
from engine.numba_support.random_stream import RandomStream
from engine.numba_support.structs import Int32s, Struct
from engine.state.bound import record
from engine.state.state import State
from strategies.construction.branching import Branches, insert_candidate
from strategies.construction.detour import Detours
from strategies.construction.finishing import finish_plan
from strategies.construction.priority import priority_order
from strategies.construction.tuning import CANDIDATES, RESTART_WORK
from strategies.framework.compiled import CompiledSearch
from strategies.framework.search import Search, Slice
from strategies.framework.strategy import Strategy, parameter
from strategies.local_search import tuning
from strategies.local_search.neighbourhood import LocalSearch, begin_descent, descend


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
        self.levels = np.linspace(highest, 0, tuning.ALPHA_LEVELS, endpoint=False)[::-1]
        self.totals, self.counts = np.zeros(tuning.ALPHA_LEVELS), np.zeros(tuning.ALPHA_LEVELS)
        self.random, self.level = np.random.default_rng(seed), 0

    def draw(self) -> float:
        if self.counts.min() == 0:
            self.level = int(self.counts.argmin())  # the tight ones first
        else:
            means = 1 + self.totals / self.counts
            weights = (means.min() / means) ** tuning.ALPHA_POWER
            self.level = int(self.random.choice(tuning.ALPHA_LEVELS, p=weights / weights.sum()))
        return float(self.levels[self.level])

    def learn(self, cost: float) -> None:
        self.totals[self.level] += cost
        self.counts[self.level] += 1


class _Restart(Struct):
    requests: Int32s
    branches: Branches
    alpha: float
    falls: bool
    random: RandomStream
    inserted: int


class _GRASPSearch(CompiledSearch):
    def __init__(self, strategy: GRASP, model: Model, seed: int) -> None:
        self.state = State(model)
        self.detours = Detours(model, seed + 1)
        is_reactive = strategy.alpha_rule == "reactive"
        self.reactive = ReactiveAlpha(strategy.alpha, seed) if is_reactive else None
        self.restart = _Restart(
            requests=priority_order(model),
            branches=Branches(model, CANDIDATES),
            alpha=self.reactive.draw() if self.reactive else strategy.alpha,
            falls=strategy.alpha_rule == "falling",
            random=RandomStream(seed),
        )
        self.local_search = LocalSearch(self.restart.requests, exchanges=True)

    def run(self, turn: Slice) -> int:
        state, restart, restarts = self.state, self.restart, 0
        while state.work < turn.work:
            if restart.inserted < len(restart.requests):
                if _construct(state, restart, turn.work):
                    finish_plan(state, self.detours)
                    begin_descent(self.local_search, 0, len(restart.requests))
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
            self.reactive.learn(state.cost * (1 + state.open.required))
            self.restart.alpha = self.reactive.draw()
        clear(state)
        self.restart.inserted = 0
        state.work += RESTART_WORK


@entry
def _construct(state: State, restart: _Restart, work: int) -> bool:
    requests = restart.requests
    while restart.inserted < len(requests) and state.work < work:
        alpha = restart.alpha
        if restart.falls:
            alpha *= 1 - restart.inserted / max(len(requests) - 1, 1)
        request = requests[restart.inserted]
        insert_candidate(state, restart.branches, request, UNBOUNDED, alpha, restart.random)
        restart.inserted += 1
    return restart.inserted == len(requests)
