"""The other solvers, and what keeps each from an instance. None of them is imported here."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from engine.problem.instance import Instance

# Every peer is given full matrices, and a process on each core holds several copies of them.
MOST_NODES = 8000

Routes = dict[int, list[int]]  # the nodes of each vehicle's route, by the vehicle's number


@dataclass(frozen=True)
class Peer:
    title: str
    distribution: str
    model: str  # the module with its `solve`
    lacks: Callable[[Instance], str | None]
    has_threads: bool = False
    is_one_way: bool = False  # our model of it only delivers, on one trip, to every client

    def obstacle(self, instance: Instance) -> str | None:
        """Why it is not run on this instance."""
        if lack := self.lacks(instance):
            return f"cannot express {lack}"
        if _has_unmodelled_rules(instance) or (self.is_one_way and _goes_both_ways(instance)):
            return "not modelled"
        return "matrix too large" if instance.nodes > MOST_NODES else None


def _goes_both_ways(instance: Instance) -> bool:
    collects = bool(instance.shipments) or instance.pickups is not None
    return collects or _beyond_one_trip_to_all(instance) is not None


def _beyond_one_trip_to_all(instance: Instance) -> str | None:
    if any(each.reload_depots for each in instance.fleet.types):
        return "reloads"
    if instance.release_times is not None:
        return "release times"
    return "alternatives" if instance.alternatives else None


def _has_unmodelled_rules(instance: Instance) -> bool:
    """Rules that no public set has. A peer may well know them, but our models leave them out."""
    if instance.skills or instance.locks or instance.first_stops or instance.constraints:
        return True
    if instance.stop_time or len({bool(each.bins) for each in instance.fleet.types}) > 1:
        return True
    if any(each.max_ride_time < math.inf for each in instance.shipments):
        return True
    return any(
        each.end is None
        or each.reload_time
        or (each.time_cost, each.speed, each.max_distance, each.max_stops) != (0, 1, math.inf, None)
        or any(bin.goods is not None or bin != each.bins[0] for bin in each.bins)
        or (each.max_working_time < math.inf and instance.window_opens.any())
        for each in instance.fleet.types
    )


def _pyvrp_lacks(instance: Instance) -> str | None:
    return "bins" if any(each.bins for each in instance.fleet.types) else None


def _vroom_lacks(instance: Instance) -> str | None:
    """Its priorities rank above all cost, and its `max_travel_time` counts only driving."""
    trucks = instance.fleet.types
    if any(each.bins for each in trucks):
        return "bins"
    if (instance.is_required != instance.is_client).any():
        return "prizes"
    if instance.deliveries_first:
        return "deliveries first"
    if lack := _beyond_one_trip_to_all(instance):
        return lack
    if instance.window_opens.any() and any(each.max_duration < math.inf for each in trucks):
        return "route durations"
    roads = (each for each in (instance.costs, instance.travel_times) if each is not None)
    return "closed roads" if any(np.isinf(each).any() for each in roads) else None


PEERS = {
    "pyvrp": Peer("PyVRP", "pyvrp", "benchmarks.pyvrp_model", _pyvrp_lacks),
    "ortools": Peer(
        "OR-Tools", "ortools", "benchmarks.ortools_model", lambda _: None, is_one_way=True
    ),
    "vroom": Peer("VROOM", "pyvroom", "benchmarks.vroom_model", _vroom_lacks, has_threads=True),
}
