"""Clients locked to a vehicle, and the locked first stops of a route."""

import dataclasses
from collections.abc import Iterable, Iterator, Mapping
from itertools import groupby
from typing import Any

from engine import checker
from engine.problem.instance import Instance
from portfolio.common.errors import ArgumentError
from portfolio.common.limits import MAX_VEHICLE_NUMBER
from portfolio.description import fields, validation
from portfolio.problem.directory import Directory


def with_locks(instance: Instance, directory: Directory, locks: Any, first_stops: Any) -> Instance:
    """A client's new lock replaces its old one, and so do a vehicle's new first stops."""
    vehicles, openings = dict(instance.locks), dict(instance.first_stops)
    for name, number in _entries("locks", locks, "each client to its vehicle's number"):
        place = f"locks[{validation.shown(name)}]"
        orders, vehicle = directory.orders(place, name), _vehicle(instance, place, number)
        for client in orders:
            _refuse_barred(instance, place, client, vehicle)
            vehicles[client] = vehicle
    for number, names in _entries("first_stops", first_stops, "each vehicle's number to clients"):
        place = f"first_stops[{validation.shown(number)}]"
        stops = _stops(directory, place, fields.listed(place, names, "clients"))
        openings[_vehicle(instance, place, number)] = tuple(stops)
    locked = dataclasses.replace(
        instance,
        locks=dict(sorted(vehicles.items())),
        first_stops={vehicle: stops for vehicle, stops in sorted(openings.items()) if stops},
    )
    check_first_stops(locked, "first_stops")
    return locked


def check_first_stops(instance: Instance, argument: str) -> None:
    """The search can always fall back on the first stops alone, so they must be valid routes."""
    if instance.first_stops:
        routes, vehicles = list(instance.first_stops.values()), list(instance.first_stops)
        if faults := checker.check(instance, routes, vehicles).faults:
            cause = f"the locked first stops break a rule by themselves: {'; '.join(faults[:5])}"
            raise ArgumentError(argument, cause)


def _stops(directory: Directory, place: str, names: Iterable[Any]) -> Iterator[int]:
    """An id stands for all its orders. As in a route, it may be named once for each, in a row."""
    for orders, mentions in groupby(directory.orders(place, each) for each in names):
        count = len(list(mentions))
        yield from orders * (1 if count == len(orders) else count)


def _entries(argument: str, given: Any, meaning: str) -> Iterable[tuple[Any, Any]]:
    if given is not None and not isinstance(given, Mapping):
        raise ArgumentError(argument, f"needs a dict from {meaning}")
    return () if given is None else given.items()


def _vehicle(instance: Instance, place: str, number: Any) -> int:
    most = min(instance.fleet.size or MAX_VEHICLE_NUMBER, MAX_VEHICLE_NUMBER)
    vehicle = fields.as_id(number)
    if not (isinstance(vehicle, int) and 1 <= vehicle <= most):
        cause = f"there is no vehicle {validation.shown(number)}; they are numbered 1 to {most:,}"
        raise ArgumentError(place, cause)
    return vehicle


def _refuse_barred(instance: Instance, place: str, client: int, vehicle: int) -> None:
    truck = instance.fleet.type_of(vehicle)
    who = f"vehicle {vehicle}" + (f" ({truck.name})" if truck.name else "")
    if lacking := sorted(instance.skills.get(client, frozenset()) - truck.skills):
        whose = f"the skills of {instance.wording.client(client)}"
        raise ArgumentError(place, f"{who} lacks {whose}: {', '.join(lacking)}")
    if truck.allowed_clients is not None and client not in truck.allowed_clients:
        raise ArgumentError(place, f"the client is not among the allowed clients of {who}")
