"""All routes as SVG shapes, for the report's map and the notebook's plot alike.

Marks are the ends of lines too short to see (a PDF drops those of no length), so they keep their
size at any zoom.
"""

import colorsys
from collections.abc import Iterable

from portfolio.report.map.projection import SIDE, Projection
from portfolio.results.cargo import left_behind
from portfolio.results.records import ResultData, Route

_GOLDEN_TURN = 0.381966  # hues this far apart never repeat, and neighbours in the list differ most
_MARGIN = SIDE * 0.05
_MOST_ROUTES_WITH_DEPOT_ROADS = 150
_SLANTED = "l.02 .02"  # which makes a diamond of a square
_CROWD = 1500  # orders; beyond it lines and dots are finer


def route_colour(place: int) -> str:
    hue = (0.59 + place * _GOLDEN_TURN) % 1
    is_glaring = 0.11 < hue < 0.53  # yellow to cyan look lighter than they are
    lightness = (0.48, 0.42, 0.56)[place % 3] - 0.11 * is_glaring
    return "#" + "".join(f"{round(255 * x):02x}" for x in colorsys.hls_to_rgb(hue, lightness, 0.66))


def view_box(projection: Projection) -> str:
    """Never thinner than a third of its length, even where all places lie in a row."""
    width, height = (
        max(each, SIDE / 3) + 2 * _MARGIN for each in (projection.width, projection.height)
    )
    left, top = (projection.width - width) / 2, (projection.height - height) / 2
    return f"{left:.0f} {top:.0f} {width:.0f} {height:.0f}"


def tour(result: ResultData, route: Route) -> list[int]:
    """A route's nodes with its depots."""
    truck = result._problem._instance.fleet.type_of(route.vehicle)
    home = [] if truck.end is None else [truck.end]
    return [truck.start, *(stop.node for stop in route.stops), *home]


def has_depot_roads(result: ResultData) -> bool:
    """Hundreds of them are only a haze, and slow to draw."""
    return len(result.routes) <= _MOST_ROUTES_WITH_DEPOT_ROADS


def shapes(result: ResultData, projection: Projection) -> str:
    instance = result._problem._instance
    spots = [f"{x:.10g} {y:.10g}" for x, y in projection.points]
    weight = 1.0 if instance.nodes < _CROWD else 0.65
    # The roads to and from the depot would drown a plan of many routes.
    faintness = f' stroke-opacity="{max(0.06, min(0.55, 5 / (len(result.routes) or 1))):.2f}"'
    square = ' stroke-linecap="square"'
    tours = []
    for place, route in enumerate(result.routes):
        way = [spots[node] for node in tour(result, route)]
        stops, way_home = way[1 : len(route.stops) + 1], way[len(route.stops) :]
        depot_roads = _line(way[:2]) + _line(way_home) if has_depot_roads(result) else ""
        pickups = [spots[stop.node] for stop in route.stops if stop.kind == "pickup"]
        dots = [spots[stop.node] for stop in route.stops if stop.kind != "pickup"]
        tours.append(
            f'<g class="tour" stroke="{route_colour(place)}">'
            + _path(depot_roads, 1.2, faintness)
            + _path(_line(stops), 2 * weight)
            + _path(_marks(dots), 7 * weight)
            + _path(_marks(pickups, _SLANTED), 8 * weight, square)
            + "</g>"
        )
    missed = _marks(spots[node] for nodes in left_behind(result)[0].values() for node in nodes)
    depots = _marks(spots[node] for node in instance.depots)
    return (
        '<g fill="none" stroke-linecap="round" stroke-linejoin="round">'
        f'<g class="tours">{"".join(tours)}</g>'
        + _path(missed, 12 * weight, ' stroke="#d1242f"')
        + _path(missed, 6 * weight, ' stroke="#fff"')
        + _path(depots, 16, f' stroke="#fff"{square}')
        + _path(depots, 12, f' stroke="#1c2128"{square}')
        + "</g>"
    )


def _line(spots: Iterable[str]) -> str:
    return "M" + "L".join(spots)


def _marks(spots: Iterable[str], stroke: str = "h.001") -> str:
    return "".join(f"M{each}{stroke}" for each in dict.fromkeys(spots))


def _path(outline: str, width: float, look: str = "") -> str:
    stroke = f'stroke-width="{width:.2g}" vector-effect="non-scaling-stroke"'
    return f'<path d="{outline}" {stroke}{look}/>' if outline else ""
