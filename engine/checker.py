"""The plain checker: every rule of §3.1 in the user's own numbers, with no help from the search."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from engine.checker_packing import pack
from engine.instance import Instance

# Floats cannot hold 0.1, so a limit may be passed by a billionth of itself. The cap keeps one
# unit too many from passing on a large limit.
RELATIVE_TOLERANCE = 1e-9
LARGEST_TOLERANCE = 1e-3


@dataclass(frozen=True)
class Verdict:
    cost: float  # infinite when a road has no finite cost
    faults: tuple[str, ...]
    unserved: tuple[int, ...]


@dataclass(frozen=True)
class ScheduledStop:
    client: int
    arrival: float
    start: float
    compartment: int | None  # from 1; None for a quantity of zero


@dataclass(frozen=True)
class RouteSchedule:
    cost: float
    load: float
    departure: float
    return_time: float
    stops: tuple[ScheduledStop, ...]


def check(
    instance: Instance, routes: Sequence[Sequence[int]], vehicles: Sequence[int] | None = None
) -> Verdict:
    """Price the routes and list every broken rule.

    routes[k] is driven by vehicles[k], by default k + 1. A stop that is no client is a fault, and
    the rest of its route is checked without it.
    """
    numbers = range(1, len(routes) + 1) if vehicles is None else vehicles
    driven = [(number, route) for number, route in zip(numbers, routes, strict=True) if len(route)]
    faults = list(_fleet_faults(instance, [number for number, _ in driven]))
    if not _all_clients(instance, list(chain.from_iterable(route for _, route in driven))):
        faults += _stop_faults(instance, driven)
        driven = [
            (number, [stop for stop in route if _all_clients(instance, [stop])])
            for number, route in driven
        ]

    # One walk through all routes, so that each look-up is a single numpy call.
    walk = [instance.depot]
    for _, route in driven:
        walk += [*route, instance.depot]
    nodes = np.array(walk, dtype=np.int64)
    visits = np.bincount(nodes, minlength=instance.nodes)
    visits[instance.depot] = 1
    if visits.max() > 1:
        faults += _repeat_faults(driven)

    legs = _Legs(instance, nodes)
    first = 0
    for number, route in driven:
        own = slice(first, first + len(route) + 1)
        first = own.stop
        faults += [f"vehicle {number} {fault}" for fault in legs.faults(own)]
        faults += [
            f"vehicle {number} breaks the constraint {constraint.name}"
            for constraint in instance.constraints
            if len(route) and not constraint(route, number)
        ]
    unserved = tuple(np.flatnonzero(visits == 0).tolist())
    return Verdict(_tidy(math.fsum(legs.costs)), tuple(faults), unserved)


def schedule(instance: Instance, route: Sequence[int]) -> RouteSchedule:
    """Times and bins of a valid route. The truck leaves as late as saves it any waiting."""
    legs = _Legs(instance, np.array([instance.depot, *route, instance.depot], dtype=np.int64))
    whole = slice(0, len(route) + 1)
    waited, leeway = 0.0, math.inf
    for leg, arrival, start in legs.drive(whole, legs.depot_opens):
        waited += start - arrival
        leeway = min(leeway, waited + legs.closes[leg] - start)
    departure = legs.depot_opens + max(0.0, min(waited, leeway))
    *visits, (_, return_time, _) = legs.drive(whole, departure)

    bins = legs.bins(whole)
    if bins is None:
        raise ValueError("the route's goods do not fit its bins")
    stops = tuple(
        ScheduledStop(legs.destinations[leg], _tidy(arrival), _tidy(start), bins[leg] or None)
        for leg, arrival, start in visits
    )
    cost, load = math.fsum(legs.costs), math.fsum(legs.demands)
    return RouteSchedule(_tidy(cost), _tidy(load), _tidy(departure), _tidy(return_time), stops)


class _Legs:
    """The roads of a walk, each with the data of the node it ends at. A route is a slice."""

    def __init__(self, instance: Instance, nodes: NDArray[np.int64]) -> None:
        origins, ends = nodes[:-1], nodes[1:]
        costs = instance.cost(origins, ends)
        times = costs if instance.travel_times is None else instance.travel_time(origins, ends)
        closed = np.isinf(costs) | np.isinf(times)
        self.instance = instance
        self.room = _with_tolerance(instance.compartment_capacity)
        self.depot_opens = float(instance.window_opens[instance.depot])
        self.has_deadlines = bool(np.isfinite(instance.window_closes).any())
        self.origins: list[int] = origins.tolist()
        self.destinations: list[int] = ends.tolist()
        self.closed: list[bool] = closed.tolist()
        self.costs: list[float] = costs.tolist()
        # A closed road is one fault; it should not also make every later stop late.
        self.times: list[float] = np.where(closed, 0.0, times).tolist()
        self.opens: list[float] = instance.window_opens[ends].tolist()
        self.closes: list[float] = instance.window_closes[ends].tolist()
        self.services: list[float] = instance.service_times[ends].tolist()
        self.demands: list[float] = instance.demands[ends].tolist()
        self.goods: list[int] = instance.goods_types[ends].tolist()

    def drive(self, route: slice, clock: float) -> Iterator[tuple[int, float, float]]:
        """Each leg with its arrival and the start of service, for a truck that leaves at clock."""
        for leg in range(route.start, route.stop):
            arrival = clock + self.times[leg]
            start = arrival if arrival > self.opens[leg] else self.opens[leg]
            yield leg, arrival, start
            clock = start + self.services[leg]

    def bins(self, route: slice) -> tuple[int, ...] | None:
        quantities, goods = tuple(self.demands[route]), tuple(self.goods[route])
        return pack(quantities, goods, self.instance.compartments, self.room)

    def faults(self, route: slice) -> Iterator[str]:
        if any(self.closed[route]):
            for leg in range(route.start, route.stop):
                if self.closed[leg]:
                    origin, end = self._name(self.origins[leg]), self._name(self.destinations[leg])
                    yield f"takes the closed road from {origin} to {end}"
        if self.has_deadlines:
            for leg, _, start in self.drive(route, self.depot_opens):
                if start > self.closes[leg] and start > _with_tolerance(self.closes[leg]):
                    yield (
                        f"is late at {self._name(self.destinations[leg])}: it arrives at "
                        f"{_show(start)} and the window closes at {_show(self.closes[leg])}"
                    )
        if self.bins(route) is None:
            yield self._load_fault(route)

    def _load_fault(self, route: slice) -> str:
        bins, capacity = self.instance.compartments, _show(self.instance.compartment_capacity)
        by_goods = defaultdict(list)
        for goods, quantity in zip(self.goods[route], self.demands[route], strict=True):
            if quantity:
                by_goods[goods].append(quantity)
        load = _show(math.fsum(self.demands[route]))
        if bins == 1 and len(by_goods) == 1:
            return f"is overloaded: its load is {load} and its capacity {capacity}"
        orders = "; ".join(" + ".join(map(_show, group)) for group in by_goods.values())
        kinds = "one goods type" if len(by_goods) == 1 else f"{len(by_goods)} goods types"
        return (
            f"cannot pack its load of {load} into {bins} bin{'s' * (bins > 1)} of {capacity}: "
            f"it carries {kinds} ({orders})"
        )

    def _name(self, node: int) -> str:
        return "the depot" if node == self.instance.depot else f"client {node}"


def _all_clients(instance: Instance, stops: list[int]) -> bool:
    kinds = set(map(type, stops))
    if not all(kind is int or issubclass(kind, np.integer) for kind in kinds):
        return False
    in_range = min(stops, default=0) >= 0 and max(stops, default=0) < instance.nodes
    return in_range and instance.depot not in stops


def _fleet_faults(instance: Instance, numbers: list[int]) -> Iterator[str]:
    for number, routes in Counter(numbers).items():
        if number < 1:
            yield f"vehicle {number} does not exist: vehicles are numbered from 1"
        elif instance.vehicles is not None and number > instance.vehicles:
            yield f"vehicle {number} is beyond the fleet of {instance.vehicles}"
        if routes > 1:
            yield f"vehicle {number} drives {routes} routes"


def _stop_faults(instance: Instance, driven: list[tuple[int, Sequence[int]]]) -> Iterator[str]:
    for number, route in driven:
        for stop in route:
            if isinstance(stop, int | np.integer) and stop == instance.depot:
                yield f"vehicle {number} lists the depot, node {stop}, as a stop"
            elif not _all_clients(instance, [stop]):
                shown = repr(stop) if isinstance(stop, str) else stop
                yield (
                    f"vehicle {number} visits unknown stop {shown}: "
                    f"the nodes are 0 to {instance.nodes - 1}"
                )


def _repeat_faults(driven: list[tuple[int, Sequence[int]]]) -> Iterator[str]:
    visitors = defaultdict(list)
    for number, route in driven:
        for client in route:
            visitors[client].append(f"vehicle {number}")
    for client, names in visitors.items():
        if len(names) > 1:
            times = "twice" if len(names) == 2 else f"{len(names)} times"
            yield f"client {client} is visited {times}, by {' and '.join(dict.fromkeys(names))}"


def _with_tolerance(limit: float) -> float:
    return limit + min(limit * RELATIVE_TOLERANCE, LARGEST_TOLERANCE)


def _tidy(value: float) -> float:
    """Drop float dust: keep twelve digits, and three decimals at least."""
    if value == 0 or math.isinf(value):
        return value
    return round(value, max(3, 11 - math.floor(math.log10(value))))


def _show(value: float) -> str:
    return repr(_tidy(float(value))).removesuffix(".0")
