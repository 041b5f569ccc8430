"""What scaling to whole numbers may have hidden from a proof."""

from typing import Any

import numpy as np

from engine.instance import Instance
from engine.model import CLOSED, UNBOUNDED, Model
from engine.routing_model import MOST_CLIENTS
from engine.rules import road

_COST_PRECISION = 1e-6


def measure_rounding(instance: Instance, model: Model, load_scale: float) -> None:
    """Set the model's errors: the most units by which rounding can add to a route or a plan."""
    if len(model.clients) > MOST_CLIENTS:
        return
    nodes = np.append(model.clients, model.depot)
    one, other = nodes[:, None], nodes
    costs, times = (road(model, m, one, other) for m in (model.costs_from, model.times_from))
    is_open, most = costs < CLOSED, 2 * len(nodes) + 2
    if not _whole(instance.cost(one, other)[is_open] * model.cost_scale, costs[is_open]):
        model.cost_error = most
    clock = instance.window_opens, instance.window_closes, instance.service_times
    if not (
        _whole(instance.travel_time(one, other)[is_open] * model.time_scale, times[is_open])
        and all(_whole(values[nodes] * model.time_scale) for values in clock)
    ):
        model.time_error = most
    loads = np.append(instance.demands[nodes], instance.compartment_capacity)
    if not _whole(loads * load_scale):
        model.load_error = most


def relaxed(model: Model) -> Model:
    """A model that allows every plan that holds in the user's numbers, and perhaps a few more."""
    bin_capacity = model.bin_capacity + model.load_error
    return model.changed(
        closes=np.minimum(model.closes + model.time_error, UNBOUNDED),
        shortcut=np.zeros_like(model.shortcut),
        bin_capacity=bin_capacity,
        capacity=bin_capacity * model.bins,
    )


def cost_is_precise(model: Model, cost: int) -> bool:
    """Whether no plan can be more than a millionth cheaper than the model makes it."""
    return model.cost_error <= _COST_PRECISION * cost


def _whole(values: Any, scaled: Any = None) -> bool:
    return bool(np.allclose(values, np.rint(values) if scaled is None else scaled, 1e-13, 0))
