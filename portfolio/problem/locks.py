"""Clients locked to a vehicle, and the locked first stops of a route."""

import dataclasses
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import groupby
from typing import Any

from engine import checker
from engine.problem.instance import Instance
from portfolio.common.errors import ArgumentError
from portfolio.common.limits import MAX_VEHICLE_NUMBER
from portfolio.description import fields, validation
from portfolio.description.records import Depot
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
        stops = tuple(_stops(directory, place, fields.listed(place, names, "clients")))
        openings[_vehicle(instance, place, number)] = stops
    locked = dataclasses.replace(
        instance,
        locks=dict(sorted(vehicles.items())),
        first_stops={vehicle: stops for vehicle, stops in sorted(openings.items()) if stops},
    )
    _refuse_two_members(locked)
    check_first_stops(locked, "first_stops")
    return locked


def check_first_stops(instance: Instance, argument: str) -> None:
    """The search can always fall back on the first stops alone, so they must be valid routes."""
    if instance.first_stops:
        routes, vehicles = list(instance.first_stops.values()), list(instance.first_stops)
        if faults := checker.check(instance, routes, vehicles).faults:
            cause = f"the locked first stops break a rule by themselves: {'; '.join(faults[:5])}"
            raise ArgumentError(argument, cause)


def _refuse_two_members(instance: Instance) -> None:
    for at, group in enumerate(instance.alternatives):
        if len(taken := [node for node in group if instance.is_first_stop[node]]) > 1:
            first, second = map(instance.wording.client, taken[:2])
            cause = f"{first} and {second} are both in alternatives[{at}], of which one is served"
            raise ArgumentError("first_stops", cause)


def _stops(directory: Directory, place: str, names: Sequence[Any]) -> Iterator[int]:
    """An id stands for all its orders. As in a route, it may be named once for each, in a row."""
    for name in names:
        is_depot = fields.as_id(name) in directory.depots and not directory.nodes_of(name)
        if is_depot or isinstance(name, Depot):
            depot = validation.shown(name if is_depot else name.id)
            raise ArgumentError(place, f"{depot} is a depot, and first stops cannot hold a reload")
    visited: set[int] = set()
    for orders, group in groupby(names, lambda name: directory.orders(place, name)):
        mentions = list(group)
        if all(directory.kind(node) == "client" for node in orders):
            yield from orders * (1 if len(mentions) == len(orders) else len(mentions))
        else:
            yield from (_next_end(directory, place, name, visited) for name in mentions)


def _next_end(directory: Directory, place: str, name: Any, visited: set[int]) -> int:
    """A shipment's id names its pickup, and the next time its delivery."""
    pickup, delivery = directory.ends(directory.client(place, name))
    node = next((each for each in directory.nodes_of(name) if each not in visited), None)
    if node is None:
        cause = f"{validation.shown(name)} is named again after it has been visited in full"
        raise ArgumentError(place, cause)
    if node == delivery and pickup not in visited:
        raise ArgumentError(place, f"the delivery {delivery} must follow its pickup, {pickup}")
    visited.add(node)
    return node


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
