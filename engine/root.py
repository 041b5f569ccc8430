"""Root propagation: from an instance to the model that every search shares."""

from typing import Any

import numpy as np

from engine.callbacks import attach
from engine.exactness import measure_rounding
from engine.instance import Instance
from engine.model import EMPTY_TRUCKS_TRIED, UNBOUNDED, Model
from engine.reach import Reach, direct_is_fastest, find_reach
from engine.roads import detour_savings, nearest_clients, scale_roads
from engine.scaling import exact_scale, finest_scale, scaled_down, scaled_up

_LARGEST_BIN = 2.0**43  # times the clients or the bins, still far below UNBOUNDED
_MOST_DISTINCT_TRUCKS = 1_000  # or one for each client, if that is more


def build_model(
    instance: Instance, reach: Reach | None = None, with_constraints: bool = True
) -> Model:
    """Users' constraints take a while to compile, so a caller may `attach` them itself."""
    reach = reach or find_reach(instance)
    clients = np.flatnonzero(reach.possible)
    has_windows = bool(np.isfinite(instance.window_closes).any())
    roads = scale_roads(instance, has_windows)
    neighbours = nearest_clients(instance, roads["costs_from"], clients)
    trucks_differ = any(constraint.reads_vehicle for constraint in instance.constraints)
    trucks = _trucks(instance.vehicles, len(clients), trucks_differ)
    bins, load_scale = _bins(instance, reach)
    model = Model(
        depot=instance.depot,
        trucks=trucks,
        vehicles=np.arange(1, trucks + 1),
        trucks_differ=trucks_differ,
        whole_fleet=not trucks_differ or trucks == instance.vehicles,
        constraints=np.zeros(0),
        plain_constraints=np.zeros(0),
        clients=clients,
        excluded=instance.nodes - 1 - len(clients),
        needs_detour=reach.possible & ~reach.alone,
        neighbours=neighbours,
        neighbour_count=neighbours.shape[1],
        savings=detour_savings(instance, roads["costs_from"], roads["cost_scale"]),
        has_windows=has_windows,
        **roads,
        **_windows(instance, reach, roads),
        **bins,
    )
    measure_rounding(instance, model, load_scale)
    attach(model, instance.constraints if with_constraints else ())
    return model


def _trucks(vehicles: int | None, clients: int, trucks_differ: bool) -> int:
    """No plan needs more trucks than clients, but it may matter which it takes."""
    if not trucks_differ:
        return max(min(vehicles or clients, clients), 1)
    if vehicles is None:
        return clients + EMPTY_TRUCKS_TRIED
    return min(vehicles, max(clients, _MOST_DISTINCT_TRUCKS))


def _windows(instance: Instance, reach: Reach, roads: dict[str, Any]) -> dict[str, Any]:
    """Each window, narrowed to what a truck from the depot can meet."""
    scale = roads["time_scale"]
    opens = scaled_up(instance.window_opens, scale)
    closes = scaled_down(instance.window_closes, scale)
    service = scaled_up(instance.service_times, scale)
    # Rounding turns a fixed appointment inside out. Opening earlier for a longer service is safe.
    overlap = np.maximum(opens - closes, 0) * reach.possible
    opens, service = opens - overlap, service + overlap
    earliest = scaled_down(reach.earliest_arrival, scale)
    latest = scaled_up(reach.latest_leave, scale) - service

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


def _bins(instance: Instance, reach: Reach) -> tuple[dict[str, Any], float]:
    demands = np.where(reach.possible, instance.demands, 0)
    roomy = instance.compartment_capacity >= demands.sum()
    capacity = demands.sum() if roomy else instance.compartment_capacity
    scale = exact_scale(finest_scale(capacity, _LARGEST_BIN), demands, capacity)
    demand = scaled_up(demands, scale)
    bin_capacity = int(demand.sum() if roomy else scaled_down(capacity, scale))
    goods_count = int(instance.goods_types.max()) + 1
    return {
        "has_bins": instance.compartments > 1 or goods_count > 1,
        "bins": instance.compartments,
        "bin_capacity": bin_capacity,
        "capacity": bin_capacity * instance.compartments,
        "demand": np.minimum(demand, bin_capacity),  # rounding must not bar a bin-sized order
        "goods": instance.goods_types,
        "goods_count": goods_count,
    }, scale
