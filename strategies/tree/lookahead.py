"""Lookahead (§2.2.3): judge an insertion by the best that the next few requests can make of it."""

from dataclasses import dataclass

from engine.model.constants import UNBOUNDED
from engine.model.model import Model
from engine.numba_support.jit import entry
from engine.state.state import State
from strategies.construction.detour import Detours
from strategies.construction.finishing import finish_plan
from strategies.construction.priority import priority_order
from strategies.framework.compiled import CompiledSearch
from strategies.framework.search import Search, Slice
from strategies.framework.strategy import Strategy, parameter
from strategies.tree import tuning
from strategies.tree.backtracking import Tree, enter_tree, follow_best
from strategies.tree.discrepancies import COUNT, Limit


@dataclass(frozen=True)
class Lookahead(Strategy):
    """Greedy insertion that searches the next few clients' insertions before each choice."""

    name = "lookahead"
    depth: int = parameter(4, "how many clients it looks ahead")
    width: int = parameter(3, "how many of a client's best trucks are branches", kw_only=True)

    def __post_init__(self) -> None:
        super().__post_init__()
        self._require_whole("depth", 0, 30)
        self._require_whole("width", 2, 1000)

    def _start(self, model: Model, seed: int) -> Search:
        return _LookaheadSearch(self, model)

    def _parts(self, model: Model) -> int:
        return 1


class _LookaheadSearch(CompiledSearch):
    def __init__(self, strategy: Lookahead, model: Model) -> None:
        horizon = strategy.depth + 1
        limit = Limit(kind=COUNT, budget=horizon, width=strategy.width, deepest=UNBOUNDED)
        self.state, self.done = State(model, levels=horizon + 1), 0
        self.tree = Tree(model, priority_order(model), limit)

    def run(self, turn: Slice) -> int:
        before, self.done = self.done, _construct(self.state, self.tree, self.done, turn.work)
        if self.done == len(self.tree.requests):
            finish_plan(self.state, Detours(self.state.model, seed=0))
            self.finished = True
        return self.done - before


@entry
def _construct(state: State, tree: Tree, done: int, work: int) -> int:
    while done < len(tree.requests) and state.work < work:
        end = min(done + tree.limit.budget, len(tree.requests))
        tree.limit.deepest = end - 1  # the last request can do no better than its best
        enter_tree(tree, done, end, end - done, UNBOUNDED)
        follow_best(state, tree, 1, tuning.LOOKAHEAD_WORK)
        done += 1
    return done
