"""A plan as one table: each route from its departure to its return, then the unserved orders."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from portfolio.common.display import amount, counted
from portfolio.description.source import Cell
from portfolio.problem import measures
from portfolio.results.cargo import left_behind, loaded_bins, orders_served, trips_of
from portfolio.results.records import ResultData, Route, Stop
from portfolio.sheets import headers
from portfolio.sheets.orders import (
    ID,
    further_headers,
    goods_name,
    load_headers,
    orders_of,
    time_cell,
)

Cells = tuple[Cell, ...]


@dataclass(frozen=True)
class Sheet:
    title: str
    headers: tuple[str, ...]
    routes: tuple[tuple[Cells, ...], ...]  # the first and last row of each are no orders
    unserved: tuple[Cells, ...]
    id_column: int | None
    leg_column: int
    kind_column: int


def lay_out(result: ResultData) -> Sheet:
    layout = _Layout(result)
    id_column = layout.orders.columns.get(ID)
    return Sheet(
        title=result._name,
        headers=(*layout.before, *layout.orders.headers, *layout.after),
        routes=tuple(tuple(layout.route(route)) for route in result.routes),
        unserved=tuple(layout.unserved(result)),
        id_column=None if id_column is None else len(layout.before) + id_column,
        leg_column=layout.before.index(layout.leg),
        kind_column=layout.before.index(headers.KIND),
    )


class _Layout:
    def __init__(self, result: ResultData) -> None:
        problem = self.problem = result._problem
        self.instance = problem._instance
        self.orders = orders_of(problem)
        self.leg = headers.leg_header(
            measures.distance_unit(problem), straight_line=measures.is_straight_line(problem)
        )
        self.loads = load_headers(self.instance)
        has_names = any(truck.name for truck in self.instance.fleet.types)
        wanted = [
            headers.VEHICLE,
            headers.VEHICLE_TYPE if has_names else None,
            headers.STOP,
            headers.KIND,
            self.orders.position_header,
            headers.ARRIVAL,
            headers.START,
            headers.LEAVE,
            headers.BIN,
            *further_headers(self.instance),
            self.leg,
        ]
        self.before = [header for header in wanted if header]
        self.after = [headers.LABEL, headers.REASON, headers.NOTE]

    def route(self, route: Route) -> Iterator[Cells]:
        truck = self.instance.fleet.type_of(route.vehicle)
        path = [truck.start, *(stop.node for stop in route.stops)]
        path += [] if truck.end is None else [truck.end]
        legs = [round(leg, 6) for leg in self.instance.cost(path[:-1], path[1:]).tolist()]

        def row(node: int | None, number: int, kind: str, cells: Mapping[str, Cell]) -> Cells:
            common: dict[str, Cell] = {
                headers.VEHICLE: route.vehicle,
                headers.VEHICLE_TYPE: route.vehicle_type or None,
                headers.STOP: number,
                self.leg: legs[number - 1] if 0 < number <= len(legs) else None,
            }
            return self._row(node, kind, {**common, **cells})

        loadings = (self._loading(trip, has_bins=bool(truck.bins)) for trip in trips_of(route))
        leaving = {headers.LEAVE: self._time(route.departure), headers.NOTE: next(loadings)}
        yield row(truck.start, 0, headers.DEPART, leaving | self._aboard(route.departure_loads))
        for number, stop in enumerate(route.stops, 1):
            visit = {
                headers.ARRIVAL: self._time(stop.arrival),
                headers.START: self._time(stop.start),
                headers.LEAVE: self._time(stop.leave),
                headers.BIN: stop.compartment if truck.bins else None,
                headers.RETURNS_BIN: stop.return_compartment if truck.bins else None,
                headers.LABEL: headers.label(route.vehicle, number),
                **self._aboard(stop.loads),
            }
            if stop.kind == "reload":
                visit |= {headers.RELOAD_DEPOT: stop.client, headers.NOTE: next(loadings)}
            yield row(stop.node, number, headers.stop_kind(stop.kind), visit)
        ending = {headers.ARRIVAL: self._time(route.end), headers.NOTE: self._totals(route)}
        kind = headers.FINISH if truck.end is None else headers.RETURN
        yield row(truck.end, len(route.stops) + 1, kind, ending)

    def unserved(self, result: ResultData) -> Iterator[Cells]:
        """A row for every stop that a planner could still put on a route."""
        kind_of = self.problem._directory.kind
        unserved, not_chosen = left_behind(result)
        for order, nodes in unserved.items():
            why = {headers.REASON: order.reason, headers.NOTE: order.message}
            for node in nodes:
                yield self._row(node, headers.idle_kind(kind_of(node), headers.NOT_SERVED), why)
        for node in not_chosen:
            why = {headers.NOTE: "another of its alternatives is served"}
            yield self._row(node, headers.idle_kind(kind_of(node), headers.NOT_CHOSEN), why)

    def _aboard(self, loads: Sequence[float]) -> dict[str, Cell]:
        return dict(zip(self.loads, loads, strict=False))

    def _row(self, node: int | None, kind: str, cells: Mapping[str, Cell]) -> Cells:
        orders, ours = self.orders, {**cells, headers.KIND: kind}
        if node is not None and orders.position_header:
            ours[orders.position_header] = orders.positions.get(node)
        theirs = (None,) * len(orders.headers) if node is None else orders.cells[node]
        return (*map(ours.get, self.before), *theirs, *map(ours.get, self.after))

    def _time(self, time: float) -> Cell:
        return time_cell(self.instance, time)

    def _loading(self, trip: Sequence[Stop], *, has_bins: bool) -> str | None:
        """What goes on board at the depot, for whoever loads the truck."""
        instance = self.instance
        if not has_bins:
            totals = list(map(math.fsum, instance.demands[[stop.node for stop in trip]].T))
            names = instance.wording.dimensions or ("",) * len(totals)
            loads = (f"{amount(load)} {name}" for load, name in zip(totals, names, strict=True))
            return f"load {', '.join(map(str.strip, loads))}" if any(totals) else None
        contents = (
            f"bin {number}: {amount(math.fsum(instance.demands[nodes, 0]))} "
            f"{goods_name(instance, nodes[0])}"
            for number, nodes in loaded_bins(trip).items()
        )
        return "; ".join(map(str.strip, contents)) or None

    def _totals(self, route: Route) -> str:
        distance = measures.distance_text(self.problem, route.distance)
        duration = measures.duration_text(self.problem, route.duration)
        if measures.distance_unit(self.problem) is None:
            distance = f"distance {distance}"
        if not self.instance.wording.has_clock:
            duration = f"duration {duration}"
        trips = f" in {count} trips" if (count := len(trips_of(route))) > 1 else ""
        return f"{counted(orders_served(route), 'order')}{trips}, {distance}, {duration}"
