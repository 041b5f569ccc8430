"""A row of units under the header, such as "kg" under "Weight"."""

from collections.abc import Iterable

from portfolio.tables.cells.folding import key
from portfolio.tables.cells.header_units import CURRENCIES, rate_unit, split_header
from portfolio.tables.cells.labels import is_placeholder, text_of
from portfolio.tables.cells.languages import said
from portfolio.tables.cells.units import DISTANCE, unit_named
from portfolio.tables.columns.table import Table

_OTHERS = "deg degree degrees grad decimaldegrees dd dms n e w wgs84 units unidades text"
_LABELS = frozenset(("", *_OTHERS.split(), *CURRENCIES, *said("unit", "count", "number")))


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
