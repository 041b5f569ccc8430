"""A worker: the same on a thread and in a Ray actor."""

import time
import traceback
from collections.abc import Iterator

import numpy as np

from cluster.compiling import kernel_modules
from cluster.messages import Answer, Briefing, Budget, Order
from engine.jit import load_entries
from engine.plan import Plan
from strategies.base import Finding, Search, Slice

# Time is spent in short turns of counted work, each sized by the speed of the one before.
_FIRST_TURN = 100_000
_LONGEST_TURN_SECONDS = 0.05


class Worker:
    def __init__(self, briefing: Briefing, seat: int) -> None:
        self.briefing, self.seat = briefing, seat
        self.searches: dict[int, Search] = {}
        self.incumbent: Plan | None = None

    def run(self, packed: bytes) -> bytes:
        order = Order.unpack(packed)
        try:
            return self._carry_out(order).pack()
        except Exception:
            return Answer(order.member, order.part, failure=traceback.format_exc()).pack()

    def _carry_out(self, order: Order) -> Answer:
        began = time.monotonic()
        self._learn(order.incumbent)
        plan, work, steps = None, 0, 0
        for finding in self._turns(order, began):
            self._learn(finding.plan)
            plan, work, steps = finding.plan or plan, work + finding.work, steps + finding.steps
        seconds, ending = time.monotonic() - began, (finding.finished, finding.exhausted)
        return Answer(order.member, order.part, plan, seconds, work, steps, *ending)

    def _turns(self, order: Order, began: float) -> Iterator[Finding]:
        budget: Budget = order.budget
        search, work = self._search(order.member), budget.work or _FIRST_TURN
        while True:
            start = time.monotonic()
            finding = search.advance(Slice(work, self.incumbent, budget.progress, order.part))
            yield finding
            now = time.monotonic()
            if finding.finished or budget.seconds is None:
                return
            left = began + budget.seconds - now
            if left < 0.05 * budget.seconds:
                return
            speed = finding.work / max(now - start, 1e-6)
            work = 1 + int(speed * min(left, _LONGEST_TURN_SECONDS))

    def _search(self, member: int) -> Search:
        if member not in self.searches:
            briefing = self.briefing
            seed = np.random.default_rng([briefing.seed, self.seat, member]).integers(2**62)
            self.searches[member] = briefing.members[member]._start(briefing.model, int(seed))
        return self.searches[member]

    def _learn(self, plan: Plan | None) -> None:
        if plan is not None and (self.incumbent is None or plan.score < self.incumbent.score):
            self.incumbent = plan


def from_briefing(packed: bytes, seat: int) -> Worker:
    """A worker for another process, ready to search."""
    briefing = Briefing.unpack(packed)
    load_entries(kernel_modules(briefing.members))
    return Worker(briefing, seat)
