"""The columns of returns, each in the unit of the load whose room it takes."""

from collections.abc import Sequence

from portfolio.common.errors import excerpt
from portfolio.description.source import Cell
from portfolio.tables.cells.amounts import read_measure
from portfolio.tables.cells.folding import key
from portfolio.tables.cells.units import UNKNOWN, factor, scaled
from portfolio.tables.columns.meanings import likely, matching
from portfolio.tables.columns.table import Table
from portfolio.tables.columns.units import unit_at
from portfolio.tables.grids.faults import BadCell
from portfolio.tables.orders.loads import kind_of_load, unit_of_load

RETURNS = "returns"

_CELLS_SAMPLED = 10_000


def returns_meaning(load: str) -> str:
    return load.replace("quantity", RETURNS)


def claim_returns(table: Table, loads: Sequence[str]) -> None:
    if RETURNS in table.columns:
        column = table.columns.pop(RETURNS)
        if not loads:
            raise table.error("--column returns needs a quantity; name it with --column too")
        table.columns[returns_meaning(_load_of(table, column, loads) or loads[0])] = column
    for column in dict.fromkeys((*matching(table, RETURNS), *_loosely_named(table))):
        load = _load_of(table, column, loads)
        is_sure = not table.header_keys[column].isdisjoint(table.vocabulary[RETURNS].sure)
        if load is not None and (is_sure or _holds_amounts(table, column)):
            table.columns.setdefault(returns_meaning(load), column)


def read_returns(table: Table, loads: Sequence[str]) -> list[tuple[float, ...]]:
    columns = [_read_column(table, each) for each in loads]
    return [tuple(each[at] for each in columns) for at in range(len(table.rows))]


def _loosely_named(table: Table) -> list[int]:
    return [] if RETURNS in table.settled else likely(table, RETURNS)


def _load_of(table: Table, column: int, loads: Sequence[str]) -> str | None:
    """The one whose header it repeats, as "Returns m3" does, or else the one of its kind."""
    name, kind = key(table.headers[column]), kind_of_load(table, column)
    repeated = [each for each in loads if (own := key(table.title(each))) and own in name]
    kinds = {each: kind_of_load(table, table.columns[each]) for each in loads}
    alike = [each for each in loads if kind is not None and kinds[each] == kind]
    fitting = [each for each in loads if kind is None or kinds[each] is None]
    return next((found[0] for found in (repeated, alike, fitting) if len(found) == 1), None)


def _holds_amounts(table: Table, column: int) -> bool:
    """A bare "Returns" may stand above remarks, or above 0 and 1 for no and yes."""
    cells = table.sample(column, _CELLS_SAMPLED)
    amounts = [_amount(each) for each in cells]
    is_yes_or_no = kind_of_load(table, column) is None and set(amounts) <= {0, 1}
    return None not in amounts and not is_yes_or_no


def _amount(cell: Cell) -> float | None:
    for decimal in ".,":
        try:
            return read_measure(cell, decimal).value
        except BadCell:
            continue
    return None


def _read_column(table: Table, load: str) -> list[float]:
    meaning = returns_meaning(load)
    if meaning not in table.columns:
        return [0.0] * len(table.rows)
    stated = unit_at(table, table.columns[meaning])
    stated = stated if stated and stated.kind != UNKNOWN else None
    target, converted = unit_of_load(table, table.columns[load]), set()

    def in_unit_of_load(cell: Cell, decimal: str | None) -> float:
        value, unit, _ = read_measure(cell, decimal)
        unit = unit or stated
        if unit is None or target is None or unit == target:
            return value
        converted.add(unit.name)
        return scaled(value, factor(unit, target))

    amounts = table.read(meaning, in_unit_of_load)
    if target and converted:
        title, units = excerpt(table.title(meaning)), " and ".join(sorted(converted))
        table.notes.append(f"{title} is converted from {units} to {target.name}")
    return [each or 0.0 for each in amounts]
