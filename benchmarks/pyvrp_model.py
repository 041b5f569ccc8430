"""An instance in PyVRP's whole numbers, scaled as `pyvrp.read` scales it.

`pyvrp.read` itself takes neither Solomon's layout nor a depot that is not the first node.
"""

from typing import Any

import numpy as np
import pyvrp
from numpy.typing import ArrayLike
from pyvrp.constants import MAX_VALUE

from engine.instance import Instance

NO_LIMIT = np.iinfo(np.int64).max
FINEST_SCALE = 1000


def problem_data(instance: Instance) -> Any:
    nodes = np.arange(instance.nodes)
    costs = instance.cost(nodes[:, None], nodes)
    times = costs if instance.travel_times is None else instance.travel_times
    scale = _scale(
        costs,
        times,
        instance.demands,
        instance.service_times,
        instance.window_opens,
        instance.window_closes,
        instance.compartment_capacity,
    )

    # What does not scale exactly is rounded to the safe side, so that the plan passes the checker.
    def up(values: ArrayLike) -> Any:
        return np.minimum(np.ceil(np.multiply(values, scale) - 1e-6), MAX_VALUE).astype(np.int64)

    def limit(value: float) -> int:
        return int(value * scale + 1e-6) if value * scale < MAX_VALUE else NO_LIMIT

    def window(node: int) -> dict[str, int]:
        opens, closes = instance.window_opens[node], instance.window_closes[node]
        return {"tw_early": min(int(up(opens)), limit(closes)), "tw_late": limit(closes)}

    places = np.zeros((len(nodes), 2)) if instance.coordinates is None else instance.coordinates
    clients = [
        pyvrp.Client(
            node,
            delivery=[int(up(instance.demands[node]))],
            service_duration=int(up(instance.service_times[node])),
            **window(node),
        )
        for node in range(instance.nodes)
        if node != instance.depot
    ]
    fleet = pyvrp.VehicleType(
        num_available=instance.vehicles or len(clients),
        capacity=[limit(instance.compartment_capacity)],
        **window(instance.depot),
    )
    return pyvrp.ProblemData(
        [pyvrp.Location(x, y) for x, y in places * scale],
        clients,
        [pyvrp.Depot(instance.depot)],
        [fleet],
        [np.minimum(np.round(costs * scale), MAX_VALUE).astype(np.int64)],
        [up(times)],
    )


def routes_of(solution: Any, data: Any) -> list[list[int]]:
    return [
        [data.client(stop.idx).location for stop in route if stop.is_client()]
        for route in solution.routes()
    ]


def _scale(*figures: ArrayLike) -> int:
    """The least power of ten that makes every figure whole, up to the finest."""
    for scale in (1, 10, 100):
        scaled = (np.multiply(each, scale) for each in figures)
        if all(np.allclose(each, np.round(each), rtol=0, atol=1e-6) for each in scaled):
            return scale
    return FINEST_SCALE
