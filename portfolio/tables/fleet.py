"""The fleet table: one vehicle type a row."""

import datetime
import re
from collections.abc import Callable
from functools import partial
from typing import Any

from portfolio import limits
from portfolio.description.source import Cell
from portfolio.errors import InputError
from portfolio.tables.faults import BadCell, quoted
from portfolio.tables.loads import read_amount
from portfolio.tables.names import Names, split_list
from portfolio.tables.options import Span, shift_of
from portfolio.tables.orders import Orders, read_points
from portfolio.tables.rows import Grid, Row, past_limit
from portfolio.tables.spellings import FLEET, folded, key, keys, time_unit, words
from portfolio.tables.table import Table, header_position, is_total_label, text_of
from portfolio.tables.times import read_duration
from portfolio.tables.trucks import Home, Truck
from portfolio.tables.windows import read_spans

_YES = ("yes", "y", "true", "1", "x", "si", "sí", "ja", "oui", "wahr", "verdadero")
_NO = ("no", "n", "false", "0", "nein", "non", "falsch", "falso")
_UNLIMITED = ("unlimited", "any", "inf", "∞")
_OF_CAPACITY = re.compile(r"^(capacity|max)|capacity$")

Bins = list[dict[str, Any]]


def holds_fleet(grid: Grid) -> bool:
    header = grid.rows[header_position(grid, FLEET, ())]
    telling = ("count", "capacity", "compartments", "shift", "shift_start", "speed", "fixed_cost")
    known = {each for meaning in telling for each in FLEET[meaning].sure}
    return any(known & keys(text_of(each)) for each in header.cells)


