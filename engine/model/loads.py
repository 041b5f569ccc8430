"""The model's loads and bins, and which truck may carry whose goods."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from engine.model.scaling import Scale, Scaled, exact_scale, finest_scale
from engine.problem.instance import Instance
from engine.problem.kinds import Kind
from engine.problem.vehicles import Bin

_LARGEST_ROOM = 2.0**43  # times the clients or the bins, still far below UNBOUNDED


def scale_loads(instance: Instance, kinds: Sequence[Kind], possible: NDArray[np.bool_]) -> Scaled:
    carried = possible.copy()
    carried[[client for kind in kinds for client in kind.first_stops]] = True
    demands = instance.demands * carried[:, None]
    rooms = np.array([kind.type.capacity for kind in kinds], float)
    if any(kind.type.max_stops is not None for kind in kinds):
        stops = [np.inf if k.type.max_stops is None else k.type.max_stops for k in kinds]
        demands, rooms = np.column_stack([demands, carried]), np.column_stack([rooms, stops])
    shapes = list(dict.fromkeys(each for kind in kinds for each in kind.type.bins))
    first, *others = np.transpose(rooms)
    demand, first, is_exact = _dimension(demands[:, 0], [*first, *(b.capacity for b in shapes)])
    capacity, shape_capacity = first[: len(kinds)], first[len(kinds) :]
    further = [_dimension(*pair) for pair in zip(demands.T[1:], others, strict=True)]

    goods_count = int(instance.goods_types.max()) + 1
    bins = _bins(kinds, shapes, shape_capacity, goods_count)
    for index, kind in enumerate(kinds):
        if kind.type.bins:
            own = bins["odd_shape"][index, : len(kind.type.bins)]
            capacity[index] = min(capacity[index], shape_capacity[own].sum())
    fits = [demand <= room for room in np.where(bins["bins"], bins["bin_capacity"], capacity)]
    rows: dict[bytes, int] = {}
    access = [
        rows.setdefault((kind.may_serve & own).tobytes(), len(rows))
        for kind, own in zip(kinds, fits, strict=True)
    ]
    return Scaled(
        model={
            "demand": demand,
            "other_demand": np.reshape([each[0] for each in further], (-1, instance.nodes)).T,
            "other_dimensions": len(further),
            "other_errors": [0 if each[2] else instance.nodes for each in further],
            "capacity": capacity.max(),
            "has_bins": bins["bins"].any(),
            "goods_never_meet": all(len(kind.type.bins) == 1 for kind in kinds),
            "goods": instance.goods_types,
            "goods_count": goods_count,
        },
        kinds=bins
        | {
            "capacity": capacity,
            "other_capacity": np.reshape([each[1] for each in further], (-1, len(kinds))).T,
            "access": access,
            "may_serve": [np.frombuffer(row, bool) for row in rows],
        },
        is_exact=is_exact,
    )


def _dimension(
    demands: NDArray[np.float64], rooms: Any
) -> tuple[NDArray[np.int64], NDArray[np.int64], bool]:
    """Demands and rooms on one scale, and whether it is exact."""
    total = demands.sum()
    rooms = np.minimum(rooms, total)
    scale = Scale(exact_scale(finest_scale(rooms.max(), _LARGEST_ROOM), demands, rooms))
    demand, room = scale.up(demands), scale.down(rooms)
    room[rooms == total] = demand.sum()
    for size, scaled in set(zip(rooms.tolist(), room.tolist(), strict=True)):
        # Rounding must not bar an order that just fills a bin.
        demand[(demands <= size * (1 + 1e-12)) & (demand > scaled)] = scaled
    return demand, room, scale.is_exact


def _bins(
    kinds: Sequence[Kind], shapes: list[Bin], shape_capacity: NDArray[np.int64], goods_count: int
) -> dict[str, Any]:
    numbers = {shape: number for number, shape in enumerate(shapes)}
    equal, odd = np.zeros((2, len(kinds)), np.int64)
    bin_capacity = np.zeros(len(kinds), np.int64)
    odd_shape = np.zeros((len(kinds), max(len(kind.type.bins) for kind in kinds)), np.int64)
    for index, kind in enumerate(kinds):
        own = kind.type.bins
        odd_shape[index, : len(own)] = [numbers[each] for each in own]
        if len(set(own)) == 1 and own[0].goods is None and not kind.first_stops:
            equal[index] = len(own) if len(own) > 1 or goods_count > 1 else 0
            bin_capacity[index] = shape_capacity[numbers[own[0]]]
        else:
            odd[index] = len(own)
    takes = [[b.goods is None or goods in b.goods for goods in range(goods_count)] for b in shapes]
    return {
        "bins": equal,
        "bin_capacity": bin_capacity,
        "odd_bins": odd,
        "odd_shape": odd_shape,
        "shape_capacity": shape_capacity,
        "shape_takes": np.reshape(takes, (len(shapes), goods_count)),
    }
