"""An instance in the whole numbers that the peers take.

What does not scale exactly is rounded to the safe side, so that a peer's plan passes the checker.
"""

import math
from itertools import islice

import numpy as np
from numpy.typing import ArrayLike, NDArray

from engine.problem.instance import Instance
from engine.problem.vehicles import TruckType

FINEST_SCALE = 1000
ENDLESS = 2**44  # beyond any real figure, and far from overflowing a sum
# The peers know no objective of fewest vehicles, so a vehicle costs so many of the longest road.
# More would outweigh PyVRP's highest penalty for being a little late.
ROADS_FOR_A_VEHICLE = 30


def least_scale(*figures: ArrayLike) -> int:
    """The least power of ten that makes every figure whole, up to the finest."""
    for scale in (1, 10, 100):
        scaled = (np.multiply(each, scale) for each in figures)
        if all(np.allclose(each, np.round(each), rtol=0, atol=1e-6) for each in scaled):
            return scale
    return FINEST_SCALE


def amounts(instance: Instance) -> list[ArrayLike]:
    returns = 0 if instance.pickups is None else instance.pickups
    return [instance.demands, returns, [each.amount for each in instance.shipments]]


class WholeNumbers:
    def __init__(self, instance: Instance) -> None:
        nodes = np.arange(instance.nodes)
        self.distances = instance.cost(nodes[:, None], nodes)
        self.times = self.distances if instance.travel_times is None else instance.travel_times
        self.scale = least_scale(
            self.distances,
            self.times,
            *amounts(instance),
            instance.service_times,
            instance.window_opens,
            instance.window_closes,
            [each.distance_cost for each in instance.fleet.types],
            [each.fixed_cost for each in instance.fleet.types],
            0 if instance.prizes is None else instance.prizes,
        )

    def price(self, values: ArrayLike) -> NDArray[np.int64]:
        return np.minimum(np.round(np.multiply(values, self.scale)), ENDLESS).astype(np.int64)

    def need(self, values: ArrayLike) -> NDArray[np.int64]:
        """A demand, a duration or an opening time."""
        return np.minimum(np.ceil(np.multiply(values, self.scale) - 1e-6), ENDLESS).astype(np.int64)

    def limit(self, value: float) -> int:
        return int(min(value * self.scale + 1e-6, ENDLESS))

    def window(self, opens: float, closes: float) -> tuple[int, int]:
        return min(int(self.need(opens)), self.limit(closes)), self.limit(closes)


def is_timed(instance: Instance) -> bool:
    """Whether time can rule out a route."""
    return bool(np.isfinite(instance.window_closes).any()) or any(
        min(each.latest_end, each.max_duration, each.max_working_time) < math.inf
        for each in instance.fleet.types
    )


def shift(instance: Instance, truck: TruckType) -> tuple[float, float]:
    """The earliest departure and the latest return."""
    return (
        max(truck.earliest_start, instance.window_opens[truck.start]),
        min(truck.latest_end, math.inf if truck.end is None else instance.window_closes[truck.end]),
    )


def listed_vehicles(instance: Instance) -> dict[int, TruckType]:
    """By number. Idle vehicles slow a peer down, so it gets no more than a plan can need."""
    fleet = instance.fleet
    return {
        number: truck
        for index, truck in enumerate(fleet.types)
        for number in islice(fleet.vehicles_of(index), _most_routes(instance, truck))
    }


def _most_routes(instance: Instance, truck: TruckType) -> int:
    clients = int(instance.is_client.sum())
    collects = instance.shipments or instance.pickups is not None
    if is_timed(instance) or collects or truck.bins or len(truck.capacity) > 1:
        return clients
    # Two trucks that are at most half full could be one.
    return min(clients, 2 * math.ceil(instance.demands.sum() / truck.capacity[0]) + 1)
