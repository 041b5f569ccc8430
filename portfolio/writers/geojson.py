"""A plan as GeoJSON (RFC 7946): a line for each route, and a point for each depot and order."""

import json
import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any

from engine.problem.instance import Instance
from portfolio.description.source import Cell
from portfolio.problem import measures
from portfolio.results.cargo import has_reloads, left_behind, orders_served
from portfolio.results.records import ResultData, Route, Stop
from portfolio.sheets import headers
from portfolio.sheets.cells import cell_text
from portfolio.sheets.orders import further_headers, load_headers, orders_of

Position = Sequence[float]
Feature = dict[str, Any]

_LARGEST_EXACT = 2**53  # map libraries read every number as a float


def geojson_text(result: ResultData) -> str:
    problem = result._problem
    about = {
        "type": "FeatureCollection",
        "format": 2 if _has_new_kinds(problem._instance) else 1,
        "status": result.status,
        "cost": result.cost,
        "axes": ["longitude", "latitude"] if problem._instance.geographic else ["x", "y"],
        "distances": "straight line" if measures.is_straight_line(problem) else "matrix",
        "distance_unit": measures.distance_unit(problem),
    }
    # One feature a line keeps a large file fit for an editor and for diff.
    features = ",\n".join(json.dumps(each, allow_nan=False) for each in _Map(result).features())
    return f'{json.dumps(about)[:-1]}, "features": [\n{features}\n]}}\n'


def _has_new_kinds(instance: Instance) -> bool:
    """A program that knows format 1 would overlook such points."""
    return bool(instance.shipments or instance.alternatives) or has_reloads(instance)


class _Map:
    def __init__(self, result: ResultData) -> None:
        self.result, self.problem = result, result._problem
        self.instance = instance = result._problem._instance
        assert instance.coordinates is not None
        self.places: list[Position] = instance.coordinates.tolist()
        if instance.geographic:
            self.places = [(longitude, latitude) for latitude, longitude in self.places]
        self.orders = orders_of(self.problem)
        self.further = further_headers(instance)
        self.loads = load_headers(instance)

    def features(self) -> Iterator[Feature]:
        yield from map(self._line, self.result.routes)
        for depot in self.instance.depots:
            yield self._point(depot, {"kind": "depot", "depot": _plain(self.problem.ids[depot])})
        for route in self.result.routes:
            for number, stop in enumerate(route.stops, 1):
                yield self._stop(route, number, stop)
        unserved, not_chosen = left_behind(self.result)
        kind_of = self.problem._directory.kind
        for each, nodes in unserved.items():
            for node in nodes:
                kind = headers.idle_kind(kind_of(node), headers.NOT_SERVED)
                yield self._order(node, {"kind": kind, "reason": each.reason, "note": each.message})
        for node in not_chosen:
            yield self._order(node, {"kind": headers.idle_kind(kind_of(node), headers.NOT_CHOSEN)})

    def _stop(self, route: Route, number: int, stop: Stop) -> Feature:
        visit = {
            "kind": headers.stop_kind(stop.kind),
            "vehicle": route.vehicle,
            "stop": number,
            "arrival": self._time(stop.arrival),
            "start": self._time(stop.start),
            "leave": self._time(stop.leave),
        }
        loads = dict(zip(self.loads, stop.loads, strict=False))
        if stop.kind == "reload":
            return self._point(stop.node, visit | loads | {"depot": _plain(stop.client)})
        visit["bin"] = stop.compartment
        if headers.RETURNS_BIN in self.further:
            visit[headers.RETURNS_BIN] = stop.return_compartment
        return self._order(stop.node, visit | loads)

    def _line(self, route: Route) -> Feature:
        truck = self.instance.fleet.type_of(route.vehicle)
        nodes = [truck.start, *(stop.node for stop in route.stops), truck.end]
        path = [self.places[node] for node in nodes if node is not None]
        parts = _cut_at_antimeridian(path) if self.instance.geographic else [path]
        geometry: Feature = {"type": "LineString", "coordinates": path}
        if len(parts) > 1:
            geometry = {"type": "MultiLineString", "coordinates": parts}
        properties = {
            "kind": "route",
            "vehicle": route.vehicle,
            "vehicle_type": route.vehicle_type,
            "orders": orders_served(route),
            "cost": route.cost,
            "distance": route.distance,
            "straight_line": measures.is_straight_line(self.problem),
            "departure": self._time(route.departure),
            "end": self._time(route.end),
        }
        return {"type": "Feature", "geometry": geometry, "properties": properties}

    def _order(self, node: int, facts: dict[str, Any]) -> Feature:
        row = None if self.problem._source is None else self.problem._source.rows[node]
        properties = facts | {"client": _plain(self.problem.ids[node]), "row": row}
        for header, cell in zip(self.orders.headers, self.orders.cells[node], strict=True):
            # Of the sheet's headers only this one can meet ours.
            if header != "client":
                properties[header] = _plain(cell)
            elif self.problem._source is not None:
                properties["client (input)"] = _plain(cell)
        return self._point(node, properties)

    def _point(self, node: int, properties: dict[str, Any]) -> Feature:
        geometry = {"type": "Point", "coordinates": self.places[node]}
        return {"type": "Feature", "geometry": geometry, "properties": properties}

    def _time(self, time: float) -> str | float:
        return measures.clock_text(time) if self.instance.wording.has_clock else time


def _plain(cell: Cell) -> Any:
    is_exact = isinstance(cell, int | float) and abs(cell) <= _LARGEST_EXACT
    return cell if is_exact or cell is None else cell_text(cell)


def _cut_at_antimeridian(path: list[Position]) -> list[list[Position]]:
    """Uncut, a short leg across 180° would be drawn around the world."""
    parts = [[path[0]]]
    for (east, north), following in pairwise(path):
        if abs(following[0] - east) > 180:
            edge = math.copysign(180, east)
            span = following[0] + 2 * edge - east
            crossing = north + (following[1] - north) * ((edge - east) / span if span else 0)
            parts[-1].append((edge, crossing))
            parts.append([(-edge, crossing)])
        parts[-1].append(following)
    return parts
