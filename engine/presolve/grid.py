"""Puts the visits on a coarse grid, on which detours are quick to estimate from below."""

from typing import Any

import numpy as np

from engine.model.model import Model, by_visit
from engine.numba_support.lanes import GRID_BITS
from engine.problem.instance import ROUNDING_STEPS, Instance
from engine.problem.sphere import EARTH_RADIUS, in_space

_CELLS_OF_ERROR = 3  # each end of two arcs lies up to √½ of a cell from its spot
_SHORT_ROUTE = 32  # stops in a full truck; up to here it is quicker to look every arc up


def build_grid(instance: Instance, scale: float) -> dict[str, Any]:
    """Fields of the network. A matrix that the user gave may have nothing to do with the map."""
    if instance.costs is not None or instance.coordinates is None:
        return {"spot": by_visit(instance, np.zeros(instance.nodes))}
    points = instance.coordinates
    if instance.geographic:
        # A chord is shorter than its arc, and its shadow on a plane is shorter still.
        points = 2 * EARTH_RADIUS * in_space(points)
        points = points - points.mean(axis=0)
        points = points @ np.linalg.eigh(points.T @ points)[1][:, 1:]
    cell = max(float(np.ptp(points, axis=0).max()), 1e-9) / ((1 << GRID_BITS) - 1)
    x, y = np.rint((points - points.min(axis=0)) / cell).astype(np.int32).T
    steps, offset = ROUNDING_STEPS.get(instance.rounding, (np.inf, 0))
    return {
        "has_grid": True,
        "spot": by_visit(instance, x << GRID_BITS | y, -1),
        "cell": cell * scale,
        "slack": (_CELLS_OF_ERROR * cell + 2 * (1 - offset) / steps) * scale,
    }


def grid_pays(model: Model) -> bool:
    requests = len(model.requests.ids)
    are_long = model.visits.are_requests and requests > _SHORT_ROUTE * model.fleet.fewest
    return are_long or not model.network.has_matrices
