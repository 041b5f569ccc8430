"""What driving and serving take, in distance, time and money. numpy broadcasts each function.

Of two that differ by `_into`, that one is for a loop over many origins: it reads along a row.
"""

import numpy as np

from engine.model.constants import UNBOUNDED
from engine.model.model import Model
from engine.model.network import arc, with_stop
from engine.numba_support.jit import Each, expression, inlined


@expression
def distance(model: Model, origin: Each, destination: Each) -> Each:
    return arc(model.network, model.network.distances_from, origin, destination)


@expression
def distance_into(model: Model, origin: Each, destination: Each) -> Each:
    return arc(model.network, model.network.distances_to, destination, origin)


@expression
def travel_time(model: Model, origin: Each, destination: Each) -> Each:
    """Of the fastest kind of truck, without a stop time."""
    return arc(model.network, model.network.times_from, origin, destination)


@expression
def least_drive(model: Model, origin: Each, destination: Each) -> Each:
    """As `drive`, for the fastest kind of truck."""
    return with_stop(model.network, travel_time(model, origin, destination), origin, destination)


@expression
def _at_pace(model: Model, kind: Each, time: Each) -> Each:
    if model.kinds.has_speeds:
        return np.int64(np.ceil(time * model.kinds.pace[kind] - 1e-6))
    return time


@expression
def drive(model: Model, kind: Each, origin: Each, destination: Each) -> Each:
    """From the end of one service to the next arrival: any stop time, then the arc."""
    time = _at_pace(model, kind, travel_time(model, origin, destination))
    return with_stop(model.network, time, origin, destination)


@expression
def drive_into(model: Model, kind: Each, origin: Each, destination: Each) -> Each:
    time = _at_pace(model, kind, arc(model.network, model.network.times_to, destination, origin))
    return with_stop(model.network, time, origin, destination)


@expression
def leave_after(model: Model, visit: Each, arrival: Each) -> Each:
    """The earliest time to leave a visit: wait for its window, then serve it."""
    return np.maximum(arrival, model.visits.opens[visit]) + model.visits.service[visit]


@expression
def start_before(model: Model, visit: Each, leave: Each) -> Each:
    """The latest start of a visit that must be left by `leave`."""
    return np.minimum(leave - model.visits.service[visit], model.visits.closes[visit])


@expression
def driving_cost(model: Model, kind: Each, length: Each) -> Each:
    """What a route that serves somebody costs, before the prices of any rules."""
    kinds = model.kinds
    return kinds.fixed_cost[kind] + np.int64(kinds.distance_rate[kind] * length + 0.5)


@inlined
def distance_for(model: Model, kind: int, cost: int) -> int:
    """A distance from which on driving costs that much or more."""
    rate = model.kinds.distance_rate[kind]
    if rate == 0:
        return UNBOUNDED if cost > 0 else -UNBOUNDED
    return int(max(min(cost / rate, UNBOUNDED), -UNBOUNDED)) + 1
