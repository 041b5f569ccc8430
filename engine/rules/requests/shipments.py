"""Shipments: one truck picks the goods up and later delivers them.

The two visits are one request. Once locked first stops have picked the goods up, their delivery is
a request by itself, for that truck alone. The rules about goods see to the room that they take.
"""

from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import NDArray

from engine.model.constants import NOWHERE, UNBOUNDED
from engine.model.model import Model
from engine.numba_support.structs import Int32s, Int64s
from engine.problem.instance import Instance
from engine.problem.shipment import Shipment
from engine.routes.slots import RouteSlots
from engine.rules.framework.hurdles import Hurdle, Miss, Trial
from engine.rules.framework.outset import Legs, Outset
from engine.rules.framework.rule import Options, Site, WalkedRule
from engine.rules.framework.ways import Values, at_most, direct_is_fastest, direct_is_shortest
from engine.rules.goods.load import NoRoom

Nodes = NDArray[np.intp]


def waiting_shipments(instance: Instance) -> list[Shipment]:
    """Those that no first stop has picked up."""
    return [each for each in instance.shipments if not instance.is_first_stop[each.pickup]]


def transit(outset: Outset, legs: Legs, pickups: Nodes, deliveries: Nodes) -> tuple[Values, Values]:
    """The time and the distance from each pickup to its delivery, as exact as the legs are."""
    instance = outset.instance
    time, distance = instance.travel_time(pickups, deliveries), instance.cost(pickups, deliveries)
    time = np.where(np.isinf(distance), np.inf, time / outset.truck.speed)
    if legs.are_bounds and not direct_is_fastest(instance):
        time = np.zeros_like(time)
    if legs.are_bounds and not direct_is_shortest(instance):
        distance = np.zeros_like(distance)
    return time + instance.stop_before(pickups, deliveries), distance


class AboardAnother(Hurdle):
    reason, survivors = "fleet", "have it on board"

    def trials(self, outset: Outset, legs: Legs) -> Iterable[Trial]:
        if aboard := self.instance.aboard:
            others = [each.delivery for each in aboard if each.pickup not in outset.work_before]
            yield Trial(~np.isin(np.arange(self.instance.nodes), others))

    def sentence(self, miss: Miss) -> str:
        return "it is on board another vehicle"


class NoRoomForShipment(NoRoom):
    def trials(self, outset: Outset, legs: Legs) -> Iterable[Trial]:
        if self.instance.shipments:
            for dimension, capacity in enumerate(outset.truck.capacity):
                amount = self._amounts[:, dimension]
                yield Trial(at_most(amount, capacity), amount, capacity, dimension)

    @cached_property
    def _amounts(self) -> Values:
        amounts = np.zeros_like(self.instance.demands)
        for each in self.instance.shipments:
            amounts[[each.pickup, each.delivery]] = each.amount
        return amounts


class Shipments(WalkedRule):
    hurdles = (AboardAnother, NoRoomForShipment)
    survives_removal = judges_beginnings = True
    walks: int
    seen_in: Int64s  # by visit: the last walk that came by it

    @classmethod
    def form_requests(cls, instance: Instance, options: Options) -> None:
        for each in waiting_shipments(instance):
            options[each.pickup] = [(each.pickup, each.delivery)]

    @classmethod
    def adjust_legs(cls, outset: Outset, legs: Legs) -> Legs:
        """The way to a delivery leads by its pickup, and the way on from that by the delivery."""
        instance = outset.instance
        if not (shipments := waiting_shipments(instance)):
            return legs
        pickups, deliveries = np.array([each[:2] for each in shipments]).T
        time, distance = transit(outset, legs, pickups, deliveries)
        service, to_pickup = instance.service_times, instance.service_times[deliveries] + time

        def changed(values: Values, nodes: Nodes, others: Values) -> Values:
            values = values.copy()
            values[nodes] = np.maximum(values[nodes], others) if legs.are_bounds else others
            return values

        arrival = changed(legs.arrival, deliveries, legs.done[pickups] + time)
        there = changed(legs.work_there, deliveries, (legs.work_there + service)[pickups] + time)
        back = changed(legs.work_back, pickups, legs.work_back[deliveries] + to_pickup)
        with np.errstate(invalid="ignore"):  # a closed road misses even an infinite deadline
            late = np.where(np.isinf(time), np.inf, to_pickup - legs.leave[deliveries])
        far, farther = legs.distance_there, legs.distance_back
        return replace(
            legs,
            arrival=arrival,
            done=np.maximum(arrival, instance.window_opens) + service,
            leave=-changed(-legs.leave, pickups, late),
            work_there=there,
            work_back=back,
            work=there + service + back,
            distance_there=changed(far, deliveries, far[pickups] + distance),
            distance_back=changed(farther, pickups, farther[deliveries] + distance),
            stops=legs.stops + np.isin(np.arange(instance.nodes), [pickups, deliveries]),
        )

    @classmethod
    def build(cls, site: Site) -> list[Self]:
        has_pairs = (site.model.visits.sequel != NOWHERE).any()
        return [cls(seen_in=[], bars_overloading=True)] if has_pairs else []

    def for_search(self, model: Model) -> Self:
        return self.changed(seen_in=np.zeros(model.visit_count))

    def walk(self, routes: RouteSlots, kind: int, stops: Int32s, start: int, end: int) -> int:
        visits, aboard, is_in_order = routes.model.visits, 0, True
        self.walks += 1
        for index in range(start, end):
            visit = stops[index]
            self.seen_in[visit] = self.walks
            is_in_order &= self.seen_in[visits.lead[visit]] == self.walks
            aboard += int(visits.sequel[visit] != NOWHERE) - int(visits.lead[visit] != visit)
        routes.work += (end - start) // 4
        return 0 if is_in_order and aboard == 0 else UNBOUNDED
