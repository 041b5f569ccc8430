"""Equal bins for OR-Tools: a dimension for each type of goods, and a rule on the bins they take."""

from collections.abc import Sequence
from itertools import combinations_with_replacement
from typing import Any

import numpy as np
from numpy.typing import NDArray


def add_bins(
    routing: Any,
    demands: NDArray[np.int64],
    goods: NDArray[np.int64],
    bins: Sequence[tuple[int, int]],
    *,
    dedicated: bool,
) -> None:
    """`bins` has each vehicle's number of bins and their size.

    The heuristics for a first plan see capacities, but not the rule, and so may find nothing.
    For them, `dedicated` gives each bin its type in advance, every mixture in turn.
    """
    kinds = range(goods.max() + 1)
    room = np.array([[count * size] * len(kinds) for count, size in bins])
    for vehicle, (count, size) in enumerate(bins if dedicated else ()):
        mixtures = list(combinations_with_replacement(kinds, count))
        room[vehicle] = [size * mixtures[vehicle % len(mixtures)].count(kind) for kind in kinds]
    for kind in kinds:
        load = routing.RegisterUnaryTransitVector((demands * (goods == kind)).tolist())
        capacities = room[:, kind].tolist()
        routing.AddDimensionWithVehicleCapacity(load, 0, capacities, True, f"goods {kind}")
    if dedicated:
        return
    solver = routing.solver()
    dimensions = [routing.GetDimensionOrDie(f"goods {kind}") for kind in kinds]
    for vehicle, (count, size) in enumerate(bins):
        loads = [each.CumulVar(routing.End(vehicle)) for each in dimensions]
        taken = [solver.IsGreaterCstVar(load, k * size) for load in loads for k in range(count)]
        solver.Add(solver.Sum(taken) <= count)
