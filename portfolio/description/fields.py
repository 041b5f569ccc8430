"""The kinds of value that records hold. Each function returns a frozen copy, or refuses by name."""

import math
from collections.abc import Hashable, Mapping, Set
from typing import Any

import numpy as np

from portfolio.common.errors import ArgumentError
from portfolio.common.limits import HUGE, MAX_COORDINATE, MAX_DIMENSIONS
from portfolio.description.validation import is_number, shown

Id = int | str


def is_list(value: Any) -> bool:
    return np.iterable(value) and not isinstance(value, str | bytes | Mapping)


def listed(argument: str, values: Any, what: str) -> tuple[Any, ...]:
    """Values whose order matters."""
    if not is_list(values) or isinstance(values, Set):
        raise ArgumentError(argument, f"needs a list of {what}, not {shown(values)}")
    return tuple(values)


def as_id(value: Any) -> Id | None:
    """Data frames turn 7 into 7.0 or a numpy integer, and it is still the same id."""
    if type(value) is int:
        return value
    if isinstance(value, str):
        return str.__str__(value) or None
    return int(value) if is_number(value) and abs(value) < math.inf and value % 1 == 0 else None


def identifier(argument: str, value: Any, index: tuple[int, ...] = ()) -> Id:
    if (found := as_id(value)) is None:
        raise ArgumentError(argument, f"must be text or a whole number, not {shown(value)}", index)
    return found


def identifiers(argument: str, values: Any) -> frozenset[Id]:
    if not is_list(values):
        raise ArgumentError(argument, f"needs a list of ids, not {shown(values)}")
    return frozenset(identifier(argument, each, (place,)) for place, each in enumerate(values))


def names(argument: str, values: Any, index: tuple[int, ...] = ()) -> frozenset[str]:
    """One name, or any number of them."""
    found = list(values) if is_list(values) else [] if values is None else [values]
    for each in found:
        if not (isinstance(each, str) and each):
            raise ArgumentError(argument, f"needs names as text, not {shown(each)}", index)
    return frozenset(map(str, found))


def goods_label(argument: str, label: Any, index: tuple[int, ...] = ()) -> Hashable:
    try:
        hash(label)
        usable = label is not None and bool(label == label)  # NaN differs from itself
    except TypeError:
        usable = False
    if not usable:
        raise ArgumentError(argument, f"{label} cannot name a goods type", index)
    return label


def number(argument: str, value: Any, least: float, most: float) -> float:
    if not (is_number(value) and least <= value <= most):
        cause = f"must be a number from {least:g} to {most:g}, not {shown(value)}"
        raise ArgumentError(argument, cause)
    return _float(value)


def limit(argument: str, value: Any) -> float:
    """None or a huge value is no limit."""
    if value is not None and not (is_number(value) and value >= 0):
        raise ArgumentError(argument, f"must be a number of 0 or more, not {shown(value)}")
    return math.inf if value is None or value >= HUGE else _float(value)


def point(argument: str, value: Any) -> tuple[float, ...]:
    pair = listed(argument, value, "two numbers, x and y")
    if len(pair) != 2:
        raise ArgumentError(argument, f"needs two numbers, x and y, not {len(pair)}")
    return tuple(number(argument, each, -MAX_COORDINATE, MAX_COORDINATE) for each in pair)


def load(argument: str, value: Any, *, is_limit: bool) -> Any:
    """One number, one for each dimension in order, or numbers by the dimensions' names."""

    def one(each: Any) -> float:
        return limit(argument, each) if is_limit else number(argument, each, 0, HUGE)

    if isinstance(value, Mapping):
        return {name: one(each) for name, each in value.items()}
    if not is_list(value):
        return one(value)
    values = listed(argument, value, "numbers")
    if not 1 <= len(values) <= MAX_DIMENSIONS:
        cause = f"needs 1 to {MAX_DIMENSIONS} load dimensions, not {len(values)}"
        raise ArgumentError(argument, cause)
    return tuple(map(one, values))


def _float(value: Any) -> float:
    # A float32 0.1 means 0.1, not 0.10000000149.
    return float(str(value)) if isinstance(value, np.float32 | np.float16) else float(value)
