"""Which columns of the orders are loads, and how much each order has of them."""

from collections import Counter
from collections.abc import Container, Iterable, Sequence
from functools import cache

from portfolio.common import limits
from portfolio.common.errors import excerpt
from portfolio.tables.cells.amounts import read_measure
from portfolio.tables.cells.folding import key
from portfolio.tables.cells.header_units import bracket_unit, load_kind
from portfolio.tables.cells.labels import text_of
from portfolio.tables.cells.languages import said
from portfolio.tables.cells.units import KG, UNKNOWN, Unit, factor, scaled, split_unit, unit_named
from portfolio.tables.columns.meanings import candidates
from portfolio.tables.columns.table import Table
from portfolio.tables.columns.units import unit_at
from portfolio.tables.grids.faults import BadCell, quoted
from portfolio.tables.grids.rows import Row


def claim_loads(
    table: Table, limited: Iterable[int], *, has_plain: bool, has_bins: bool
) -> list[str]:
    """The meanings of the load columns; bins and a plain capacity go by the first.

    `limited` are the columns that a capacity names. `has_plain` tells of one that names none.
    """
    named = list(dict.fromkeys(limited))
    found = candidates(table, "quantity")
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


def read_loads(
    table: Table, meanings: Sequence[str], *, may_be_empty: Container[int]
) -> list[tuple[float, ...]]:
    """`may_be_empty` are the numbers of the rows that need no quantity."""
    columns = [_read_load(table, each, may_be_empty) for each in meanings]
    return [tuple(each[at] for each in columns) for at in range(len(table.rows))]


def unit_of_load(table: Table, column: int) -> Unit | None:
    """The one that is stated for the column, or else kg or the commonest among its cells."""
    stated = unit_at(table, column)
    if stated is not None and stated.kind != UNKNOWN:
        return stated
    units = Counter(filter(None, units_of_cells(table, column)))
    return KG if KG in units else max(units, key=units.__getitem__, default=stated)


def kind_of_load(table: Table, column: int) -> str | None:
    unit = unit_of_load(table, column)
    return unit.kind if unit and unit.kind != UNKNOWN else load_kind(table.headers[column])


def _read_load(table: Table, meaning: str, may_be_empty: Container[int]) -> list[float]:
    column = table.columns[meaning]
    target, units = unit_of_load(table, column), units_of_cells(table, column)
    stated = sorted({each.name for each in units if each})
    is_unclear = len(stated) > 1 and unit_at(table, column) != target
    needs = "write 0 for an order that takes no room"
    amounts = table.read(meaning, read_measure, needs=needs, unless=may_be_empty)
    loads = []
    for row, amount, unit in zip(table.rows, amounts, units, strict=True):
        load = amount.value if amount else 0.0
        try:
            if load and unit and target:
                load = scaled(load, factor(unit, target))
            elif load and is_unclear:
                raise BadCell(f"has no unit, while other rows have {' and '.join(stated[:5])}")
        except BadCell as error:
            table.fault(row, meaning, f"{quoted(row.cell(column))} {error}")
        loads.append(load)
    title = excerpt(table.title(meaning))
    if target and (others := [each for each in stated if each != target.name]):
        converted = f"{title} is converted from {' and '.join(others[:5])} to {target.name}"
        table.notes.append(f"{converted}, which is also the unit of a capacity that names none")
    elif target and unit_at(table, column) != target:
        table.notes.append(f"{title} is in {target.name}, and so is a capacity that names no unit")
    return loads


def units_of_cells(table: Table, column: int) -> list[Unit | None]:
    """From "12 kg", or from a column "Unit" to its right."""
    named, beside = cache(unit_named), cache(bracket_unit)
    # A "Unit" that names none is part of the address.
    has_neighbour = any(
        key(each) in said("unit") for each in table.headers[column + 1 : column + 2]
    ) and any(named(text_of(row.cell(column + 1))) for row in table.rows)

    def unit(row: Row) -> Unit | None:
        own = named(split_unit(text_of(row.cell(column)))[1])
        return own or (beside(text_of(row.cell(column + 1))) if has_neighbour else None)

    return list(map(unit, table.rows))
