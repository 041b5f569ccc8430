"""A kind of vehicle on its way to each single client, in the user's numbers."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from engine.problem.instance import Instance
from engine.problem.kinds import Kind
from engine.rules.framework.ways import Measure, Source, Values

Way = Callable[[Measure, bool, Source], Values]  # the flag says "backwards"


@dataclass(frozen=True)
class Legs:
    """By node: a route's figures up to it, first stops included, and from it to the end."""

    arrival: Values
    done: Values  # the earliest end of its service
    leave: Values  # the latest end of service that still makes the route's end in time
    work_there: Values
    work_back: Values
    work: Values  # both of those, and its service
    distance_there: Values
    distance_back: Values
    stops: Values  # its own, and those that must go with it
    are_bounds: bool  # for any route with the client; or else the figures of the direct road


class Outset:
    """A kind of vehicle, as it stands when it has served its first stops."""

    def __init__(self, instance: Instance, kind: Kind) -> None:
        self.instance, self.kind, self.truck = instance, kind, kind.type
        truck, opens, closes = kind.type, instance.window_opens, instance.window_closes
        self.end_opens = 0.0 if truck.end is None else float(opens[truck.end])
        self.end_closes = np.inf if truck.end is None else float(closes[truck.end])
        self.deadline = min(self.end_closes, truck.latest_end)
        self.departure = self.clock = max(truck.earliest_start, float(opens[truck.start]))
        self.place, self.work, self.distance = truck.start, 0.0, 0.0
        # The first stops that must share a trip with any other client.
        self.same_trip = list(kind.first_stops) if truck.trips == 1 else []
        self.work_before = {truck.start: 0.0}  # for the start and each first stop
        for stop in kind.first_stops:
            drive = float(instance.travel_time(self.place, stop)) / truck.speed
            drive += float(instance.stop_before(self.place, stop))
            service = float(instance.service_times[stop])
            self.work_before[stop] = self.work + drive
            self.clock = max(self.clock + drive, float(opens[stop])) + service
            self.work += drive + service
            self.distance += float(instance.cost(self.place, stop))
            self.place = stop
        self.last_departure = min(closes[stop] - work for stop, work in self.work_before.items())

    def source(self, measure: Measure, backwards: bool) -> Source:
        speed = 1.0 if measure == "distance" else self.truck.speed
        if backwards:
            return Source(self.truck.end, -self.deadline if measure == "clock" else 0.0, speed)
        label = {"clock": self.clock, "work": self.work, "distance": self.distance}[measure]
        return Source(self.place, label, speed)

    def legs(self, way: Way, are_bounds: bool) -> Legs:
        def along(measure: Measure, backwards: bool) -> Values:
            return way(measure, backwards, self.source(measure, backwards))

        arrival, there, back = along("clock", False), along("work", False), along("work", True)
        service = self.instance.service_times
        return Legs(
            arrival=arrival,
            done=np.maximum(arrival, self.instance.window_opens) + service,
            leave=-along("clock", True),
            work_there=there,
            work_back=back,
            work=there + service + back,
            distance_there=along("distance", False),
            distance_back=along("distance", True),
            stops=np.ones(self.instance.nodes),
            are_bounds=are_bounds,
        )

    def driving_cost(self, legs: Legs) -> Values:
        """What each client adds to the cost of the first stops, before the prices of rules."""
        truck, distance = self.truck, legs.distance_there + legs.distance_back
        if not self.kind.first_stops:
            return truck.fixed_cost + truck.distance_cost * distance
        return truck.distance_cost * (distance - self.distance - legs.distance_back[self.place])
