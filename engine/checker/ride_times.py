"""The checker's rule for ride times: a truck waits before a pickup, and not with the goods."""

import math

import numpy as np

from engine.checker.measures import DrivenRoute, Measures
from engine.checker.names import over_limit, shipment_name
from engine.checker.numbers import dust, with_dust
from engine.checker.shipments import Ride


def keep_ride_times(
    measures: Measures, route: DrivenRoute, rides: list[Ride], departure: float, tolerance: float
) -> tuple[list[float] | None, list[str]]:
    """By leg, the earliest starts of service that keep the ride times, and the faults.

    The starts are None when no ride has a limit. To postpone a pickup never moves its own
    delivery or a later one, so one pass from the last delivery to the first settles them all.
    """
    limited = [
        (delivery, pickup, shipment)
        for shipment, pickup, delivery in rides
        if shipment.max_ride_time < math.inf
        if pickup is not None and delivery is not None and pickup < delivery
    ]
    if not limited:
        return None, []
    instance = measures.instance
    times, _, closes, stays = (np.array(each[route.legs]) for each in measures.timing)
    worked = np.cumsum(times / route.truck.speed + np.append(0.0, stays[:-1]))
    # Less the work before it, a start is the departure plus all the waiting so far.
    waited = np.array([start for _, start in measures.drive(route, departure)]) - worked
    # A stop that is late anyway has its own fault.
    most_waited = np.maximum(closes + tolerance - worked, waited)
    faults = []
    for delivery, pickup, shipment in sorted(limited, reverse=True):
        limit, aboard = shipment.max_ride_time, slice(pickup, delivery)
        direct = worked[delivery] - worked[pickup] - instance.service_times[shipment.pickup]
        before_pickup = min(most_waited[aboard].min(), waited[delivery])
        shortest = float(direct + waited[delivery] - before_pickup)
        if shortest > with_dust(limit) + dust(worked[delivery] + waited[delivery]) + tolerance:
            does = f"carries {shipment_name(instance, shipment)} for at least"
            faults.append(over_limit(does, instance.wording.durations, shortest, limit))
        else:
            needed = waited[delivery] - (limit + tolerance - direct)
            waited[aboard] = np.maximum(waited[aboard], min(needed, before_pickup))
    return (waited + worked).tolist(), faults[::-1]
