"""Any strategy as an improving one: it solves one small region of the best plan after another."""

import numpy as np

from engine.decomposition.borders import region_around
from engine.decomposition.regions import Region
from engine.model.model import Model
from engine.moves.adoption import adopt_routes
from engine.problem.plan import Plan
from engine.state.bound import record
from strategies.framework.search import Search, Slice
from strategies.framework.strategy import Strategy
from strategies.local_search.improving import ImprovingSearch

_STARTING_WORK = 100_000  # the Python that sets up a search
_TURN_WORK = 1_000  # and that around each of its turns
_WORK_A_REQUEST = 40_000  # more solves each region better, and fewer regions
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
        self.subproblem: _Subproblem | None = None

    def begin(self) -> None:
        self.subproblem = None

    def improve(self, work: int) -> int:
        state, steps = self.state, 0
        while state.work < work:
            subproblem = self.subproblem = self.subproblem or self._next_subproblem()
            if subproblem is None:
                continue
            turn = Slice(
                max(min(work - state.work, subproblem.allowance // _TURNS), 1),
                subproblem.best,
                min(subproblem.spent / subproblem.allowance + 1 / _TURNS, 1),
                subproblem.part,
            )
            finding = subproblem.search.advance(turn)
            subproblem.spent += finding.work + _TURN_WORK
            state.work += finding.work + _TURN_WORK
            steps += finding.steps
            if finding.plan is not None:
                subproblem.best = finding.plan
                self._adopt(subproblem.region, finding.plan)
            subproblem.part += finding.finished
            if subproblem.part == subproblem.parts or subproblem.spent >= subproblem.allowance:
                self.subproblem = None
        return steps

    def _next_subproblem(self) -> "_Subproblem | None":
        state, random = self.state, self.random
        state.work += _STARTING_WORK
        centre = int(random.choice(state.model.requests.ids))
        region = region_around(state, centre, self.strategy.region or 1, random)
        if not region.trucks:
            return None
        return _Subproblem(self.strategy, region, state.model, int(random.integers(2**62)))

    def _adopt(self, region: Region, plan: Plan) -> None:
        adopt_routes(self.state, region.trucks, plan.routes)
        record(self.state)


class _Subproblem:
    """A search of one region."""

    def __init__(self, strategy: Strategy, region: Region, whole: Model, seed: int) -> None:
        model = region.model(whole)
        self.region, self.best, self.search = region, region.plan, strategy._start(model, seed)
        self.part, self.parts = 0, strategy._parts(model) or 1
        self.spent, self.allowance = 0, _WORK_A_REQUEST * len(model.requests.ids)
