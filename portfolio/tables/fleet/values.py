"""The cells that only a fleet has: limits that may be unlimited, speeds, and yes or no."""

import math

from portfolio.common import limits
from portfolio.description.source import Cell
from portfolio.tables.cells.amounts import Amount, read_amount, read_measure
from portfolio.tables.cells.folding import folded, unaccented
from portfolio.tables.cells.labels import text_of
from portfolio.tables.cells.languages import said
from portfolio.tables.cells.times import Moment, read_duration
from portfolio.tables.cells.units import SPEED, Unit
from portfolio.tables.grids.faults import BadCell

_YES, _NO = (*said("yes"), "1", "x"), (*said("no"), "0")
_UNLIMITED = (*said("unlimited"), "inf", "∞")


def _is_unlimited(cell: Cell) -> bool:
    return unaccented(folded(text_of(cell))) in _UNLIMITED


def read_limit(cell: Cell, decimal: str | None) -> float | None:
    return None if _is_unlimited(cell) else read_amount(cell, decimal)


def read_trips(cell: Cell, decimal: str | None) -> float:
    """Infinity for "unlimited", since an empty cell may mean a single trip."""
    return math.inf if _is_unlimited(cell) else read_amount(cell, decimal)


def read_longest(unit: Unit, cell: Cell, decimal: str | None) -> Moment | None:
    return None if _is_unlimited(cell) else read_duration(cell, decimal, unit)


def read_most(kind: str | None, cell: Cell, decimal: str | None) -> Amount | None:
    return None if _is_unlimited(cell) else read_measure(cell, decimal, kind)


def read_speed(cell: Cell, decimal: str | None) -> Amount:
    speed = read_measure(cell, decimal, SPEED)
    return speed._replace(value=read_speed_factor(speed.value, decimal))


def read_speed_factor(cell: Cell, decimal: str | None) -> float:
    speed = read_amount(cell, decimal)
    if not 0.1 <= speed <= limits.MAX_SPEED:
        raise BadCell(f"is not a speed from 0.1 to {limits.MAX_SPEED:,.0f}")
    return speed


def read_yes_or_no(cell: Cell, _decimal: str | None) -> bool:
    word = unaccented(folded(text_of(cell)))
    if word not in (*_YES, *_NO):
        raise BadCell("is neither yes nor no")
    return word in _YES
