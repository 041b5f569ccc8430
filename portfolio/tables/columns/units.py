"""A column's unit: in its header, or in a row of units, such as "kg" under "Weight"."""

from collections.abc import Iterable

from portfolio.common.errors import excerpt
from portfolio.tables.cells.folding import key
from portfolio.tables.cells.header_units import (
    CURRENCIES,
    bracket_unit,
    header_unit,
    rate_unit,
    split_header,
)
from portfolio.tables.cells.labels import is_placeholder, text_of
from portfolio.tables.cells.languages import said
from portfolio.tables.cells.units import (
    CLOCK,
    DISTANCE,
    DURATION,
    MINUTE,
    UNKNOWN,
    Unit,
    unit_named,
)
from portfolio.tables.columns.table import Table

_OTHERS = "deg degree degrees grad decimaldegrees dd dms n e w wgs84 units unidades text"
_LABELS = frozenset(("", *_OTHERS.split(), *CURRENCIES, *said("unit", "count", "number")))


def unit_of(table: Table, meaning: str, kind: str | None = None) -> Unit | None:
    return unit_at(table, table.columns[meaning], kind) if meaning in table.columns else None


def duration_unit(table: Table, meaning: str) -> Unit:
    """That of the bare numbers in a column of lengths of time."""
    unit = unit_of(table, meaning, DURATION)
    if unit is None or unit.kind == CLOCK:
        return MINUTE
    if unit.kind == DURATION and unit.size != 1:
        title = excerpt(table.title(meaning))
        table.notes.append(f"{table.name}: {title} is converted from {unit.name} to minutes")
    return unit


def unit_at(table: Table, column: int, kind: str | None = None) -> Unit | None:
    """What the row of units or the header states."""
    above = header_unit(table.headers[column], kind)
    below = bracket_unit(table.units.get(column, ""), kind)
    if above and below and above != below and not {above.kind, below.kind} & {UNKNOWN, CLOCK}:
        title = excerpt(table.headers[column])
        raise table.error(f"{title} has the unit {below.name} under it; keep one of the two")
    return below or above


def take_units(table: Table, figures: Iterable[int | None]) -> None:
    """Leave out the first row if it holds only units or dashes, and keep them in `table.units`.

    One must stand in a column of `figures`: an order called "M" has numbers there.
    """
    if not table.rows:
        return
    row = table.rows[0]
    units = {
        at: text_of(cell).strip()
        for at, cell in enumerate(row.cells)
        # A header that is merged over both rows stands in both.
        if cell is not None and not is_placeholder(cell) and text_of(cell) != table.headers[at]
    }
    is_dashes = not units and len(row.cells) > 1
    if is_dashes or (units.keys() & set(figures) and all(map(_is_unit, units.values()))):
        table.leave_out([row], "units")
        table.units = {at: text.strip("()[] ") for at, text in units.items()}


def _is_unit(text: str) -> bool:
    if key(text) in _LABELS or unit_named(text) or text[0] + text[-1] in ("()", "[]"):
        return True
    before, unit = split_header(text)
    if unit and before and before[0] in (*said("in", "per"), *CURRENCIES):
        return True
    return "/" in text and not text[0].isdigit() and rate_unit(text, DISTANCE) is not None
