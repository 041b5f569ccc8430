"""A region is a problem: a few neighbouring routes, some spare trucks and some unserved requests.

Its requests keep their numbers, so its model shares the whole problem's arrays. To a search of the
region the other requests are in no route, and they are never open.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain

from engine.model.model import Model
from engine.model.options import requests_among, visits_of
from engine.problem.plan import Plan, Routes, Score


@dataclass(frozen=True)
class Region:
    trucks: tuple[int, ...]  # the first of them drive the routes; the others are spare
    routes: Routes
    open_requests: tuple[int, ...]
    score: Score  # of its routes and open requests, which is the region's own z*

    @property
    def plan(self) -> Plan:
        return Plan(self.routes, self.score)

    def requests(self, whole: Model) -> list[int]:
        return requests_among(whole, chain(*self.routes, self.open_requests))

    def model(self, whole: Model) -> Model:
        ids = self.requests(whole)
        requests = whole.requests.changed(ids=ids, visits=visits_of(whole, ids), excluded=0)
        return whole.changed(requests=requests, fleet=whole.fleet.part([*self.trucks]), base_cost=0)


def merged(plan: Plan, changes: Sequence[tuple[Region, Plan]]) -> Plan:
    """The plan with new routes for some disjoint regions. The other routes keep their trucks."""
    routes, (unserved, cost) = dict(enumerate(plan.routes)), plan.score
    for region, new in changes:
        routes.update(dict.fromkeys(region.trucks, ()))
        routes.update(zip(region.trucks, new.routes, strict=False))
        unserved += new.score.unserved - region.score.unserved
        cost += new.score.cost - region.score.cost
    end = max((truck + 1 for truck, route in routes.items() if route), default=0)
    return Plan(tuple(routes.get(truck, ()) for truck in range(end)), Score(unserved, cost))
