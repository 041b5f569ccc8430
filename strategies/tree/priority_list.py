"""Searches over the order of the requests, which greedy insertion turns into a plan (§2.2.6)."""

from dataclasses import dataclass

import numpy as np

from engine.model.constants import UNBOUNDED
from engine.model.model import Model
from engine.moves.basic import clear
from engine.moves.removal import trim
from engine.state.bound import record
from engine.state.state import State
from strategies.construction.priority import priority_order
from strategies.construction.tuning import RESTART_WORK
from strategies.framework.compiled import CompiledSearch
from strategies.framework.search import Search, Slice
from strategies.framework.strategy import Strategy, parameter
from strategies.tree.backtracking import Tree, enter_tree, explore
from strategies.tree.discrepancies import PREFERENCE, Limit
from strategies.tree.parts import MOST_DISCREPANCIES, TreeStrategy


@dataclass(frozen=True)
class Preference(TreeStrategy):
    """Backtrack over the order of the clients, passing over the preferred one only a few times."""

    name = "preference"
    discrepancies: int = parameter(3, "the most times that another client goes first")
    width: int = parameter(4, "how many of the preferred clients may go next", kw_only=True)

    def __post_init__(self) -> None:
        super().__post_init__()
        self._require_whole("discrepancies", 0, MOST_DISCREPANCIES)
        self._require_whole("width", 2, 1_000_000)

    def _limit(self) -> Limit:
        return Limit(
            kind=PREFERENCE, budget=self.discrepancies, width=self.width, deepest=UNBOUNDED
        )


@dataclass(frozen=True)
class PriorityList(Strategy):
    """Exchange two clients in the priority list, and keep the list unless its plan is worse."""

    name = "priority_list"

    def _start(self, model: Model, seed: int) -> Search:
        return _ListSearch(model, seed)


class _ListSearch(CompiledSearch):
    def __init__(self, model: Model, seed: int) -> None:
        self.state, self.random = State(model), np.random.default_rng(seed)
        self.tree = Tree(model, priority_order(model), Limit(width=1))
        self.exchanged = np.zeros(0, int)
        requests = len(model.requests.ids)
        enter_tree(self.tree, 0, requests, requests, UNBOUNDED)

    def run(self, turn: Slice) -> int:
        state, tree, lists = self.state, self.tree, 0
        while state.work < turn.work:
            explore(state, tree, turn.work)
            if tree.frame < 0:
                self._next_list()
                lists += 1
        return lists

    def _next_list(self) -> None:
        state, tree, requests = self.state, self.tree, self.tree.requests
        if tree.found:
            trim(state)
            record(state)
            tree.bound_cost += 1  # an equal plan will do, so that the list can drift
        else:
            requests[self.exchanged] = requests[self.exchanged[::-1]]
        self.exchanged = self.random.integers(len(requests), size=2)
        requests[self.exchanged] = requests[self.exchanged[::-1]]
        clear(state)
        state.work += RESTART_WORK
        enter_tree(tree, 0, len(requests), tree.bound_given_up, tree.bound_cost)
