"""The distances of each EDGE_WEIGHT_TYPE, as TSPLIB 95 (Reinelt) and LKH-3 (Helsgaun) define them.

LKH-3 multiplies distances and times alike by SCALE before it rounds. Here they keep the file's
units, so a distance is rounded to a multiple of 1 / SCALE.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from portfolio.readers.vrplib.blocks import Floats

EXACT_SCALE = 1000  # of EXACT_2D and EXACT_3D, unless the file has its own
_TSPLIB_PI = 3.141592  # the published optima rest on these digits
_EARTH_RADIUS_KM = 6378.388

Measure = Callable[[Floats, Floats], Floats]  # from one point to each of many, unrounded


@dataclass(frozen=True)
class Metric:
    measure: Measure
    whole: Callable[[Floats], Floats]
    axes: int = 2
    takes_scale: bool = True
    is_on_earth: bool = False  # latitude comes first

    def matrix(self, points: Floats, scale: int) -> Floats:
        matrix = np.empty((len(points), len(points)))
        for node, point in enumerate(points):
            matrix[node] = self.whole(scale * self.measure(point, points)) / scale
        return matrix

    def on_the_map(self, points: Floats) -> Floats:
        return points[:, ::-1] if self.is_on_earth else points[:, :2]


def nearest(distances: Floats) -> Floats:
    return np.floor(distances + 0.5)


def _next_above(distances: Floats) -> Floats:
    return np.floor(distances + 1)


def _euclidean(point: Floats, others: Floats) -> Floats:
    return np.sqrt(np.square(others - point).sum(axis=1))


def _pseudo_euclidean(point: Floats, others: Floats) -> Floats:
    return np.sqrt(np.square(others - point).sum(axis=1) / 10)


def _manhattan(point: Floats, others: Floats) -> Floats:
    return np.abs(others - point).sum(axis=1)


def _maximum(point: Floats, others: Floats) -> Floats:
    return np.abs(others - point).max(axis=1)


def _kilometres(point: Floats, others: Floats) -> Floats:
    """Between points in degrees and minutes: 16.47 is 16° 47'."""

    def radians(angles: Floats) -> Floats:
        degrees = np.trunc(angles)
        return _TSPLIB_PI * (degrees + 5 * (angles - degrees) / 3) / 180

    return _EARTH_RADIUS_KM * _central_angle(radians(point), radians(others))


def _metres(point: Floats, others: Floats) -> Floats:
    """Between points in decimal degrees."""
    return 1000 * _EARTH_RADIUS_KM * _central_angle(np.radians(point), np.radians(others))


def _central_angle(point: Floats, others: Floats) -> Floats:
    north, east = np.square(np.sin((others - point) / 2)).T
    haversine = north + np.cos(point[0]) * np.cos(others[:, 0]) * east
    return 2 * np.arcsin(np.sqrt(np.clip(haversine, 0, 1)))


def _diffractometer(*speeds: float) -> Measure:
    """Three motors turn at once, and the first may go either way round."""

    def measure(point: Floats, others: Floats) -> Floats:
        turns = np.abs(others - point)
        turns[:, 0] = np.minimum(turns[:, 0], np.abs(turns[:, 0] - 360))
        return 100 * (turns / speeds).max(axis=1)

    return measure


_IN_PLANE_OR_SPACE: dict[str, tuple[Measure, Callable[[Floats], Floats]]] = {
    "EUC": (_euclidean, nearest),
    "EXACT": (_euclidean, nearest),
    "CEIL": (_euclidean, np.ceil),
    "FLOOR": (_euclidean, np.floor),
    "MAN": (_manhattan, nearest),
    "MAX": (_maximum, nearest),
}
METRICS = {
    **{
        f"{name}_{axes}D": Metric(measure, whole, axes)
        for name, (measure, whole) in _IN_PLANE_OR_SPACE.items()
        for axes in (2, 3)
    },
    "ATT": Metric(_pseudo_euclidean, np.ceil),
    "GEO": Metric(_kilometres, _next_above, takes_scale=False, is_on_earth=True),
    "GEOM": Metric(_metres, _next_above, takes_scale=False, is_on_earth=True),
    "XRAY1": Metric(_diffractometer(1, 1, 1), nearest, axes=3, takes_scale=False),
    "XRAY2": Metric(_diffractometer(1.25, 1.5, 1.15), nearest, axes=3, takes_scale=False),
}
