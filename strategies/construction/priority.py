"""The order in which clients are inserted: the difficult ones first (§3.4.2)."""

import numpy as np
from numpy.typing import NDArray

from engine.model.model import UNBOUNDED, Model


def tightness(model: Model) -> NDArray[np.float64]:
    """By node, 1 / (b − a), kept finite for fixed appointments and for missing deadlines."""
    widths = np.maximum(model.closes - model.opens, 0)
    has_deadline = widths < UNBOUNDED // 2
    widest = widths.max(where=has_deadline, initial=0)
    return 1 / (np.where(has_deadline, widths, 2 * widest) + 0.01 * widest + 1)


def priority_order(model: Model, noise: NDArray[np.float64] | float = 1.0) -> NDArray[np.int32]:
    """The clients by falling tt(0, i) / (b − a), each priority multiplied by its noise.

    Those that need a detour come later, as they can only join a route that is already there.
    Optional ones come last.
    """
    clients = model.clients
    priorities = (model.depot_time * tightness(model))[clients] * noise
    return clients[np.lexsort((-priorities, model.needs_detour[clients], model.optional[clients]))]
