"""The model's prices: of trucks, of distance and time, and of leaving an optional client out."""

import math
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
from engine.problem.plan import Objective
from engine.problem.vehicles import TruckType


class Tariffs(NamedTuple):
    scale: Scale
    prize: NDArray[np.int64]  # by node
    fixed_cost: NDArray[np.int64]  # by kind
    vehicle_price: int
    distance_rate: NDArray[np.float64]
    time_rate: NDArray[np.float64]
    stop_error: float


def scale_tariffs(
    instance: Instance,
    trucks: Sequence[TruckType],
    network: Network,
    units: Units,
    objective: Objective,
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

    def dearest_arc() -> float:
        waits = np.array([*instance.window_opens, *(instance.service_times + instance.stop_time)])
        waits = np.append(waits, [time for _, time in instance.reloads])
        if instance.release_times is not None:
            waits = np.append(waits, instance.release_times)
        longest_time = longest(network.times_from) + largest_finite(waits) * units.time
        by_arc = by_distance * longest(network.distances_from) + by_time * longest_time * slowest
        return float(by_arc.max())

    above_any_plan = 0.0
    if objective == "vehicles":
        above_any_plan = (2 * dearest_arc() + fixed.max()) * instance.nodes + prizes.sum() + 1
    factor, rates = units.distance, {(t.fixed_cost, t.distance_cost, t.time_cost) for t in trucks}
    if prizes.any() or rates != {(0, 1, 0)}:
        dearest = max(dearest_arc(), fixed.max(), prizes.max(), above_any_plan)
        factor = exact_scale(
            finest_scale(dearest, DEAREST_STOP), by_distance, by_time, fixed, prizes
        )
    cost = Scale(factor)
    distance_rate, time_rate = cost.rate(by_distance), cost.rate(by_time)
    # Where cost is distance its scale must stay, and the cap is still 512 times the longest arc.
    vehicle_price = min(math.ceil(above_any_plan * factor), DEAREST_STOP)
    return Tariffs(
        scale=cost,
        prize=cost.up(prizes),
        fixed_cost=cost.up(fixed) + vehicle_price,
        vehicle_price=vehicle_price,
        distance_rate=distance_rate,
        time_rate=time_rate,
        stop_error=1 + distance_rate.max() + 4 * (1 + slowest) * time_rate.max(),
    )
