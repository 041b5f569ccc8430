"""The longest working time: driving and serving, but not waiting."""

from collections.abc import Iterable
from typing import Self

import numpy as np

from engine.model.model import Model, Units
from engine.model.scaling import scaled_down, widened
from engine.numba_support.jit import Each, expression
from engine.problem.instance import Instance
from engine.rules.framework.hurdles import Hurdle, Miss, Trial
from engine.rules.framework.outset import Legs, Outset
from engine.rules.framework.rule import Site
from engine.rules.framework.segments import Arc
from engine.rules.framework.totals import LimitedSum, Sum
from engine.rules.framework.ways import at_most


class TooMuchWork(Hurdle):
    reason, survivors, ways = "route_limit", "may work that long", ("work",)

    def trials(self, outset: Outset, legs: Legs) -> Iterable[Trial]:
        if (limit := outset.truck.max_working_time) < np.inf:
            yield Trial(at_most(legs.work, limit), legs.work, limit)

    def sentence(self, miss: Miss) -> str:
        need, limit = self.wording.durations(miss.need, miss.limit)
        return miss.past_limit(f"takes at least {need} of driving and service", limit)


class WorkingTime(LimitedSum):
    hurdles = (TooMuchWork,)

    @classmethod
    def times(cls, instance: Instance) -> list[float]:
        limits = (each.max_working_time for each in instance.fleet.types)
        return [limit for limit in limits if limit < np.inf]

    @classmethod
    def build(cls, site: Site) -> list[Self]:
        limit = scaled_down([each.max_working_time for each in site.trucks], site.model.units.time)
        return [cls(site, limit=limit)] if cls.times(site.instance) else []

    @expression
    def of_visit(self, model: Model, visit: Each) -> Sum:
        return Sum(model.visits.service[visit])

    @expression
    def join(self, first: Sum, arc: Arc, second: Sum) -> Sum:
        return Sum(first.total + arc.time + second.total)

    def relaxed(self, units: Units) -> Self:
        return self.changed(limit=widened(self.limit, units.time_error))
