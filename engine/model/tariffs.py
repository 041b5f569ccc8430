"""The model's prices: of trucks, of distance and time, and of leaving an optional client out."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from engine.model.model import CLOSED, DEAREST_STOP
from engine.model.network import widest_line
from engine.model.scaling import (
    Scale,
    Scaled,
    exact_scale,
    finest_scale,
    largest_finite,
    scaled_down,
)
from engine.problem.instance import Instance
from engine.problem.kinds import Kind


def scale_tariffs(
    instance: Instance, kinds: Sequence[Kind], roads: dict[str, Any], clients: NDArray[np.intp]
) -> Scaled:
    types, optional = [kind.type for kind in kinds], instance.is_client & ~instance.is_required
    prizes = np.where(optional, 0 if instance.prizes is None else instance.prizes, 0.0)
    fixed = np.array([each.fixed_cost for each in types])
    by_distance = np.array([each.distance_cost for each in types]) / roads["distance_scale"]
    by_time = np.array([each.time_cost for each in types]) / roads["time_scale"]

    factor = roads["distance_scale"]
    if prizes.any() or any(
        (t.fixed_cost, t.distance_cost, t.time_cost) != (0, 1, 0) for t in types
    ):
        waits = [*instance.window_opens, *(instance.service_times + instance.stop_time)]
        longest = _longest(instance, roads, "times_from")
        longest += largest_finite(np.array(waits)) * roads["time_scale"]
        by_road = by_distance * _longest(instance, roads, "costs_from")
        by_road += by_time * longest * _slowest(instance)
        dearest = max(by_road.max(), fixed.max(), prizes.max())
        factor = exact_scale(
            finest_scale(dearest, DEAREST_STOP), by_distance, by_time, fixed, prizes
        )
    cost = Scale(factor)
    prize, fixed_cost = cost.up(prizes), cost.up(fixed)
    distance_rate, time_rate = cost.rate(by_distance), cost.rate(by_time)
    lost = optional.copy()
    lost[[*clients, *(client for kind in kinds for client in kind.first_stops)]] = False
    return Scaled(
        model={
            "cost_scale": factor,
            "has_prizes": optional.any(),
            "optional": optional,
            "prize": prize,
            "base_cost": prize[lost].sum(),
            "stop_error": 1 + distance_rate.max() + 4 * (1 + _slowest(instance)) * time_rate.max(),
        },
        kinds={
            "fixed_cost": fixed_cost,
            "distance_rate": distance_rate,
            "time_rate": time_rate,
            "max_distance": scaled_down([t.max_distance for t in types], roads["distance_scale"]),
        },
        is_exact=cost.is_exact,
    )


def _longest(instance: Instance, roads: dict[str, Any], matrix: str) -> float:
    if roads["dense"]:
        return float(roads[matrix].max(where=roads[matrix] < CLOSED, initial=1))
    return (widest_line(instance) + 1) * roads["distance_scale"]


def _slowest(instance: Instance) -> float:
    speeds = [each.speed for each in instance.fleet.types]
    return max(speeds) / min(speeds)
