"""The model's prices: of trucks, of distance and time, and of leaving an optional client out."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.model.constants import CLOSED, DEAREST_STOP
from engine.model.model import Units
from engine.model.network import Network
from engine.model.scaling import Scale, exact_scale, finest_scale, largest_finite
from engine.presolve.matrices import widest_line
from engine.problem.instance import Instance
from engine.problem.vehicles import TruckType


class Tariffs(NamedTuple):
    scale: Scale
    prize: NDArray[np.int64]  # by node
    fixed_cost: NDArray[np.int64]  # by kind
    distance_rate: NDArray[np.float64]
    time_rate: NDArray[np.float64]
    stop_error: float


def scale_tariffs(
    instance: Instance, trucks: Sequence[TruckType], network: Network, units: Units
) -> Tariffs:
    optional = instance.is_client & ~instance.is_required
    prizes = np.where(optional, 0 if instance.prizes is None else instance.prizes, 0.0)
    fixed = np.array([each.fixed_cost for each in trucks])
    by_distance = np.array([each.distance_cost for each in trucks]) / units.distance
    by_time = np.array([each.time_cost for each in trucks]) / units.time
    speeds = [each.speed for each in instance.fleet.types]
    slowest = max(speeds) / min(speeds)

    def longest(matrix: NDArray[np.int32]) -> float:
        if matrix.size:
            return float(matrix.max(where=matrix < CLOSED, initial=1))
        return (widest_line(instance) + 1) * units.distance

    factor, rates = units.distance, {(t.fixed_cost, t.distance_cost, t.time_cost) for t in trucks}
    if prizes.any() or rates != {(0, 1, 0)}:
        waits = np.array([*instance.window_opens, *(instance.service_times + instance.stop_time)])
        longest_time = longest(network.times_from) + largest_finite(waits) * units.time
        by_arc = by_distance * longest(network.distances_from) + by_time * longest_time * slowest
        finest = finest_scale(max(by_arc.max(), fixed.max(), prizes.max()), DEAREST_STOP)
        factor = exact_scale(finest, by_distance, by_time, fixed, prizes)
    cost = Scale(factor)
    distance_rate, time_rate = cost.rate(by_distance), cost.rate(by_time)
    stop_error = 1 + distance_rate.max() + 4 * (1 + slowest) * time_rate.max()
    return Tariffs(cost, cost.up(prizes), cost.up(fixed), distance_rate, time_rate, stop_error)
