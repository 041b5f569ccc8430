"""A warning for a rounding that is too coarse for the coordinates."""

import math

import numpy as np

from engine.instance import Instance

_DISTORTION_SAMPLE = 64
_DISTORTION_WORTH_A_NOTE = 0.15


def rounding_notes(instance: Instance) -> list[str]:
    """Good routes join near neighbours, so that is where rounding must be faithful."""
    if instance.coordinates is None or instance.rounding == "exact":
        return []
    x, y = instance.coordinates.T
    true = error = 0.0
    for node in range(0, instance.nodes, math.ceil(instance.nodes / _DISTORTION_SAMPLE)):
        squares = (x - x[node]) ** 2 + (y - y[node]) ** 2
        nearest = np.where(squares > 0, squares, np.inf).argmin()
        distance = math.sqrt(squares[nearest])
        true += distance
        error += abs(float(instance.cost(node, nearest)) - distance)
    if error <= _DISTORTION_WORTH_A_NOTE * true:
        return []
    return [
        f"rounding '{instance.rounding}' changes the distances between near neighbours by "
        f"{error / true:.0%}; rounding 'exact' keeps them"
    ]
