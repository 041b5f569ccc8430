"""A figure with the unit that its cell gives it."""

from collections.abc import Callable
from typing import NamedTuple

from portfolio.common.errors import excerpt
from portfolio.description.source import Cell
from portfolio.tables.cells.folding import words
from portfolio.tables.cells.header_units import CURRENCIES, rate_unit
from portfolio.tables.cells.numbers import read_number
from portfolio.tables.cells.units import Unit, split_unit, unit_named
from portfolio.tables.grids.faults import BadCell


class Amount(NamedTuple):
    value: float
    unit: Unit | None = None
    field: str = ""  # the meaning of its column, or its flag's key


def read_amount(cell: Cell, decimal: str | None) -> float:
    value = read_number(cell, decimal)
    if value < 0:
        raise BadCell("is negative")
    return value


def read_measure(cell: Cell, decimal: str | None, kind: str | None = None) -> Amount:
    """From 12 or "12 kg"."""
    return _with_unit(cell, decimal, lambda name: unit_named(name, kind))


def read_cost(cell: Cell, decimal: str | None, kind: str = "") -> Amount:
    """From 80 or "80 EUR" and, with the `kind` of what it is for, from "$1.50/mile"."""
    if isinstance(cell, str):
        number, rest = split_unit(cell)
        if rest and set(words(rest)) <= set(CURRENCIES):
            cell = number
    return _with_unit(cell, decimal, lambda name: rate_unit(name, kind) if kind else None)


def _with_unit(cell: Cell, decimal: str | None, find: Callable[[str], Unit | None]) -> Amount:
    number, rest = split_unit(cell) if isinstance(cell, str) else (cell, "")
    if rest and (unit := find(rest)):
        return Amount(read_amount(number, decimal), unit)
    if rest and rest.isalpha():
        raise BadCell(f"is not a number, and {excerpt(rest)} is not a known unit")
    return Amount(read_amount(cell, decimal))
