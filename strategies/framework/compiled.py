"""What the searches on the compiled engine have in common."""

from abc import ABC, abstractmethod

from engine.moves.adoption import load
from engine.problem.plan import Plan
from engine.state.bound import record, take_record, tighten
from engine.state.state import State
from engine.state.stranded import raise_if_failed
from strategies.framework.search import Finding, Search, Slice


class CompiledSearch(ABC):
    state: State
    finished = False
    exhausted = False

    def advance(self, turn: Slice) -> Finding:
        state = self.state
        if turn.incumbent is not None:
            tighten(state, turn.incumbent.score)
        state.work = 0
        steps = self.run(turn)
        raise_if_failed(state)
        return Finding(take_record(state), state.work, steps, self.finished, self.exhausted)

    def learn_from(self, earlier: Search) -> None:
        return None

    def current_plan(self) -> Plan | None:
        return None

    @abstractmethod
    def run(self, turn: Slice) -> int:
        """Search until `state.work` reaches `turn.work`, and return the number of steps."""

    def take_up(self, plan: Plan) -> None:
        load(self.state, plan.routes)
        record(self.state)
