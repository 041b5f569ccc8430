"""Latitude and longitude in one cell, as a map copies them: "4.7, -74.1"."""

import re

from portfolio.description.source import Cell
from portfolio.tables.faults import quoted
from portfolio.tables.spellings import key
from portfolio.tables.table import Table

COORDINATES = "coordinates"

_DEGREES = r"[-+\u2212]?[0-9]{1,3}(?:[.,][0-9]{1,20})?°?(?: ?[NSEW])?"
# A bare comma parts the two only after a decimal point, since 4,7022 is a single number.
_PAIRS = (
    re.compile(rf"({_DEGREES})(?: ?[;/] ?| ?, | )({_DEGREES})", re.I),
    re.compile(rf"(?=[^,]*\.[^,]*,[^,]*$)({_DEGREES}),({_DEGREES})", re.I),
)
_LONGITUDE_FIRST = re.compile(r"(lon|long|lng|longitude)lat")


def split_pair(cell: Cell) -> tuple[str, str] | None:
    text = " ".join(cell.split()).strip("()[] ") if isinstance(cell, str) else ""
    found = next(filter(None, (each.fullmatch(text) for each in _PAIRS)), None)
    return (found[1], found[2]) if found else None


def claim_pairs(table: Table) -> bool:
    """Make a latitude and a longitude column of one that has both, if there is such a one."""
    if COORDINATES not in table.columns:
        # A "Location" may as well hold names.
        column = next((at for at in table.matching(COORDINATES) if _holds_pairs(table, at)), None)
        if column is None:
            return False
        table.columns[COORDINATES] = column
    pairs = [split_pair(table.cell(row, COORDINATES)) for row in table.rows]
    order = (1, 0) if _LONGITUDE_FIRST.search(key(table.title(COORDINATES))) else (0, 1)
    for meaning, at in zip(("latitude", "longitude"), order, strict=True):
        table.derive(meaning, COORDINATES, [pair and pair[at] for pair in pairs])
    return True


def fault_non_pairs(table: Table) -> None:
    for row in table.rows:
        cell = table.cell(row, COORDINATES)
        if cell is not None and split_pair(cell) is None:
            cause = "is not a latitude and a longitude, such as 4.7022, -74.0299"
            table.fault(row, COORDINATES, f"{quoted(cell)} {cause}")


def _holds_pairs(table: Table, column: int) -> bool:
    return any(split_pair(row.cell(column)) for row in table.rows)
