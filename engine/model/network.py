"""Locations, and the arcs between them.

Give a function here arrays and numpy broadcasts it; call it from a kernel and it compiles for
scalars. So it may branch on the network, but never on a visit.
"""

from typing import Any

import numpy as np

from engine.numba_support.jit import Each, expression, rare_expression
from engine.numba_support.structs import Floats, Int32Grid, Int32s, Struct
from engine.problem.sphere import EARTH_RADIUS

NEAR_ON_EARTH = (
    600.0  # km; up to here, a few terms of its series give the arcsine to the last digit
)
_CHORD_DUST = 5e-11  # km; more than the floats of a chord or of a haversine can be off by


class Network(Struct):
    """Arcs come from matrices or, when those would be too large, from coordinates."""

    location: Int32s  # by visit: its row in the matrices
    has_closed_arcs: bool
    has_matrices: bool
    is_direct: bool  # and they have a row for each visit
    distances_from: Int32Grid
    distances_to: Int32Grid  # transposed, so that a scan for one visit stays in one row
    times_from: Int32Grid
    times_to: Int32Grid

    # Coordinates are by visit, which spares a look-up.
    on_plane: bool  # or else on the sphere
    x: Floats
    y: Floats
    z: Floats  # with x and y, a point of `sphere.in_space`
    spans_far: bool  # some arcs may pass NEAR_ON_EARTH
    steps: float  # an arc is floor(distance × steps + offset) × step_length
    offset: float
    step_length: int
    open_end: int  # the visit at which open routes end, no way from any other; 0 if none does

    # Where arcs come from coordinates: a detour is at least that on the grid, less the slack.
    has_grid: bool
    spot: Int32s  # by visit
    cell: float
    slack: float

    has_stop_time: bool  # without it, the next two are empty
    stop_time: Int32s  # by visit: spent on leaving it for another place; the matrices lack it
    place: Int32s  # by visit


@expression
def _in_steps(network: Network, distance: Each, origin: Each, destination: Each) -> Each:
    steps = distance * network.steps + network.offset
    if network.open_end:
        steps = steps * ((origin != network.open_end) & (destination != network.open_end))
    return np.int64(steps) * network.step_length


@expression
def _great_circle(network: Network, origin: Each, destination: Each) -> Each:
    """Kilometres from the chord, never less than the checker's."""
    x, y, z = network.x[origin], network.y[origin], network.z[origin]
    to_x, to_y, to_z = network.x[destination], network.y[destination], network.z[destination]
    square = (x - to_x) ** 2 + (y - to_y) ** 2 + (z - to_z) ** 2
    if network.spans_far:
        to_antipode = (x + to_x) ** 2 + (y + to_y) ** 2 + (z + to_z) ** 2
        angle = np.arctan2(np.sqrt(square), np.sqrt(to_antipode))
    else:
        series = 1 / 6 + square * (3 / 40 + square * (5 / 112 + square * (35 / 1152)))
        angle = np.sqrt(square) * (1 + square * series)
    return 2 * EARTH_RADIUS * angle + _CHORD_DUST * (square > 0)


@rare_expression
def _on_sphere(network: Network, origin: Each, destination: Each) -> Each:
    return _in_steps(network, _great_circle(network, origin, destination), origin, destination)


@expression
def arc(network: Network, matrix: Any, origin: Each, destination: Each) -> Each:
    """An entry of one of the network's matrices, by visits, also where it keeps none."""
    if network.has_matrices:
        return np.int64(matrix[network.location[origin], network.location[destination]])
    if network.on_plane:
        east = network.x[origin] - network.x[destination]
        north = network.y[origin] - network.y[destination]
        return _in_steps(network, np.sqrt(east * east + north * north), origin, destination)
    return _on_sphere(network, origin, destination)


@expression
def with_stop(network: Network, time: Each, origin: Each, destination: Each) -> Each:
    """A travel time, and the stop time if the arc leaves a client's place."""
    if network.has_stop_time:
        moves_on = network.place[origin] != network.place[destination]
        return time + network.stop_time[origin] * moves_on
    return time
