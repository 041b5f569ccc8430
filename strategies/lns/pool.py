"""A pool of good and different plans, and the exchange of whole routes between two of them.

The exchange is SREX (Nagata and Kobayashi 2010), with the routes chosen by their place.
"""

from itertools import chain, pairwise

import numpy as np

from engine.model.model import Model
from engine.model.travel import distance
from engine.problem.plan import Plan
from strategies.construction.mending import mended_plan
from strategies.lns import tuning

_DEPOT = -1


class Pool:
    def __init__(self) -> None:
        self.members: list[tuple[Plan, set[frozenset[int]]]] = []  # with their edges; best first

    @property
    def plans(self) -> list[Plan]:
        return [plan for plan, _ in self.members]

    def admit(self, plan: Plan, size: int) -> None:
        """It must beat every member that is near it, and replaces them; or else the worst."""
        edges = {frozenset(e) for route in plan.routes for e in pairwise((_DEPOT, *route, _DEPOT))}
        most_shared = (1 - tuning.NEAR_PLANS) * len(edges)
        others = [each for each in self.members if len(edges & each[1]) < most_shared]
        if all(each in others or plan.score < each[0].score for each in self.members):
            self.members = sorted([*others, (plan, edges)], key=lambda each: each[0].score)[:size]


def exchange_routes(model: Model, host: Plan, donor: Plan, random: np.random.Generator) -> Plan:
    """The donor's routes around a random request replace those of the host that are most alike.

    The model's trucks must be of one kind.
    """
    centre = random.choice(model.requests.ids)
    offered = sorted(
        filter(None, donor.routes),
        key=lambda route: distance(model, centre, np.array(route)).mean(),
    )
    given = offered[: max(int(len(offered) * random.uniform(*tuning.EXCHANGED_ROUTES)), 1)]
    taken = set(chain(*given))
    by_overlap = sorted(
        filter(None, host.routes), key=lambda route: -len(taken.intersection(route)) / len(route)
    )
    kept = [[stop for stop in route if stop not in taken] for route in by_overlap[len(given) :]]
    return mended_plan(model, dict(enumerate([*given, *kept])))
