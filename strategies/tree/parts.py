"""A limited tree as a strategy, in parts that different workers take.

Part 0 is the greedy path. Every other part is one stripe of the leaves that spend exactly k, so
the parts are disjoint and together cover the tree, the small k first.
"""

from abc import abstractmethod
from dataclasses import dataclass

from engine.model.model import Model
from engine.moves.basic import clear
from engine.state.state import State
from strategies.construction.priority import priority_order
from strategies.framework.compiled import CompiledSearch
from strategies.framework.search import Search, Slice
from strategies.framework.strategy import Strategy, parameter
from strategies.tree.backtracking import Tree, enter_tree, explore, leave_tree
from strategies.tree.discrepancies import Limit
from strategies.tree.tuning import STRIPES

MOST_DISCREPANCIES = 100


@dataclass(frozen=True, kw_only=True)
class TreeStrategy(Strategy):
    improve_leaves: bool = parameter(False, "local search on each leaf", kw_only=True)
    improve_every: int = parameter(
        0, "local search after this many insertions; 0 for never", kw_only=True
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        self._require_flag("improve_leaves")
        self._require_whole("improve_every", 0, 1_000_000)

    @abstractmethod
    def _limit(self) -> Limit: ...

    def _start(self, model: Model, seed: int) -> Search:
        return _TreeSearch(self, model)

    def _parts(self, model: Model) -> int:
        return 1 + self._limit().budget * STRIPES


class _TreeSearch(CompiledSearch):
    def __init__(self, strategy: TreeStrategy, model: Model) -> None:
        limit = strategy._limit()
        self.state = State(model, levels=limit.budget)
        self.part: int | None = None
        tree = self.tree = Tree(model, priority_order(model), limit)
        tree.records = True
        tree.improve_leaves, tree.improve_every = strategy.improve_leaves, strategy.improve_every

    def run(self, turn: Slice) -> int:
        state, tree = self.state, self.tree
        if turn.part != self.part:
            self.part = turn.part
            leave_tree(state, tree)
            clear(state)
            tree.limit.budget, tree.stripe = divmod(turn.part + STRIPES - 1, STRIPES)
            enter_tree(tree, 0, len(tree.requests), 0, 0)
            state.work = 0  # a slice always takes at least one node
        nodes = explore(state, tree, turn.work)
        self.finished = tree.frame < 0
        return nodes
