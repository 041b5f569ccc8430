"""Orders, a fleet and roads, joined into the description of a problem."""

import re
from collections.abc import Iterator
from functools import partial

from engine.problem.instance import Rounding
from portfolio.common.errors import ArgumentError, InputError, excerpt
from portfolio.description.reading import Description
from portfolio.description.records import Client, Depot
from portfolio.description.source import SourceTable
from portfolio.tables.cells.amounts import read_cost
from portfolio.tables.cells.names import Names
from portfolio.tables.cells.times import Moment, read_duration
from portfolio.tables.columns.blame import MEANING_OF_FIELD, blame
from portfolio.tables.columns.spans import read_spans
from portfolio.tables.columns.units import duration_unit
from portfolio.tables.fleet.depots import Depots
from portfolio.tables.fleet.sources import read_trucks
from portfolio.tables.fleet.vehicle_types import VehicleTypes
from portfolio.tables.grids.rows import Grid
from portfolio.tables.options import TableOptions
from portfolio.tables.orders.loads import claim_loads, read_loads
from portfolio.tables.orders.reader import Orders
from portfolio.tables.orders.warnings import column_notes, place_notes
from portfolio.tables.orders.windows import (
    Minutes,
    shifts_on_the_clock,
    windows_in_minutes,
    windows_on_the_clock,
)
from portfolio.tables.roads.reader import Roads

_RECORD = re.compile(r"(clients|vehicle_types)\[([0-9]+)\]\.(.*)")
_TIME_FIELDS = ("max_duration", "max_working_time", "time_cost")


