"""What a truck has on board, and on which legs. Leg k of a route leads to its stop k."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.checker.measures import DrivenRoute
from engine.checker.shipments import Ride
from engine.problem.instance import Instance


class Item(NamedTuple):
    """A demand, a return or a shipment."""

    amount: tuple[float, ...]  # by load dimension
    goods: int
    first_leg: int
    last_leg: int
    places: tuple[int, ...]  # of the stops that it belongs to
    is_return: bool = False


def items_of(instance: Instance, route: DrivenRoute, rides: list[Ride]) -> list[Item]:
    stops = list(route.stops)
    goods, demands = instance.goods_types[stops].tolist(), instance.demands[stops].tolist()
    returns = None if instance.pickups is None else instance.pickups[stops].tolist()
    items = []
    for trip in route.trips:
        for at in trip:
            if any(demands[at]):
                items.append(Item(tuple(demands[at]), goods[at], trip.start, at, (at,)))
            if returns and any(returns[at]):
                items.append(Item(tuple(returns[at]), goods[at], at + 1, trip.stop, (at,), True))
    for shipment, pickup, delivery in rides:
        if pickup is not None:
            # What is not delivered stays on board.
            last = len(stops) if delivery is None or delivery < pickup else delivery
            items.append(Item(shipment.amount, goods[pickup], pickup + 1, last, (pickup, last)))
    return items


def loads_by_leg(route: DrivenRoute, items: list[Item]) -> NDArray[np.float64]:
    """Legs × dimensions. An open route too has a leg after its last stop."""
    loads = np.zeros((len(route.stops) + 1, len(route.truck.capacity)))
    # Nothing is subtracted, so an empty truck holds no float dust.
    for item in items:
        loads[item.first_leg : item.last_leg + 1] += item.amount
    return loads
