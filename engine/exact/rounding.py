"""What scaling to whole numbers may have hidden from a proof."""

import math
from typing import Any

import numpy as np

from engine.exact.routing_model import MOST_REQUESTS
from engine.model.constants import CLOSED
from engine.model.model import Model, has_reloads
from engine.model.scaling import widened
from engine.model.travel import distance, drive
from engine.problem.instance import Instance

_COST_PRECISION = 1e-6


def measure_rounding(
    instance: Instance, model: Model, exact_clock: bool, exact_loads: bool, exact_prices: bool
) -> None:
    """Set the model's errors: the most units by which rounding can add to a route or a plan."""
    if len(model.requests.visits) > MOST_REQUESTS:
        return
    kinds, units, has_stop_time = model.kinds, model.units, model.network.has_stop_time
    nodes = np.concatenate([model.requests.visits, instance.depots, kinds.first_stops])
    one, other = nodes[:, None], nodes
    distances, most = distance(model, one, other), 2 * len(nodes) + 2
    is_open = distances < CLOSED
    if not _same(instance.cost(one, other)[is_open] * units.distance, distances[is_open]):
        units.distance_error = most
    fastest = max(each.speed for each in instance.fleet.types)
    times = instance.travel_time(one, other)[is_open] * units.time / fastest
    stops = instance.stop_before(one, other)[is_open] * units.time * has_stop_time
    if not exact_clock or not all(
        _same(times * pace + stops, drive(model, kind, one, other)[is_open])
        for pace, kind in zip(*np.unique(kinds.pace, return_index=True), strict=True)
    ):
        units.time_error = most * math.ceil(kinds.pace.max() + kinds.has_speeds + has_stop_time)
    if not exact_loads:
        units.load_error = most
    if units.distance_error or not exact_prices or (units.time_error and kinds.time_rate.any()):
        units.cost_error = math.ceil(most * units.stop_error)


def relaxed(model: Model) -> Model:
    """A model that allows every plan that holds in the user's numbers, and perhaps a few more."""
    kinds, visits, units = model.kinds, model.visits, model.units
    load_error = units.load_error * (1 + kinds.bin_capacities.shape[1])  # a sum of rounded bins
    return model.changed(
        visits=visits.changed(
            closes=widened(visits.closes, units.time_error), shortcut=np.zeros_like(visits.shortcut)
        ),
        kinds=kinds.changed(
            latest_end=widened(kinds.latest_end, units.time_error),
            capacity=widened(kinds.capacity, load_error),
            largest_capacity=kinds.largest_capacity + load_error,
        ),
        rules=tuple(each.relaxed(units) for each in model.rules),
    )


def allows_proof(model: Model) -> bool:
    """Whether branch and bound sees every plan of the model, by its fleet and its rules' traits."""
    rules_allow = all(each.judges_beginnings for each in model.rules)
    return model.fleet.is_whole and not has_reloads(model) and rules_allow


def cost_is_precise(model: Model, cost: float) -> bool:
    """Whether no plan can be more than a millionth cheaper than the model makes it."""
    return model.units.cost_error <= _COST_PRECISION * cost * model.units.cost


def _same(values: Any, scaled: Any) -> bool:
    return bool(np.allclose(values, scaled, 1e-13, 0))
