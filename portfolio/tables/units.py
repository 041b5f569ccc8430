"""A row of units under the header, such as "kg" under "Weight"."""

from portfolio.tables.spellings import key
from portfolio.tables.table import Table, is_placeholder, text_of
from portfolio.tables.times import MINUTES_IN

_MEASURES = (
    "° % deg degree degrees decimaldegrees dd n e wgs84 kg kgs g t tonnes tons lb lbs l litres "
    "liters m2 m3 cbm km pcs pieces pallets boxes cases hhmm hhmmss hmm eur usd gbp € $ £"
)
_LABELS = "unit units einheit unidad unidades unite text"
_UNITS = frozenset((*_MEASURES.split(), *_LABELS.split(), *MINUTES_IN))


def take_units(table: Table) -> dict[str, str]:
    """Leave out the first row if it holds only units or dashes, and return them by meaning."""
    if not table.rows:
        return {}
    row = table.rows[0]
    units = {
        at: key(text_of(cell)) or text_of(cell).strip("()[] ")
        for at, cell in enumerate(row.cells)
        if cell is not None and not is_placeholder(cell)
    }
    # An order called "M" has a place or a quantity too, and those are numbers.
    figures = {table.columns.get(each) for each in ("latitude", "x", "coordinates", "service_time")}
    figures.update(table.candidates("quantity"))
    is_dashes = not units and len(row.cells) > 1
    are_units = bool(figures & units.keys()) and _UNITS.issuperset(units.values())
    if not (is_dashes or are_units):
        return {}
    table.leave_out([row], "units")
    return {meaning: units[at] for meaning, at in table.columns.items() if at in units}
