"""Any strategy as an improving one: it solves one small region of the best plan after another."""

import numpy as np

from engine.decomposition.borders import region_around
from engine.decomposition.regions import Region
from engine.model.model import Model
from engine.moves.evaluator import adopt_route
from engine.problem.plan import Plan
from engine.state.bound import record
from strategies.framework.strategy import Search, Slice, Strategy
from strategies.local_search.improving import ImprovingSearch

_STARTING_WORK = 100_000  # the Python that sets up a search
_TURN_WORK = 1_000
_WORK_A_CLIENT = 40_000
_TURNS = 10  # a region's work comes in so many, so that annealing can cool


def start_search(strategy: Strategy, model: Model, seed: int) -> Search:
    if strategy.region:
        return _RegionalSearch(strategy, model, seed)
    return strategy._start(model, seed)


def count_parts(strategy: Strategy, model: Model) -> int | None:
    """Into how many disjoint parts the search falls; None if each worker runs its own."""
    return None if strategy.region else strategy._parts(model)


def shares_plans(strategy: Strategy) -> bool:
    """Whether several workers can run it on one plan, each in a region of its own."""
    return strategy._is_local if strategy.region is None else strategy.region > 0


class _RegionalSearch(ImprovingSearch):
    def __init__(self, strategy: Strategy, model: Model, seed: int) -> None:
        super().__init__(model)
        self.strategy, self.random = strategy, np.random.default_rng(seed)
        self.visit: _Visit | None = None

    def begin(self) -> None:
        self.visit = None

    def improve(self, work: int) -> int:
        state, steps = self.state, 0
        while state.work < work:
            visit = self.visit = self.visit or self._next_visit()
            if visit is None:
                continue
            turn = Slice(
                max(min(work - state.work, visit.allowance // _TURNS), 1),
                visit.best,
                min(visit.spent / visit.allowance + 1 / _TURNS, 1),
                visit.part,
            )
            finding = visit.search.advance(turn)
            visit.spent += finding.work + _TURN_WORK
            state.work += finding.work + _TURN_WORK
            steps += finding.steps
            if finding.plan is not None:
                visit.best = finding.plan
                self._adopt(visit.region, finding.plan)
            visit.part += finding.finished
            if visit.part == visit.parts or visit.spent >= visit.allowance:
                self.visit = None
        return steps

    def _next_visit(self) -> "_Visit | None":
        state, random = self.state, self.random
        state.work += _STARTING_WORK
        centre = int(random.choice(state.model.clients))
        region = region_around(state, centre, self.strategy.region or 1, random)
        if not region.trucks:
            return None
        return _Visit(self.strategy, region, state.model, int(random.integers(2**62)))

    def _adopt(self, region: Region, plan: Plan) -> None:
        for place, truck in enumerate(region.trucks):
            adopt_route(self.state, truck, plan.routes[place] if place < len(plan.routes) else ())
        record(self.state)


class _Visit:
    """A search of one region."""

    def __init__(self, strategy: Strategy, region: Region, whole: Model, seed: int) -> None:
        model = region.model(whole)
        self.region, self.best, self.search = region, region.plan, strategy._start(model, seed)
        self.part, self.parts = 0, strategy._parts(model) or 1
        self.spent, self.allowance = 0, _WORK_A_CLIENT * len(model.clients)