class Assembly:
    def __init__(self, grid: Grid, options: TableOptions, *, is_file: bool) -> None:
        self.options = options
        self.orders = Orders(grid, options, keeps_text=not is_file)
        self.table = self.orders.table
        self.goods, self.skills = Names(), Names()
        self.trucks, self.fleet = read_trucks(options, self.orders, self.goods, self.skills)
        # Before the depots take their own rows, whose windows are their opening hours.
        self.spans = read_spans(self.table, "window", "window_start", "window_end")
        self.depots = Depots(self.orders, self.trucks, self.fleet, options.depot)
        self.has_bins = any(each.bins for each in self.trucks)
        self.loads = claim_loads(
            self.table,
            (column for each in self.trucks for column in each.limits),
            has_plain=any(each.capacity is not None for each in self.trucks),
            has_bins=self.has_bins,
        )
        self.services = self._service_times()
        self.is_clock = self._is_clock()

    def describe(self, name: str, rounding: Rounding | None) -> Description:
        windows = self._windows()
        clients = self._clients(windows)
        self._refuse_faults()
        roads = Roads(self.orders, self.depots.places, self.options)
        self.is_clock |= roads.minutes is not None
        vehicle_types = VehicleTypes(self.trucks, self.fleet, self.orders, self.loads)
        vehicle_types.check_speeds(roads, self.options, is_clock=self.is_clock)
        types = vehicle_types.build(roads)
        self._refuse_faults()
        stop_time = self.options.stop_time
        try:
            depots = self._depots(windows)
        except ArgumentError as error:
            raise self._placed(error) from None
        keywords = {
            "clients": clients,
            "depots": depots,
            "vehicle_types": types,
            "dimensions": self._dimensions(),
            "costs": roads.costs,
            "travel_times": roads.minutes,
            "geographic": self.orders.is_geographic,
            "stop_time": stop_time.minutes if stop_time else 0,
            "clock": self.is_clock,
            "rounding": rounding or "exact",
            "name": name,
        }
        return Description(
            keywords,
            self._placed,
            tuple(self._notes(roads)),
            source=self._source(),
            costs_are_minutes=roads.costs_are_minutes,
        )

    def _has(self, meaning: str) -> bool:
        return meaning in self.table.columns

    def _service_times(self) -> list[Moment | None]:
        unit = duration_unit(self.table, "service_time")
        return self.table.read("service_time", partial(read_duration, unit=unit))

    def _is_clock(self) -> bool:
        """Otherwise times are in no unit, and equal to the distances, as in VRPLIB."""
        return (
            any(each.speed is not None or each.has_clock_times for each in self.trucks)
            or self._has_clock_times()
        )

    def _has_clock_times(self) -> bool:
        spans = [*self.spans.values(), *(each.shift or () for each in self.trucks)]
        times = [*(each for span in spans for each in span), *self.services, self.options.stop_time]
        return any(each.is_clock for each in times if each) or (
            self.orders.is_geographic and self._has_times()
        )

    def _has_times(self) -> bool:
        return (
            any(map(any, self.spans.values()))
            or any(each.minutes for each in (*self.services, self.options.stop_time) if each)
            or any(each.shift or any(map(each.fields.get, _TIME_FIELDS)) for each in self.trucks)
        )

    def _windows(self) -> dict[int, Minutes]:
        shifts = [each.shift or (None, None) for each in self.trucks]
        spans = self.spans
        if self.is_clock:
            shifts = shifts_on_the_clock(shifts, self.table.notes)
            for truck, shift in zip(self.trucks, shifts, strict=True):
                truck.shift = truck.shift and shift
            has_clock = self._has_clock_times()
            spans = windows_on_the_clock(self.table, spans, shifts, has_clock=has_clock)
        return windows_in_minutes(self.table, spans, shifts, is_clock=self.is_clock)

    def _depots(self, windows: dict[int, Minutes]) -> list[Depot]:
        hours = {name: windows[row.number] for name, row in self.depots.rows.items()}
        return [
            Depot(name, location=place, time_window=hours.get(name))
            for name, place in self.depots.places.items()
        ]

    def _clients(self, windows: dict[int, Minutes]) -> list[Client]:
        table = self.table
        loads, goods = read_loads(table, self.loads), self._goods_types()
        prizes = table.read("prize", lambda cell, decimal: read_cost(cell, decimal).value)
        skills = table.read("skills", self.skills.several)
        clients = []
        for at, row in enumerate(table.rows):
            if self._has("goods_type") and goods[at] is None and any(loads[at][:1]):
                table.fault(row, "goods_type", "is empty; an order needs a type to be given a bin")
            service = self.services[at]
            try:
                clients.append(
                    Client(
                        self.orders.ids[at],
                        location=self.orders.places[at],
                        demand=loads[at] or None,
                        goods_type=goods[at],
                        time_window=windows[row.number],
                        service_time=service.minutes if service else 0,
                        prize=prizes[at],
                        skills=skills[at] or frozenset(),
                    )
                )
            except ArgumentError as error:
                blame(table, row, error.argument, error.cause)
        return clients

    def _goods_types(self) -> list[str | None]:
        table = self.table
        if self._has("goods_type") and not self.has_bins:
            title = excerpt(table.title("goods_type"))
            cause = "share a vehicle freely, since it has no bins; --compartments keeps them apart"
            table.notes.append(f"the goods types in {title} {cause}")
            del table.columns["goods_type"]
        goods = table.read("goods_type", self.goods.one)
        if not any(goods):
            table.columns.pop("goods_type", None)
        return goods

    def _dimensions(self) -> list[str] | None:
        return [self.table.title(each) for each in self.loads] if len(self.loads) > 1 else None

    def _refuse_faults(self) -> None:
        messages = []
        for table in filter(None, (self.table, self.fleet)):
            try:
                table.faults.refuse()
            except InputError as error:
                messages.append(str(error))
        if messages:
            raise InputError("\n".join(messages))

    def _placed(self, error: ArgumentError) -> InputError:
        """What only the whole problem shows to be wrong, at the row that it came from."""
        if record := _RECORD.fullmatch(error.argument):
            table = self.table if record[1] == "clients" else self.fleet
            if table is not None:
                blame(table, table.rows[int(record[2])], record[3], error.cause)
                self._refuse_faults()
        is_fleet = self.fleet is not None and error.argument.startswith("vehicle_types")
        name = self.fleet.name if self.fleet and is_fleet else self.table.name
        field = error.argument.rpartition(".")[2]
        return InputError(f"{name}: {MEANING_OF_FIELD.get(field, field)}: {error.cause}")

    def _source(self) -> SourceTable:
        table, width = self.table, len(self.table.headers)
        rows = dict(enumerate(table.rows, start=len(self.depots.places)))
        columns = sorted(table.columns.items(), key=lambda each: each[1])
        return SourceTable(
            headers=table.headers,
            cells={
                node: (*row.cells, *[None] * (width - len(row.cells))) for node, row in rows.items()
            },
            rows={node: row.number for node, row in rows.items()},
            columns={meaning: table.headers[at] for meaning, at in columns},
        )

    def _notes(self, roads: Roads) -> Iterator[str]:
        yield from self.table.notes
        yield from self.fleet.notes if self.fleet else ()
        yield from roads.notes
        yield from place_notes(self.orders, self.depots.places)
        yield from column_notes(self.orders)
