"""The fleet table: one vehicle type a row."""

import re
from collections.abc import Callable
from functools import partial
from typing import Any

from portfolio.common import limits
from portfolio.common.errors import InputError
from portfolio.description.source import Cell
from portfolio.tables.cells.amounts import Amount, read_amount, read_cost, read_measure
from portfolio.tables.cells.folding import folded
from portfolio.tables.cells.header_units import rate_unit
from portfolio.tables.cells.labels import is_total_label, text_of
from portfolio.tables.cells.names import Names, split_list
from portfolio.tables.cells.spans import looks_like_time
from portfolio.tables.cells.times import Span
from portfolio.tables.cells.units import DISTANCE, DURATION, MINUTE, SPEED, factor
from portfolio.tables.columns.headers import find_header
from portfolio.tables.columns.meanings import candidates, claim
from portfolio.tables.columns.points import read_points
from portfolio.tables.columns.spans import read_spans
from portfolio.tables.columns.spellings import FLEET, keys
from portfolio.tables.columns.table import Table
from portfolio.tables.columns.units import duration_unit, take_units, unit_of
from portfolio.tables.fleet.capacity_columns import claim_capacities
from portfolio.tables.fleet.trucks import Bin, Home, Truck
from portfolio.tables.fleet.values import (
    read_limit,
    read_longest,
    read_most,
    read_speed,
    read_speed_factor,
    read_trips,
    read_yes_or_no,
)
from portfolio.tables.grids.faults import BadCell, quoted
from portfolio.tables.grids.rows import Grid, Row, past_limit
from portfolio.tables.options import shift_of
from portfolio.tables.orders.loads import units_of_cells
from portfolio.tables.orders.reader import Orders

_BIN_MARKS = re.compile(r"[|;+/:]")

_Measure = Callable[[Cell, str | None], Amount | None]


def holds_fleet(grid: Grid) -> bool:
    header = find_header(grid, FLEET, ())
    telling = ("count", "capacity", "compartments", "shift", "shift_start", "speed", "fixed_cost")
    known = {each for meaning in telling for each in FLEET[meaning].sure}
    return any(known & keys(text_of(each)) for each in header.cells)


