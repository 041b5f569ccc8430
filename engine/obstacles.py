"""Why a client is not served."""

from contextlib import suppress
from dataclasses import dataclass
from typing import Literal

import numpy as np

from engine.instance import Instance
from engine.model import EMPTY_TRUCKS_TRIED
from engine.reach import Reach, open_travel_time


@dataclass(frozen=True)
class Obstacle:
    reason: Literal["capacity", "time_window", "unreachable", "constraint", "fleet"]
    message: str


def explain(instance: Instance, reach: Reach, client: int) -> Obstacle:
    """The reason that a plan leaves a client out. It is proven unless `reach.possible`."""
    if not reach.fits_bin[client]:
        holder = "a truck" if instance.compartments == 1 else "the largest bin"
        needs, holds = instance.demands[client], instance.compartment_capacity
        return Obstacle("capacity", f"needs {needs:.12g}; {holder} holds {holds:.12g}")
    if client in reach.barred_by:
        return Obstacle("constraint", f"{reach.barred_by[client]} allows no route with it")
    if not reach.possible[client]:
        return _out_of_reach(instance, reach, client)
    if reach.alone[client]:
        vehicles = range(1, min(instance.vehicles or EMPTY_TRUCKS_TRIED, EMPTY_TRUCKS_TRIED) + 1)
        for constraint in instance.constraints:
            with suppress(Exception):  # an error in a constraint must not cost the plan
                if not any(constraint([client], vehicle) for vehicle in vehicles):
                    message = f"{constraint.name} bars it alone, and no other route was found"
                    return Obstacle("constraint", message)
        return Obstacle("fleet", "a truck could serve it, but none was found with room and time")
    depot = instance.depot
    round_trip = open_travel_time(instance, depot, client) + open_travel_time(
        instance, client, depot
    )
    advice = "no route by way of other clients was found"
    if np.isinf(round_trip):
        return Obstacle("unreachable", f"the direct road is closed, and {advice}")
    return Obstacle("time_window", f"the direct road is too slow, and {advice}")


def is_infeasible(instance: Instance, reach: Reach) -> bool:
    """True only with a proof: a client that no route serves, or more goods than the bins hold."""
    if reach.possible.sum() < instance.nodes - 1:
        return True
    if instance.vehicles is None or not 0 < instance.compartment_capacity < np.inf:
        return False
    bin_loads = np.bincount(instance.goods_types, instance.demands) / instance.compartment_capacity
    return bool(np.ceil(bin_loads - 1e-6).sum() > instance.vehicles * instance.compartments)


def _out_of_reach(instance: Instance, reach: Reach, client: int) -> Obstacle:
    arrival, leave = reach.earliest_arrival[client], reach.latest_leave[client]
    if arrival == np.inf:
        return Obstacle("unreachable", "no truck can get there from the depot by open roads")
    if leave == -np.inf:
        return Obstacle("unreachable", "no truck can get back to the depot by open roads")
    closes = instance.window_closes[client]
    if arrival > closes:
        message = f"its window closes at {closes:.12g}; the earliest arrival is {arrival:.12g}"
        return Obstacle("time_window", message)
    done = max(arrival, instance.window_opens[client]) + instance.service_times[client]
    return Obstacle(
        "time_window",
        f"its service ends at {done:.12g} at the earliest, but the truck must leave by "
        f"{leave:.12g} to be back when the depot closes",
    )
