"""From trucks, as the flags or a fleet table give them, to the problem's vehicle types."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from portfolio.common.errors import ArgumentError, InputError, excerpt
from portfolio.description.records import VehicleType
from portfolio.files.table_keys import flag_of
from portfolio.tables.cells.folding import folded
from portfolio.tables.columns.blame import blame
from portfolio.tables.columns.table import Table
from portfolio.tables.fleet.conversions import Conversions
from portfolio.tables.fleet.trucks import Truck
from portfolio.tables.options import TableOptions
from portfolio.tables.orders.calls import Request
from portfolio.tables.orders.reader import Orders
from portfolio.tables.roads.reader import Roads


@dataclass(frozen=True)
class VehicleTypes:
    trucks: list[Truck]
    fleet: Table | None
    orders: Orders
    requests: Sequence[Request]
    loads: Sequence[str]  # the meanings of the orders' columns that hold one

    def check_speeds(self, roads: Roads, options: TableOptions, *, is_clock: bool) -> None:
        speeds = [each.speed for each in self.trucks]
        if roads.minutes is not None and any(speeds):
            if options.speed is not None:
                raise InputError("--speed does not apply, since the matrix has the driving times")
            cause = "does not apply, since the matrix has the driving times; use 'speed factor'"
            self._fault_trucks("speed", cause, [each for each in self.trucks if each.speed])
        elif roads.minutes is None and is_clock and not all(speeds):
            if not any(speeds):
                unit = "KM_PER_HOUR" if self.orders.is_geographic else "DISTANCE_PER_HOUR"
                advice = f"give --speed {unit}, or the minutes with --time-matrix"
                name = self.orders.table.name
                raise InputError(f"{name}: times need driving times too; {advice}")
            slow = [each for each in self.trucks if not each.speed]
            self._fault_trucks("speed", "is empty; fill it in, or give --speed", slow)
        if roads.costs_are_minutes:
            limited = [each for each in self.trucks if each.max_distance is not None]
            self._fault_trucks("max_distance", "needs distances, which the matrix lacks", limited)

    def _fault_trucks(self, field: str, cause: str, trucks: list[Truck]) -> None:
        for truck in trucks:
            if self.fleet is None or truck.row is None:
                raise InputError(f"{flag_of(field)} {cause}")
            blame(self.fleet, truck.row, field, cause)

    def build(self, roads: Roads) -> list[VehicleType]:
        # A shipment in two rows goes by its own id, and by that of either row.
        rows = self.orders.ids
        ids = {folded(str(rows[call.at])): each.id for each in self.requests for call in each.calls}
        ids |= {folded(str(each.id)): each.id for each in self.requests}
        has_km = self.orders.is_geographic or roads.has_unit
        units = Conversions(self.orders, self.fleet, self.trucks, has_km=has_km)
        types = []
        for truck in self.trucks:
            fields = truck.fields | self._room(truck, units)
            if fields.get("max_trips") == math.inf:
                del fields["max_trips"]
                fields.setdefault("reload_depots", [fields["start"]])
            if truck.max_distance is not None:
                fields["max_distance"] = units.distance(truck, truck.max_distance)
            if truck.distance_cost is not None:
                fields["distance_cost"] = units.distance_cost(truck, truck.distance_cost)
            if truck.speed is not None and roads.minutes is None:
                fields["speed"] = units.speed(truck, truck.speed) / 60 * fields.get("speed", 1)
            if truck.shift is not None:
                fields["shift"] = tuple(each and each.minutes for each in truck.shift)
            if truck.allowed is not None:
                fields["allowed_clients"] = [
                    ids[folded(each)] for each in truck.allowed if folded(each) in ids
                ]
                if strangers := [each for each in truck.allowed if folded(each) not in ids]:
                    listing = ", ".join(map(excerpt, strangers[:10]))
                    note = f"the fleet allows ids that have no order: {listing}"
                    self.orders.table.notes.append(note)
            try:
                types.append(VehicleType(**fields))
            except ArgumentError as error:
                self._fault_trucks(error.argument, error.cause, [truck])
        return types

    def _room(self, truck: Truck, units: Conversions) -> dict[str, Any]:
        """The capacity and the bins, in the units of the orders."""
        columns = [self.orders.table.columns[each] for each in self.loads]
        fields: dict[str, Any] = {}
        sizes = [units.load(truck, each.room, columns[0]) for each in truck.bins]
        if sizes:
            fields["compartments"] = [
                {"capacity": size, "goods_types": each.goods_types}
                for size, each in zip(sizes, truck.bins, strict=True)
            ]
        if truck.capacity is not None or truck.limits:
            first, *rooms = (
                units.load(truck, truck.limits[at], at) if at in truck.limits else math.inf
                for at in columns
            )
            if truck.capacity is not None:
                most = units.load(truck, truck.capacity, columns[0])
                if truck.row is None and sizes and most > sum(sizes) * (1 + 1e-12):
                    bins = f"{len(sizes)} bins of {sizes[0]:g}"
                    raise InputError(f"--capacity {most:g} is more than {bins}")
                first = min(first, most)
            fields["capacity"] = (first, *rooms)
        return fields
