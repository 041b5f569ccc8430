"""What the searches that run as one compiled loop have in common."""

from abc import ABC, abstractmethod

from engine.bound import take_record, tighten
from engine.state import State
from strategies.base import Finding, Slice


class CompiledSearch(ABC):
    state: State
    finished = False

    def advance(self, turn: Slice) -> Finding:
        state = self.state
        if turn.incumbent is not None:
            tighten(state, turn.incumbent.score)
        state.work = 0
        steps = self.run(turn)
        return Finding(take_record(state), state.work, steps, self.finished)

    @abstractmethod
    def run(self, turn: Slice) -> int:
        """Search until `state.work` reaches `turn.work`, and return the number of steps."""
