"""The model's trucks: their kinds, and how many of each the search knows."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.model.model import EMPTY_TRUCKS_TRIED, Fleet, Kinds
from engine.model.scaling import scale_loads, scaled_down, scaled_up
from engine.presolve.reach import Reach
from engine.presolve.tariffs import Tariffs
from engine.problem.instance import Instance
from engine.problem.kinds import Kind, group_vehicles
from engine.problem.vehicles import TruckType
from engine.rules.goods.load import for_all_trips

_MOST_DISTINCT_TRUCKS = 1_000  # of one kind; or one for each client, if that is more


class Loads(NamedTuple):
    """In the first dimension, which bins measure too."""

    demand: NDArray[np.int64]
    capacity: NDArray[np.int64]
    bin_capacities: NDArray[np.int64]
    is_exact: bool


def build_fleet(instance: Instance, clients: int) -> tuple[Fleet, list[Kind]]:
    differ = any(constraint.reads_vehicle for constraint in instance.constraints)
    most = max(clients, 1)  # no plan needs more trucks, but it may matter which it takes
    if differ:
        is_endless = instance.fleet.size is None
        most = most + EMPTY_TRUCKS_TRIED if is_endless else max(most, _MOST_DISTINCT_TRUCKS)
    kinds = group_vehicles(instance, most)
    sizes = [len(kind.vehicles) for kind in kinds]
    # The kinds take turns, so that the trucks in use come early.
    order = np.argsort(np.concatenate([np.arange(size) for size in sizes]), kind="stable")
    fleet = Fleet(
        np.concatenate([kind.vehicles for kind in kinds])[order],
        np.repeat(np.arange(len(kinds)), sizes)[order],
        is_mixed=len(kinds) > 1,
        trucks_differ=differ,
        is_whole=not differ or sizes == [kind.type.count for kind in kinds],
    )
    return fleet, kinds


def scale_first_loads(demands: NDArray[np.float64], kinds: Sequence[Kind]) -> Loads:
    trucks = [kind.type for kind in kinds]
    rooms = np.zeros((len(kinds), 1 + max(len(each.bins) for each in trucks)))
    for row, truck in zip(rooms, trucks, strict=True):
        row[: 1 + len(truck.bins)] = [truck.capacity[0], *(each.capacity for each in truck.bins)]
    demand, scaled, is_exact = scale_loads(demands, rooms.ravel())
    own, bins = np.split(scaled.reshape(rooms.shape), [1], axis=1)
    has_bins = [bool(each.bins) for each in trucks]
    capacity = np.where(has_bins, np.minimum(own[:, 0], bins.sum(axis=1)), own[:, 0])
    return Loads(demand, for_all_trips(capacity, trucks, demand), bins, is_exact)


def build_kinds(
    instance: Instance,
    kinds: Sequence[Kind],
    reach: Reach,
    loads: Loads,
    tariffs: Tariffs,
    time_scale: float,
) -> Kinds:
    trucks, opens, closes = [k.type for k in kinds], instance.window_opens, instance.window_closes
    pace = max(each.speed for each in instance.fleet.types) / np.array([t.speed for t in trucks])
    leaves = [max(each.earliest_start, opens[each.start]) for each in trucks]
    ends = [min(t.latest_end, math.inf if t.end is None else closes[t.end]) for t in trucks]
    return Kinds(
        start=[each.start for each in trucks],
        end=[instance.nodes if each.end is None else each.end for each in trucks],
        first_stops=[client for kind in kinds for client in kind.first_stops],
        first_stops_at=np.cumsum([0, *(len(kind.first_stops) for kind in kinds)]),
        fixed_cost=tariffs.fixed_cost,
        vehicle_price=tariffs.vehicle_price,
        distance_rate=tariffs.distance_rate,
        time_rate=tariffs.time_rate,
        has_speeds=(pace != 1).any(),
        pace=pace,
        earliest_leave=scaled_up(leaves, time_scale),
        latest_end=scaled_down(ends, time_scale),
        capacity=loads.capacity,
        largest_capacity=loads.capacity.max(),
        bin_capacities=loads.bin_capacities,
        goods_never_meet=all(len(each.bins) == each.trips == 1 for each in trucks),
        **_domains(instance, trucks, reach),
    )


def _domains(instance: Instance, trucks: list[TruckType], reach: Reach) -> dict[str, Any]:
    """Kinds that may make the same visits share a row."""
    rows: dict[bytes, int] = {}
    domain = []
    for truck, clients in zip(trucks, reach.by_kind, strict=True):
        own = {(depot, truck.reload_time) for depot in truck.reload_depots if truck.trips > 1}
        row = np.append(clients, [False, *(each in own for each in instance.reloads)])
        domain.append(rows.setdefault(row.tobytes(), len(rows)))
    return {"domain": domain, "may_serve": [np.frombuffer(row, bool) for row in rows]}
