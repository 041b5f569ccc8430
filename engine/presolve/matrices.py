"""Builds the network: matrices of whole numbers or, for many locations, coordinates."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from engine.model.constants import CLOSED
from engine.model.model import Units, by_visit
from engine.model.network import NEAR_ON_EARTH, Network
from engine.model.scaling import exact_scale, finest_scale, largest_finite, scaled_up
from engine.presolve.grid import build_grid
from engine.problem.instance import ROUNDING_STEPS, Instance
from engine.problem.sphere import in_space, widest_arc

# Past this, a matrix falls out of the processor's cache and the coordinates are quicker.
MOST_LOCATIONS_IN_MATRIX = 2_000
_LONGEST_ARC = CLOSED - 2
_LATEST_TIME = 2.0**58
_NO_MATRIX = np.zeros((0, 0), np.int32)


def build_network(instance: Instance, clock: NDArray[np.float64]) -> tuple[Network, Units]:
    """`clock` holds the other times to be scaled. The units are yet without those of cost.

    Travel times are those of the fastest truck, and the clock is scaled to suit them.
    """
    nodes, speeds = np.arange(instance.nodes), [each.speed for each in instance.fleet.types]
    fastest, paces = max(speeds), max(speeds) / np.unique(speeds)
    starts = [*instance.window_opens, *(each.earliest_start for each in instance.fleet.types)]
    starts += [] if instance.release_times is None else [instance.release_times.max()]
    latest = largest_finite(np.array(starts)) + instance.service_times.sum()
    latest += (instance.stop_time + sum(time for _, time in instance.reloads)) * instance.nodes
    clock_ceiling = finest_scale(latest * fastest, _LATEST_TIME)
    longest_time = _LONGEST_ARC / paces.max()
    stop = instance.stop_time * fastest if len(clock) else 0.0  # it is kept with an arc's time

    def time_scale_for(finest: float, arcs: Any) -> float:
        finest = min(finest, clock_ceiling)
        if len(paces) > 1:
            arcs = paces / exact_scale(finest, arcs)
        return exact_scale(finest, arcs, clock * fastest)

    fields: dict[str, Any] = dict.fromkeys("xyz", np.zeros(0))
    location = nodes
    if instance.costs is None and instance.travel_times is None:
        widest = widest_line(instance)
        finest = min(finest_scale(widest + 1 + stop, longest_time), clock_ceiling)
        steps, offset = ROUNDING_STEPS.get(instance.rounding, (np.inf, 0))
        if steps <= finest:
            scale = time_scale_for(finest, 1 / steps)
        else:
            scale, steps, offset = finest, finest, 1 - 1e-6
        fields.update(zip("xyz", by_visit(instance, points(instance)).T, strict=False))
        fields.update(steps=steps, offset=offset, step_length=round(scale / steps))
        cost_scale = time_scale = scale
        costs = times = _NO_MATRIX
        firsts, location = _locations(instance)
        if len(firsts) <= MOST_LOCATIONS_IN_MATRIX:
            costs = times = _matrix(instance.cost(firsts[:, None], firsts), scale)
        else:
            fields.update(on_plane=not instance.geographic, spans_far=widest > NEAR_ON_EARTH)
    else:
        true_costs = instance.cost(nodes[:, None], nodes)
        if instance.travel_times is None:
            finest = finest_scale(largest_finite(true_costs) + stop, longest_time)
            cost_scale = time_scale = time_scale_for(finest, true_costs)
            costs = times = _matrix(true_costs, cost_scale)
        else:
            finest = finest_scale(largest_finite(true_costs), _LONGEST_ARC)
            cost_scale = exact_scale(finest, true_costs)
            finest = finest_scale(largest_finite(instance.travel_times) + stop, longest_time)
            time_scale = time_scale_for(finest, instance.travel_times)
            costs = _matrix(true_costs, cost_scale)
            times = _matrix(instance.travel_times, time_scale)
            closed = (costs == CLOSED) | (times == CLOSED)
            costs[closed] = times[closed] = CLOSED

    is_direct, last_location = len(costs) == instance.nodes, 0
    if any(each.end is None for each in instance.fleet.types):
        fields["open_end"], last_location = instance.nodes, len(costs)
        if costs.size:
            padded = np.pad(costs, (0, 1))
            costs, times = padded, padded if times is costs else np.pad(times, (0, 1))
    costs_to, units = _transposed(costs), Units(distance=cost_scale, time=time_scale * fastest)
    stop_times = scaled_up(instance.stop_time * instance.is_client, units.time)
    network = Network(
        location=by_visit(instance, location, last_location),
        has_closed_arcs=costs.max(initial=0) >= CLOSED,
        has_matrices=costs.size > 0,
        is_direct=is_direct,
        distances_from=costs,
        distances_to=costs_to,
        times_from=times,
        times_to=costs_to if times is costs else _transposed(times),
        has_stop_time=stop > 0,
        stop_time=by_visit(instance, stop_times) if stop else (),
        place=by_visit(instance, instance.places, instance.nodes) if stop else (),
        **build_grid(instance, cost_scale),
        **fields,
    )
    return network, units


def _locations(instance: Instance) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """A node at each location, and each node's location. They share one only to get a matrix."""
    nodes = np.arange(instance.nodes)
    if instance.nodes <= MOST_LOCATIONS_IN_MATRIX:
        return nodes, nodes
    assert instance.coordinates is not None
    spots = instance.coordinates @ np.array([1, 1j])
    _, firsts, location = np.unique(spots, return_index=True, return_inverse=True)
    return firsts, location


def widest_line(instance: Instance) -> float:
    """No straight line between two nodes is longer."""
    spots = points(instance)
    return widest_arc(spots) if instance.geographic else float(np.hypot(*np.ptp(spots, axis=0)))


def points(instance: Instance) -> NDArray[np.float64]:
    """In space, the nearer of two places has the shorter chord, across the date line too."""
    assert instance.coordinates is not None
    return in_space(instance.coordinates) if instance.geographic else instance.coordinates


def _matrix(values: NDArray[np.float64], scale: float) -> NDArray[np.int32]:
    matrix = np.empty(values.shape, np.int32)
    for start in range(0, len(values), 64):  # in blocks, to keep the temporaries small
        matrix[start : start + 64] = scaled_up(values[start : start + 64], scale, CLOSED)
    return matrix


def _transposed(matrix: NDArray[np.int32]) -> NDArray[np.int32]:
    return matrix if np.array_equal(matrix, matrix.T) else np.ascontiguousarray(matrix.T)
