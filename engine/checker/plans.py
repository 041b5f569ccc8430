"""The plain checker: every rule in the user's own numbers, with no help from the search."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, compress
from weakref import WeakKeyDictionary

import numpy as np

from engine.checker.measures import Measures, Route
from engine.checker.numbers import tidy
from engine.checker.requests import alternative_faults, left_out
from engine.checker.routes import RouteRules, RouteVerdict
from engine.problem.instance import Instance

Driven = list[tuple[int, Route]]  # each vehicle that has stops, with them

_MOST_STOPS_REMEMBERED = 50_000
_UNPRICED = RouteVerdict(math.inf, ())


@dataclass(frozen=True)
class Verdict:
    cost: float  # with the prizes of the skipped; infinite when a route has no finite price
    faults: tuple[str, ...]
    unserved: tuple[int, ...]  # a node for each required request that is not served
    skipped: tuple[int, ...] = ()  # optional ones


def check(
    instance: Instance,
    routes: Sequence[Sequence[int]],
    vehicles: Sequence[int] | None = None,
    tolerance: float = 0.0,
) -> Verdict:
    """Price the routes and list every broken rule.

    routes[k] is driven by vehicles[k], by default k + 1. A stop that is neither a client nor a
    reload is a fault, and the rest of its route is checked without it. Limits on times, durations
    and distances may be passed by `tolerance`.
    """
    numbers = range(1, len(routes) + 1) if vehicles is None else vehicles
    if len(numbers) != len(routes):
        raise ValueError(f"there are {len(routes)} routes for {len(numbers)} vehicles")
    used = compress(range(len(routes)), map(len, routes))
    driven = [(numbers[place], tuple(routes[place])) for place in used]
    faults = list(_fleet_faults(instance, [number for number, _ in driven]))
    visits = _count_visits(instance, driven)
    if visits is None:
        faults += _stop_faults(instance, driven)
        driven = [
            (number, stops)
            for number, route in driven
            if (stops := tuple(stop for stop in route if _is_stop(instance, number, stop)))
        ]
        visits = _count_visits(instance, driven)
        assert visits is not None
    if visits.max() > 1:
        faults += _repeat_faults(instance, driven)
    faults += _lock_faults(instance, driven)
    if instance.alternatives:
        faults += alternative_faults(instance, visits)

    costs = []
    for (number, route), verdict in zip(driven, _examine(instance, driven, tolerance), strict=True):
        costs.append(verdict.cost)
        for fault in verdict.faults:
            faults.append(f"vehicle {number} {fault}")
        for constraint in instance.constraints:
            if not constraint(route, number):
                faults.append(f"vehicle {number} breaks the constraint {constraint.name}")

    requests = left_out(instance, visits)
    required = instance.is_required[requests]
    unserved, skipped = requests[required].tolist(), requests[~required].tolist()
    if instance.prizes is not None:
        costs += instance.prizes[skipped].tolist()
    return Verdict(tidy(math.fsum(costs)), tuple(faults), tuple(unserved), tuple(skipped))


class _Memory:
    """Successive plans share most of their routes, so each is examined once for a type."""

    def __init__(self) -> None:
        self.verdicts: dict[tuple[int | None, Route, float], RouteVerdict] = {}
        self.stops = 0


_memories: WeakKeyDictionary[Instance, _Memory] = WeakKeyDictionary()


def _examine(instance: Instance, driven: Driven, tolerance: float) -> list[RouteVerdict]:
    memory = _memories.get(instance)
    if memory is None or memory.stops > _MOST_STOPS_REMEMBERED + 4 * instance.nodes:
        memory = _memories[instance] = _Memory()
    fleet, known = instance.fleet, memory.verdicts
    # Where all trucks are alike, even the route of one that does not exist can be examined.
    alike = len(fleet.types) == 1
    keys = [(0 if alike else fleet.type_index(each), route, tolerance) for each, route in driven]
    verdicts = [known.get(key, _UNPRICED) for key in keys]
    new = {
        place: (fleet.types[index], route)
        for place, (index, route, _) in enumerate(keys)
        if verdicts[place] is _UNPRICED and index is not None
    }
    if new:
        measures = Measures(instance, list(new.values()))
        rules = RouteRules(measures)
        for place, laid_out in zip(new, measures.routes, strict=True):
            verdicts[place] = known[keys[place]] = rules.examine(laid_out, tolerance)
        memory.stops += len(measures.nodes)
    return verdicts


def _count_visits(instance: Instance, driven: Driven) -> np.ndarray | None:
    """By client. None if a stop is neither a client nor a reload."""
    stops = list(chain.from_iterable([route for _, route in driven]))
    if not all(kind is int or issubclass(kind, np.integer) for kind in set(map(type, stops))):
        return None
    try:
        nodes = np.fromiter(stops, np.int64, len(stops))
    except OverflowError:
        return None
    if stops and not 0 <= nodes.min() <= nodes.max() < instance.nodes:
        return None
    visits = np.bincount(nodes, minlength=instance.nodes)
    if visits[list(instance.depots)].any():
        depots = set(instance.depots)
        if not all(depots.isdisjoint(route) or _reloads(instance, each) for each, route in driven):
            return None
        visits[list(depots)] = 0
    return visits


def _is_node(instance: Instance, stop: int) -> bool:
    return (type(stop) is int or isinstance(stop, np.integer)) and 0 <= stop < instance.nodes


def _is_stop(instance: Instance, vehicle: int, stop: int) -> bool:
    return _is_node(instance, stop) and (instance.is_client[stop] or _reloads(instance, vehicle))


def _reloads(instance: Instance, vehicle: int) -> bool:
    index = 0 if len(instance.fleet.types) == 1 else instance.fleet.type_index(vehicle)
    return index is not None and bool(instance.fleet.types[index].reload_depots)


def _fleet_faults(instance: Instance, numbers: list[int]) -> Iterator[str]:
    size = instance.fleet.size
    for number, routes in Counter(numbers).items():
        if number < 1:
            yield f"vehicle {number} does not exist: vehicles are numbered from 1"
        elif size is not None and number > size:
            yield f"vehicle {number} is beyond the fleet of {size}"
        if routes > 1:
            yield f"vehicle {number} drives {routes} routes"


def _stop_faults(instance: Instance, driven: Driven) -> Iterator[str]:
    for number, route in driven:
        for stop in route:
            if not _is_node(instance, stop):
                shown = repr(stop) if isinstance(stop, str) else stop
                hint = "" if instance.wording.ids else f": the nodes are 0 to {instance.nodes - 1}"
                yield f"vehicle {number} visits unknown stop {shown}{hint}"
            elif not _is_stop(instance, number, stop):
                depot = "the depot" if len(instance.depots) == 1 else "a depot"
                name = instance.wording.node(stop) if instance.wording.ids else f"node {stop}"
                yield f"vehicle {number} lists {depot}, {name}, as a stop"


def _repeat_faults(instance: Instance, driven: Driven) -> Iterator[str]:
    visitors = defaultdict(list)
    for number, route in driven:
        for client in route:
            visitors[client].append(f"vehicle {number}")
    for client, names in visitors.items():
        if len(names) > 1 and instance.is_client[client]:
            times = "twice" if len(names) == 2 else f"{len(names)} times"
            by = " and ".join(dict.fromkeys(names))
            yield f"{instance.wording.client(client)} is visited {times}, by {by}"


def _lock_faults(instance: Instance, driven: Driven) -> Iterator[str]:
    name, locks = instance.wording.node, instance.locks
    if locks:
        for number, route in driven:
            for client in filter(locks.__contains__, route):
                if locks[client] != number:
                    yield (
                        f"vehicle {number} visits {instance.wording.client(client)}, "
                        f"which is locked to vehicle {locks[client]}"
                    )
    if instance.first_stops:
        routes = dict(driven)
        for number, stops in instance.first_stops.items():
            if routes.get(number, ())[: len(stops)] != tuple(stops):
                yield (
                    f"vehicle {number} does not begin with its locked first "
                    f"stop{'s' * (len(stops) > 1)} {', '.join(map(name, stops))}"
                )
