"""From trucks, as the flags or a fleet table give them, to the problem's vehicle types."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from portfolio.description.records import VehicleType
from portfolio.errors import ArgumentError, InputError, excerpt
from portfolio.formats.table_keys import flag_of
from portfolio.tables.blame import blame
from portfolio.tables.options import TableOptions
from portfolio.tables.orders import Orders
from portfolio.tables.roads import Roads
from portfolio.tables.spellings import folded
from portfolio.tables.table import Table
from portfolio.tables.trucks import Truck


@dataclass(frozen=True)
class VehicleTypes:
    trucks: list[Truck]
    fleet: Table | None
    orders: Orders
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
            limited = [each for each in self.trucks if "max_distance" in each.fields]
            self._fault_trucks("max_distance", "needs distances, which the matrix lacks", limited)

    def _fault_trucks(self, field: str, cause: str, trucks: list[Truck]) -> None:
        for truck in trucks:
            if self.fleet is None or truck.row is None:
                raise InputError(f"{flag_of(field)} {cause}")
            blame(self.fleet, truck.row, field, cause)

    def build(self, roads: Roads) -> list[VehicleType]:
        ids = {folded(str(each)): each for each in self.orders.ids}
        types = []
        for truck in self.trucks:
            fields = dict(truck.fields)
            if truck.speed is not None and roads.minutes is None:
                fields["speed"] = truck.speed / 60 * fields.get("speed", 1)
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
                types.append(VehicleType(capacity=self._capacity(truck), **fields))
            except ArgumentError as error:
                self._fault_trucks(error.argument, error.cause, [truck])
        return types

    def _capacity(self, truck: Truck) -> tuple[float, ...] | None:
        if truck.capacity is None and not truck.limits:
            return None
        rooms = [truck.limits.get(self.orders.table.columns[each], math.inf) for each in self.loads]
        return min(rooms[0], math.inf if truck.capacity is None else truck.capacity), *rooms[1:]
