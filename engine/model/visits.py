"""The model's windows and shifts."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from engine.model.model import UNBOUNDED
from engine.model.scaling import Scale, scaled_down, scaled_up
from engine.presolve.reach import Reach, direct_is_fastest
from engine.problem.instance import Instance
from engine.problem.kinds import Kind
from engine.problem.vehicles import TruckType


def has_durations(truck: TruckType) -> bool:
    return truck.time_cost > 0 or min(truck.max_duration, truck.max_working_time) < math.inf


def clock_values(instance: Instance) -> NDArray[np.float64]:
    """Every time that should scale to a whole number; none if time does not matter."""
    types = instance.fleet.types
    has_deadlines = np.isfinite([*instance.window_closes, *(each.latest_end for each in types)])
    if not (has_deadlines.any() or any(map(has_durations, types))):
        return np.zeros(0)
    shifts = [(t.earliest_start, t.latest_end, t.max_duration, t.max_working_time) for t in types]
    nodes = instance.window_opens, instance.window_closes, instance.service_times
    return np.concatenate([*nodes, np.ravel(shifts), [instance.stop_time]])


def scale_windows(
    instance: Instance, reach: Reach, roads: dict[str, Any], time: Scale
) -> dict[str, Any]:
    """Each window, narrowed to what a truck from a depot can meet."""
    opens, closes = time.up(instance.window_opens), time.down(instance.window_closes)
    service = time.up(instance.service_times)
    # Rounding turns a fixed appointment inside out. Opening earlier for a longer service is safe.
    overlap = np.maximum(opens - closes, 0) * reach.possible
    opens, service = opens - overlap, service + overlap
    earliest = scaled_down(reach.earliest_arrival, time.factor)
    latest = scaled_up(reach.latest_leave, time.factor) - service

    if direct_is_fastest(instance):
        shortcut = np.full(instance.nodes, UNBOUNDED)
    elif roads["dense"]:
        # The last leg of any way through other clients; the diagonal's zero sorts first.
        shortcut = np.partition(roads["times_to"], min(1, instance.nodes - 1), axis=1)[:, :2].max(1)
    else:
        shortcut = np.zeros(instance.nodes, np.int64)
    return {
        "opens": np.where(reach.possible, np.maximum(opens, earliest), opens),
        "closes": np.where(reach.possible, np.minimum(closes, latest), closes),
        "service": service,
        "shortcut": shortcut,
    }


def scale_stops(instance: Instance, time: Scale, time_matters: bool) -> dict[str, Any]:
    if not (instance.stop_time and time_matters):
        return {"has_stop_time": False, "stop_time": np.zeros(0), "place": np.zeros(0)}
    stop_time = time.up(instance.stop_time * instance.is_client)
    return {"has_stop_time": True, "stop_time": stop_time, "place": instance.places}


def scale_shifts(instance: Instance, kinds: Sequence[Kind], time: Scale) -> dict[str, Any]:
    types, opens, closes = [k.type for k in kinds], instance.window_opens, instance.window_closes
    fastest = max(each.speed for each in instance.fleet.types)
    ends = [min(t.latest_end, math.inf if t.end is None else closes[t.end]) for t in types]
    return {
        "pace": [fastest / each.speed for each in types],
        "earliest_leave": time.up([max(t.earliest_start, opens[t.start]) for t in types]),
        "latest_end": time.down(ends),
        "latest_departure": time.down([closes[each.start] for each in types]),
        "busy_before": np.zeros(len(types)),
        "max_busy": time.down([each.max_working_time for each in types]),
        "max_duration": time.down([each.max_duration for each in types]),
    }
