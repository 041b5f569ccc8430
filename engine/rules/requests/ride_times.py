"""A shipment's longest ride. A truck may wait before a pickup, so that it need not wait after it.

Waiting so never moves a route's earliest end or its latest departure, and so leaves the other
rules about time as they are.
"""

from collections.abc import Iterable
from typing import Self

import numpy as np

from engine.model.constants import NOWHERE, UNBOUNDED
from engine.model.model import Model, Units, by_visit
from engine.model.scaling import scaled_down, widened
from engine.model.travel import drive
from engine.numba_support.jit import kernel
from engine.numba_support.structs import Int32s, Int64s
from engine.problem.instance import Instance
from engine.routes.slots import RouteSlots, copy_whole
from engine.rules.framework.hurdles import Hurdle, Miss, Trial
from engine.rules.framework.outset import Legs, Outset
from engine.rules.framework.rule import Site, WalkedRule
from engine.rules.framework.ways import Values, at_most
from engine.rules.requests.shipments import transit
from engine.rules.timing.release_times import scaled_releases

_BY_STOP = ("whole", "busy", "waited")


def _limits(instance: Instance) -> Values:
    """By node, at the deliveries."""
    limits = np.full(instance.nodes, np.inf)
    for each in instance.shipments:
        limits[each.delivery] = each.max_ride_time
    return limits


class RidesTooLong(Hurdle):
    reason, ways = "ride_time", ("clock",)

    def trials(self, outset: Outset, legs: Legs) -> Iterable[Trial]:
        instance = self.instance
        if not (limited := [each for each in instance.shipments if each.max_ride_time < np.inf]):
            return
        pickups, deliveries = np.array([each[:2] for each in limited]).T
        last_leave = instance.window_closes[pickups] + instance.service_times[pickups]
        begins = np.maximum(instance.window_opens, legs.arrival)[deliveries]
        ride, limit, clock = np.zeros((3, instance.nodes))
        with np.errstate(invalid="ignore"):  # a closed road and no deadline; fmax skips it
            least = np.fmax(transit(outset, legs, pickups, deliveries)[0], begins - last_leave)
        for nodes in (pickups, deliveries):
            ride[nodes], limit[nodes] = least, [each.max_ride_time for each in limited]
            clock[nodes] = np.where(begins < np.inf, begins, 0)  # a difference carries its dust
        yield Trial(at_most(ride + clock, limit + clock), ride, limit)

    def sentence(self, miss: Miss) -> str:
        need, limit = self.wording.durations(miss.need, miss.limit)
        return f"{miss.nearest}its ride takes at least {need}; the limit is {limit}"


class RideTimes(WalkedRule):
    hurdles, judges_beginnings = (RidesTooLong,), True
    pickup: Int32s  # by visit; NOWHERE unless it is the delivery of a ride with a limit
    limit: Int64s
    release: Int64s
    start: Int32s  # by kind, before its first stops
    departure: Int64s
    # By stop. Its service starts after so much driving and serving, and so much else.
    whole: Int32s
    busy: Int64s
    waited: Int64s
    place: Int32s  # by visit: among the stops

    @classmethod
    def times(cls, instance: Instance) -> list[float]:
        return [each.max_ride_time for each in instance.shipments if each.max_ride_time < np.inf]

    @classmethod
    def build(cls, site: Site) -> list[Self]:
        instance, kinds = site.instance, site.model.kinds
        if not cls.times(instance):
            return []
        limits = by_visit(instance, _limits(instance), np.inf)
        record = cls(
            pickup=np.where(limits < np.inf, site.pickups, NOWHERE),
            limit=scaled_down(limits, site.model.units.time),
            release=scaled_releases(site),
            start=kinds.start.copy(),
            departure=kinds.earliest_leave.copy(),
            **dict.fromkeys((*_BY_STOP, "place"), ()),
        )
        return [record]

    def relaxed(self, units: Units) -> Self:
        return self.changed(limit=widened(self.limit, units.time_error))

    def for_search(self, model: Model) -> Self:
        return self.changed(**{name: np.zeros(model.most_stops) for name in (*_BY_STOP, "place")})

    def walk(self, routes: RouteSlots, kind: int, stops: Int32s, start: int, end: int) -> int:
        length = copy_whole(routes, kind, stops, start, end, self.whole)
        _drive_early(self, routes, kind, length)
        return 0 if _shorten_rides(self, routes, length, length - (end - start)) else UNBOUNDED


@kernel
def _drive_early(rides: RideTimes, routes: RouteSlots, kind: int, length: int) -> None:
    model, visits, whole = routes.model, routes.model.visits, rides.whole
    last, busy, waited = rides.start[kind], 0, rides.departure[kind]
    for index in range(length):
        visit, ahead = whole[index], index
        while (
            visits.request[last] == NOWHERE
            and ahead < length
            and whole[ahead] < visits.first_reload
        ):
            waited = max(waited, rides.release[whole[ahead]] - busy)
            ahead += 1
        busy += drive(model, kind, last, visit)
        waited = max(waited, visits.opens[visit] - busy)
        rides.busy[index], rides.waited[index], rides.place[visit] = busy, waited, index
        last, busy = visit, busy + visits.service[visit]
    routes.work += length


@kernel
def _shorten_rides(rides: RideTimes, routes: RouteSlots, length: int, locked: int) -> bool:
    """Move waiting to before the pickups. That delays no later delivery, so the last goes first."""
    visits, whole, waited = routes.model.visits, rides.whole, rides.waited
    for index in range(length - 1, -1, -1):
        pickup = rides.pickup[whole[index]]
        if pickup == NOWHERE:
            continue
        place = rides.place[pickup]
        if place >= index or whole[place] != pickup:
            return False
        ride = rides.busy[index] - rides.busy[place] - visits.service[pickup]
        slack = rides.limit[whole[index]] - ride
        if slack < 0 and index >= locked:  # first stops are known to hold, whatever rounding did
            return False
        needed = waited[index] - max(slack, 0)
        while waited[place] < needed:
            waited[place] = needed
            if needed + rides.busy[place] > visits.closes[whole[place]]:
                return False
            place += 1
    return True
