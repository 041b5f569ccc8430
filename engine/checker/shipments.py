"""The checker's rule for shipments: both ends on one route, the pickup first."""

from collections.abc import Iterator
from typing import NamedTuple
from weakref import WeakKeyDictionary

from engine.checker.measures import Route
from engine.checker.names import shipment_name
from engine.problem.instance import Instance
from engine.problem.shipment import Shipment


class Ride(NamedTuple):
    """The places of a shipment's ends among a route's stops. None for an end that is not there."""

    shipment: Shipment
    pickup: int | None
    delivery: int | None


_shipments_by_node: WeakKeyDictionary[Instance, dict[int, Shipment]] = WeakKeyDictionary()


def rides_of(instance: Instance, stops: Route) -> list[Ride]:
    if not instance.shipments:
        return []
    by_node = _shipments_by_node.get(instance)
    if by_node is None:
        by_node = {end: each for each in instance.shipments for end in (each.pickup, each.delivery)}
        _shipments_by_node[instance] = by_node
    places = {stop: place for place, stop in enumerate(stops)}
    met = dict.fromkeys(by_node[stop] for stop in stops if stop in by_node)
    return [Ride(each, places.get(each.pickup), places.get(each.delivery)) for each in met]


def pairing_faults(instance: Instance, rides: list[Ride]) -> Iterator[str]:
    for shipment, pickup, delivery in rides:
        if pickup is None:
            yield f"delivers {shipment_name(instance, shipment)} without picking it up"
        elif delivery is None:
            if shipment not in instance.aboard:
                yield f"picks up {shipment_name(instance, shipment)} and does not deliver it"
        elif delivery < pickup:
            yield f"delivers {shipment_name(instance, shipment)} before picking it up"
