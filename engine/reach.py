"""When each client can be served at all. Works in the user's numbers, so its proofs hold there."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from engine.instance import ROUNDING_STEPS, Instance

Times = NDArray[np.float64]
Mask = NDArray[np.bool_]

_DUST = 1e-12  # the relative error that sums of floats may carry
_MOST_NODES_FOR_PATHS = 5_000  # from coordinates; shortest paths take quadratic time
_MOST_VEHICLES_ASKED = 1_000


@dataclass(frozen=True)
class Reach:
    """Bounds that hold for every route, by node."""

    fits_bin: Mask
    barred_by: dict[int, str]  # the monotone constraint that no vehicle keeps with this client
    earliest_arrival: Times  # infinite when no road leads there
    latest_leave: Times  # minus infinity when no road leads home
    possible: Mask  # False is a proof that no plan serves the client
    alone: Mask  # a truck can serve it with no other stop


def find_reach(instance: Instance) -> Reach:
    depot, nodes = instance.depot, np.arange(instance.nodes)
    opens, closes, service = instance.window_opens, instance.window_closes, instance.service_times
    fits_bin = _at_most(instance.demands, np.float64(instance.compartment_capacity))

    barred_by = _barred_clients(instance)
    usable = fits_bin & ~np.isin(nodes, [depot, *barred_by])

    def servable(arrival: Times, leave: Times) -> Mask:
        start = np.maximum(arrival, opens)
        in_time = _at_most(start, closes) & _at_most(start + service, leave)
        return usable & (arrival < np.inf) & (leave > -np.inf) & in_time

    arrival = opens[depot] + open_travel_time(instance, depot, nodes)
    leave = _minus(closes[depot], open_travel_time(instance, nodes, depot))
    alone = servable(arrival, leave)
    if not direct_is_fastest(instance):
        in_doubt = (usable & ~alone).any()
        if in_doubt and (instance.costs is not None or instance.nodes <= _MOST_NODES_FOR_PATHS):
            arrival, leave = _by_any_path(instance, usable)
        else:
            arrival = np.full(instance.nodes, opens[depot])
            leave = np.full(instance.nodes, closes[depot])
    return Reach(fits_bin, barred_by, arrival, leave, servable(arrival, leave), alone)


def open_travel_time(
    instance: Instance, origins: int | NDArray[np.intp], destinations: int | NDArray[np.intp]
) -> Times:
    """Travel times, infinite also where only the cost marks the road as closed."""
    time = instance.travel_time(origins, destinations)
    if instance.travel_times is None:
        return time
    return np.where(np.isinf(instance.cost(origins, destinations)), np.inf, time)


def rounding_gain(instance: Instance) -> float:
    """The most that a stop on the way can take off a rounded straight line."""
    if instance.rounding in ("exact", "ceil"):
        return 0.0
    return 1 / ROUNDING_STEPS[instance.rounding][0]


def direct_is_fastest(instance: Instance) -> bool:
    """True when geometry shows that calling at a client on the way never saves time."""
    if instance.costs is not None or instance.travel_times is not None:
        return False
    service = np.delete(instance.service_times, instance.depot)
    return bool((service >= rounding_gain(instance)).all())


def _barred_clients(instance: Instance) -> dict[int, str]:
    barred_by = {}
    for constraint in instance.constraints:
        fleet = instance.vehicles if constraint.reads_vehicle else 1
        if not constraint.monotone or fleet is None or fleet > _MOST_VEHICLES_ASKED:
            continue
        with suppress(Exception):  # the search meets the error again, and reports it
            for client in np.delete(np.arange(instance.nodes), instance.depot).tolist():
                if not any(constraint([client], vehicle + 1) for vehicle in range(fleet)):
                    barred_by[client] = constraint.name
    return barred_by


def _by_any_path(instance: Instance, usable: Mask) -> tuple[Times, Times]:
    depot, nodes = instance.depot, np.arange(instance.nodes)
    opens, closes, service = instance.window_opens, instance.window_closes, instance.service_times

    def onwards(node: int, arrival: float) -> Times:
        start = max(arrival, opens[node])
        in_time = _at_most(start, closes[node])
        return (start + service[node] if in_time else np.inf) + open_travel_time(
            instance, node, nodes
        )

    def backwards(node: int, negated_leave: float) -> Times:
        start = min(-negated_leave - service[node], closes[node])
        if not _at_most(opens[node], start):
            return np.full(instance.nodes, np.inf)
        return -_minus(start, open_travel_time(instance, nodes, node))

    arrival = _dijkstra(depot, opens[depot], onwards, usable)
    return arrival, -_dijkstra(depot, -closes[depot], backwards, usable)


def _dijkstra(
    source: int, label: float, extend: Callable[[int, float], Times], usable: Mask
) -> Times:
    labels, waiting = extend(source, label), usable.copy()
    waiting[source] = False
    while (candidates := np.where(waiting, labels, np.inf)).min() < np.inf:
        node = int(candidates.argmin())
        waiting[node] = False
        labels = np.minimum(labels, extend(node, labels[node]))
    return labels


def _minus(deadline: float, drives: Times) -> Times:
    """A closed road misses even an infinite deadline."""
    closed = np.isinf(drives)
    return np.where(closed, -np.inf, deadline - np.where(closed, 0, drives))


def _at_most(value: Times | float, limit: Times | float) -> Mask:
    return np.less_equal(value, limit) | np.isclose(value, limit, rtol=_DUST, atol=0)
