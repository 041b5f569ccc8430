"""The model's roads: matrices or coordinates, neighbours, and what a detour can save."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from engine.model.model import CLOSED, SHORT_ARC
from engine.model.scaling import exact_scale, finest_scale, largest_finite, scaled_up
from engine.numba_support.jit import entry
from engine.numba_support.structs import Int32Grid, Int64s, Struct
from engine.presolve.reach import rounding_gain
from engine.problem.instance import ROUNDING_STEPS, Instance
from engine.problem.sphere import in_space, widest_arc

# Past this, a matrix falls out of the processor's cache and the coordinates are quicker.
MOST_DENSE_NODES = 2_000
_MOST_NODES_FOR_SAVINGS = 1_200  # the exact figure takes cubic time
_NEIGHBOURS = 100
_LONGEST_ROAD = CLOSED - 2
_LATEST_TIME = 2.0**58
_NO_MATRIX = np.zeros((0, 0), np.int32)


def scale_roads(instance: Instance, clock: NDArray[np.float64]) -> dict[str, Any]:
    """The model's fields that describe the roads. `clock` holds the other times to be scaled.

    Travel times are those of the fastest truck, and the clock is scaled to suit them.
    """
    nodes, speeds = np.arange(instance.nodes), [each.speed for each in instance.fleet.types]
    fastest, paces = max(speeds), max(speeds) / np.unique(speeds)
    starts = [*instance.window_opens, *(each.earliest_start for each in instance.fleet.types)]
    latest = largest_finite(np.array(starts)) + instance.service_times.sum()
    latest += instance.stop_time * instance.nodes
    clock_ceiling = finest_scale(latest * fastest, _LATEST_TIME)
    longest_time = _LONGEST_ROAD / paces.max()
    stop = (
        instance.stop_time * fastest if len(clock) else 0.0
    )  # a route keeps it with a road's time

    def time_scale_for(finest: float, roads: Any) -> float:
        finest = min(finest, clock_ceiling)
        if len(paces) > 1:
            roads = paces / exact_scale(finest, roads)
        return exact_scale(finest, roads, clock * fastest)

    fields: dict[str, Any] = dict.fromkeys("xyz", np.zeros(0))
    if instance.costs is None and instance.travel_times is None:
        widest = widest_line(instance)
        finest = min(finest_scale(widest + 1 + stop, longest_time), clock_ceiling)
        steps, offset = ROUNDING_STEPS.get(instance.rounding, (np.inf, 0))
        if steps <= finest:
            scale = time_scale_for(finest, 1 / steps)
        else:
            scale, steps, offset = finest, finest, 1 - 1e-6
        fields.update(zip("xyz", _points(instance).T, strict=False))
        fields.update(on_sphere=instance.geographic, has_long_arcs=widest > SHORT_ARC)
        fields.update(steps=steps, offset=offset, step_length=round(scale / steps))
        cost_scale = time_scale = scale
        costs = times = _NO_MATRIX
        if instance.nodes <= MOST_DENSE_NODES:
            costs = times = _matrix(instance.cost(nodes[:, None], nodes), scale)
    else:
        true_costs = instance.cost(nodes[:, None], nodes)
        if instance.travel_times is None:
            finest = finest_scale(largest_finite(true_costs) + stop, longest_time)
            cost_scale = time_scale = time_scale_for(finest, true_costs)
            costs = times = _matrix(true_costs, cost_scale)
        else:
            finest = finest_scale(largest_finite(true_costs), _LONGEST_ROAD)
            cost_scale = exact_scale(finest, true_costs)
            finest = finest_scale(largest_finite(instance.travel_times) + stop, longest_time)
            time_scale = time_scale_for(finest, instance.travel_times)
            costs = _matrix(true_costs, cost_scale)
            times = _matrix(instance.travel_times, time_scale)
            closed = (costs == CLOSED) | (times == CLOSED)
            costs[closed] = times[closed] = CLOSED

    costs_to = _transposed(costs)
    return fields | {
        "dense": costs.size > 0,
        "costs_from": costs,
        "costs_to": costs_to,
        "times_from": times,
        "times_to": costs_to if times is costs else _transposed(times),
        "distance_scale": cost_scale,
        "time_scale": time_scale * fastest,
    }


def widest_line(instance: Instance) -> float:
    """No straight line between two nodes is longer."""
    points = _points(instance)
    return widest_arc(points) if instance.geographic else float(np.hypot(*np.ptp(points, axis=0)))


def _points(instance: Instance) -> NDArray[np.float64]:
    """In space, the nearer of two places has the shorter chord, across the date line too."""
    assert instance.coordinates is not None
    return in_space(instance.coordinates) if instance.geographic else instance.coordinates


def nearest_clients(
    instance: Instance, costs: NDArray[np.int32], clients: NDArray[np.intp]
) -> NDArray[np.int32]:
    """For each client, the nearest others in either direction, nearest first."""
    count = max(min(_NEIGHBOURS, len(clients) - 1), 0)
    neighbours = np.zeros((instance.nodes, count), np.int32)
    if count == 0:
        return neighbours
    if costs.size:
        gaps = np.minimum(costs, costs.T)[np.ix_(clients, clients)]
        np.fill_diagonal(gaps, -1)
        nearest = np.argpartition(gaps, count, axis=1)[:, : count + 1]
        order = np.argsort(np.take_along_axis(gaps, nearest, axis=1), axis=1, kind="stable")
        nearest = np.take_along_axis(nearest, order, axis=1)[:, 1:]
    else:
        from scipy.spatial import KDTree  # slow to import, and only large instances need it

        places = _points(instance)[clients]
        nearest = KDTree(places).query(places, count + 1)[1]
        # Among clients at one place, a client need not come first in its own list.
        is_self = nearest == np.arange(len(clients))[:, None]
        is_self[~is_self.any(axis=1), -1] = True
        nearest = nearest[~is_self].reshape(len(clients), count)
    neighbours[clients] = clients[nearest]
    return neighbours


def detour_savings(instance: Instance, costs: NDArray[np.int32], scale: float) -> NDArray[np.int64]:
    """For each node, the most that going by way of it can take off an open road's cost."""
    if instance.costs is None:
        return np.full(instance.nodes, scaled_up(rounding_gain(instance), scale))
    if instance.nodes > _MOST_NODES_FOR_SAVINGS:
        return np.full(instance.nodes, costs.max(where=costs < CLOSED, initial=0), np.int64)
    triangles = _Triangles(
        costs=costs, open_costs=np.where(costs < CLOSED, costs, 0), savings=np.zeros(len(costs))
    )
    _find_savings(triangles)
    return triangles.savings


class _Triangles(Struct):
    costs: Int32Grid
    open_costs: Int32Grid
    savings: Int64s


@entry
def _find_savings(triangles: _Triangles) -> None:
    costs, nodes = triangles.costs, len(triangles.costs)
    for via in range(nodes):
        for origin in range(nodes):
            most = 0
            for end in range(nodes):
                most = max(most, triangles.open_costs[origin, end] - costs[via, end])
            triangles.savings[via] = max(triangles.savings[via], most - costs[origin, via])


def _matrix(values: NDArray[np.float64], scale: float) -> NDArray[np.int32]:
    matrix = np.empty(values.shape, np.int32)
    for start in range(0, len(values), 64):  # in blocks, to keep the temporaries small
        matrix[start : start + 64] = scaled_up(values[start : start + 64], scale, CLOSED)
    return matrix


def _transposed(matrix: NDArray[np.int32]) -> NDArray[np.int32]:
    return matrix if np.array_equal(matrix, matrix.T) else np.ascontiguousarray(matrix.T)
