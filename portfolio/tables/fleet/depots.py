"""The depots that the vehicles name, found in the fleet table, the orders or `depot`."""

from collections.abc import Sequence

from portfolio.common.errors import InputError, excerpt
from portfolio.tables.cells.folding import folded
from portfolio.tables.columns.points import Point, read_coordinate
from portfolio.tables.columns.table import Table
from portfolio.tables.fleet.trucks import Home, Truck
from portfolio.tables.grids.faults import BadCell
from portfolio.tables.grids.rows import Row
from portfolio.tables.orders.reader import Orders

_USUAL_NAME = "depot"


class Depots:
    """Sets each truck's `start`, `end` and `reload_depots` to the ids of depots in `places`."""

    def __init__(
        self,
        orders: Orders,
        trucks: Sequence[Truck],
        fleet: Table | None,
        given: Point | str | None,
    ) -> None:
        self.places: dict[str, Point | None] = {}
        self._orders, self._fleet, self._given = orders, fleet, given
        self.rows: dict[str, Row] = {}  # of the orders' table, for depots that have one
        self._ids: dict[str, str] = {}
        self._uses_given = False
        homes = [
            (truck, side, home)
            for truck in trucks
            for side, home in (("start", truck.start), ("end", truck.end))
            if home is not None
        ]
        self._named = {
            folded(home.name): home.place for *_, home in homes[::-1] if home.name and home.place
        }
        for truck, side, home in homes:
            try:
                truck.fields[side] = self._id(home)
            except BadCell as error:
                if fleet is None or truck.row is None:
                    raise InputError(f"{orders.table.name}: {error}") from None
                if not fleet.faults.has_row(truck.row.number):  # as when its place is misspelt
                    fleet.fault(truck.row, "depot" if side == "start" else "end_depot", str(error))
        for truck in (each for each in trucks if each.reload_depots):
            try:
                truck.fields["reload_depots"] = [
                    self._id(Home(each)) for each in truck.reload_depots
                ]
            except BadCell as error:
                assert fleet is not None and truck.row is not None
                fleet.fault(truck.row, "reload_depots", str(error))
        if given is not None and not self._uses_given:
            raise InputError("--depot does not apply, since every vehicle of --fleet has a depot")

    def _id(self, home: Home) -> str:
        if home.name is None and home.place is None:
            home = self._given_home()
        if home.place is not None and not self._orders.axes:
            raise BadCell(
                "the depot has coordinates, but the orders have none; give its id instead"
            )
        if home.name is None:
            return self._id_of_place(home.place)
        name = folded(home.name)
        if name not in self._ids:
            self._add(home.name, home.place or self._named.get(name) or self._look_up(home.name))
        if home.place not in (None, self.places[self._ids[name]]):
            raise BadCell(f"depot {excerpt(home.name)} has another place in an earlier row")
        return self._ids[name]

    def _given_home(self) -> Home:
        self._uses_given = True
        if not isinstance(self._given, tuple):
            return Home(self._given or _USUAL_NAME)
        for axis, value in enumerate(self._given):
            try:
                read_coordinate(value, None, axis, self._orders.is_geographic)
            except BadCell as error:
                raise InputError(f"--depot {value:g} {error}") from None
        return Home(place=self._given)

    def _id_of_place(self, place: Point | None) -> str:
        for name, known in self.places.items():
            if known == place:
                return name
        names = (f"{_USUAL_NAME} {n}" if n > 1 else _USUAL_NAME for n in range(1, 10**6))
        name = next(each for each in names if each not in self._ids and each not in self._named)
        self._add(name, place)
        return name

    def _add(self, name: str, place: Point | None) -> None:
        self._ids[folded(name)], self.places[name] = name, place

    def _look_up(self, name: str) -> Point | None:
        """A depot's own row among the orders gives its place."""
        orders = self._orders
        rows = [at for at, each in enumerate(orders.ids) if folded(str(each)) == folded(name)]
        if orders.has_ids and len(rows) == 1:
            place = orders.places[rows[0]]
            if own := orders.take_as_depot(rows[0]):
                self.rows[name] = own
            return place
        if orders.has_ids and rows:
            raise BadCell(f"{len(rows)} rows have the id {excerpt(name)}, but a depot has one")
        if not orders.axes:
            return None  # the matrix has it
        if isinstance(self._given, tuple) and not self._uses_given:
            return self._given_home().place
        pair = "LAT,LON" if orders.is_geographic else "X,Y"
        if name == _USUAL_NAME:
            raise BadCell(f"needs a depot; give its place with --depot {pair}")
        raise BadCell(f"depot {excerpt(name)} has no place: no row has this id; give it as {pair}")
