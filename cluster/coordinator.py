"""Hands out slices, verifies what comes back, and broadcasts the best plan.

It knows neither clocks nor backends, only seats.
"""

import traceback
from collections import defaultdict
from collections.abc import Sequence

from cluster.incumbent import Incumbent, RejectedPlan
from cluster.messages import Answer, Budget, Order
from cluster.outcome import Improvement, Tally
from cluster.rota import Rota
from engine.instance import Instance
from engine.model import Model
from engine.plan import Plan, Score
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
        self.exhausted: dict[int, set[int]] = defaultdict(set)  # parts, by member
        self.trusted = True  # no worker has pruned with a plan that failed the check
        self.failure: str | None = None
        try:
            self.best = Incumbent(instance, model.cost_scale, greedy_plan(model))
        except Exception:
            if not instance.constraints:
                raise
            self.failure = traceback.format_exc()
            self.best = Incumbent(
                instance, model.cost_scale, Plan((), Score(instance.nodes - 1, 0))
            )

    @property
    def proven(self) -> bool:
        """Whether an exact search has shown that no plan beats the incumbent."""
        return self.trusted and any(
            len(parts) == self.tallies[member].strategy._parts(self.model)
            for member, parts in self.exhausted.items()
        )

    def announce_first_plan(self, seconds: float) -> None:
        self._log(seconds, Greedy(), seat=0)

    def order(self, seat: int, budget: Budget) -> Order | None:
        """The seat's next slice, with the incumbent if the seat has not seen it."""
        turn = self.rota.next_turn(seat) if len(self.model.clients) else None
        if turn is None:
            return None
        news = None if self.told[seat] is self.best.plan else self.best.plan
        self.told[seat] = self.best.plan
        return Order(*turn, budget, news, len(self.history))

    def finish(self, seat: int, order: Order, unused: float) -> None:
        """The seat has ended its part, or cannot improve the plan that it was given."""
        self.rota.finish(seat, order.member, order.part, unused)
        if order.improvements == len(self.history):
            self.rota.resting.add((seat, order.member))

    def receive(self, seat: int, answer: Answer, seconds: float) -> None:
        """Count an answer, and take its plan if that is better. Raises RejectedPlan."""
        tally = self.tallies[answer.member]
        tally.seconds += answer.seconds
        tally.steps += answer.steps
        self.failure = self.failure or answer.failure
        if answer.plan is not None and answer.plan.score < self.best.plan.score:
            try:
                self._improve(seat, tally, answer.plan, seconds)
            except RejectedPlan:
                self.trusted = False
                raise
            except Exception:  # a user's constraint, called by the checker
                self.trusted, self.failure = False, traceback.format_exc()
        if answer.exhausted:
            self.exhausted[answer.member].add(answer.part)

    def vacate(self, seat: int) -> None:
        """Another worker takes the seat."""
        self.told[seat] = None
        self.rota.vacate(seat)

    def _improve(self, seat: int, tally: Tally, plan: Plan, seconds: float) -> None:
        before, self.best = self.best, Incumbent(self.instance, self.model.cost_scale, plan)
        tally.improvements += 1
        if len(before.unserved) == len(self.best.unserved):
            tally.gain += before.cost - self.best.cost
        self.rota.resting.clear()
        self._log(seconds, tally.strategy, seat)

    def _log(self, seconds: float, strategy: Strategy, seat: int) -> None:
        best = self.best
        self.history.append(Improvement(seconds, best.cost, len(best.unserved), strategy, seat))
