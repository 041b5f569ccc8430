"""A search that improves the best plan known, and starts again whenever a better one is found."""

from abc import abstractmethod

from engine.bound import record
from strategies.base import Slice
from strategies.compiled import CompiledSearch
from strategies.greedy import greedy_plan


class ImprovingSearch(CompiledSearch):
    started = False

    def run(self, turn: Slice) -> int:
        state, best = self.state, turn.incumbent
        own = (state.open_count + state.stranded + state.model.excluded, state.cost)
        if not self.started or (best is not None and best.score < own):
            self.take_up(best or greedy_plan(state.model))
            self.started = True
            self.begin()
        steps = self.improve(turn.work) if len(state.model.clients) else 0
        record(state)
        return steps

    @abstractmethod
    def begin(self) -> None:
        """The state holds a new plan."""

    @abstractmethod
    def improve(self, work: int) -> int:
        """As `run`. Sets `finished` when the plan cannot be improved."""
