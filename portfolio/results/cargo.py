"""What a plan's vehicles carry, and which orders stay behind, for route sheets and the report."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.problem.instance import Instance
from portfolio.results.records import ResultData, Route, Stop, Unassigned


class Filling(NamedTuple):
    """A bin while it holds one goods type."""

    node: int  # of an order with those goods
    peak: float
    after: int  # the number of the stop after which it first holds them; 0 for the departure


def has_reloads(instance: Instance) -> bool:
    return any(truck.trips > 1 for truck in instance.fleet.types)


def loads_rise(instance: Instance) -> bool:
    """Whether a vehicle may take goods on board after it has set out."""
    return bool(instance.shipments) or instance.pickups is not None or has_reloads(instance)


def quantities(instance: Instance) -> NDArray[np.float64]:
    """By node and dimension: a client's demand, or at both its ends a shipment's amount."""
    amounts = instance.demands.copy()
    for each in instance.shipments:
        amounts[[each.pickup, each.delivery]] = each.amount
    return amounts


def orders_served(route: Route) -> int:
    """A shipment counts once."""
    return sum(stop.kind in ("client", "delivery") for stop in route.stops)


def trips_of(route: Route) -> list[list[Stop]]:
    """Its stops between the reloads."""
    trips: list[list[Stop]] = [[]]
    for stop in route.stops:
        if stop.kind == "reload":
            trips.append([])
        else:
            trips[-1].append(stop)
    return trips


def loaded_bins(trip: Sequence[Stop]) -> dict[int, list[int]]:
    """By bin, the nodes whose goods it takes on at the depot."""
    bins = defaultdict(list)
    for stop in trip:
        if stop.kind == "client" and stop.compartment is not None:
            bins[stop.compartment].append(stop.node)
    return dict(sorted(bins.items()))


def fillings(
    instance: Instance, amounts: NDArray[np.float64], route: Route
) -> dict[int, list[Filling]]:
    """By bin, in the order of the day. `amounts` are the instance's `quantities`."""
    found: dict[int, list[Filling]] = defaultdict(list)
    aboard: dict[int, float] = defaultdict(float)
    for after, number, node, change in _bin_changes(instance, amounts, route):
        aboard[number] += change
        spells, goods = found[number], instance.goods_types
        if change > 0 and (not spells or goods[spells[-1].node] != goods[node]):
            spells.append(Filling(node, 0.0, after))
        spells[-1] = spells[-1]._replace(peak=max(spells[-1].peak, aboard[number]))
    return found


def _bin_changes(
    instance: Instance, amounts: NDArray[np.float64], route: Route
) -> Iterator[tuple[int, int, int, float]]:
    """The stop's number, the bin, the order's node, and what goes in or, if negative, out."""
    at = 0
    for trip in trips_of(route):
        for number, nodes in loaded_bins(trip).items():
            yield at, number, nodes[0], math.fsum(amounts[nodes, 0])
        returns = []
        for stop in trip:
            at += 1
            if stop.compartment is not None:
                sign = 1 if stop.kind == "pickup" else -1
                yield at, stop.compartment, stop.node, sign * float(amounts[stop.node, 0])
            if stop.return_compartment is not None and instance.pickups is not None:
                returns.append(
                    (stop.return_compartment, stop.node, float(instance.pickups[stop.node, 0]))
                )
                yield at, *returns[-1]
        at += 1
        yield from ((at, number, node, -amount) for number, node, amount in returns)


def left_behind(result: ResultData) -> tuple[dict[Unassigned, list[int]], list[int]]:
    """The nodes on no route: those of each unserved request, and the alternatives not chosen."""
    requests = result._problem._instance.request_of.tolist()
    visited = {stop.node for route in result.routes for stop in route.stops}
    idle = defaultdict(list)
    directory = result._problem._directory
    for node in (end for each in directory.order_nodes for end in directory.ends(each)):
        if node not in visited:
            idle[requests[node]].append(node)
    unserved = {each: idle.pop(requests[each.node], [each.node]) for each in result.unassigned}
    return unserved, [node for nodes in idle.values() for node in nodes]
