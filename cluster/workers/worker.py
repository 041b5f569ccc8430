"""A worker: the same on a thread and in a Ray actor."""

import time
import traceback
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from cluster.protocol.messages import Answer, Briefing, Task
from cluster.workers.compiling import kernel_modules
from engine.decomposition.regions import Region
from engine.numba_support.jit import load_entries
from engine.problem.plan import Plan
from engine.rules.dispatcher import compile_rules
from strategies.framework.search import Search, Slice
from strategies.regional import start_search

# Time is spent in short turns of counted work, each sized by the speed of the one before.
_FIRST_TURN = 100_000
_LONGEST_TURN_SECONDS = 0.05
_TURN_SHARE = 0.7  # of the time left, since a whole team waits for a worker who overshoots
_CLOSE_ENOUGH_SECONDS = 0.001
_COLD = 0.98  # from this progress on, a region goes back at its best


class Worker:
    def __init__(
        self, briefing: Briefing, rank: int, clock: Callable[[], float] = time.monotonic
    ) -> None:
        self.briefing, self.rank, self.clock = briefing, rank, clock
        self.searches: dict[int, Search] = {}
        self.last_in_region: dict[int, Search] = {}
        self.incumbent: Plan | None = None

    def run(self, packed: bytes) -> bytes:
        began, task = self.clock(), Task.unpack(packed)
        try:
            if task.region is None:
                return self._search_whole(task, began).pack()
            return self._search_region(task, task.region, began).pack()
        except Exception:
            return Answer(task.ticket, failure=traceback.format_exc()).pack()

    def _search_whole(self, task: Task, began: float) -> Answer:
        briefing, member = self.briefing, task.member
        if member not in self.searches:
            seed = self._seed(member)
            self.searches[member] = start_search(briefing.members[member], briefing.model, seed)
        self._learn(task.incumbent)
        answer = self._advance(self.searches[member], task, self.incumbent, began)
        self._learn(answer.plan)
        return answer

    def _search_region(self, task: Task, region: Region, began: float) -> Answer:
        strategy, model = self.briefing.members[task.member], region.model(self.briefing.model)
        search = start_search(strategy, model, self._seed(task.member, task.ticket))
        if task.member in self.last_in_region:
            search.learn_from(self.last_in_region[task.member])
        self.last_in_region[task.member] = search
        answer = self._advance(search, task, region.plan, began)
        # Annealing goes on from where it stands, but gives up no client that it has placed.
        last = search.current_plan() if task.budget.progress < _COLD else None
        if last is None or (answer.plan and answer.plan.score.unserved < last.score.unserved):
            return answer
        return replace(answer, plan=last)

    def _advance(self, search: Search, task: Task, bound: Plan | None, began: float) -> Answer:
        """Spend the task's budget."""
        budget, plan, seconds, spent, steps = task.budget, None, 0.0, 0, 0
        work, span = budget.work or _FIRST_TURN, (0.0, 1.0 if budget.work else 0.0)
        news, offered = task.pool, list[Plan]()
        while work:
            start = self.clock()
            finding = search.advance(
                Slice(work, plan or bound, budget.progress, task.part, span, news)
            )
            news = ()
            offered += finding.pool
            now, plan, work = self.clock(), finding.plan or plan, 0
            seconds, spent, steps = (
                seconds + now - start,
                spent + finding.work,
                steps + finding.steps,
            )
            if budget.seconds is not None and not finding.finished:
                left, speed = began + budget.seconds - now, finding.work / max(now - start, 1e-6)
                if left > _CLOSE_ENOUGH_SECONDS:
                    turn = min(_TURN_SHARE * left, _LONGEST_TURN_SECONDS)
                    work = 1 + int(speed * turn)
                    span = (1 - left / budget.seconds, 1 - (left - turn) / budget.seconds)
        ends = finding.finished, finding.exhausted
        return Answer(task.ticket, plan, seconds, spent, steps, *ends, pool=tuple(offered))

    def _seed(self, *purpose: int) -> int:
        return int(np.random.default_rng([self.briefing.seed, self.rank, *purpose]).integers(2**62))

    def _learn(self, plan: Plan | None) -> None:
        if plan is not None and (self.incumbent is None or plan.score < self.incumbent.score):
            self.incumbent = plan


def from_briefing(packed: bytes, rank: int) -> Worker:
    """A worker for another process, ready to search."""
    briefing = Briefing.unpack(packed)
    load_entries(kernel_modules(briefing.members))
    compile_rules(briefing.model)
    return Worker(briefing, rank)
