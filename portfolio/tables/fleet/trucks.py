"""Vehicle types as a fleet table or the flags give them, before depots and roads are known."""

from dataclasses import dataclass, field
from typing import Any

from portfolio.tables.cells.amounts import Amount
from portfolio.tables.cells.times import Span
from portfolio.tables.columns.points import Point
from portfolio.tables.grids.rows import Row


@dataclass(frozen=True)
class Home:
    """A depot by its name, its place or both; with neither it is the one that `depot` gives."""

    name: str | None = None
    place: Point | None = None


@dataclass(frozen=True)
class Bin:
    room: Amount
    goods_types: frozenset[str] | None = None


@dataclass
class Truck:
    fields: dict[str, Any]  # keywords of `VehicleType` that need no more work
    capacity: Amount | None = None  # of the first load
    limits: dict[int, Amount] = field(default_factory=dict)  # by column of the orders
    start: Home = field(default_factory=Home)
    end: Home | None = None
    reload_depots: list[str] = field(default_factory=list)
    shift: Span | None = None
    bins: list[Bin] = field(default_factory=list)
    speed: Amount | None = None
    max_distance: Amount | None = None
    distance_cost: Amount | None = None  # for one of its unit
    allowed: list[str] | None = None
    has_clock_times: bool = False
    row: Row | None = None  # of the fleet table

    @property
    def reloads(self) -> bool:
        return bool(self.reload_depots) or self.fields.get("max_trips", 1) > 1