class FleetTable:
    def __init__(
        self, grid: Grid, orders: Orders, goods: Names, skills: Names, decimal: str | None
    ) -> None:
        self.table = table = Table(grid, FLEET, {}, decimal)
        self._orders, self._goods, self._skills = orders, goods, skills
        self._loads = self._claim_loads()
        for meaning in FLEET:
            table.claim(meaning, advice="rename or remove one")
        if not table.columns:
            advice = "such as name, count, capacity and shift"
            raise table.error(f"none of the columns {table.listing()} describes vehicles, {advice}")
        self._tell_depots_from_times()
        table.leave_out([row for row in table.rows if is_total_label(row.cell(0))], "totals")
        if len(table.rows) > limits.MAX_VEHICLE_TYPES:
            raise past_limit(table.name, limits.MAX_VEHICLE_TYPES, "vehicle types")
        counts = zip(table.rows, table.read("count", _limit), strict=True)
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
        self._read_times()
        self._read_homes()

    def _claim_loads(self) -> dict[str, int]:
        """Columns such as "Capacity m3" or "Max pallets" limit the orders' column of that name."""
        orders = self._orders.table
        loads: dict[str, int] = {}
        quantities = orders.candidates("quantity")
        free = [*quantities, *orders.unread()]
        reserved = {
            each for spellings in FLEET.values() for each in (*spellings.sure, *spellings.likely)
        }
        for at, header in enumerate(self.table.headers):
            load = _OF_CAPACITY.sub("", key(header))
            among = quantities if load == key(header) else free
            found = [
                each
                for each in among
                if load in keys(orders.headers[each]) | set(words(orders.headers[each])[-1:])
            ]
            if found and key(header) not in reserved and found[0] not in loads.values():
                loads[f"capacity_{at}"] = found[0]
                self.table.columns[f"capacity_{at}"] = at
        return loads

    def _tell_depots_from_times(self) -> None:
        table = self.table
        for meaning, depot in (("start", "depot"), ("end", "end_depot")):
            cells = [table.cell(row, meaning) for row in table.rows]
            wanted = f"shift_{meaning}" if any(map(_is_time, cells)) else depot
            if meaning in table.columns and wanted not in table.columns:
                table.columns[wanted] = table.columns[meaning]
            table.columns.pop(meaning, None)

    def _read_plain_fields(self) -> None:
        parsers: dict[str, Callable[[Cell, str | None], Any]] = {
            "name": lambda cell, _: text_of(cell).strip(),
            "count": _limit,
            "open_route": _yes_or_no,
            "fixed_cost": read_amount,
            "distance_cost": read_amount,
            "time_cost": self._cost_a_minute,
            "max_distance": _limit,
            "max_stops": _limit,
            "skills": self._skills.several,
        }
        for meaning, parse in parsers.items():
            for truck, value in self._column(meaning, parse):
                truck.fields[meaning] = value
        for truck in self.trucks:
            truck.fields.setdefault("count", None if "count" in self.table.columns else 1)
        for truck, ids in self._column("allowed_clients", lambda cell, _: split_list(cell)):
            truck.allowed = ids

    def _read_loads(self) -> None:
        for truck, most in self._column("capacity", _limit):
            truck.capacity = most
        for meaning, column in self._loads.items():
            for truck, most in self._column(meaning, _limit):
                truck.limits[column] = most
        table = self.table
        counts = table.read("compartments", self._count_or_bins)
        sizes = table.read("compartment_capacity", self._bins)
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
            if bins:
                truck.fields["compartments"] = bins

    def _read_times(self) -> None:
        table = self.table
        for truck, speed in self._column("speed", _speed):
            truck.speed = speed
        for truck, factor in self._column("speed_factor", _speed):
            truck.fields["speed"] = factor
        for meaning in ("max_duration", "max_working_time"):
            unit = time_unit(table.title(meaning)) if meaning in table.columns else 1.0
            for truck, length in self._column(meaning, partial(read_duration, unit=unit)):
                truck.fields[meaning] = length.minutes
                truck.has_clock_times |= length.is_clock or unit != 1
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

    def _cost_a_minute(self, cell: Cell, decimal: str | None) -> float:
        title = self.table.title("time_cost")
        return read_amount(cell, decimal) / (60 if "hour" in key(title) else time_unit(title))

    def _count_or_bins(self, cell: Cell, decimal: str | None) -> int | Bins:
        if re.search(r"[|;+/:]", text_of(cell)):
            return self._bins(cell, decimal)
        count = read_amount(cell, decimal)
        if count % 1 or count > limits.MAX_COMPARTMENTS:
            raise BadCell(f"is not a number of bins from 0 to {limits.MAX_COMPARTMENTS}")
        return int(count)

    def _bins(self, cell: Cell, decimal: str | None) -> Bins:
        """From 1350, or from "900: Frozen | 600: Chilled, Dry | 600"."""
        if not isinstance(cell, str):
            return [{"capacity": read_amount(cell, decimal)}]
        bins = []
        for part in re.split(r"[|;]" if ":" in cell else r"[|;+/]", cell):
            size, _, goods = part.partition(":")
            try:
                room = read_amount(size, decimal)
            except BadCell as error:
                example = "bins are listed as 900: Frozen | 600"
                raise BadCell(f"has {quoted(size)}, which {error} ({example})") from None
            bins.append({"capacity": room, "goods_types": self._goods.several(goods) or None})
        return bins


def _is_time(cell: Cell) -> bool:
    if isinstance(cell, str):
        return re.match(r"\s*[0-9]{1,2}(:|h[0-9]| ?[ap]\.?m\b)", cell.lower()) is not None
    return isinstance(cell, datetime.time | datetime.date | datetime.timedelta)


def _limit(cell: Cell, decimal: str | None) -> float | None:
    return None if folded(text_of(cell)) in _UNLIMITED else read_amount(cell, decimal)


def _speed(cell: Cell, decimal: str | None) -> float:
    speed = read_amount(cell, decimal)
    if not 0.1 <= speed <= limits.MAX_SPEED:
        raise BadCell(f"is not a speed from 0.1 to {limits.MAX_SPEED:,.0f}")
    return speed


def _yes_or_no(cell: Cell, _decimal: str | None) -> bool:
    word = folded(text_of(cell))
    if word not in (*_YES, *_NO):
        raise BadCell("is neither yes nor no")
    return word in _YES
