"""The decimal mark of a column that holds a number such as 1.250."""

from collections.abc import Mapping, Sequence

from portfolio.tables.cells.numbers import decimal_marks
from portfolio.tables.grids.rows import Row

_NAMES = frozenset(
    (
        "id",
        "name",
        "goods_type",
        "skills",
        "allowed_clients",
        "reload_depots",
        "shipment",
        "alternative_group",
        "pickup_place",
        "delivery_place",
    )
)


def find_decimal_mark(
    meaning: str, rows: Sequence[Row], columns: Mapping[str, int], delimiter: str | None
) -> str | None:
    """By the column's own numbers, else by the other columns', else by the delimiter."""

    def marks(meanings: set[str]) -> set[str]:
        return decimal_marks(row.cell(columns[each]) for row in rows for each in meanings)

    if own := _only(marks({meaning})):
        return own
    numeric = columns.keys() - _NAMES
    if delimiter == ";":
        # Here coordinates are often pasted with points beside weights such as 1.250 for 1250.
        pasted = {each for each in numeric if each.endswith("itude")}
        return _only(marks(numeric - pasted) | (marks(pasted) - {"."}))
    usual = marks(numeric)
    if usual or delimiter != ",":
        return _only(usual)
    # Between commas, 1.234 has a decimal point, but a quoted "1,234" may be either.
    return None if any("," in str(row.cell(columns[meaning])) for row in rows) else "."


def _only(marks: set[str]) -> str | None:
    return next(iter(marks)) if len(marks) == 1 else None
