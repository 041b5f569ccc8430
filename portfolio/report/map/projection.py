"""From a problem's coordinates to a flat drawing, with north or the y axis up."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from portfolio.results.records import ResultData

SIDE = 10_000  # the routes and their depots fill a square of this side

_MERCATOR_EDGE = 85.0511  # the latitude at which the square world of map tiles ends
_SMALLEST_SHARE = 2e-5  # of the equator, some 800 m: a lone place still gets its surroundings


@dataclass(frozen=True)
class Projection:
    points: list[list[float]]  # by node
    width: float
    height: float
    # On Web Mercator's square of side 1: x and y of the drawing's corner, and one of its units.
    world: tuple[float, float, float] | None


def project(result: ResultData) -> Projection | None:
    """None without coordinates. A far place that nobody visits does not shrink the routes."""
    instance = result._problem._instance
    if instance.coordinates is None:
        return None
    if instance.geographic:
        flat = _mercator(instance.coordinates, instance.depots[0])
    else:
        flat = instance.coordinates * (1, -1)
    visited = [stop.node for route in result.routes for stop in route.stops]
    framed = flat[[*instance.depots, *visited]] if visited else flat
    corner, extent = framed.min(axis=0), np.ptp(framed, axis=0)
    unit = (max(float(extent.max()), _SMALLEST_SHARE * instance.geographic) or 1.0) / SIDE
    width, height = (extent / unit).round(2).tolist()
    world = (float(corner[0]), float(corner[1]), unit) if instance.geographic else None
    return Projection(((flat - corner) / unit).round(2).tolist(), width, height, world)


def _mercator(coordinates: NDArray[np.float64], home: int) -> NDArray[np.float64]:
    latitudes, longitudes = coordinates.T
    # Counted from the depot, so that routes across the date line stay whole.
    longitudes = longitudes[home] + (longitudes - longitudes[home] + 180) % 360 - 180
    north = np.arcsinh(np.tan(np.radians(latitudes.clip(-_MERCATOR_EDGE, _MERCATOR_EDGE))))
    return np.column_stack([longitudes / 360 + 0.5, 0.5 - north / (2 * np.pi)])
