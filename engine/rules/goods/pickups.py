"""Returns: a client hands over goods that ride to the route's end (simultaneous pickup).

A truck sets out with all its deliveries, and its load must fit after every stop. A shipment counts
as a pickup that its delivery takes back. Each load dimension in which something is picked up has a
record of its own. Where trucks reload, `reloads` does this for each trip.
"""

from collections.abc import Iterable
from typing import NamedTuple, Self

import numpy as np

from engine.model.model import Model, Units
from engine.model.scaling import widened
from engine.numba_support.jit import Each, expression
from engine.numba_support.structs import Int64s
from engine.problem.instance import Instance
from engine.rules.framework.hurdles import Miss, Trial
from engine.rules.framework.outset import Legs, Outset
from engine.rules.framework.rule import CountedTrucks, Site, by_trips
from engine.rules.framework.segments import Arc, JoinableRule
from engine.rules.framework.ways import at_most
from engine.rules.goods.cargo import cargo_fields, goods_moved
from engine.rules.goods.load import NoRoom


class Cargo(NamedTuple):
    delivered: Each
    picked_up: Each
    peak: Each  # the most of these goods that is on board at once


class NoRoomForPickup(NoRoom):
    def trials(self, outset: Outset, legs: Legs) -> Iterable[Trial]:
        if (pickups := self.instance.pickups) is not None:
            aboard = pickups[outset.same_trip].sum(axis=0)
            for dimension, capacity in enumerate(outset.truck.capacity):
                pickup, load = pickups[:, dimension], aboard[dimension]
                yield Trial(at_most(pickup + load, capacity), pickup, capacity - load, dimension)

    def needs(self, miss: Miss) -> str:
        return f"hands over {miss.need:.12g}{self.in_dimension(miss)}"


class NoRoomBesidePickups(NoRoom):
    """Its delivery is on board while the locked first stops hand over theirs."""

    def trials(self, outset: Outset, legs: Legs) -> Iterable[Trial]:
        demands, stops = self.instance.demands, outset.same_trip
        if self.instance.pickups is not None and stops:
            changes = np.cumsum(self.instance.pickups[stops] - demands[stops], axis=0)
            peak = demands[stops].sum(axis=0) + changes.max(axis=0)
            for dimension, capacity in enumerate(outset.truck.capacity):
                demand, load = demands[:, dimension], peak[dimension]
                yield Trial(at_most(demand + load, capacity), demand, capacity - load, dimension)


class Pickups(JoinableRule):
    Segment, hurdles = Cargo, (NoRoomForPickup, NoRoomBesidePickups)
    judges_beginnings = directs = True
    delivery: Int64s  # by visit
    pickup: Int64s
    capacity: Int64s  # by kind
    error: int

    @classmethod
    def build(cls, site: Site) -> list[Self]:
        instance, records = site.instance, []
        if instance.reloads or (instance.pickups is None and not instance.shipments):
            return []
        for dimension in np.flatnonzero(goods_moved(instance)[1:, site.carried].any(axis=(0, 1))):
            fields = cargo_fields(site, int(dimension))
            fields["pickup"] += fields.pop("shipped")
            records.append(cls(site, **fields))
            # Without its delivery, a shipment that is aboard would stay there.
            records[-1].survives_removal = not instance.aboard
        return records

    @classmethod
    def overwhelms(cls, instance: Instance, clients: list[int], trucks: CountedTrucks) -> bool:
        if instance.pickups is None:
            return False
        room = sum(np.array(truck.capacity) * count for truck, count in by_trips(trucks, clients))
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
