"""The longest distance that a truck may drive."""

from collections.abc import Iterable
from typing import Self

import numpy as np

from engine.model.model import Model, Units
from engine.model.scaling import scaled_down, widened
from engine.numba_support.jit import Each, expression
from engine.rules.framework.hurdles import Hurdle, Miss, Trial
from engine.rules.framework.outset import Legs, Outset
from engine.rules.framework.rule import Site
from engine.rules.framework.segments import Arc
from engine.rules.framework.totals import LimitedSum, Sum
from engine.rules.framework.ways import at_most


class TooFar(Hurdle):
    reason, survivors, ways = "route_limit", "may drive that far", ("distance",)

    def trials(self, outset: Outset, legs: Legs) -> Iterable[Trial]:
        if (limit := outset.truck.max_distance) < np.inf:
            distance = legs.distance_there + legs.distance_back
            yield Trial(at_most(distance, limit), distance, limit)

    def sentence(self, miss: Miss) -> str:
        need, limit = self.wording.distances(miss.need, miss.limit)
        return miss.past_limit(f"covers a distance of at least {need}", limit)


class LongestDistance(LimitedSum):
    hurdles = (TooFar,)

    @classmethod
    def build(cls, site: Site) -> list[Self]:
        limits = [each.max_distance for each in site.trucks]
        if min(limits) == np.inf:
            return []
        return [cls(site, limit=scaled_down(limits, site.model.units.distance))]

    @expression
    def of_visit(self, model: Model, visit: Each) -> Sum:
        return Sum(0)

    @expression
    def join(self, first: Sum, arc: Arc, second: Sum) -> Sum:
        return Sum(first.total + arc.distance + second.total)

    def relaxed(self, units: Units) -> Self:
        return self.changed(limit=widened(self.limit, units.distance_error))