class FleetTable:
    def __init__(
        self, grid: Grid, orders: Orders, goods: Names, skills: Names, decimal: str | None
    ) -> None:
        self.table = table = Table(grid, FLEET, {}, decimal)
        self._orders, self._goods, self._skills = orders, goods, skills
        take_units(table, set(table.unread()) - set(candidates(table, "name")))
        self._loads = claim_capacities(table, orders.table)
        for meaning in FLEET:
            claim(table, meaning, advice="rename or remove one")
        if not table.columns:
            advice = "such as name, count, capacity and shift"
            raise table.error(f"none of the columns {table.listing()} describes vehicles, {advice}")
        self._tell_depots_from_times()
        self._find_count()
        table.leave_out([row for row in table.rows if is_total_label(row.cell(0))], "totals")
        if len(table.rows) > limits.MAX_VEHICLE_TYPES:
            raise past_limit(table.name, limits.MAX_VEHICLE_TYPES, "vehicle types")
        counts = zip(table.rows, table.read("count", read_limit), strict=True)
        table.leave_out([row for row, count in counts if count == 0], "having no vehicles")
        if not table.rows:
            raise InputError(f"{table.name}: has a header, but no vehicles below it")
        if unread := table.listing(table.unread()):
            table.notes.append(f"{table.name}: these columns are not read: {unread}")
        if "count" not in table.columns:
            table.notes.append(f"{table.name} has no column 'count', so each row is one vehicle")
        self.trucks = [Truck({}, row=row) for row in table.rows]
        self._read_plain_fields()
        self._read_loads()
        self._read_distances()
        self._read_times()
        self._read_homes()

    def _tell_depots_from_times(self) -> None:
        table = self.table
        for meaning, depot in (("start", "depot"), ("end", "end_depot")):
            cells = [table.cell(row, meaning) for row in table.rows]
            wanted = f"shift_{meaning}" if any(map(looks_like_time, cells)) else depot
            if meaning in table.columns and wanted not in table.columns:
                table.columns[wanted] = table.columns[meaning]
            table.columns.pop(meaning, None)

    def _find_count(self) -> None:
        """The French "Nombre" is a name in Spanish, and with an accent "Numero" is no count."""
        table = self.table
        for at in table.unread():
            cells = (text_of(row.cell(at) or 0).strip() for row in table.rows)
            if folded(table.headers[at]) in ("nombre", "numero") and all(map(str.isdigit, cells)):
                table.columns.setdefault("count", at)

    def _read_plain_fields(self) -> None:
        parsers: dict[str, Callable[[Cell, str | None], Any]] = {
            "name": lambda cell, _: text_of(cell).strip(),
            "count": read_limit,
            "open_route": read_yes_or_no,
            "fixed_cost": lambda cell, decimal: read_cost(cell, decimal).value,
            "max_stops": read_limit,
            "max_trips": read_trips,
            "skills": self._skills.several,
        }
        for meaning, parse in parsers.items():
            for truck, value in self._column(meaning, parse):
                truck.fields[meaning] = value
        for truck in self.trucks:
            truck.fields.setdefault("count", None if "count" in self.table.columns else 1)
        for truck, ids in self._column("allowed_clients", lambda cell, _: split_list(cell)):
            truck.allowed = ids
        for truck, names in self._column("reload_depots", lambda cell, _: split_list(cell)):
            truck.reload_depots = names

    def _read_loads(self) -> None:
        for truck, most in self._amounts("capacity"):
            truck.capacity = most
        for meaning, column in self._loads.items():
            for truck, most in self._amounts(meaning):
                truck.limits[column] = most
        table = self.table
        counts = table.read("compartments", self._count_or_bins)
        sizes = table.read("compartment_capacity", partial(self._bins, "compartment_capacity"))
        for truck, row, count, bins in zip(self.trucks, table.rows, counts, sizes, strict=True):
            if isinstance(count, list):
                if bins:
                    table.fault(row, "compartments", "lists the bins, but another column does too")
                bins = count
            elif count and bins and len(bins) in (1, count):
                bins = bins * (count // len(bins))
            elif count and bins:
                table.fault(row, "compartments", f"is {count}, but {len(bins)} bins are listed")
            elif count and table.cell(row, "compartment_capacity") is None:
                table.fault(row, "compartments", "needs a 'compartment capacity' beside it")
            truck.bins = bins or []

    def _read_distances(self) -> None:
        for truck, most in self._amounts("max_distance", DISTANCE):
            truck.max_distance = most
        for truck, cost in self._rates("distance_cost", DISTANCE):
            truck.distance_cost = cost

    def _read_times(self) -> None:
        table = self.table
        for truck, speed in self._amounts("speed", SPEED, read_speed):
            truck.speed = speed
        for truck, times in self._column("speed_factor", read_speed_factor):
            truck.fields["speed"] = times
        for truck, cost in self._rates("time_cost", DURATION):
            truck.fields["time_cost"] = cost.value / factor(cost.unit or MINUTE, MINUTE)
        for meaning in ("max_duration", "max_working_time", "reload_time"):
            unit = duration_unit(table, meaning)
            for truck, length in self._column(meaning, partial(read_longest, unit)):
                truck.fields[meaning] = length.minutes
                truck.has_clock_times |= length.is_clock or unit != MINUTE
        spans = read_spans(table, "shift", "shift_start", "shift_end")
        for truck, (row, span) in zip(self.trucks, spans.items(), strict=True):
            truck.shift = self._shift(row, span) if any(span) else None

    def _shift(self, row: Row, span: Span) -> Span | None:
        try:
            return shift_of(*span)
        except BadCell as error:
            meaning = "shift_end" if self.table.cell(row, "shift") is None else "shift"
            self.table.fault(row, meaning, f"the shift {error}")
            return None

    def _read_homes(self) -> None:
        for prefix in ("", "end_"):
            names = self.table.read(f"{prefix}depot", lambda cell, _: text_of(cell).strip())
            axes = (f"{prefix}latitude", f"{prefix}longitude")
            places = read_points(self.table, axes, self._orders.is_geographic)
            for truck, name, place in zip(self.trucks, names, places, strict=True):
                if not prefix:
                    truck.start = Home(name, place)
                elif name or place:
                    truck.end = Home(name, place)

    def _column(
        self, meaning: str, parse: Callable[[Cell, str | None], Any]
    ) -> list[tuple[Truck, Any]]:
        values = zip(self.trucks, self.table.read(meaning, parse), strict=True)
        return [(truck, value) for truck, value in values if value is not None]

    def _amounts(
        self, meaning: str, kind: str | None = None, parse: _Measure | None = None
    ) -> list[tuple[Truck, Amount]]:
        """Each in its cell's unit, or else its column's."""
        table = self.table
        if meaning not in table.columns:
            return []
        stated, amounts = (
            unit_of(table, meaning, kind),
            table.read(meaning, parse or partial(read_most, kind)),
        )
        units = [each and each.unit for each in amounts]
        if kind is None:  # a load, which may have a column of units beside it
            units = units_of_cells(table, table.columns[meaning])
        named = set(filter(None, units))
        usual = stated or (min(named) if len(named) == 1 else None)
        found = []
        for truck, row, amount, unit in zip(self.trucks, table.rows, amounts, units, strict=True):
            if amount is not None:
                if named and not (unit or usual):
                    table.fault(row, meaning, "has no unit, while other rows have several")
                found.append((truck, Amount(amount.value, unit or usual, meaning)))
        return found

    def _rates(self, meaning: str, kind: str) -> list[tuple[Truck, Amount]]:
        """Costs, each with the distance or the time that it pays for."""
        table = self.table
        if meaning not in table.columns:
            return []
        below = table.units.get(table.columns[meaning], "")
        stated = rate_unit(below, kind) or rate_unit(table.title(meaning), kind)

        def rate(cell: Cell, decimal: str | None) -> Amount:
            cost = read_cost(cell, decimal, kind)
            unit = cost.unit or stated
            if unit and unit.kind != kind:
                raise BadCell(f"is a cost for {unit.name}, which are no {kind}")
            return Amount(cost.value, unit, meaning)

        return self._column(meaning, rate)

    def _count_or_bins(self, cell: Cell, decimal: str | None) -> int | list[Bin]:
        if _BIN_MARKS.search(text_of(cell)):
            return self._bins("compartments", cell, decimal)
        count = read_amount(cell, decimal)
        if count % 1 or count > limits.MAX_COMPARTMENTS:
            raise BadCell(f"is not a number of bins from 0 to {limits.MAX_COMPARTMENTS}")
        return int(count)

    def _bins(self, meaning: str, cell: Cell, decimal: str | None) -> list[Bin]:
        """From 1350, or from "900: Frozen | 600: Chilled, Dry | 600"."""
        stated = unit_of(self.table, meaning)
        if not isinstance(cell, str):
            return [Bin(Amount(read_amount(cell, decimal), stated, meaning))]
        rooms, goods = [], []
        for part in re.split(r"[|;]" if ":" in cell else r"[|;+/]", cell):
            size, _, types = part.partition(":")
            try:
                rooms.append(read_measure(size, decimal))
            except BadCell as error:
                example = "bins are listed as 900: Frozen | 600"
                raise BadCell(f"has {quoted(size)}, which {error} ({example})") from None
            goods.append(self._goods.several(types) or None)
        usual = stated or rooms[-1].unit  # as in "2 + 1 t"
        return [
            Bin(Amount(room.value, room.unit or usual, meaning), types)
            for room, types in zip(rooms, goods, strict=True)
        ]
