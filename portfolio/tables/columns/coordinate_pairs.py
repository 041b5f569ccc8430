"""Latitude and longitude in one cell, as a map copies them: "4.7, -74.1"."""

import re

from portfolio.description.source import Cell
from portfolio.tables.cells.degrees import tidy_degrees
from portfolio.tables.cells.folding import key
from portfolio.tables.cells.labels import is_placeholder, text_of
from portfolio.tables.columns.meanings import matching
from portfolio.tables.columns.table import Table
from portfolio.tables.grids.faults import quoted

COORDINATES = "coordinates"

_DEGREES = r"[-+\u2212]?[0-9]{1,3}(?:[.,][0-9]{1,20})?°?(?: ?[NSEW])?"
# A bare comma parts the two only after a decimal point, since 4,7022 is a single number.
_PAIRS = (
    re.compile(rf"({_DEGREES})(?: ?[;/] ?| ?, | )({_DEGREES})", re.I),
    re.compile(rf"(?=[^,]*\.[^,]*,[^,]*$)({_DEGREES}),({_DEGREES})", re.I),
)
_MARKED = r"[-+]?[0-9][0-9.,]*(?: ?°(?: ?[0-9][0-9.,]* ?'(?: ?[0-9][0-9.,]* ?\"?)?)?)?"
_LETTERED_PAIRS = tuple(
    re.compile(rf"({one}) ?[,;/]? ?({one})")
    for one in (r"[NSZEWLO] ?[0-9][-0-9.,°'\": ]*?", r"[0-9][-0-9.,°'\": ]*?[NSZEWLO]")
)
_SIGNED_PAIR = re.compile(rf"(?=.*°.*°)({_MARKED})(?: ?[,;/] ?| )({_MARKED})")
_LONGITUDE_FIRST = re.compile(r"(lon|long|lng|longitude)lat")
_BAY = re.compile(r"([A-Za-z][0-9]+\W*){2}")
_LONGEST = 100


def split_pair(cell: Cell, *, is_longitude_first: bool = False) -> tuple[str, str] | None:
    """The latitude and the longitude. Letters for the hemispheres overrule their order."""
    if not isinstance(cell, str) or len(cell.strip()) > _LONGEST:
        return None
    text = tidy_degrees(cell).strip("()[] ")
    patterns = (*_PAIRS, *_LETTERED_PAIRS, _SIGNED_PAIR)
    found = next(filter(None, (each.fullmatch(text) for each in patterns)), None)
    if found is None:
        return None
    if re.search("[NSZEWLO]", found[1]):
        is_longitude_first = re.search("[NSZ]", found[1]) is None
    first, second = found[1].strip(" ,"), found[2]
    return (second, first) if is_longitude_first else (first, second)


def pair_column(table: Table, end: str = "") -> int | None:
    """A "Location" may as well hold names. `end` is what the meanings begin with."""
    if end + COORDINATES in table.columns:
        return table.columns[end + COORDINATES]
    return next((at for at in matching(table, end + COORDINATES) if _holds_pairs(table, at)), None)


def claim_pairs(table: Table, end: str = "") -> bool:
    """Make a latitude and a longitude column of one that has both, if there is such a one."""
    if (column := pair_column(table, end)) is None:
        return False
    both = end + COORDINATES
    table.columns[both] = column
    is_swapped = _LONGITUDE_FIRST.search(key(table.title(both))) is not None
    pairs = [split_pair(row.cell(column), is_longitude_first=is_swapped) for row in table.rows]
    for at, meaning in enumerate(("latitude", "longitude")):
        table.derive(end + meaning, both, [pair and pair[at] for pair in pairs])
    return True


def fault_non_pairs(table: Table, end: str = "") -> None:
    for row in table.rows:
        cell = table.cell(row, end + COORDINATES)
        if cell is not None and split_pair(cell) is None and not (end and is_placeholder(cell)):
            cause = "is not a latitude and a longitude, such as 4.7022, -74.0299"
            table.fault(row, end + COORDINATES, f"{quoted(cell)} {cause}")


def _holds_pairs(table: Table, column: int) -> bool:
    """Not the bays of a warehouse, such as "N1 E2"."""
    cells = (text_of(row.cell(column)) for row in table.rows)
    return any(split_pair(each) and not _BAY.fullmatch(each) for each in cells)
