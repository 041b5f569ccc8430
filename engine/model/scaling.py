"""From the user's floats to whole numbers.

Numbers with few decimals, and clock times, scale exactly. Others are rounded against the plan:
loads and times up, capacities and deadlines down. So a plan that fits the model fits the user's
numbers too.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from engine.model.constants import UNBOUNDED

_MOST_DECIMALS = 15
_SAMPLE = 1000
_LARGEST_ROOM = 2.0**43  # times the requests or the bins, still far below UNBOUNDED
_FACTORS = (1.0, 9.0, 189.0)  # times a power of ten; minutes and seconds in hours, days or weeks


@dataclass
class Scale:
    """Scales values, and notices if any had to be rounded."""

    factor: float
    is_exact: bool = True

    def up(self, values: ArrayLike) -> NDArray[np.int64]:
        self.rate(np.asarray(values)[np.isfinite(values)])
        return scaled_up(values, self.factor)

    def down(self, values: ArrayLike) -> NDArray[np.int64]:
        return -self.up(np.negative(values))

    def rate(self, values: ArrayLike) -> NDArray[np.float64]:
        """Not rounded, but free of float dust."""
        scaled = np.multiply(values, self.factor)
        self.is_exact &= bool(_is_whole(scaled).all())
        return np.where(_is_whole(scaled), np.rint(scaled), scaled)


def finest_scale(largest: float, ceiling: float) -> float:
    """The largest power of ten that keeps `largest` within the ceiling."""
    if largest <= 0:
        return 10.0**_MOST_DECIMALS
    return 10.0 ** min(math.floor(math.log10(ceiling) - math.log10(largest)), _MOST_DECIMALS)


def exact_scale(finest: float, *groups: ArrayLike) -> float:
    """A small scale that makes every finite value whole; `finest` if there is none below it."""
    values = np.concatenate([np.ravel(group) for group in groups])
    values = values[np.isfinite(values)]
    for factor in _FACTORS:
        scale = factor
        while scale <= finest:
            if all(_is_whole(part * scale).all() for part in (values[:_SAMPLE], values)):
                return scale
            scale *= 10
    return finest


def scale_loads(
    demands: NDArray[np.float64], rooms: ArrayLike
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


def widened(limits: ArrayLike, error: int) -> NDArray[np.int64]:
    """Limits that hold no plan back which rounding alone took past them."""
    return np.minimum(np.add(limits, error), UNBOUNDED)


def largest_finite(values: NDArray[np.float64]) -> float:
    return float(np.abs(values).max(where=np.isfinite(values), initial=0))


def scaled_up(values: ArrayLike, scale: float, most: int = UNBOUNDED) -> NDArray[np.int64]:
    scaled = np.clip(np.multiply(values, scale), -most, most)
    return np.where(_is_whole(scaled), np.rint(scaled), np.ceil(scaled)).astype(np.int64)


def scaled_down(values: ArrayLike, scale: float) -> NDArray[np.int64]:
    return -scaled_up(np.negative(values), scale)


def _is_whole(values: NDArray[np.float64]) -> NDArray[np.bool_]:
    return np.abs(values - np.rint(values)) <= 1e-13 * np.abs(values)
