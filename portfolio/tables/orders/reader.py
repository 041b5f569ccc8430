"""The table of orders: its header, and which of its rows are orders."""

import re
from collections.abc import Mapping

from portfolio.common.errors import InputError
from portfolio.description.fields import Id
from portfolio.tables.cells.folding import key
from portfolio.tables.cells.labels import is_total_label, text_of
from portfolio.tables.cells.names import as_ids
from portfolio.tables.columns.coordinate_pairs import (
    COORDINATES,
    claim_pairs,
    fault_non_pairs,
    split_pair,
)
from portfolio.tables.columns.headers import find_header
from portfolio.tables.columns.meanings import candidates, claim
from portfolio.tables.columns.points import DEGREES, PLANE, Point, read_coordinate, read_points
from portfolio.tables.columns.shipment_spellings import (
    DELIVERY_PLACE,
    PICKUP,
    PICKUP_PLACE,
    WINDOWS,
)
from portfolio.tables.columns.spellings import ORDERS, keys
from portfolio.tables.columns.table import Table
from portfolio.tables.columns.units import take_units
from portfolio.tables.grids.faults import BadCell
from portfolio.tables.grids.rows import HEADER_ROWS, Grid, Row
from portfolio.tables.options import TableOptions
from portfolio.tables.orders.pairs import claim_two_rows
from portfolio.tables.orders.pickup_columns import (
    claim_pickup_axes,
    holds_shipments,
    table_with_pickups,
)
from portfolio.tables.orders.totals import totals_rows

_FURTHER = ("goods_type", *WINDOWS, "service_time", "prize", "skills", "alternative_group")


