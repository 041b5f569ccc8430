"""A route's duration: its limit and its price.

It runs from the latest departure that does not delay the route's end. Leaving later saves
waiting, until there is none left or a window would be missed.
"""

from collections.abc import Iterable
from typing import Any, NamedTuple, Self

import numpy as np

from engine.model.model import Model, Units
from engine.model.scaling import scaled_down, widened
from engine.numba_support.jit import Each, expression
from engine.numba_support.structs import Floats, Int64s
from engine.problem.instance import Instance
from engine.rules.framework.hurdles import Hurdle, Miss, Trial
from engine.rules.framework.outset import Legs, Outset
from engine.rules.framework.rule import Site
from engine.rules.framework.segments import Arc, JoinableRule
from engine.rules.framework.ways import Values, at_most


class Stretch(NamedTuple):
    busy: Each  # driving and serving, but not waiting
    latest_start: Each
    earliest_end: Each


@expression
def duration_of(stretch: Any) -> Each:
    return np.maximum(stretch.busy, stretch.earliest_end - stretch.latest_start)


def _duration_alone(outset: Outset, legs: Legs) -> Values:
    end = np.maximum(legs.done + legs.work_back, outset.end_opens)
    with np.errstate(invalid="ignore"):  # a closed road and no deadline; fmin and fmax skip it
        latest = np.fmin(outset.last_departure, outset.instance.window_closes - legs.work_there)
        return np.fmax(legs.work, end - latest)


class OutTooLong(Hurdle):
    reason, ways = "route_limit", ("clock", "work")

    def trials(self, outset: Outset, legs: Legs) -> Iterable[Trial]:
        if (limit := outset.truck.max_duration) < np.inf:
            duration = _duration_alone(outset, legs)
            # A difference of two clock readings carries their dust.
            clock = np.where(legs.done < np.inf, legs.done, 0)
            yield Trial(at_most(duration + clock, limit + clock), duration, limit)

    def sentence(self, miss: Miss) -> str:
        need, limit = self.wording.durations(miss.need, miss.limit)
        return miss.past_limit(f"lasts at least {need}", limit)


def duration_fields(site: Site) -> dict[str, Any]:
    limit = scaled_down([each.max_duration for each in site.trucks], site.model.units.time)
    rate = site.model.kinds.time_rate
    return {"limit": limit, "rate": rate, "prices": rate.any()}


def end_stretches(site: Site, kind: int) -> tuple[Stretch, Stretch]:
    kinds, visits = site.model.kinds, site.model.visits
    start = Stretch(0, visits.closes[kinds.start[kind]], kinds.earliest_leave[kind])
    return start, Stretch(0, kinds.latest_end[kind], visits.opens[kinds.end[kind]])


class Duration(JoinableRule):
    Segment, hurdles, judges_beginnings = Stretch, (OutTooLong,), True
    limit: Int64s  # by kind
    rate: Floats

    @classmethod
    def times(cls, instance: Instance) -> list[float]:
        types = instance.fleet.types
        return [each.max_duration for each in types if each.time_cost or each.max_duration < np.inf]

    @classmethod
    def build(cls, site: Site) -> list[Self]:
        """Where trips wait for their goods, `release_times` takes this rule's place."""
        is_used = cls.times(site.instance) and site.instance.release_times is None
        return [cls(site, **duration_fields(site))] if is_used else []

    def of_ends(self, site: Site, kind: int) -> tuple[Stretch, Stretch]:
        return end_stretches(site, kind)

    @expression
    def of_visit(self, model: Model, visit: Each) -> Stretch:
        service = model.visits.service[visit]
        return Stretch(service, model.visits.closes[visit], model.visits.opens[visit] + service)

    @expression
    def join(self, first: Stretch, arc: Arc, second: Stretch) -> Stretch:
        return Stretch(
            first.busy + arc.time + second.busy,
            np.minimum(first.latest_start, second.latest_start - arc.time - first.busy),
            np.maximum(first.earliest_end + arc.time + second.busy, second.earliest_end),
        )

    @expression
    def holds(self, kind: Each, route: Stretch) -> Each:
        return duration_of(route) <= self.limit[kind]

    @expression
    def price(self, kind: Each, route: Stretch) -> Each:
        return np.int64(self.rate[kind] * duration_of(route) + 0.5)

    def relaxed(self, units: Units) -> Self:
        starts, ends = self.starts.copy(), self.ends.copy()
        for latest_start in (Stretch(*starts.T).latest_start, Stretch(*ends.T).latest_start):
            latest_start[:] = widened(latest_start, units.time_error)
        return self.changed(limit=widened(self.limit, units.time_error), starts=starts, ends=ends)

    @classmethod
    def price_alone(cls, outset: Outset, legs: Legs) -> Values | float:
        if not outset.truck.time_cost:
            return 0.0
        idle = 0.0
        if outset.kind.first_stops:
            back = legs.work_back[outset.place]
            end = max(outset.clock + back, outset.end_opens)
            idle = max(outset.work + back, end - outset.last_departure)
        return outset.truck.time_cost * (_duration_alone(outset, legs) - idle)
