"""From a record's complaint back to the column that it came from."""

import re

from portfolio.tables.columns.table import Table
from portfolio.tables.grids.rows import Row

MEANING_OF_FIELD = {
    "demand": "quantity",
    "amount": "quantity",
    "time_window": "window_start",
    "start": "depot",
    "end": "end_depot",
}


def blame(table: Table, row: Row, field: str, cause: str) -> None:
    """A record's complaint about a field, as a fault of the column behind it."""
    field = re.split(r"[\[.]", field)[0]
    meaning = MEANING_OF_FIELD.get(field, field)
    table.fault(row, meaning, cause if meaning in table.columns else f"{field} {cause}")
