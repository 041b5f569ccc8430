"""The vehicles' figures in the problem's units: those of the orders' loads and of the roads."""

from collections.abc import Sequence

from portfolio.common.errors import InputError, excerpt
from portfolio.files.table_keys import flag_of
from portfolio.tables.cells.amounts import Amount
from portfolio.tables.cells.units import (
    DISTANCE,
    KM,
    KMH,
    MILE,
    MPH,
    SPEED,
    TONNE,
    UNKNOWN,
    Unit,
    factor,
    scaled,
)
from portfolio.tables.columns.table import Table
from portfolio.tables.columns.units import unit_of
from portfolio.tables.fleet.trucks import Truck
from portfolio.tables.grids.faults import BadCell
from portfolio.tables.orders.loads import kind_of_load, unit_of_load
from portfolio.tables.orders.reader import Orders


class Conversions:
    """Each leaves a note, or a fault at the figure's own cell."""

    def __init__(
        self, orders: Orders, fleet: Table | None, trucks: Sequence[Truck], *, has_km: bool
    ) -> None:
        """`has_km` tells that the roads' distances are kilometres."""
        self._orders, self._fleet = orders.table, fleet
        self._length = KM if has_km else _plane_unit(orders, trucks)
        self._loads: dict[int, tuple[Unit | None, str | None]] = {}
        self._noted: set[str] = set()
        self._has_miles = not {MILE, MPH}.isdisjoint(_lengths(trucks))

    def load(self, truck: Truck, amount: Amount, column: int) -> float:
        """In the unit of this column of the orders."""
        orders, own = self._orders, amount.unit
        if column not in self._loads:
            self._loads[column] = unit_of_load(orders, column), kind_of_load(orders, column)
        (unit, kind), title = self._loads[column], excerpt(orders.headers[column].strip())
        if own is None:
            if unit == TONNE:  # beside which a bare capacity is often in kg
                self._note(f"{self._source(amount)} names no unit, so it is in t, like {title}")
            return amount.value
        if unit is not None:
            return scaled(
                amount.value, self._factor(truck, amount, unit, f" (the orders' {title})")
            )
        if kind is not None and own.kind not in (kind, UNKNOWN):
            self._fault(truck, amount, f"is in {own.name}, but the orders' {title} is a {kind}")
        elif own.kind != UNKNOWN:
            source = self._source(amount)
            self._note(f"{title} names no unit, so it is taken to be in {own.name}, like {source}")
        return amount.value

    def distance(self, truck: Truck, amount: Amount) -> float:
        return scaled(amount.value, self._factor(truck, amount, self._length))

    def speed(self, truck: Truck, amount: Amount) -> float:
        """In distance an hour."""
        length = self._length
        unit = {KM: KMH, MILE: MPH}.get(length) or Unit(f"{length.name}/h", SPEED, length.size)
        return scaled(amount.value, self._factor(truck, amount, unit))

    def distance_cost(self, truck: Truck, amount: Amount) -> float:
        return scaled(amount.value, 1 / self._factor(truck, amount, self._length))

    def _factor(self, truck: Truck, amount: Amount, target: Unit, whose: str = "") -> float:
        if amount.unit is None and self._has_miles and target in (KM, KMH):
            self._note(f"{self._source(amount)} names no unit, so it goes by kilometres, not miles")
        if amount.unit is None or amount.unit == target:
            return 1.0
        try:
            times = factor(amount.unit, target)
        except BadCell as error:
            self._fault(truck, amount, f"{error}{whose}")
            return 1.0
        source = self._source(amount)
        self._note(f"{source} is converted from {amount.unit.name} to {target.name}{whose}")
        return times

    def _source(self, amount: Amount) -> str:
        if self._fleet is not None and amount.field in self._fleet.columns:
            return f"the fleet's {excerpt(self._fleet.title(amount.field))}"
        return f"the {amount.field.replace('_', ' ')}"

    def _note(self, note: str) -> None:
        if note not in self._noted:
            self._noted.add(note)
            self._orders.notes.append(note)

    def _fault(self, truck: Truck, amount: Amount, cause: str) -> None:
        if self._fleet is None or truck.row is None:
            raise InputError(f"{flag_of(amount.field)} {cause}")
        self._fleet.fault(truck.row, amount.field, cause)


def _lengths(trucks: Sequence[Truck]) -> set[Unit]:
    """The units that the vehicles state for speeds and distances."""
    amounts = (each for t in trucks for each in (t.speed, t.max_distance, t.distance_cost))
    return {each.unit for each in amounts if each and each.unit}


def _plane_unit(orders: Orders, trucks: Sequence[Truck]) -> Unit:
    """That of x and y. Where they name none, a fleet that is all in miles shows it."""
    unit = unit_of(orders.table, "x", DISTANCE)
    if unit is not None and unit.kind == DISTANCE:
        return unit
    stated = _lengths(trucks)
    if stated and stated <= {MILE, MPH}:
        orders.table.notes.append(
            "the distances name no unit, and are taken as miles like the fleet"
        )
        return MILE
    return KM
