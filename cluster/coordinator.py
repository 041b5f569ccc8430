"""Hands out slices, verifies what comes back, and broadcasts the best plan.

It knows neither clocks nor backends, only seats.
"""

from collections.abc import Sequence

from cluster.incumbent import Incumbent
from cluster.messages import Answer, Budget, Order
from cluster.outcome import Improvement, Tally
from cluster.rota import Rota
from engine.instance import Instance
from engine.model import Model
from engine.plan import Plan
from strategies.base import Strategy
from strategies.greedy import Greedy, greedy_plan


class Coordinator:
    def __init__(
        self, instance: Instance, model: Model, members: Sequence[Strategy], seats: int
    ) -> None:
        self.instance, self.model = instance, model
        self.rota = Rota([m.share for m in members], [m._parts(model) for m in members], seats)
        self.tallies = [Tally(member) for member in members]
        self.history: list[Improvement] = []
        self.told: list[Plan | None] = [None] * seats
        self.best = Incumbent(instance, model.cost_scale, greedy_plan(model))

    def announce_first_plan(self, seconds: float) -> None:
        self._log(seconds, Greedy(), seat=0)

    def order(self, seat: int, budget: Budget) -> Order | None:
        """The seat's next slice, with the incumbent if the seat has not seen it."""
        turn = self.rota.next_turn(seat) if len(self.model.clients) else None
        if turn is None:
            return None
        news = None if self.told[seat] is self.best.plan else self.best.plan
        self.told[seat] = self.best.plan
        return Order(*turn, budget, news)

    def receive(self, seat: int, answer: Answer, seconds: float) -> None:
        """Count an answer, and take its plan if that is better. Raises RejectedPlan."""
        tally = self.tallies[answer.member]
        tally.seconds += answer.seconds
        tally.steps += answer.steps
        if answer.plan is None or answer.plan.score >= self.best.plan.score:
            return
        before, self.best = self.best, Incumbent(self.instance, self.model.cost_scale, answer.plan)
        tally.improvements += 1
        if len(before.unserved) == len(self.best.unserved):
            tally.gain += before.cost - self.best.cost
        self._log(seconds, tally.strategy, seat)

    def vacate(self, seat: int) -> None:
        """Another worker takes the seat."""
        self.told[seat] = None
        self.rota.vacate(seat)

    def _log(self, seconds: float, strategy: Strategy, seat: int) -> None:
        best = self.best
        self.history.append(Improvement(seconds, best.cost, len(best.unserved), strategy, seat))
