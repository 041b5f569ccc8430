"""The checker's rules for one route on one type of truck."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from engine.checker.loads import LoadRules
from engine.checker.measures import DrivenRoute, Measures
from engine.checker.names import node_name, over_limit, time_name
from engine.checker.numbers import dust, with_dust
from engine.checker.ride_times import keep_ride_times
from engine.checker.shipments import pairing_faults, rides_of
from engine.checker.trips import backhaul_faults, reload_faults


@dataclass(slots=True)
class RouteVerdict:
    cost: float
    faults: tuple[str, ...]  # each goes on from "vehicle 3 …"


class RouteRules:
    """Prices measured routes, and words each rule that they break."""

    def __init__(self, measures: Measures) -> None:
        self.measures = measures
        self.instance = measures.instance
        self.loads = LoadRules(measures)
        self.collects = bool(self.instance.shipments) or self.instance.pickups is not None

    def examine(self, route: DrivenRoute, tolerance: float) -> RouteVerdict:
        truck, distance, duration = route.truck, self.measures.distance(route), 0.0
        wording = self.instance.wording
        faults: list[str] = []
        if self.measures.has_closed_roads:
            faults += self._road_faults(route)
        if route.legs.start in self.measures.perhaps_late:
            faults += self._late_faults(route, tolerance)
        if truck.time_cost or truck.max_duration < math.inf:
            departure, end = self.measures.shift(route)
            duration = end - departure
            # A difference of two clock readings carries their dust.
            if duration > with_dust(truck.max_duration) + dust(end / 1000) + tolerance:
                faults.append(
                    over_limit("is out for", wording.durations, duration, truck.max_duration)
                )
        if truck.max_working_time < math.inf:
            times, _, _, stays = self.measures.timing
            worked = math.fsum(times[route.legs]) / truck.speed + math.fsum(stays[route.legs])
            if worked > with_dust(truck.max_working_time) + tolerance:
                faults.append(
                    over_limit(
                        "drives and serves for", wording.durations, worked, truck.max_working_time
                    )
                )
        if truck.max_distance < distance < math.inf and (
            distance > with_dust(truck.max_distance) + tolerance
        ):
            faults.append(
                over_limit("drives a distance of", wording.distances, distance, truck.max_distance)
            )
        if truck.max_stops is not None:
            stops = len(route.stops) - len(route.reloads)
            if stops > truck.max_stops:
                faults.append(f"makes {stops} stops, and its limit is {truck.max_stops}")
        if self.collects or route.reloads:
            faults += self._both_ways_faults(route, tolerance)
        elif truck.bins or route.legs.start in self.measures.perhaps_overloaded:
            faults += self.loads.one_way_faults(route)
        if self.instance.skills or truck.allowed_clients is not None:
            faults += self._access_faults(route)
        return RouteVerdict(route.price(distance, duration), tuple(faults))

    def _road_faults(self, route: DrivenRoute) -> Iterator[str]:
        for leg in np.flatnonzero(self.measures.closed[route.legs]) + route.legs.start:
            origin, end = (
                self._name(self.measures.nodes[leg]),
                self._name(self.measures.nodes[leg + 1]),
            )
            yield f"takes the closed road from {origin} to {end}"

    def _late_faults(self, route: DrivenRoute, tolerance: float) -> Iterator[str]:
        _, _, closes, stays = self.measures.timing
        truck = route.truck
        clock = self.measures.earliest_departure(route)
        last_departure = float(self.instance.window_closes[truck.start])
        if clock > last_departure and clock > with_dust(last_departure) + tolerance:
            is_held = clock == self.measures.releases(route)[0]
            cause = "its goods are released" if is_held else "its shift starts"
            yield (
                f"cannot leave {self._name(truck.start)}: {cause} at {self._time(clock)} "
                f"and the window closes at {self._time(last_departure)}"
            )
        for leg, (_, start) in enumerate(self.measures.drive(route, clock), route.legs.start):
            if start > closes[leg] and start > with_dust(closes[leg]) + tolerance:
                yield (
                    f"is late at {self._name(self.measures.nodes[leg + 1])}: it arrives at "
                    f"{self._time(start)} and the window closes at {self._time(closes[leg])}"
                )
            clock = start + stays[leg]
        if clock > truck.latest_end and clock > with_dust(truck.latest_end) + tolerance:
            yield (
                f"ends its route at {self._time(clock)}, "
                f"and its shift ends at {self._time(truck.latest_end)}"
            )

    def _both_ways_faults(self, route: DrivenRoute, tolerance: float) -> Iterator[str]:
        instance, rides = self.instance, rides_of(self.instance, route.stops)
        yield from reload_faults(instance, route)
        yield from pairing_faults(instance, rides)
        departure = self.measures.earliest_departure(route)
        yield from keep_ride_times(self.measures, route, rides, departure, tolerance)[1]
        yield from self.loads.both_ways_faults(route, rides)
        if instance.deliveries_first:
            yield from backhaul_faults(instance, route)

    def _access_faults(self, route: DrivenRoute) -> Iterator[str]:
        truck, skills = route.truck, self.instance.skills
        for client in route.stops:
            if client in skills and (lacking := sorted(skills[client] - truck.skills)):
                yield (
                    f"lacks the skill{'s' * (len(lacking) > 1)} {' and '.join(lacking)}, "
                    f"which {self._name(client)} needs"
                )
            is_barred = truck.allowed_clients is not None and client not in truck.allowed_clients
            if is_barred and self.instance.is_client[client]:
                yield f"is not allowed to visit {self._name(client)}"

    def _name(self, node: int) -> str:
        return node_name(self.instance, node)

    def _time(self, value: float) -> str:
        return time_name(self.instance, value)
