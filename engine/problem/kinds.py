"""Groups the vehicles that are alike in every rule, so that one empty truck can stand for all."""

import heapq
from collections import defaultdict
from dataclasses import dataclass, replace
from itertools import islice

from engine.problem.instance import Instance
from engine.problem.vehicles import TruckType


@dataclass(frozen=True, eq=False)
class Kind:
    """A vehicle with locks is a kind of its own."""

    type: TruckType  # its `count` is this kind's
    vehicles: tuple[int, ...]  # the lowest numbers, as many as were asked for
    first_stops: tuple[int, ...]


def group_vehicles(instance: Instance, most: int) -> list[Kind]:
    """Each kind lists at most `most` of its vehicles."""
    fleet, locked = instance.fleet, {*instance.locks.values(), *instance.first_stops}
    alike: dict[TruckType, list[int]] = defaultdict(list)
    for index, each in enumerate(fleet.types):
        alike[replace(each, count=None, name="")].append(index)

    kinds = []
    for indices in alike.values():
        counts = [fleet.types[index].count for index in indices]
        taken = sum(fleet.type_index(vehicle) in indices for vehicle in locked)
        count = None if None in counts else sum(filter(None, counts)) - taken
        numbers = heapq.merge(*map(fleet.vehicles_of, indices))
        vehicles = tuple(islice((number for number in numbers if number not in locked), most))
        if vehicles:
            kinds.append(_kind(instance, vehicles, count))
    return kinds + [_kind(instance, (vehicle,), 1) for vehicle in sorted(locked)]


def _kind(instance: Instance, vehicles: tuple[int, ...], count: int | None) -> Kind:
    own = replace(instance.fleet.type_of(vehicles[0]), count=count)
    return Kind(own, vehicles, instance.first_stops.get(vehicles[0], ()))
