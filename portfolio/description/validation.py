"""Turn each keyword of `Problem` into an array or number of its own, or refuse it by name."""

import math
import reprlib
from collections.abc import Sequence, Sized
from decimal import Decimal
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

from portfolio.common.errors import ArgumentError
from portfolio.common.limits import (
    CLOSED_ROAD,
    HUGE,
    MAX_COORDINATE,
    MAX_MATRIX_NODES,
    MAX_NODES,
    MAX_PRICE,
)

Floats = NDArray[np.float64]


def node_count(argument: str, values: object, *, matrix: bool) -> int:
    if not isinstance(values, Sized) or getattr(values, "ndim", 1) == 0:
        raise ArgumentError(argument, "needs a list or array with one row for each node")
    if len(values) == 0:
        raise ArgumentError(argument, "is empty; it needs the depot at least")
    check_size(argument, len(values), matrix=matrix)
    return len(values)


def check_size(argument: str, nodes: int, *, matrix: bool) -> None:
    limit = MAX_MATRIX_NODES if matrix else MAX_NODES
    if nodes > limit:
        kind = " with a matrix" if matrix else ""
        raise ArgumentError(argument, f"{nodes:,} nodes are past the limit of {limit:,}{kind}")


def whole_number(argument: str, value: Any, least: int, most: float = math.inf) -> int:
    if not (is_number(value) and least <= value <= most and value % 1 == 0):
        span = f"of {least} or more" if most == math.inf else f"from {least} to {most}"
        raise ArgumentError(argument, f"must be a whole number {span}, not {shown(value)}")
    return int(value)


def flag(argument: str, value: Any) -> bool:
    if not isinstance(value, bool):
        raise ArgumentError(argument, f"must be true or false, not {shown(value)}")
    return value


def capacity(argument: str, value: Any) -> float:
    if not (is_number(value) and value > 0):
        raise ArgumentError(argument, f"must be one number above 0, not {shown(value)}")
    return math.inf if value >= HUGE else float(value)


def coordinates(values: object, nodes: int) -> Floats:
    points = _floats("coordinates", values, (nodes, 2))
    _refuse("coordinates", points, np.isnan(points), "is not a number")
    too_far = np.abs(points) > MAX_COORDINATE
    _refuse("coordinates", points, too_far, f"is beyond the limit of ±{MAX_COORDINATE:g}")
    return points


def check_degrees(points: Floats) -> None:
    """Each point must be a latitude and a longitude."""
    is_off = np.abs(points) > (90, 180)
    if is_off.any():
        node, axis = map(int, np.argwhere(is_off)[0])
        name, most = (("latitude", 90), ("longitude", 180))[axis]
        cause = f"the {name} {points[node, axis]:.15g} is not from -{most} to {most}"
        if (np.abs(points[node]) <= (180, 90)).all():
            cause += "; the latitude comes first, then the longitude"
        raise ArgumentError("coordinates", cause, (node,))


def matrix(argument: str, values: object, nodes: int) -> Floats:
    roads = _floats(argument, values, (nodes, nodes))
    np.fill_diagonal(roads, 0)
    _refuse_nan_and_negative(argument, roads)
    roads[roads >= CLOSED_ROAD] = np.inf
    return roads


def amounts(argument: str, values: object, shape: tuple[int, ...]) -> Floats:
    """Demands or service times."""
    array = _floats(argument, values, shape)
    _refuse_nan_and_negative(argument, array)
    _refuse(argument, array, array >= HUGE, f"is too large; the limit is {HUGE:g}")
    if (total := array.sum(axis=0).max()) >= HUGE:
        raise ArgumentError(argument, f"the total of {total:g} is past the limit of {HUGE:g}")
    return array


def time_windows(values: object, nodes: int) -> tuple[Floats, Floats]:
    windows = _floats("time_windows", values, (nodes, 2))
    _refuse_nan_and_negative("time_windows", windows)
    opens, closes = windows[:, 0].copy(), windows[:, 1].copy()
    _refuse("time_windows", opens, opens >= HUGE, f"is too late to open; the limit is {HUGE:g}")
    if (closes < opens).any():
        node = int(np.argmax(closes < opens))
        cause = f"the window ends at {closes[node]:.15g}, before it opens at {opens[node]:.15g}"
        raise ArgumentError("time_windows", cause, (node,))
    closes[closes >= HUGE] = np.inf
    return opens, closes


def prizes(values: object, nodes: int) -> Floats:
    """Infinite for a client that must be served."""
    array = _floats("prizes", values, (nodes,))
    _refuse_nan_and_negative("prizes", array)
    too_large = (array > MAX_PRICE) & np.isfinite(array)
    _refuse("prizes", array, too_large, f"is too large; the limit is {MAX_PRICE:g}")
    return array


def shown(value: object) -> str:
    """A value as a message quotes it."""
    return reprlib.repr(value.item() if isinstance(value, np.generic) else value)


def is_number(value: Any) -> bool:
    return isinstance(value, Real | Decimal) and not isinstance(value, bool) and value == value


def _floats(argument: str, values: object, shape: tuple[int, ...]) -> Floats:
    wanted = f"needs {' × '.join(map(str, shape))} numbers for {shape[0]} nodes, the depot included"
    try:
        given = np.asarray(values)
    except ValueError:
        raise ArgumentError(argument, f"{wanted}, but its rows differ in length") from None
    if given.shape != shape:
        found = " × ".join(map(str, given.shape)) or f"a single {type(values).__name__}"
        raise ArgumentError(argument, f"{wanted}, not {found}")
    if given.dtype.kind in "cmM":
        raise ArgumentError(argument, f"needs plain numbers, not {given.dtype}")
    if given.dtype.kind == "f" and given.itemsize < 8 and given.size <= 2 * MAX_NODES:
        given = given.astype(str)  # a float32 0.1 means 0.1, not 0.10000000149
    try:
        return np.array(given, dtype=np.float64, order="C")
    except (TypeError, ValueError, OverflowError):
        index = next(index for index in np.ndindex(shape) if not _converts(given[index]))
        raise ArgumentError(argument, f"{given.item(index)!r} is not a number", index) from None


def _converts(value: Any) -> bool:
    try:
        float(value)
    except (TypeError, ValueError, OverflowError):
        return False
    return True


def _refuse_nan_and_negative(argument: str, array: Floats) -> None:
    _refuse(argument, array, np.isnan(array), "is not a number")
    _refuse(argument, array, array < 0, "is negative")


def _refuse(argument: str, array: Floats, bad: NDArray[np.bool_], cause: str) -> None:
    if bad.any():
        index = tuple(map(int, np.unravel_index(bad.argmax(), bad.shape)))
        raise ArgumentError(argument, f"{array[index]:.15g} {cause}", index)


def refuse_beside(records: str, keywords: Sequence[str]) -> None:
    if keywords:
        raise ArgumentError(keywords[0], f"cannot be given beside {records}; put it in the records")
