"""A run that is long for its problem anneals many plans, and recombines them.

However slowly one plan cools, it freezes in one basin. So short coolings from GRASP's restarts
fill a pool, and each later one starts, half cooled, from a child of two members. The pool shrinks
as the run goes on.
"""

from collections.abc import Callable

import numpy as np

from engine.model.model import Model
from engine.problem.plan import Plan
from engine.state.bound import loosen
from strategies.framework.search import Finding, Search, Slice
from strategies.lns import tuning
from strategies.lns.pool import Pool, exchange_routes
from strategies.lns.reheating import enough_work
from strategies.lns.step import LNSSearch
from strategies.local_search.grasp import GRASP


def may_evolve(model: Model) -> bool:
    """A child must find room on any truck, and may need one more than its parents."""
    return model.plain and not model.kinds.vehicle_price and len(model.requests.ids) > 0


def prefers_pool(model: Model, work: float) -> bool:
    """Whether workers with about this work each do better with a pool than in teams."""
    requests = len(model.requests.ids)
    return may_evolve(model) and work >= tuning.POOL_BEATS_TEAMS * requests**2


class _Cooling:
    """One plan's annealing, in turns of counted work."""

    def __init__(self, search: LNSSearch, plan: Plan, cooled: float, work: float) -> None:
        search.begin_alone(plan)
        self.search, self.cooled, self.best = search, cooled, plan
        self.turns = max(tuning.FEWEST_COOLING_SLICES, int(work / tuning.LONGEST_TURN))
        self.turn_work, self.taken = int(work / self.turns), 0

    def take_turn(self) -> Finding:
        self.taken += 1
        passed = min(self.taken / (self.turns - 1), 1)
        progress = self.cooled + (1 - self.cooled) * passed
        if self.taken == self.turns // 2:  # or its best could be a near copy of its start
            loosen(self.search.state)
        finding = self.search.advance(Slice(self.turn_work, progress=progress))
        self.best = finding.plan or self.best
        return finding


class Evolution:
    """Anneals one plan, until the first slices have shown that the run is long."""

    def __init__(self, model: Model, seed: int, start: Callable[[int], LNSSearch]) -> None:
        self.model, self.start, self.random = model, start, np.random.default_rng(seed)
        self.single, self.pool = start(seed), Pool()
        self.cooling: _Cooling | None = None
        self.best: Plan | None = None
        self.work = 0  # in this turn

    def advance(self, turn: Slice) -> Finding:
        for plan in turn.pool:
            self.pool.admit(plan, tuning.POOL_SIZE)
        run_work, requests = self.single.reheating.run_work, len(self.model.requests.ids)
        known = min(filter(None, [turn.incumbent, self.best]), key=lambda p: p.score, default=None)
        if run_work < tuning.LONG_RUN * requests or known is None or self._lacks_requests(known):
            finding = self.single.advance(turn)
            self.best = finding.plan or self.best
            return finding
        size = max(round(tuning.POOL_SIZE * min(1 + tuning.POOL_FILLING - turn.progress, 1)), 2)
        # Another member's plan, once it has had the time to be a cold one.
        if known is not self.best and turn.progress > tuning.POOL_FILLING:
            self.pool.admit(known, size)
        self.best, self.work, steps, members = known, 0, 0, self.pool.plans
        while self.work < turn.work:
            cooling = self.cooling = self.cooling or self._next_cooling(self.best, size, run_work)
            finding = cooling.take_turn()
            self.work, steps = self.work + finding.work, steps + finding.steps
            self.best = min(self.best, cooling.best, key=lambda plan: plan.score)
            if cooling.taken == cooling.turns:
                self.pool.admit(cooling.best, size)
                self.cooling = None
        entered = tuple(plan for plan in self.pool.plans if plan not in members)
        return Finding(None if self.best is known else self.best, self.work, steps, pool=entered)

    def learn_from(self, earlier: Search) -> None:
        assert isinstance(earlier, Evolution)
        self.single.learn_from(earlier.single)

    def current_plan(self) -> Plan | None:
        return self.single.current_plan()

    def _lacks_requests(self, plan: Plan) -> bool:
        return plan.score.unserved > self.model.requests.excluded

    def _next_cooling(self, best: Plan, size: int, run_work: float) -> _Cooling:
        search, plans = self.start(int(self.random.integers(2**62))), self.pool.plans[:size]
        enough = enough_work(len(self.model.requests.ids))
        if len(plans) < size:
            work = min(run_work * tuning.POOL_FILLING / tuning.POOL_SIZE, enough)
            return _Cooling(search, self._restart(work) or best, 0, work)
        host, donor = (plans[index] for index in self.random.choice(size, 2, replace=False))
        child = exchange_routes(self.model, host, donor, self.random)
        child = host if self._lacks_requests(child) else child
        return _Cooling(search, child, tuning.CHILD_COOLED, min(run_work / tuning.CHILDREN, enough))

    def _restart(self, cooling_work: float) -> Plan | None:
        """None unless GRASP soon has a plan that lacks no request."""
        grasp = GRASP()._start(self.model, int(self.random.integers(2**62)))
        work = min(cooling_work * tuning.RESTART_PART, tuning.MOST_RESTART_WORK)
        finding = grasp.advance(Slice(int(work)))
        self.work += finding.work
        return None if finding.plan is None or self._lacks_requests(finding.plan) else finding.plan
