"""The checker's measures of routes: distances, times and demands."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from engine.checker.numbers import RELATIVE_TOLERANCE
from engine.problem.instance import Instance
from engine.problem.vehicles import TruckType

Route = tuple[int, ...]


@dataclass(slots=True)
class DrivenRoute:
    truck: TruckType
    stops: Route
    legs: slice  # its part of all the legs
    reloads: tuple[int, ...] = ()  # their places among the stops

    @property
    def trips(self) -> list[range]:
        """The places of each trip's clients."""
        ends = (-1, *self.reloads, len(self.stops))
        return [range(before + 1, after) for before, after in pairwise(ends)]

    def price(self, distance: float, duration: float) -> float:
        if math.isinf(distance):
            return math.inf
        truck = self.truck
        return truck.fixed_cost + truck.distance_cost * distance + truck.time_cost * duration


class Measures:
    """The roads of many routes in a row, each with the data of the node that it ends at.

    Each look-up is then a single numpy call, made only if a rule asks for it.
    """

    def __init__(self, instance: Instance, routes: list[tuple[TruckType, Route]]) -> None:
        self.instance = instance
        self.routes: list[DrivenRoute] = []
        self._reloading: list[DrivenRoute] = []
        self.nodes: list[int] = []  # leg k runs from node k to node k + 1
        for truck, stops in routes:
            first = len(self.nodes)
            self.nodes += (truck.start, *stops)
            if truck.end is not None:
                self.nodes.append(truck.end)
            self.routes.append(DrivenRoute(truck, stops, slice(first, len(self.nodes) - 1)))
            if truck.reload_depots:
                depots = (place for place, stop in enumerate(stops) if stop in instance.depots)
                self.routes[-1].reloads = tuple(depots)
                self._reloading.append(self.routes[-1])
        nodes = self._nodes = np.fromiter(self.nodes, np.int64, len(self.nodes))
        origins, self._ends = nodes[:-1], nodes[1:]
        costs = instance.cost(origins, self._ends)
        has_times = instance.travel_times is not None
        self._times = instance.travel_time(origins, self._ends) if has_times else costs
        self.closed = np.isinf(costs + self._times)
        self.has_closed_roads = bool(self.closed.any())
        self.costs: list[float] = costs.tolist()
        self._firsts = np.array([route.legs.start for route in self.routes])

    @cached_property
    def demands(self) -> list[list[float]]:
        """By dimension, then by leg."""
        return self.instance.demands[self._ends].T.tolist()

    @cached_property
    def goods(self) -> list[int]:
        return self.instance.goods_types[self._ends].tolist()

    @cached_property
    def _stays(self) -> np.ndarray:
        """At each node: its service or reload time, and the stop time if it is spent there."""
        instance = self.instance
        # After an open route comes the next one's depot, which is another place too.
        following = np.append(self._ends, instance.depots[0])
        stays = instance.service_times[self._nodes] + instance.stop_before(self._nodes, following)
        for route in self._reloading:
            for place in route.reloads:
                stays[route.legs.start + 1 + place] = route.truck.reload_time
        return stays

    @cached_property
    def _opens(self) -> np.ndarray:
        """At each node: when its window opens, or later if its trip is not released by then."""
        opens = self.instance.window_opens[self._nodes]
        for route in self.routes if self.instance.release_times is not None else ():
            first, *later = self.releases(route)
            opens[route.legs.start] = max(opens[route.legs.start], first)
            # The wait follows the loading, so it is not bound by the depot's window.
            for place, release in zip(route.reloads, later, strict=True):
                leg = route.legs.start + 1 + place
                if release > -math.inf:
                    road = 0.0 if self.closed[leg] else self._times[leg] / route.truck.speed
                    opens[leg + 1] = max(opens[leg + 1], release + road)
        return opens

    @cached_property
    def timing(self) -> list[list[float]]:
        """Travel times at speed 1, the earliest and latest starts, and how long stays take."""
        instance = self.instance
        # A closed road is one fault; it should not also make every later stop late.
        times = np.where(self.closed, 0.0, self._times)
        opens, closes = self._opens[1:], instance.window_closes[self._ends]
        return [values.tolist() for values in (times, opens, closes, self._stays[1:])]

    @cached_property
    def perhaps_late(self) -> set[int]:
        """The first legs of the routes that may miss a deadline. The others have time to spare."""
        instance, routes, firsts = self.instance, self.routes, self._firsts
        shift_ends = [route.truck.latest_end for route in routes]
        closes = instance.window_closes[self._nodes]
        if min(shift_ends) == closes.min() == math.inf:
            return set()
        lengths = np.diff(firsts, append=len(self.nodes))
        lasts = firsts + lengths - 1
        opens, stays = self._opens.copy(), self._stays
        closes[lasts] = np.minimum(closes[lasts], shift_ends - stays[lasts])
        opens[firsts] = np.maximum(opens[firsts], [route.truck.earliest_start for route in routes])
        speeds = np.repeat([route.truck.speed for route in routes], lengths)
        steps = stays[:-1] + np.where(self.closed, 0.0, self._times) / speeds[1:]
        worked = np.concatenate([[0.0], np.cumsum(steps)])
        # A service starts at the work so far plus the longest wait that an opening has forced.
        # Each route is lifted above those before it, so that one running maximum serves them all.
        waits = opens - worked
        lift = np.repeat(np.arange(len(routes)) * np.ptp(waits), lengths)
        starts = worked + np.maximum.accumulate(waits + lift) - lift
        doubt = RELATIVE_TOLERANCE * (lift[-1] + worked[-1] + np.abs(opens).max())
        in_time = np.logical_and.reduceat(starts + doubt <= closes, firsts)
        return set(firsts[~in_time].tolist())

    @cached_property
    def perhaps_overloaded(self) -> set[int]:
        """The first legs of the routes whose loads, summed roughly, pass a capacity."""
        loads = np.add.reduceat(self.instance.demands[self._nodes], self._firsts)
        capacities = [most for route in self.routes for most in route.truck.capacity]
        over = loads > np.reshape(capacities, loads.shape)
        return set(self._firsts[over.any(axis=1)].tolist())

    def distance(self, route: DrivenRoute) -> float:
        return math.fsum(self.costs[route.legs])

    def loads(self, route: DrivenRoute) -> list[float]:
        return [math.fsum(demands[route.legs]) for demands in self.demands]

    def releases(self, route: DrivenRoute) -> list[float]:
        """By trip: when the last of its clients is released."""
        if self.instance.release_times is None:
            return [-math.inf] * (len(route.reloads) + 1)
        times = self.instance.release_times[list(route.stops)].tolist()
        return [max(times[trip.start : trip.stop], default=-math.inf) for trip in route.trips]

    def drive(self, route: DrivenRoute, clock: float) -> Iterator[tuple[float, float]]:
        """Each leg's arrival and start of service, for a truck that leaves at `clock`."""
        times, opens, _, stays = self.timing
        speed = route.truck.speed
        for leg in range(route.legs.start, route.legs.stop):
            arrival = clock + times[leg] / speed
            start = arrival if arrival > opens[leg] else opens[leg]
            yield arrival, start
            clock = start + stays[leg]

    def shift(self, route: DrivenRoute) -> tuple[float, float]:
        """The departure that saves all the waiting that can be saved, and the route's end."""
        _, _, closes, stays = self.timing
        earliest = self.earliest_departure(route)
        waited, leeway = 0.0, float(self.instance.window_closes[route.truck.start]) - earliest
        start = earliest
        for (arrival, start), due in zip(
            self.drive(route, earliest), closes[route.legs], strict=True
        ):
            waited += start - arrival
            # Even at a stop that is late, earlier waiting can be saved without making it later.
            leeway = min(leeway, waited + max(due - start, 0.0))
        return earliest + max(0.0, min(waited, leeway)), start + stays[route.legs.stop - 1]

    def earliest_departure(self, route: DrivenRoute) -> float:
        return max(route.truck.earliest_start, float(self._opens[route.legs.start]))
