"""What scaling to whole numbers may have hidden from a proof."""

import math
from typing import Any

import numpy as np

from engine.exact.routing_model import MOST_CLIENTS
from engine.model.model import CLOSED, UNBOUNDED, Model
from engine.problem.instance import Instance
from engine.rules.expressions import drive_time, road

_COST_PRECISION = 1e-6


def measure_rounding(
    instance: Instance, model: Model, exact_clock: bool, exact_loads: bool, exact_prices: bool
) -> None:
    """Set the model's errors: the most units by which rounding can add to a route or a plan."""
    if len(model.clients) > MOST_CLIENTS:
        return
    rules = model.kinds
    nodes = np.concatenate([model.clients, instance.depots, rules.first_stops])
    one, other = nodes[:, None], nodes
    costs, most = road(model, model.costs_from, one, other), 2 * len(nodes) + 2
    is_open = costs < CLOSED
    if not _same(instance.cost(one, other)[is_open] * model.distance_scale, costs[is_open]):
        model.distance_error = most
    fastest = max(each.speed for each in instance.fleet.types)
    times = instance.travel_time(one, other)[is_open] * model.time_scale / fastest
    stops = instance.stop_before(one, other)[is_open] * model.time_scale * model.has_stop_time
    if not exact_clock or not all(
        _same(times * pace + stops, drive_time(model, kind, one, other)[is_open])
        for pace, kind in zip(*np.unique(rules.pace, return_index=True), strict=True)
    ):
        model.time_error = most * math.ceil(
            rules.pace.max() + model.has_speeds + model.has_stop_time
        )
    if not exact_loads:
        model.load_error = most
    if model.distance_error or not exact_prices or (model.time_error and rules.time_rate.any()):
        model.cost_error = math.ceil(most * model.stop_error)


def relaxed(model: Model) -> Model:
    """A model that allows every plan that holds in the user's numbers, and perhaps a few more."""
    rules, time, load = model.kinds, model.time_error, model.load_error
    clock = ("latest_end", "latest_departure", "max_busy", "max_duration")
    margins: dict[str, Any] = dict.fromkeys(clock, time)
    margins |= dict.fromkeys(("bin_capacity", "shape_capacity"), load)
    margins |= {"other_capacity": model.other_errors, "max_distance": model.distance_error}
    margins["capacity"] = load * (1 + rules.odd_shape.shape[1])  # it may be a sum of rounded bins
    wider = {name: np.minimum(getattr(rules, name) + m, UNBOUNDED) for name, m in margins.items()}
    return model.changed(
        closes=np.minimum(model.closes + time, UNBOUNDED),
        shortcut=np.zeros_like(model.shortcut),
        capacity=wider["capacity"].max() if load else model.capacity,
        kinds=rules.changed(**wider),
    )


def cost_is_precise(model: Model, cost: int) -> bool:
    """Whether no plan can be more than a millionth cheaper than the model makes it."""
    return model.cost_error <= _COST_PRECISION * cost


def _same(values: Any, scaled: Any) -> bool:
    return bool(np.allclose(values, scaled, 1e-13, 0))
