"""Orders, a fleet and roads, joined into the description of a problem."""

import re
from collections.abc import Iterator

from engine.problem.instance import Rounding
from portfolio.common.errors import ArgumentError, InputError, excerpt
from portfolio.description.reading import Description
from portfolio.description.records import Depot
from portfolio.description.source import SourceTable
from portfolio.tables.cells.names import Names
from portfolio.tables.cells.times import Moment
from portfolio.tables.columns.blame import MEANING_OF_FIELD, blame
from portfolio.tables.fleet.depots import Depots
from portfolio.tables.fleet.sources import read_trucks
from portfolio.tables.fleet.vehicle_types import VehicleTypes
from portfolio.tables.grids.rows import Grid
from portfolio.tables.options import TableOptions
from portfolio.tables.orders.calls import find_requests
from portfolio.tables.orders.loads import claim_loads
from portfolio.tables.orders.reader import Orders
from portfolio.tables.orders.records import Records
from portfolio.tables.orders.returns import RETURNS, claim_returns
from portfolio.tables.orders.times import Times
from portfolio.tables.orders.warnings import column_notes, place_notes
from portfolio.tables.orders.windows import (
    shifts_on_the_clock,
)
from portfolio.tables.roads.reader import Roads

_RECORD = re.compile(r"(clients|shipments|vehicle_types)\[([0-9]+)\]\.(.*)")
_TIME_FIELDS = ("max_duration", "max_working_time", "time_cost", "reload_time")


class Assembly:
    def __init__(self, grid: Grid, options: TableOptions, *, is_file: bool) -> None:
        self.options = options
        self.orders = Orders(grid, options, keeps_text=not is_file)
        self.table = self.orders.table
        self.goods, self.skills = Names(), Names()
        self.trucks, self.fleet = read_trucks(options, self.orders, self.goods, self.skills)
        self.times = Times(self.table, has_pickups=self.orders.has_pickups)
        self.depots = Depots(self.orders, self.trucks, self.fleet, options.depot)
        self.has_bins = any(each.bins for each in self.trucks)
        self.loads = claim_loads(
            self.table,
            (column for each in self.trucks for column in each.limits),
            has_plain=any(each.capacity is not None for each in self.trucks),
            has_bins=self.has_bins,
        )
        claim_returns(self.table, self.loads)
        self.times.read_lengths()
        self.requests = find_requests(self.orders)
        self.calls = [call for each in self.requests for call in each.calls]  # as the nodes follow
        self.is_clock = self._is_clock()

    def describe(self, name: str, rounding: Rounding | None) -> Description:
        self._settle_times()
        records = self._records()
        self._refuse_faults()
        roads = Roads(self.orders, self.calls, self.depots.places, self.options)
        self.is_clock |= roads.minutes is not None
        vehicle_types = VehicleTypes(
            self.trucks, self.fleet, self.orders, self.requests, self.loads
        )
        vehicle_types.check_speeds(roads, self.options, is_clock=self.is_clock)
        types = vehicle_types.build(roads)
        self._refuse_faults()
        stop_time = self.options.stop_time
        try:
            depots = self._depots()
        except ArgumentError as error:
            raise self._placed(error) from None
        keywords = {
            "clients": records.clients,
            "shipments": records.shipments or None,
            "alternatives": records.alternatives or None,
            "deliveries_first": bool(self.options.deliveries_first),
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

    def _is_clock(self) -> bool:
        """Otherwise times are in no unit, and equal to the distances, as in VRPLIB."""
        return (
            any(each.speed is not None or each.has_clock_times for each in self.trucks)
            or self._has_clock_times()
        )

    def _has_clock_times(self) -> bool:
        spans = [*self.times.spans.values(), *(each.shift or () for each in self.trucks)]
        times = [*(each for span in spans for each in span), *self._lengths()]
        return any(each.is_clock for each in times if each) or (
            self.orders.is_geographic and self._has_times()
        )

    def _lengths(self) -> list[Moment]:
        given = (self.options.stop_time, self.options.reload_time)
        return [*self.times.lengths(), *filter(None, given)]

    def _has_times(self) -> bool:
        return (
            any(map(any, self.times.spans.values()))
            or any(each.minutes for each in self._lengths())
            or any(each.shift or any(map(each.fields.get, _TIME_FIELDS)) for each in self.trucks)
        )

    def _settle_times(self) -> None:
        shifts = [each.shift or (None, None) for each in self.trucks]
        if self.is_clock:
            shifts = shifts_on_the_clock(shifts, self.table.notes)
            for truck, shift in zip(self.trucks, shifts, strict=True):
                truck.shift = truck.shift and shift
        self.times.settle(shifts, is_clock=self.is_clock, has_clock=self._has_clock_times())

    def _depots(self) -> list[Depot]:
        hours = {name: self.times.hours(row) for name, row in self.depots.rows.items()}
        return [
            Depot(name, location=place, time_window=hours.get(name))
            for name, place in self.depots.places.items()
        ]

    def _records(self) -> Records:
        table = self.table
        if "goods_type" in table.columns and not self.has_bins:
            title = excerpt(table.title("goods_type"))
            cause = "share a vehicle freely, since it has no bins; --compartments keeps them apart"
            table.notes.append(f"the goods types in {title} {cause}")
            del table.columns["goods_type"]
        if self.options.deliveries_first and not any(RETURNS in each for each in table.columns):
            advice = "name their column with --column returns=HEADER"
            raise InputError(f"--deliveries-first does not apply without returns; {advice}")
        return Records(table, self.requests, self.loads, self.times, self.goods, self.skills)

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
            at, field = int(record[2]), record[3].rpartition(".")[2]
            if record[1] != "vehicle_types":
                is_shipment = record[1] == "shipments"
                calls = [each.calls for each in self.requests if each.is_shipment == is_shipment][
                    at
                ]
                blame(self.table, calls[record[3].startswith("delivery.")].row, field, error.cause)
            elif self.fleet is not None:
                blame(self.fleet, self.fleet.rows[at], record[3], error.cause)
            self._refuse_faults()
        is_fleet = self.fleet is not None and error.argument.startswith("vehicle_types")
        name = self.fleet.name if self.fleet and is_fleet else self.table.name
        field = error.argument.rpartition(".")[2]
        return InputError(f"{name}: {MEANING_OF_FIELD.get(field, field)}: {error.cause}")

    def _source(self) -> SourceTable:
        table, width = self.table, len(self.table.headers)
        rows = dict(enumerate((each.row for each in self.calls), start=len(self.depots.places)))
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
        yield from place_notes(self.orders, self.calls, self.depots.places)
        yield from column_notes(self.orders)
