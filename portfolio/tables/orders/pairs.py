"""Shipments in two rows: one column names the shipment, and another says which end a row is."""

from collections import defaultdict
from typing import NamedTuple

from portfolio.common.errors import excerpt
from portfolio.description.fields import Id
from portfolio.description.source import Cell
from portfolio.tables.cells.folding import folded, key
from portfolio.tables.cells.labels import is_placeholder, text_of
from portfolio.tables.cells.languages import said
from portfolio.tables.cells.names import as_ids, id_text
from portfolio.tables.columns.meanings import matching
from portfolio.tables.columns.table import Table
from portfolio.tables.grids.faults import BadCell

SHIPMENT, STOP_TYPE = "shipment", "stop_type"

_IS_PICKUP = dict.fromkeys(map(key, (*said("delivery", "dropoff"), "d", "do")), False)
_IS_PICKUP |= dict.fromkeys(map(key, (*said("pickup", "origin"), "p", "pu")), True)


class Pair(NamedTuple):
    id: Id
    pickup: int  # positions among the table's rows
    delivery: int


def claim_two_rows(table: Table) -> bool:
    """Unless the user names them, the columns count only if they pair some rows.

    A table of plain deliveries may well have a shipment's number and a type.
    """
    named = table.columns.keys() & {SHIPMENT, STOP_TYPE}
    for label in _choices(table, SHIPMENT):
        for side in _choices(table, STOP_TYPE):
            if len(named) == 2 or _pairs_rows(table, label, side):
                table.columns |= {SHIPMENT: label, STOP_TYPE: side}
                return True
            if any(_side(row.cell(side)) for row in table.rows):
                cause = f"no pickup shares its {table.listing([label])} with a delivery"
                table.notes.append(f"{table.name}: {cause}, so all goods come from the depot")
    for meaning in named:
        other = STOP_TYPE if meaning == SHIPMENT else SHIPMENT
        raise table.error(f"--column {meaning} needs --column {other}=HEADER too")
    return False


def read_pairs(table: Table, *, keeps_text: bool) -> list[Pair]:
    """A delivery that names no shipment is in no pair: it comes from the depot."""
    sides = table.read(STOP_TYPE, _is_pickup)
    labels = as_ids(table.read(SHIPMENT, lambda cell, _: cell), keeps_text=keeps_text)
    found: dict[Id, dict[bool | None, int]] = defaultdict(dict)
    for at, (row, label, side) in enumerate(zip(table.rows, labels, sides, strict=True)):
        if label is None:
            if side:
                table.fault(row, SHIPMENT, "is empty, so this pickup has no delivery")
        elif (first := found[label].setdefault(side, at)) != at and side is not None:
            cause = f"has its {_name(side)} in row {table.rows[first].number} already"
            table.fault(row, SHIPMENT, f"{excerpt(str(label))} {cause}")
        elif side is None:
            table.fault(row, STOP_TYPE, "is empty; write pickup or delivery")
    for label, ends in found.items():
        for side, at in ends.items():
            if len(ends) == 1 and side is not None:
                cause = f"has a {_name(side)}, but no row is its {_name(not side)}"
                advice = "; for a delivery from the depot, empty this cell" * (not side)
                table.fault(table.rows[at], SHIPMENT, f"{excerpt(str(label))} {cause}{advice}")
    whole = {label: ends for label, ends in found.items() if ends.keys() >= {True, False}}
    return [Pair(label, ends[True], ends[False]) for label, ends in whole.items()]


def _choices(table: Table, meaning: str) -> list[int]:
    return [table.columns[meaning]] if meaning in table.columns else matching(table, meaning)


def _pairs_rows(table: Table, label: int, side: int) -> bool:
    labels: dict[bool | None, set[str]] = defaultdict(set)
    for row in table.rows:
        if row.cell(label) is not None and not is_placeholder(row.cell(label)):
            labels[_side(row.cell(side))].add(folded(id_text(row.cell(label))))
    return not labels[True].isdisjoint(labels[False])


def _side(cell: Cell) -> bool | None:
    return _IS_PICKUP.get(key(text_of(cell)))


def _is_pickup(cell: Cell, _decimal: str | None) -> bool:
    if (side := _side(cell)) is None:
        raise BadCell("is neither pickup nor delivery")
    return side


def _name(is_pickup: bool) -> str:
    return "pickup" if is_pickup else "delivery"
