"""A warning for a rounding that is too coarse for the coordinates."""

import math

import numpy as np

from engine.problem.instance import Instance

_DISTORTION_SAMPLE = 64
_DISTORTION_WORTH_A_NOTE = 0.15


def rounding_notes(instance: Instance) -> list[str]:
    """Good routes join near neighbours, so that is where rounding must be faithful."""
    if instance.coordinates is None or instance.rounding == "exact":
        return []
    nodes = np.arange(instance.nodes)
    true = error = 0.0
    for node in range(0, instance.nodes, math.ceil(instance.nodes / _DISTORTION_SAMPLE)):
        distances = instance.straight_line(node, nodes)
        nearest = np.where(distances > 0, distances, np.inf).argmin()
        distance = float(distances[nearest])
        true += distance
        error += abs(float(instance.cost(node, nearest)) - distance)
    if error <= _DISTORTION_WORTH_A_NOTE * true:
        return []
    return [
        f"rounding '{instance.rounding}' changes the distances between near neighbours by "
        f"{error / true:.0%}; rounding 'exact' keeps them"
    ]
