"""The trucks, from the flags, from a fleet table, or from both."""

from portfolio.common.errors import InputError
from portfolio.files.kinds import is_frame
from portfolio.files.table_keys import TRUCK_KEYS, flag_of
from portfolio.tables.cells.amounts import Amount
from portfolio.tables.cells.names import Names
from portfolio.tables.columns.table import Table
from portfolio.tables.fleet.reader import FleetTable, holds_fleet
from portfolio.tables.fleet.trucks import Bin, Truck
from portfolio.tables.grids.frames import frame_grid
from portfolio.tables.grids.reader import read_grid
from portfolio.tables.grids.rows import Grid
from portfolio.tables.options import TableOptions
from portfolio.tables.orders.reader import Orders


def read_trucks(
    options: TableOptions, orders: Orders, goods: Names, skills: Names
) -> tuple[list[Truck], Table | None]:
    """With the fleet table, if there is one."""
    if options.fleet is None:
        trucks, table = [_truck_of_options(options, orders.table)], None
    else:
        for each in TRUCK_KEYS:
            if getattr(options, each) is not None:
                raise InputError(f"{flag_of(each)} does not apply beside --fleet; put it there")
        fleet = FleetTable(_fleet_grid(options), orders, goods, skills, options.decimal)
        trucks, table = fleet.trucks, fleet.table
    for each in ("shift", "speed"):
        if (given := getattr(options, each)) is not None:
            lacking = [truck for truck in trucks if getattr(truck, each) is None]
            if not lacking:
                raise InputError(f"--{each} does not apply: each row of --fleet has its own")
            for truck in lacking:
                setattr(truck, each, given)
    if options.max_trips is not None:
        _fill(trucks, "max_trips", options.max_trips)
    if options.reload_time is not None:
        # By itself it lets a vehicle reload, which is not meant where others are chosen to.
        reloading = [each for each in trucks if each.reloads]
        _fill(reloading or trucks, "reload_time", options.reload_time.minutes)
    return trucks, table


def _fill(trucks: list[Truck], field: str, value: float) -> None:
    if all(field in each.fields for each in trucks):
        raise InputError(f"{flag_of(field)} does not apply: each row of --fleet has its own")
    for truck in trucks:
        truck.fields.setdefault(field, value)


def _fleet_grid(options: TableOptions) -> Grid:
    source = options.fleet
    if is_frame(source):
        return frame_grid("fleet", source)
    advice = "keep the fleet in a file of its own"
    return read_grid(source, encoding=options.encoding, suits=holds_fleet, sheet_advice=advice)


def _truck_of_options(options: TableOptions, orders: Table) -> Truck:
    truck = Truck({"count": options.vehicles})
    bins, room = options.compartments, options.compartment_capacity
    if isinstance(options.capacity, Amount):
        truck.capacity = options.capacity
    elif isinstance(options.capacity, dict):
        truck.limits = {
            orders.find(title, "--capacity"): most for title, most in options.capacity.items()
        }
    if bins is None and room is not None:
        raise InputError("--compartment-capacity needs --compartments, the number of bins")
    if bins is not None:
        if room is None:
            raise InputError("--compartments needs --compartment-capacity, the size of a bin")
        truck.bins = [Bin(room)] * bins
    return truck
