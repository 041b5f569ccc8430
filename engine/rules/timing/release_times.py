"""Release times: a trip leaves its depot once the goods of all its clients are there.

That can delay a route's end, so this rule also limits and prices the duration.
"""

from collections.abc import Iterable
from typing import NamedTuple, Self

import numpy as np

from engine.model.constants import UNBOUNDED
from engine.model.model import Model, Units, by_visit
from engine.model.scaling import scaled_up, widened
from engine.numba_support.jit import Each, expression
from engine.numba_support.structs import Floats, Int64s
from engine.problem.instance import Instance
from engine.rules.framework.hurdles import Hurdle, Miss, Trial
from engine.rules.framework.outset import Legs, Outset
from engine.rules.framework.rule import Site
from engine.rules.framework.segments import Arc, JoinableRule, either
from engine.rules.framework.ways import at_most
from engine.rules.timing.duration import duration_fields, duration_of, end_stretches

_LONG_AGO = -UNBOUNDED // 2


class Timing(NamedTuple):
    busy: Each  # these three as in a `Stretch`
    latest_start: Each
    earliest_end: Each
    overdue: Each  # above 0 if a window is missed
    release: Each  # of the clients before its first depot
    since_depot: Each  # how long it is busy after its last one; far below 0 if it has none
    leave_by: Each  # that depot


def scaled_releases(site: Site) -> Int64s:
    """By visit."""
    instance, times = site.instance, site.instance.release_times
    times = by_visit(instance, np.zeros(instance.nodes) if times is None else times)
    return np.where(times > 0, scaled_up(times, site.model.units.time), _LONG_AGO)


class ReleasedTooLate(Hurdle):
    reason, survivors, ways = "release_time", "can wait for its goods", ("work",)

    def trials(self, outset: Outset, legs: Legs) -> Iterable[Trial]:
        instance, truck = self.instance, outset.truck
        if (release := instance.release_times) is None:
            return
        may_start_later = truck.trips > 1 and (legs.are_bounds or outset.kind.first_stops)
        is_sure_way = not may_start_later or (
            truck.reload_depots == (truck.start,) and not outset.kind.first_stops
        )
        start_by = np.minimum(instance.window_closes, legs.leave - instance.service_times)
        way = np.where(np.isfinite(legs.work_there), legs.work_there, 0) * is_sure_way
        latest = np.minimum(start_by - way, np.inf if may_start_later else outset.last_departure)
        yield Trial((release == 0) | at_most(release + way, latest + way), release, latest)

    def sentence(self, miss: Miss) -> str:
        released = f"its goods are released at {self.wording.moment(miss.need)}"
        return f"{released}; {miss.nearest}its trip must leave by {self.wording.moment(miss.limit)}"


class ReleaseTimes(JoinableRule):
    Segment, hurdles, judges_beginnings = Timing, (ReleasedTooLate,), True
    release: Int64s  # by visit
    since_depot: Int64s
    limit: Int64s  # by kind, on its duration
    rate: Floats

    @classmethod
    def times(cls, instance: Instance) -> list[float]:
        return [] if instance.release_times is None else instance.release_times.tolist()

    @classmethod
    def build(cls, site: Site) -> list[Self]:
        if site.instance.release_times is None:
            return []
        since_depot = np.where(site.is_depot, 0, _LONG_AGO)
        fields = {"release": scaled_releases(site), "since_depot": since_depot}
        record = cls(site, **fields, **duration_fields(site))
        Timing(*record.starts.T).overdue[:] = 0  # first stops hold, whatever rounding did
        return [record]

    def of_ends(self, site: Site, kind: int) -> tuple[Timing, Timing]:
        start, end = end_stretches(site, kind)
        return (
            Timing(*start, 0, _LONG_AGO, 0, start.latest_start),
            Timing(*end, 0, _LONG_AGO, 0, UNBOUNDED),
        )

    @expression
    def of_visit(self, model: Model, visit: Each) -> Timing:
        service, closes = model.visits.service[visit], model.visits.closes[visit]
        done, release = model.visits.opens[visit] + service, self.release[visit]
        return Timing(service, closes, done, 0, release, self.since_depot[visit], UNBOUNDED)

    @expression
    def join(self, first: Timing, arc: Arc, second: Timing) -> Timing:
        has_depot, starts_anew = first.since_depot >= 0, second.since_depot >= 0
        arrival = np.maximum(first.earliest_end, second.release + first.since_depot) + arc.time
        overdue = np.maximum(arrival - second.latest_start, second.release - first.leave_by)
        since_depot = first.since_depot + arc.time
        leave_by = np.minimum(first.leave_by, second.latest_start - since_depot)
        return Timing(
            first.busy + arc.time + second.busy,
            np.minimum(first.latest_start, second.latest_start - arc.time - first.busy),
            np.maximum(arrival + second.busy, second.earliest_end),
            np.maximum(np.maximum(first.overdue, second.overdue), overdue),
            either(has_depot, first.release, np.maximum(first.release, second.release)),
            either(starts_anew, second.since_depot, since_depot + second.busy),
            either(starts_anew, second.leave_by, leave_by),
        )

    @expression
    def holds(self, kind: Each, route: Timing) -> Each:
        return (route.overdue <= 0) & (duration_of(route) <= self.limit[kind])

    @expression
    def price(self, kind: Each, route: Timing) -> Each:
        return np.int64(self.rate[kind] * duration_of(route) + 0.5)

    def relaxed(self, units: Units) -> Self:
        starts, ends = self.starts.copy(), self.ends.copy()
        start, end = Timing(*starts.T), Timing(*ends.T)
        for deadline in (start.latest_start, start.leave_by, end.latest_start):
            deadline[:] = widened(deadline, units.time_error)
        return self.changed(limit=widened(self.limit, units.time_error), starts=starts, ends=ends)