class Orders:
    def __init__(self, grid: Grid, options: TableOptions, *, keeps_text: bool) -> None:
        with_pickups = table_with_pickups(grid, options)
        self.table = table = with_pickups or Table(grid, ORDERS, options.columns, options.decimal)
        self.has_pickups, self.keeps_text = with_pickups is not None, keeps_text
        self.axes = self._claim_axes(options)
        self.is_geographic = self.axes == DEGREES
        self.pickup_axes = claim_pickup_axes(table, self.axes) if self.has_pickups else ()
        self.has_two_rows = not self.has_pickups and claim_two_rows(table)
        self._claim_further(options)
        figures = map(table.columns.get, ("latitude", "x", COORDINATES, "service_time"))
        take_units(table, (*figures, *candidates(table, "quantity")))
        self._leave_out_other_rows()
        fault_non_pairs(table)
        fault_non_pairs(table, PICKUP)
        if not table.rows:
            raise InputError(f"{table.name}: has a header, but no orders below it")
        table.read("id", lambda cell, _: cell)  # for its faults alone
        ids = as_ids([table.cell(row, "id") for row in table.rows], keeps_text=keeps_text)
        self.has_late_depot = False  # whose row stands below an order's
        self.has_ids = "id" in table.columns
        self.ids: list[Id] = [
            (f"row {row.number}" if self.has_ids else row.number) if each is None else each
            for row, each in zip(table.rows, ids, strict=True)
        ]
        self.places: list[Point | None] = [None] * len(table.rows)
        if self.axes:
            needs = f"every order needs a {'delivery ' * self.has_pickups}place"
            self.places = read_points(table, self.axes, self.is_geographic, needs=needs)
        self.pickups: list[Point | None] = [None] * len(table.rows)
        if self.pickup_axes:
            self.pickups = read_points(table, self.pickup_axes, self.is_geographic)

    def take_as_depot(self, position: int) -> Row | None:
        """Remove a depot's own row. One with a quantity stays: it is an order at that place."""
        table, row = self.table, self.table.rows[position]
        if any(re.search("[1-9]", text_of(row.cell(at))) for at in candidates(table, "quantity")):
            return None
        table.notes.append(f"{table.name}, row {row.number} is the depot, and no order")
        self.has_late_depot |= position > 0
        del table.rows[position], self.ids[position], self.places[position], self.pickups[position]
        if not table.rows:
            raise InputError(f"{table.name}: has a depot, but no orders")
        return row

    def _claim_further(self, options: TableOptions) -> None:
        table = self.table
        meanings = ["id", *_FURTHER]
        if self.has_pickups:
            meanings += [PICKUP + each for each in (*WINDOWS, "service_time")]
            if options.matrix is not None or options.time_matrix is not None:
                meanings += [PICKUP_PLACE, DELIVERY_PLACE]
        if self.has_pickups or self.has_two_rows:
            meanings.append("max_ride_time")
        for meaning in meanings:
            claim(table, meaning)
        for column in candidates(table, "release_time"):
            if any(re.search("[0-9]", text_of(row.cell(column))) for row in table.rows):
                claim(table, "release_time")

    def _claim_axes(self, options: TableOptions) -> tuple[str, ...]:
        table = self.table
        if COORDINATES in table.columns:
            if table.columns.keys() & {*DEGREES, *PLANE}:
                raise table.error("--column names the coordinates both together and apart")
            claim_pairs(table)
        wants_plane = any(options.columns.get(each) for each in PLANE)
        pairs = (PLANE, DEGREES) if wants_plane else (DEGREES, PLANE)
        for pair, other in (pairs, pairs[::-1]):
            if all(candidates(table, each) for each in pair):
                if any(each in table.columns for each in other):
                    raise table.error("--column mixes latitude and longitude with x and y")
                for meaning in pair:
                    claim(table, meaning)
                return pair
        if not table.columns.keys() & {*DEGREES, *PLANE} and claim_pairs(table):
            return DEGREES
        for pair in pairs:
            for found, missing in (pair, pair[::-1]):
                if candidates(table, found):
                    advice = f"name it with --column {missing}=HEADER"
                    raise table.error(f"has a column for {found}, but none for {missing}; {advice}")
        if options.matrix is None and self.has_pickups:
            raise table.error(
                "has a pickup place, but no delivery place; name it with --column latitude=HEADER "
                "and --column longitude=HEADER, or x and y"
            )
        if options.matrix is None:
            raise table.error(
                f"none of the columns {table.listing()} gives a place; name them with --column "
                "latitude=HEADER and --column longitude=HEADER, or x and y, or give --matrix"
            )
        return ()

    def _leave_out_other_rows(self) -> None:
        table = self.table
        table.leave_out(list(totals_rows(table, self._has_place)), "totals")
        remarks = []
        for row in reversed(table.rows if self.axes else ()):
            filled = [each for each in row.cells if each is not None]
            if len(filled) > 1 or len(text_of(filled[0]).split()) < 3:
                break
            remarks.append(row)
        table.leave_out(remarks, "a remark below the orders")
        if remarks:  # which hid the last row of the table
            table.leave_out(list(totals_rows(table, self._has_place)), "totals")

    def _has_place(self, row: Row) -> bool:
        """A client may be called Total, and then it has a place."""
        if not self.axes:
            label = self.table.cell(row, "id")
            return label is not None and not is_total_label(label)
        try:
            for axis, meaning in enumerate(self.axes):
                read_coordinate(self.table.cell(row, meaning), ".", axis, self.is_geographic)
        except BadCell:
            return False
        return True


def holds_orders(grid: Grid, chosen: Mapping[str, str]) -> bool:
    """Whether its header names a place."""
    if not grid.rows:
        return False
    header = find_header(grid, ORDERS, chosen.values())
    found = {each for cell in header.cells for each in keys(text_of(cell))}
    if found & {*ORDERS[COORDINATES].likely, key(chosen.get(COORDINATES, ""))}:
        below = grid.rows[: 2 * HEADER_ROWS]
        if any(split_pair(cell) for row in below for cell in row.cells):
            return True
    return holds_shipments(grid, chosen) or any(
        all(found & {*ORDERS[each].sure, key(chosen.get(each, ""))} for each in pair)
        for pair in (DEGREES, PLANE)
    )
