"""The order in which requests are inserted: the difficult ones first (§3.4.2)."""

import numpy as np
from numpy.typing import NDArray

from engine.model.constants import UNBOUNDED
from engine.model.model import Model


def tightness(model: Model) -> NDArray[np.float64]:
    """By node, 1 / (b − a), kept finite for fixed appointments and for missing deadlines."""
    widths = np.maximum(model.visits.closes - model.visits.opens, 0)
    has_deadline = widths < UNBOUNDED // 2
    widest = widths.max(where=has_deadline, initial=0)
    return 1 / (np.where(has_deadline, widths, 2 * widest) + 0.01 * widest + 1)


def priority_order(model: Model, noise: NDArray[np.float64] | float = 1.0) -> NDArray[np.int32]:
    """The requests by falling tt(0, i) / (b − a), each priority multiplied by its noise.

    Those that few trucks may serve come first, before others fill those trucks. Those that need a
    detour come later, as they can only join a route that is already there. Optional ones
    come last.
    """
    requests, ids = model.requests, model.requests.ids
    priorities = (requests.depot_time * tightness(model))[ids] * noise
    later = -requests.scarcity[ids], requests.needs_detour[ids], requests.optional[ids]
    return ids[np.lexsort((-priorities, *later))]
