"""Which columns of the orders are loads, and how much each order has of them."""

from collections.abc import Iterable

from portfolio import limits
from portfolio.description.source import Cell
from portfolio.tables.faults import BadCell
from portfolio.tables.numbers import read_number
from portfolio.tables.table import Table


def claim_loads(
    table: Table, limited: Iterable[int], *, has_plain: bool, has_bins: bool
) -> list[str]:
    """The meanings of the load columns; bins and a plain capacity go by the first.

    `limited` are the columns that a capacity names. `has_plain` tells of one that names none.
    """
    named = list(dict.fromkeys(limited))
    found = table.candidates("quantity")
    unnamed = [at for at in found if at not in named]
    if "quantity" in table.columns:
        first = found
    elif has_plain or (has_bins and not named):
        first = unnamed or named
    else:
        first = [] if named else found[:1]
    if not first and not named and (has_plain or has_bins):
        raise table.error(
            f"the vehicles have a capacity, but none of the columns {table.listing()} is a "
            "quantity; name it with --column quantity=HEADER"
        )
    if len(first) > 1:
        raise table.error(
            f"{table.listing(first)} could each be the quantity; choose with --column "
            "quantity=HEADER, or give each a limit with --capacity HEADER=Q,HEADER=Q"
        )
    columns = list(dict.fromkeys([*first, *named]))
    if len(columns) > limits.MAX_DIMENSIONS:
        raise table.error(f"more than {limits.MAX_DIMENSIONS} columns are loads")
    meanings = [f"quantity_{at + 1}" if at else "quantity" for at in range(len(columns))]
    table.columns |= zip(meanings, columns, strict=True)
    if columns and not (has_plain or has_bins or named):
        cause = "sets no limit, since the vehicles have no capacity; give one with --capacity"
        table.notes.append(f"the column {table.listing(columns)} {cause}")
    elif idle := [at for at in found if at not in columns]:
        table.notes.append(f"the vehicles have no limit on {table.listing(idle)}")
    return meanings


def read_loads(table: Table, meanings: list[str]) -> list[tuple[float, ...]]:
    needs = "write 0 for an order that takes no room"
    columns = [table.read(each, read_amount, needs=needs) for each in meanings]
    return [tuple(each[at] or 0.0 for each in columns) for at in range(len(table.rows))]


def read_amount(cell: Cell, decimal: str | None) -> float:
    value = read_number(cell, decimal)
    if value < 0:
        raise BadCell("is negative")
    return value
