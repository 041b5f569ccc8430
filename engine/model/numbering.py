"""Between the search's trucks and the vehicles that users know, whose routes have first stops."""

from collections import Counter
from collections.abc import Mapping, Sequence

import numpy as np

from engine.model.model import Model, has_reloads
from engine.problem.instance import Instance
from engine.problem.plan import Routes

ByVehicle = Mapping[int, Sequence[int]]


def as_nodes(model: Model, route: Sequence[int]) -> tuple[int, ...]:
    """A reload goes by its depot."""
    reloads = range(model.visits.first_reload, model.visit_count)
    return tuple(int(model.visits.node[stop]) if stop in reloads else stop for stop in route)


def whole_routes(model: Model, routes: Routes) -> dict[int, tuple[int, ...]]:
    """By truck: the nodes of each route that is driven, with its locked first stops."""
    whole, kinds = {truck: route for truck, route in enumerate(routes) if route}, model.kinds
    if has_reloads(model):
        whole = {truck: as_nodes(model, route) for truck, route in whole.items()}
    if len(kinds.first_stops):
        locked = np.split(kinds.first_stops, kinds.first_stops_at[1:-1])
        for truck in np.flatnonzero(np.diff(kinds.first_stops_at)[model.fleet.kind]).tolist():
            whole[truck] = (*locked[model.fleet.kind[truck]].tolist(), *whole.get(truck, ()))
    return whole


def count_vehicles(model: Model, routes: Routes) -> int:
    return len(whole_routes(model, routes))


def trucks_of(instance: Instance, model: Model, vehicles: Sequence[int]) -> dict[int, int]:
    """By vehicle. One that the model leaves out takes a free truck of its type, if there is one."""
    free = {number: truck for truck, number in enumerate(model.fleet.vehicle.tolist())}
    trucks = {vehicle: free.pop(vehicle) for vehicle in vehicles if vehicle in free}
    locked, type_index = (
        {*instance.locks.values(), *instance.first_stops},
        instance.fleet.type_index,
    )
    for vehicle in [] if model.fleet.trucks_differ else sorted(set(vehicles) - set(trucks)):
        twins = (n for n in free if type_index(n) == type_index(vehicle) and n not in locked)
        if (twin := next(twins, None)) is not None:
            trucks[vehicle] = free.pop(twin)
    return trucks


def numbered(instance: Instance, model: Model, routes: Routes, earlier: ByVehicle) -> Routes:
    """Whole routes, by vehicle number from 1.

    Among trucks that are alike, a route goes to the vehicle that had most of its clients in the
    `earlier` plan. The others take the lowest numbers.
    """
    whole, kind = whole_routes(model, routes), model.fleet.kind.tolist()
    if model.fleet.trucks_differ:
        numbers = {truck: int(model.fleet.vehicle[truck]) for truck in whole}
    else:
        trucks = trucks_of(instance, model, list(earlier))
        drove = {
            c: vehicle for vehicle in trucks for c in earlier[vehicle] if instance.is_client[c]
        }
        shared = Counter((t, drove[c]) for t, route in whole.items() for c in route if c in drove)
        numbers, taken = {}, set()
        for (truck, vehicle), _ in shared.most_common():
            if (
                truck not in numbers
                and vehicle not in taken
                and kind[truck] == kind[trucks[vehicle]]
            ):
                numbers[truck] = vehicle
                taken.add(vehicle)
        free: dict[int, list[int]] = {}
        for own, vehicle in zip(kind[::-1], model.fleet.vehicle[::-1].tolist(), strict=True):
            if vehicle not in taken:
                free.setdefault(own, []).append(vehicle)
        numbers |= {truck: free[kind[truck]].pop() for truck in whole if truck not in numbers}
    by_vehicle = {numbers[truck]: route for truck, route in whole.items()}
    return tuple(by_vehicle.get(each + 1, ()) for each in range(max(by_vehicle, default=0)))
