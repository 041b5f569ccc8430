"""Road figures from a file, laid out for the depots and the orders."""

from collections.abc import Callable, Container, Hashable, Mapping, Sequence

import numpy as np

from portfolio.common import limits
from portfolio.common.display import counted
from portfolio.common.errors import InputError, excerpt
from portfolio.description.validation import Floats
from portfolio.tables.cells.folding import folded
from portfolio.tables.columns.points import Point
from portfolio.tables.columns.shipment_spellings import DELIVERY_PLACE, PICKUP_PLACE
from portfolio.tables.grids.faults import rows_text
from portfolio.tables.options import TableOptions
from portfolio.tables.orders.calls import Call, place_id
from portfolio.tables.orders.reader import Orders
from portfolio.tables.orders.warnings import kilometres
from portfolio.tables.roads.loading import read_road_file
from portfolio.tables.roads.road_file import RoadFile

_FURTHEST_SNAP_KM = 1.0
_USUAL_DETOURS = (0.95, 100)  # a road's length over the straight line's

DepotPlaces = Mapping[str, Point | None]


class Roads:
    """`costs` and `minutes` by node, the depots first; None where no file gives them."""

    def __init__(
        self, orders: Orders, calls: Sequence[Call], depots: DepotPlaces, options: TableOptions
    ) -> None:
        """`calls` are in the order of their nodes."""
        self.costs: Floats | None = None
        self.minutes: Floats | None = None
        self.notes: list[str] = []
        self.costs_are_minutes = False
        self.has_unit = False  # whether the file of distances states one
        self._orders, self._calls, self._depots = orders, calls, depots
        self._points = [*depots.values(), *(each.place for each in calls)]
        # As the table has them, where a row's pickup comes before its delivery.
        self._listed = sorted(calls, key=lambda each: (each.at, not each.end))
        nodes = len(self._points)
        if (options.matrix or options.time_matrix) and nodes > limits.MAX_MATRIX_NODES:
            cause = f"are past the limit of {limits.MAX_MATRIX_NODES:,} with a matrix"
            raise InputError(f"{orders.table.name}: {nodes:,} orders and depots {cause}")
        if options.matrix is not None:
            file = read_road_file(options.matrix, options, wants_times=False)
            self.costs, self.minutes = self._lay_out(file)
            self.costs_are_minutes = file.minutes is file.figures
            self.has_unit = file.has_unit
            if not file.has_unit and orders.is_geographic:
                self._compare_lengths(file.name, self.costs)
            if self.costs_are_minutes:
                self.notes.append(
                    f"{file.name} has no distances, so costs and distances are minutes of "
                    "driving; for kilometres ask OSRM for annotations=distance,duration"
                )
        if options.time_matrix is not None:
            file = read_road_file(options.time_matrix, options, wants_times=True)
            self.minutes, _ = self._lay_out(file)

    def _lay_out(self, file: RoadFile) -> tuple[Floats, Floats | None]:
        self.notes += file.notes
        lines = self._by_label(file) or self._by_order(file)
        if file.points is not None and self._orders.is_geographic:
            self._compare_places(file.name, file.points[lines])
        chosen = np.ix_(lines, lines)
        np.fill_diagonal(file.figures, 0)
        if file.minutes is None:
            return file.figures[chosen], None
        np.fill_diagonal(file.minutes, 0)
        return file.figures[chosen], file.minutes[chosen]

    def _by_label(self, file: RoadFile) -> list[int] | None:
        """Each node's line of the matrix, or None if its labels only count the lines."""
        orders, table = self._orders, self._orders.table
        if file.labels is None or not (orders.has_ids or DELIVERY_PLACE in table.columns):
            return None
        labels, ids = list(map(folded, file.labels)), list(map(self._id, self._calls))
        listed = list(map(self._id, self._listed))
        if labels[len(self._depots) :] == listed and len(set(labels)) < len(labels):
            return self._lines(_position)  # a line for each row, so ids repeat
        lines = {label: at for at, label in enumerate(labels)}
        countings = ([str(at + first) for at in range(len(labels))] for first in (0, 1))
        if labels in countings and not lines.keys() >= set(ids):
            return None
        if len(lines) < len(labels):
            twice = next(each for at, each in enumerate(labels) if lines[each] != at)
            raise InputError(f"{file.name}: has the id {excerpt(twice)} twice")
        self._refuse_strangers(file.name, lines)
        spare = lines.keys() - set(ids)
        homes = []
        for name in self._depots:
            if folded(name) in lines:
                homes.append(lines[folded(name)])
            elif len(spare) == len(self._depots) == 1:
                homes.append(lines[min(spare)])
                self.notes.append(f"{file.name}: {excerpt(file.labels[homes[0]])} is the depot")
            else:
                raise InputError(f"{file.name}: has no row for the depot; label it {excerpt(name)}")
        return [*homes, *(lines[each] for each in ids)]

    def _id(self, call: Call) -> str:
        return folded(place_id(self._orders, call)[0])

    def _refuse_strangers(self, file: str, labels: Container[str]) -> None:
        table = self._orders.table
        if PICKUP_PLACE not in table.columns and any(each.end for each in self._calls):
            advice = "name the column that has them with --column pickup_place=HEADER"
            raise InputError(f"{file}: goes by id, but the pickup places have none; {advice}")
        places: dict[str, Point | None] = {}
        for call in self._listed:
            (name, meaning), label = place_id(self._orders, call), self._id(call)
            if not name:
                table.fault(call.row, meaning, f"is empty, but {file} goes by id")
            elif label not in labels:
                table.fault(call.row, meaning, f"{excerpt(name)} is not in {file}")
            elif places.setdefault(label, call.place) != call.place:
                cause = f"{excerpt(name)} is at two places, but {file} goes by id"
                table.fault(call.row, meaning, cause)
        table.faults.refuse()

    def _lines(self, group: Callable[[Call], Hashable]) -> list[int]:
        """By node, where each group of calls has one line, in the order of the table."""
        homes, groups = len(self._depots), dict.fromkeys(map(group, self._listed))
        lines = {each: at for at, each in enumerate(groups, start=homes)}
        return [*range(homes), *(lines[group(each)] for each in self._calls)]

    def _by_order(self, file: RoadFile) -> list[int]:
        """The depots come first, and then every row, or each place or id where it first appears."""
        orders, homes = self._orders, len(self._depots)
        if orders.has_late_depot:
            cause = "has no ids, so the depot's row must be the first, there and among the orders"
            raise InputError(f"{file.name}: {cause}")
        each_stop = "pickup and delivery" if orders.has_pickups else "order"
        groupings: dict[str, Callable[[Call], Hashable]] = {each_stop: _position}
        if orders.axes:
            groupings["place"] = lambda call: call.place
        named = {(place_id(orders, each)[0], each.place) for each in self._calls}
        if len(named) == len({name for name, _ in named if name}):
            groupings["id"] = lambda call: place_id(orders, call)[0]
        sizes: dict[int, str] = {}
        for noun, group in groupings.items():
            lines = self._lines(group)
            if max(lines) + 1 == len(file.figures):
                return lines
            sizes.setdefault(max(lines) + 1, noun)
        wanted = " or ".join(f"{size} for one line each {noun}" for size, noun in sizes.items())
        cause = f"with {counted(homes, 'depot')} first, it needs {wanted}"
        raise InputError(f"{file.name}: has {counted(len(file.figures), 'row')}; {cause}")

    def _compare_lengths(self, name: str, costs: Floats) -> None:
        """Roads are a little longer than straight lines, unless they are in miles or metres."""
        points = np.array(self._points, dtype=np.float64)
        straight = kilometres(points, points[0])
        known = np.isfinite(costs[0]) & (straight > _FURTHEST_SNAP_KM)
        if known.any():
            ratio = np.median(costs[0, known] / straight[known])
            if not _USUAL_DETOURS[0] < ratio < _USUAL_DETOURS[1]:
                self.notes.append(
                    f"{name} is taken as kilometres, but its figures are {ratio:,.2f} times the "
                    "straight lines; name another unit, such as miles or m, in its corner"
                )

    def _compare_places(self, name: str, stated: Floats) -> None:
        homes, points = len(self._depots), np.array(self._points, dtype=np.float64)
        is_off = kilometres(points, stated) > _FURTHEST_SNAP_KM
        rows = [
            call.row.number for call, off in zip(self._calls, is_off[homes:], strict=True) if off
        ]
        culprits = ["the depot"] * bool(is_off[:homes].any()) + ([rows_text(rows)] if rows else [])
        if culprits:
            self.notes.append(
                f"{name} puts {' and '.join(culprits)} over {_FURTHEST_SNAP_KM:g} km from where "
                "the table does; was OSRM given the depot first, then the orders, as lon,lat?"
            )


def _position(call: Call) -> Hashable:
    return call.at, call.end
