"""Simultaneous pickup: a client hands over goods that ride to the route's end.

A truck sets out with all its deliveries, and its load must fit after every stop. Each load
dimension in which something is picked up has a record of its own.
"""

from collections.abc import Iterable
from typing import NamedTuple, Self

import numpy as np

from engine.model.model import Model, Units, by_visit
from engine.model.scaling import scale_loads, widened
from engine.numba_support.jit import Each, expression
from engine.numba_support.structs import Int64s
from engine.problem.instance import Instance
from engine.rules.framework.hurdles import Miss, Trial
from engine.rules.framework.outset import Legs, Outset
from engine.rules.framework.rule import CountedTrucks, Site
from engine.rules.framework.segments import Arc, JoinableRule
from engine.rules.framework.ways import at_most
from engine.rules.goods.load import NoRoom


class Cargo(NamedTuple):
    delivered: Each
    picked_up: Each
    peak: Each  # the most of these goods that is on board at once


class NoRoomForPickup(NoRoom):
    def trials(self, outset: Outset, legs: Legs) -> Iterable[Trial]:
        if (pickups := self.instance.pickups) is not None:
            aboard = pickups[list(outset.kind.first_stops)].sum(axis=0)
            for dimension, capacity in enumerate(outset.truck.capacity):
                pickup, load = pickups[:, dimension], aboard[dimension]
                yield Trial(at_most(pickup + load, capacity), pickup, capacity - load, dimension)

    def needs(self, miss: Miss) -> str:
        return f"hands over {miss.need:.12g}{self.in_dimension(miss)}"


class NoRoomBesidePickups(NoRoom):
    """Its delivery is on board while the locked first stops hand over theirs."""

    def trials(self, outset: Outset, legs: Legs) -> Iterable[Trial]:
        demands, stops = self.instance.demands, list(outset.kind.first_stops)
        if self.instance.pickups is not None and stops:
            changes = np.cumsum(self.instance.pickups[stops] - demands[stops], axis=0)
            peak = demands[stops].sum(axis=0) + changes.max(axis=0)
            for dimension, capacity in enumerate(outset.truck.capacity):
                demand, load = demands[:, dimension], peak[dimension]
                yield Trial(at_most(demand + load, capacity), demand, capacity - load, dimension)


class Pickups(JoinableRule):
    Segment, hurdles = Cargo, (NoRoomForPickup, NoRoomBesidePickups)
    survives_removal = judges_beginnings = True
    delivery: Int64s  # by visit
    pickup: Int64s
    capacity: Int64s  # by kind
    error: int

    @classmethod
    def build(cls, site: Site) -> list[Self]:
        demands, pickups = site.instance.demands, site.instance.pickups
        if pickups is None:
            return []
        records = []
        for dimension in np.flatnonzero(pickups[site.carried].any(axis=0)):
            both = np.array([demands[:, dimension], pickups[:, dimension]]) * site.carried
            rooms = [each.capacity[dimension] for each in site.trucks]
            scaled, capacity, is_exact = scale_loads(both.ravel(), rooms)
            delivery, pickup = map(by_visit, scaled.reshape(both.shape))
            loads = {"delivery": delivery, "pickup": pickup, "capacity": capacity}
            error = 0 if is_exact else len(scaled)
            records.append(cls(site, **loads, error=error, bars_overloading=True))
        return records

    @classmethod
    def overwhelms(cls, instance: Instance, clients: list[int], trucks: CountedTrucks) -> bool:
        if instance.pickups is None:
            return False
        room = sum(np.array(truck.capacity) * count for truck, count in trucks)
        return not at_most(instance.pickups[clients].sum(axis=0), room).all()

    @expression
    def of_visit(self, model: Model, visit: Each) -> Cargo:
        delivery, pickup = self.delivery[visit], self.pickup[visit]
        return Cargo(delivery, pickup, np.maximum(delivery, pickup))

    @expression
    def join(self, first: Cargo, arc: Arc, second: Cargo) -> Cargo:
        return Cargo(
            first.delivered + second.delivered,
            first.picked_up + second.picked_up,
            np.maximum(first.peak + second.delivered, first.picked_up + second.peak),
        )

    @expression
    def holds(self, kind: Each, route: Cargo) -> Each:
        return route.peak <= self.capacity[kind]

    def relaxed(self, units: Units) -> Self:
        return self.changed(capacity=widened(self.capacity, self.error))
