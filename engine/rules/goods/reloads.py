"""Reloads: a truck calls at a depot, leaves its returns there, and loads for another trip.

Shipments stay on board. Each load dimension has a record of its own. No trip is empty, since that
would only be a detour. Which depots a truck may use is part of its domain.
"""

from typing import NamedTuple, Self

import numpy as np

from engine.model.model import Model
from engine.numba_support.jit import Each, expression
from engine.numba_support.structs import Int64s
from engine.rules.framework.rule import Site
from engine.rules.framework.segments import Arc, JoinableRule, either
from engine.rules.goods.cargo import cargo_fields

_EMPTY_TRIP = 2**32  # counts as so many depots, which is more than any truck may call at


class Trips(NamedTuple):
    """Its first and its last trip are those that reach beyond it. Without a depot they are one."""

    depots: Each
    begins_at_depot: Each
    ends_at_depot: Each
    delivered: Each  # on the first trip
    picked_up: Each  # on the last
    shipped: Each  # less what is handed over again
    first_peak: Each
    last_peak: Each
    peak: Each


class Reloads(JoinableRule):
    Segment, judges_beginnings = Trips, True
    is_depot: Int64s  # by visit
    delivery: Int64s
    pickup: Int64s
    shipped: Int64s
    capacity: Int64s  # by kind
    most_depots: Int64s  # with its start and its end
    error: int

    @classmethod
    def build(cls, site: Site) -> list[Self]:
        most = [min(each.trips + 1, _EMPTY_TRIP - 1) for each in site.trucks]
        return [
            cls(site, **cargo_fields(site, dimension), is_depot=site.is_depot, most_depots=most)
            for dimension in range(site.instance.demands.shape[1] if site.instance.reloads else 0)
        ]

    @expression
    def of_visit(self, model: Model, visit: Each) -> Trips:
        depot, delivery, pickup = self.is_depot[visit], self.delivery[visit], self.pickup[visit]
        shipped = self.shipped[visit]
        peak = np.maximum(delivery, pickup + shipped)
        return Trips(depot, depot, depot, delivery, pickup, shipped, peak, peak, peak)

    @expression
    def join(self, first: Trips, arc: Arc, second: Trips) -> Trips:
        first_reloads, second_reloads = first.depots > 0, second.depots > 0
        joint_peak = np.maximum(
            first.last_peak + second.delivered, first.picked_up + first.shipped + second.first_peak
        )
        is_empty = first.ends_at_depot & second.begins_at_depot
        return Trips(
            first.depots + second.depots + _EMPTY_TRIP * is_empty,
            first.begins_at_depot,
            second.ends_at_depot,
            first.delivered + either(first_reloads, 0, second.delivered),
            second.picked_up + either(second_reloads, 0, first.picked_up),
            first.shipped + second.shipped,
            either(first_reloads, first.first_peak, joint_peak),
            either(second_reloads, first.shipped + second.last_peak, joint_peak),
            np.maximum(np.maximum(first.peak, first.shipped + second.peak), joint_peak),
        )

    @expression
    def holds(self, kind: Each, route: Trips) -> Each:
        return (route.peak <= self.capacity[kind]) & (route.depots <= self.most_depots[kind])
