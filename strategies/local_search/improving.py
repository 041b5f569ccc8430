"""A search that improves the best plan known, and starts again whenever a better one is found."""

from abc import abstractmethod

from engine.model.model import Model
from engine.state.bound import record, score_of
from engine.state.state import State
from strategies.construction.greedy import greedy_plan
from strategies.framework.compiled import CompiledSearch
from strategies.framework.search import Slice


class ImprovingSearch(CompiledSearch):
    def __init__(self, model: Model) -> None:
        self.state, self.started = State(model), False

    def run(self, turn: Slice) -> int:
        state, best = self.state, turn.incumbent
        if not self.started or (best is not None and best.score < score_of(state)):
            self.take_up(best or greedy_plan(state.model))
            self.started = True
            self.begin()
        steps = self.improve(turn.work) if len(state.model.requests.ids) else 0
        record(state)
        return steps

    @abstractmethod
    def begin(self) -> None:
        """The state holds a new plan."""

    @abstractmethod
    def improve(self, work: int) -> int:
        """As `run`. Sets `finished` when the plan cannot be improved."""
