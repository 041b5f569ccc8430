"""Workers who improve one plan together, each in a region of it.

Gains in disjoint regions add up, whereas of whole plans only the best counts. So the workers form
as few teams as the plan has room for. Each team has a working plan, which may be worse than the
incumbent while it anneals.
"""

import math
from collections.abc import Sequence

import numpy as np

from cluster.coordination.verification import CheckedPlan, RejectedPlan, Verifier
from engine.decomposition.borders import divide
from engine.decomposition.regions import Region, merged
from engine.model.model import Model
from engine.problem.plan import Plan, Shape
from strategies.framework.strategy import Strategy
from strategies.lns.annealing import Cooling
from strategies.lns.evolution import prefers_pool
from strategies.regional import shares_plans

# A smaller region has so much border that its worker does more good in another team.
_FEWEST_ROUTES, _FEWEST_CLIENTS = 3, 40
# Under windows, long routes keep the layout that they find early; more searches find a better one.
_LONG_ROUTE, _FEWEST_LONG_ROUTES = 25, 24
_SMALLEST_SHARED_PLAN = 400  # clients


def wants_teams(members: Sequence[Strategy], first: Plan, model: Model, work: float) -> bool:
    """In a long run, annealing workers share a pool instead. `work` is about that of each."""
    sharers = [each for each in members if shares_plans(each)]
    may_pool = first.score.unserved == model.requests.excluded and prefers_pool(model, work)
    return not all(may_pool and each._heat and each.region is None for each in sharers)


def team_size(model: Model, plan: Shape, ranks: int) -> int:
    """How many ranks a team takes at most. With 1, all work on their own."""
    if plan.stops < _SMALLEST_SHARED_PLAN:
        return 1
    are_long = model.has_windows and plan.stops > _LONG_ROUTE * plan.routes
    fewest_routes = _FEWEST_LONG_ROUTES if are_long else _FEWEST_ROUTES
    most = max(min(plan.routes // fewest_routes, plan.stops // _FEWEST_CLIENTS), 1)
    return most if ranks <= most else math.ceil(ranks / math.ceil(ranks / most))


class Team:
    def __init__(
        self, verifier: Verifier, start: CheckedPlan, heat: float | None, seed: Sequence[int]
    ) -> None:
        """`heat` is the factor on its members' temperature; None if they only ever improve."""
        self.verifier, self.model = verifier, verifier.state.model
        self.working, self.cooling = start, Cooling(self.model, heat)
        self.random = np.random.default_rng(seed)
        self.open_regions: list[Region] = []  # of this round

    def draw(self, count: int, best: CheckedPlan, progress: float) -> list[Region]:
        """Begin a round. Answers for the regions of earlier rounds are now too late."""
        if self.cooling.is_behind(
            self.working.plan.score, self.working.shape, best.plan.score, progress
        ):
            self.working = best
        working = self.working
        self.open_regions = divide(
            self.model, working.plan.routes, working.route_costs, count, self.random
        )
        return list(self.open_regions)

    def is_open(self, region: Region) -> bool:
        return any(region is each for each in self.open_regions)

    def merge(self, changes: Sequence[tuple[Region, Plan]]) -> None:
        """Put new routes into open regions: all of them or, raising RejectedPlan, none."""
        if any(len(plan.routes) > len(region.trucks) for region, plan in changes):
            raise RejectedPlan("it has more routes than its region has trucks")
        self.working = self.verifier.verify(merged(self.working.plan, changes))
