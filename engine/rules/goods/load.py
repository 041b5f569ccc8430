"""A truck's capacity (§3.2.2).

The fast path has the first dimension, so the routes keep that load themselves and the dispatcher
calls its test directly. Each further dimension is a record of its own.
"""

from collections.abc import Iterable
from typing import Self

import numpy as np

from engine.model.constants import UNBOUNDED
from engine.model.model import Model, Units, by_visit
from engine.model.scaling import scale_loads, widened
from engine.numba_support.jit import inlined
from engine.numba_support.structs import Int32s, Int64s
from engine.problem.instance import Instance
from engine.problem.vehicles import TruckType
from engine.routes.candidates import end_slot
from engine.routes.slots import RouteSlots
from engine.rules.framework.hurdles import Hurdle, Miss, Trial
from engine.rules.framework.outset import Legs, Outset
from engine.rules.framework.rule import AssignmentRule, CountedTrucks, Site, by_trips
from engine.rules.framework.ways import at_most


class NoRoom(Hurdle):
    reason, survivors = "capacity", "can carry it"
    space = "truck"

    def trials(self, outset: Outset, legs: Legs) -> Iterable[Trial]:
        demands = self.instance.demands
        aboard = demands[outset.same_trip].sum(axis=0)
        for dimension, capacity in enumerate(outset.truck.capacity):
            demand, load = demands[:, dimension], aboard[dimension]
            yield Trial(at_most(demand + load, capacity), demand, capacity - load, dimension)

    def sentence(self, miss: Miss) -> str:
        locked = self.instance.first_stops
        if miss.lock in locked if miss.lock else locked:
            left = f"locked first stops leave room for at most {max(miss.limit, 0):.12g}"
            return f"{self.needs(miss)}; {miss.among}{left} in a {self.space}"
        return f"{self.needs(miss)}; {miss.among}{self.holder(miss)} holds {miss.limit:.12g}"

    def needs(self, miss: Miss) -> str:
        return f"needs {miss.need:.12g}{self.in_dimension(miss)}"

    def in_dimension(self, miss: Miss) -> str:
        names, dimension = self.wording.dimensions, miss.dimension
        if self.instance.demands.shape[1] == 1:
            return ""
        return f" in {names[dimension]}" if names else f" in dimension {dimension + 1}"

    def holder(self, miss: Miss) -> str:
        if miss.lock:
            return "that vehicle"
        return "a truck" if len(self.instance.fleet.types) == 1 else "the largest truck"


def for_all_trips(capacity: Int64s, trucks: list[TruckType], demand: Int64s) -> Int64s:
    """What each truck delivers at most. What fits on each single trip is for `reloads` to say."""
    total, trips = int(demand.sum()), (int(min(each.trips, len(demand))) for each in trucks)
    rooms = zip(capacity.tolist(), trips, strict=True)
    return np.array([max(room, min(room * count, total)) for room, count in rooms])


@inlined
def _sum(demand: Int64s, stops: Int32s, start: int, end: int) -> int:
    load = 0
    for index in range(start, end):
        load += demand[stops[index]]
    return load


@inlined
def candidate_load(routes: RouteSlots) -> int:
    """In the first dimension."""
    candidate, demand = routes.candidate, routes.model.requests.demand
    route, head, tail = candidate.route, candidate.head, candidate.tail
    load = _sum(demand, candidate.visits, 0, candidate.count)
    if candidate.tail_route == route:
        routes.work += (candidate.count + tail - head) // 4
        return load + routes.load[route] - _sum(demand, routes.stops, head + 1, tail)
    first, last = routes.first_slot[route], end_slot(routes, candidate.tail_route)
    routes.work += (head - first + last - tail) // 4
    load += _sum(demand, routes.stops, first + 1, head + 1)
    return load + _sum(demand, routes.stops, tail, last)


class Load(AssignmentRule):
    hurdles = (NoRoom,)
    demand: Int64s  # by request
    capacity: Int64s  # by kind, beside its first stops
    error: int
    load: Int64s  # by route

    @classmethod
    def build(cls, site: Site) -> list[Self]:
        records, demands = [], site.instance.demands * site.carried[:, None]
        for dimension in range(1, demands.shape[1]):
            rooms = [each.capacity[dimension] for each in site.trucks]
            demand, capacity, is_exact = scale_loads(demands[:, dimension], rooms)
            capacity = for_all_trips(capacity, site.trucks, demand)
            capacity -= [demand[list(kind.first_stops)].sum() for kind in site.kinds]
            error = 0 if is_exact else len(demand)
            demand = by_visit(site.instance, demand)
            records.append(cls(demand=demand, capacity=capacity, error=error, load=[]))
        return records

    @classmethod
    def overwhelms(cls, instance: Instance, clients: list[int], trucks: CountedTrucks) -> bool:
        room = sum(np.array(truck.capacity) * count for truck, count in by_trips(trucks, clients))
        return bool((instance.demands[clients].sum(axis=0) > room * (1 + 1e-8)).any())

    def relaxed(self, units: Units) -> Self:
        return self.changed(capacity=widened(self.capacity, self.error))

    def for_search(self, model: Model) -> Self:
        return self.changed(load=np.zeros(model.fleet.size))

    def overload_with(self, routes: RouteSlots, request: int, route: int) -> int:
        fits = self.load[route] + self.demand[request] <= self.capacity[routes.kind[route]]
        return 0 if fits else UNBOUNDED

    def overload_of(self, routes: RouteSlots, kind: int, stops: Int32s, count: int) -> int:
        return 0 if _sum(self.demand, stops, 0, count) <= self.capacity[kind] else UNBOUNDED

    def recount(self, routes: RouteSlots, route: int) -> int:
        start = routes.first_slot[route] + 1
        self.load[route] = _sum(self.demand, routes.stops, start, start + routes.size[route])
        return 0
