"""The checker's rules for one route on one type of truck."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from engine.checker_bins import fill_bins
from engine.checker_numbers import RELATIVE_TOLERANCE, dust, show, tidy, with_dust
from engine.instance import Instance
from engine.vehicles import Bin, TruckType

Route = tuple[int, ...]


@dataclass(slots=True)
class Finding:
    cost: float
    faults: tuple[str, ...]  # each goes on from "vehicle 3 …"


@dataclass(slots=True)
class Trip:
    truck: TruckType
    stops: Route
    legs: slice  # its part of the walk

    def price(self, distance: float, duration: float) -> float:
        if math.isinf(distance):
            return math.inf
        truck = self.truck
        return truck.fixed_cost + truck.distance_cost * distance + truck.time_cost * duration


class Walk:
    """The roads of many routes in a row, each with the data of the node that it ends at.

    Each look-up is then a single numpy call, made only if a rule asks for it.
    """

    def __init__(self, instance: Instance, routes: list[tuple[TruckType, Route]]) -> None:
        self.instance = instance
        self.trips: list[Trip] = []
        self.nodes: list[int] = []  # leg k runs from node k to node k + 1
        for truck, stops in routes:
            first = len(self.nodes)
            self.nodes += (truck.start, *stops)
            if truck.end is not None:
                self.nodes.append(truck.end)
            self.trips.append(Trip(truck, stops, slice(first, len(self.nodes) - 1)))
        nodes = self._nodes = np.fromiter(self.nodes, np.int64, len(self.nodes))
        origins, self._ends = nodes[:-1], nodes[1:]
        costs = instance.cost(origins, self._ends)
        has_times = instance.travel_times is not None
        self._times = instance.travel_time(origins, self._ends) if has_times else costs
        self._closed = np.isinf(costs + self._times)
        self.has_closed_roads = bool(self._closed.any())
        self.costs: list[float] = costs.tolist()
        self._firsts = np.array([trip.legs.start for trip in self.trips])

    @cached_property
    def demands(self) -> list[list[float]]:
        """By dimension, then by leg."""
        return self.instance.demands[self._ends].T.tolist()

    @cached_property
    def goods(self) -> list[int]:
        return self.instance.goods_types[self._ends].tolist()

    @cached_property
    def _stays(self) -> np.ndarray:
        """At each node of the walk: its service time, and the stop time if it is spent there."""
        instance = self.instance
        # After an open route comes the next one's depot, which is another place too.
        following = np.append(self._ends, instance.depots[0])
        return instance.service_times[self._nodes] + instance.stop_before(self._nodes, following)

    @cached_property
    def timing(self) -> list[list[float]]:
        """Travel times at speed 1, when windows open, when they close, and how long stays take."""
        instance = self.instance
        # A closed road is one fault; it should not also make every later stop late.
        times = np.where(self._closed, 0.0, self._times)
        opens, closes = instance.window_opens[self._ends], instance.window_closes[self._ends]
        return [values.tolist() for values in (times, opens, closes, self._stays[1:])]

    @cached_property
    def _perhaps_late(self) -> set[int]:
        """The first legs of the trips that may miss a deadline. The others have time to spare."""
        instance, trips, firsts = self.instance, self.trips, self._firsts
        shift_ends = [trip.truck.latest_end for trip in trips]
        closes = instance.window_closes[self._nodes]
        if min(shift_ends) == closes.min() == math.inf:
            return set()
        lengths = np.diff(firsts, append=len(self.nodes))
        lasts = firsts + lengths - 1
        opens, stays = instance.window_opens[self._nodes], self._stays
        closes[lasts] = np.minimum(closes[lasts], shift_ends - stays[lasts])
        opens[firsts] = np.maximum(opens[firsts], [trip.truck.earliest_start for trip in trips])
        speeds = np.repeat([trip.truck.speed for trip in trips], lengths)
        steps = stays[:-1] + np.where(self._closed, 0.0, self._times) / speeds[1:]
        worked = np.concatenate([[0.0], np.cumsum(steps)])
        # A service starts at the work so far plus the longest wait that an opening has forced.
        # Each trip is lifted above those before it, so that one running maximum serves them all.
        waits = opens - worked
        lift = np.repeat(np.arange(len(trips)) * np.ptp(waits), lengths)
        starts = worked + np.maximum.accumulate(waits + lift) - lift
        doubt = RELATIVE_TOLERANCE * (lift[-1] + worked[-1] + np.abs(opens).max())
        in_time = np.logical_and.reduceat(starts + doubt <= closes, firsts)
        return set(firsts[~in_time].tolist())

    @cached_property
    def _perhaps_overloaded(self) -> set[int]:
        """The first legs of the trips whose loads, summed roughly, pass a capacity."""
        loads = np.add.reduceat(self.instance.demands[self._nodes], self._firsts)
        capacities = [most for trip in self.trips for most in trip.truck.capacity]
        over = loads > np.reshape(capacities, loads.shape)
        return set(self._firsts[over.any(axis=1)].tolist())

    def examine(self, trip: Trip, tolerance: float) -> Finding:
        truck, distance, duration = trip.truck, self.distance(trip), 0.0
        wording = self.instance.wording
        faults: list[str] = []
        if self.has_closed_roads:
            faults += self._road_faults(trip)
        if trip.legs.start in self._perhaps_late:
            faults += self._late_faults(trip, tolerance)
        if truck.time_cost or truck.max_duration < math.inf:
            departure, end = self.shift(trip)
            duration = end - departure
            # A difference of two clock readings carries their dust.
            if duration > with_dust(truck.max_duration) + dust(end / 1000) + tolerance:
                faults.append(_over("is out for", wording.durations, duration, truck.max_duration))
        if truck.max_working_time < math.inf:
            times, _, _, stays = self.timing
            worked = math.fsum(times[trip.legs]) / truck.speed + math.fsum(stays[trip.legs])
            if worked > with_dust(truck.max_working_time) + tolerance:
                faults.append(
                    _over(
                        "drives and serves for", wording.durations, worked, truck.max_working_time
                    )
                )
        if truck.max_distance < distance < math.inf and (
            distance > with_dust(truck.max_distance) + tolerance
        ):
            faults.append(
                _over("drives a distance of", wording.distances, distance, truck.max_distance)
            )
        if truck.max_stops is not None and len(trip.stops) > truck.max_stops:
            faults.append(f"makes {len(trip.stops)} stops, and its limit is {truck.max_stops}")
        if truck.bins or trip.legs.start in self._perhaps_overloaded:
            faults += self._load_faults(trip)
        if self.instance.skills or truck.allowed_clients is not None:
            faults += self._access_faults(trip)
        return Finding(trip.price(distance, duration), tuple(faults))

    def distance(self, trip: Trip) -> float:
        return math.fsum(self.costs[trip.legs])

    def loads(self, trip: Trip) -> list[float]:
        return [math.fsum(demands[trip.legs]) for demands in self.demands]

    def bins(self, trip: Trip) -> tuple[int, ...] | None:
        """By leg: the bin, from 1, or 0 for a quantity of zero. None when no packing exists."""
        quantities = tuple(self.demands[0][trip.legs])
        if not trip.truck.bins:
            return tuple(int(quantity > 0) for quantity in quantities)
        return fill_bins(quantities, tuple(self.goods[trip.legs]), trip.truck.bins)

    def drive(self, trip: Trip, clock: float) -> Iterator[tuple[float, float]]:
        """Each leg's arrival and start of service, for a truck that leaves at `clock`."""
        times, opens, _, stays = self.timing
        speed = trip.truck.speed
        for leg in range(trip.legs.start, trip.legs.stop):
            arrival = clock + times[leg] / speed
            start = arrival if arrival > opens[leg] else opens[leg]
            yield arrival, start
            clock = start + stays[leg]

    def shift(self, trip: Trip) -> tuple[float, float]:
        """The departure that saves all the waiting that can be saved, and the route's end."""
        _, _, closes, stays = self.timing
        earliest = self._earliest_departure(trip.truck)
        waited, leeway = 0.0, float(self.instance.window_closes[trip.truck.start]) - earliest
        start = earliest
        for (arrival, start), due in zip(
            self.drive(trip, earliest), closes[trip.legs], strict=True
        ):
            waited += start - arrival
            # Even at a stop that is late, earlier waiting can be saved without making it later.
            leeway = min(leeway, waited + max(due - start, 0.0))
        return earliest + max(0.0, min(waited, leeway)), start + stays[trip.legs.stop - 1]

    def _earliest_departure(self, truck: TruckType) -> float:
        return max(truck.earliest_start, float(self.instance.window_opens[truck.start]))

    def _road_faults(self, trip: Trip) -> Iterator[str]:
        for leg in np.flatnonzero(self._closed[trip.legs]) + trip.legs.start:
            origin, end = self._name(self.nodes[leg]), self._name(self.nodes[leg + 1])
            yield f"takes the closed road from {origin} to {end}"

    def _late_faults(self, trip: Trip, tolerance: float) -> Iterator[str]:
        _, _, closes, stays = self.timing
        truck = trip.truck
        clock = self._earliest_departure(truck)
        last_departure = float(self.instance.window_closes[truck.start])
        if clock > last_departure and clock > with_dust(last_departure) + tolerance:
            yield (
                f"cannot leave {self._name(truck.start)}: its shift starts at {self._time(clock)} "
                f"and the window closes at {self._time(last_departure)}"
            )
        for leg, (_, start) in enumerate(self.drive(trip, clock), trip.legs.start):
            if start > closes[leg] and start > with_dust(closes[leg]) + tolerance:
                yield (
                    f"is late at {self._name(self.nodes[leg + 1])}: it arrives at "
                    f"{self._time(start)} and the window closes at {self._time(closes[leg])}"
                )
            clock = start + stays[leg]
        if clock > truck.latest_end and clock > with_dust(truck.latest_end) + tolerance:
            yield (
                f"ends its route at {self._time(clock)}, "
                f"and its shift ends at {self._time(truck.latest_end)}"
            )

    def _load_faults(self, trip: Trip) -> Iterator[str]:
        packs = not trip.truck.bins or self.bins(trip) is not None
        if not packs:
            yield self._packing_fault(trip)
        for dimension, capacity in enumerate(trip.truck.capacity):
            load = math.fsum(self.demands[dimension][trip.legs])
            # A load that the bins do not hold is one fault, even if the truck is overloaded too.
            if load > capacity and load > with_dust(capacity) and (packs or dimension):
                yield self._overload(dimension, load, capacity)

    def _overload(self, dimension: int, load: float, capacity: float) -> str:
        names, what = self.instance.wording.dimensions, ""
        if len(self.demands) > 1:
            what = f" in {names[dimension]}" if names else f" in dimension {dimension + 1}"
        return f"is overloaded{what}: its load is {show(load)} and its capacity {show(capacity)}"

    def _packing_fault(self, trip: Trip) -> str:
        bins, quantities = trip.truck.bins, self.demands[0][trip.legs]
        by_goods = defaultdict(list)
        for goods, quantity in zip(self.goods[trip.legs], quantities, strict=True):
            if quantity:
                by_goods[goods].append(quantity)
        load, restricted = math.fsum(quantities), any(each.goods is not None for each in bins)
        if len(bins) == len(by_goods) == 1 and not restricted:
            return self._overload(0, load, min(bins[0].capacity, trip.truck.capacity[0]))
        named = restricted or bool(self.instance.wording.goods)
        orders = "; ".join(
            " + ".join(map(show, group)) + (f" of {self._goods_name(goods)}" if named else "")
            for goods, group in by_goods.items()
        )
        kinds = "one goods type" if len(by_goods) == 1 else f"{len(by_goods)} goods types"
        sizes = ", ".join(map(self._bin_name, bins[:1] if len(set(bins)) == 1 else bins))
        return (
            f"cannot pack its load of {show(load)} into {len(bins)} bin{'s' * (len(bins) > 1)} "
            f"of {sizes}: it carries {kinds} ({orders})"
        )

    def _access_faults(self, trip: Trip) -> Iterator[str]:
        truck, skills = trip.truck, self.instance.skills
        for client in trip.stops:
            if client in skills and (lacking := sorted(skills[client] - truck.skills)):
                yield (
                    f"lacks the skill{'s' * (len(lacking) > 1)} {' and '.join(lacking)}, "
                    f"which {self._name(client)} needs"
                )
            if truck.allowed_clients is not None and client not in truck.allowed_clients:
                yield f"is not allowed to visit {self._name(client)}"

    def _name(self, node: int) -> str:
        instance = self.instance
        if instance.is_client[node]:
            return instance.wording.client(node)
        return "the depot" if len(instance.depots) == 1 else f"depot {instance.wording.node(node)}"

    def _time(self, value: float) -> str:
        wording = self.instance.wording
        return wording.moment(value) if wording.has_clock else show(value)

    def _goods_name(self, goods: int) -> str:
        names = self.instance.wording.goods
        return names[goods] if goods < len(names) else f"type {goods + 1}"

    def _bin_name(self, compartment: Bin) -> str:
        if compartment.goods is None:
            return show(compartment.capacity)
        takes = " or ".join(map(self._goods_name, sorted(compartment.goods))) or "other goods"
        return f"{show(compartment.capacity)} (for {takes})"


def _over(
    does: str, words: Callable[[float, float], tuple[str, str]], value: float, limit: float
) -> str:
    shown, most = words(tidy(value), tidy(limit))
    return f"{does} {shown}, and its limit is {most}"
