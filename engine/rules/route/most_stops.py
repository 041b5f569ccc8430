"""The most stops that a truck may make. Reloads do not count."""

from collections.abc import Iterable
from typing import Self

import numpy as np

from engine.model.constants import UNBOUNDED
from engine.numba_support.jit import inlined
from engine.numba_support.structs import Int32s, Int64s
from engine.problem.instance import Instance
from engine.routes.slots import RouteSlots
from engine.rules.framework.hurdles import Hurdle, Miss, Trial
from engine.rules.framework.outset import Legs, Outset
from engine.rules.framework.rule import AssignmentRule, CountedTrucks, Site


class NoStopLeft(Hurdle):
    reason, survivors = "route_limit", "may make another stop"

    def trials(self, outset: Outset, legs: Legs) -> Iterable[Trial]:
        if (limit := outset.truck.max_stops) is not None:
            stops = len(outset.kind.first_stops) + legs.stops
            yield Trial(stops <= limit, stops, limit)

    def sentence(self, miss: Miss) -> str:
        return miss.past_limit(f"makes {miss.need:.12g} or more stops", f"{miss.limit:.12g}")


class MostStops(AssignmentRule):
    hurdles = (NoStopLeft,)
    limit: Int64s  # by kind, beside its first stops

    @classmethod
    def build(cls, site: Site) -> list[Self]:
        if all(each.max_stops is None for each in site.trucks):
            return []
        limits = [(kind.type.max_stops or UNBOUNDED) - len(kind.first_stops) for kind in site.kinds]
        return [cls(limit=limits)]

    @classmethod
    def overwhelms(cls, instance: Instance, clients: list[int], trucks: CountedTrucks) -> bool:
        return len(clients) > sum((truck.max_stops or np.inf) * count for truck, count in trucks)

    def overload_with(self, routes: RouteSlots, request: int, route: int) -> int:
        start, limit = routes.first_slot[route] + 1, self.limit[routes.kind[route]]
        return _overload(routes, routes.stops, start, start + routes.size[route], limit - 1)

    def overload_of(self, routes: RouteSlots, kind: int, stops: Int32s, count: int) -> int:
        return _overload(routes, stops, 0, count, self.limit[kind])


@inlined
def _overload(routes: RouteSlots, stops: Int32s, start: int, end: int, limit: int) -> int:
    visits, count = routes.model.visits, end - start
    for index in range(start, end if count > limit and not visits.are_requests else start):
        count -= stops[index] >= visits.first_reload
    return 0 if count <= limit else UNBOUNDED
