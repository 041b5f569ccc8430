"""Distances on the earth, between (latitude, longitude) pairs in degrees."""

import math

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

EARTH_RADIUS = 6371.0088  # the mean, in kilometres


def great_circle(origins: Floats, destinations: Floats) -> Floats:
    """Kilometres, by the haversine formula. The pairs lie along the last axis, and broadcast."""
    one, other = np.radians(origins[..., 0]), np.radians(destinations[..., 0])
    half_turn = np.radians(origins[..., 1] - destinations[..., 1]) / 2
    parallels = np.cos(one) * np.cos(other)
    haversine = np.sin((one - other) / 2) ** 2 + parallels * np.sin(half_turn) ** 2
    angle = np.arcsin(np.sqrt(np.minimum(haversine, 0.5)))
    if (haversine > 0.5).any():
        # The arcsine loses its digits towards the far side, so measure from the antipode there.
        rest = np.sin((one + other) / 2) ** 2 + parallels * np.cos(half_turn) ** 2
        angle = np.where(haversine > 0.5, np.arccos(np.sqrt(np.minimum(rest, 1))), angle)
    return 2 * EARTH_RADIUS * angle


def in_space(coordinates: Floats) -> Floats:
    """n × 3, on a sphere of diameter 1: a chord is the sine of half the angle that it spans."""
    latitude, longitude = np.radians(coordinates).T
    across = np.cos(latitude)
    axes = across * np.cos(longitude), across * np.sin(longitude), np.sin(latitude)
    return np.column_stack(axes) / 2


def widest_arc(points: Floats) -> float:
    """No two of these points in space are more kilometres apart."""
    return 2 * EARTH_RADIUS * math.asin(min(math.hypot(*np.ptp(points, axis=0)), 1))
