"""The model's visits, with their windows."""

import numpy as np
from numpy.typing import NDArray

from engine.model.constants import UNBOUNDED
from engine.model.model import Visits, by_visit
from engine.model.network import Network
from engine.model.scaling import scaled_down, scaled_up
from engine.presolve.reach import Reach
from engine.presolve.requests import link_visits
from engine.problem.instance import Instance
from engine.rules.dispatcher import RULES
from engine.rules.framework.ways import direct_is_fastest


def clock_values(instance: Instance) -> NDArray[np.float64]:
    """Every time that should scale to a whole number; none if time does not matter."""
    types, of_rules = (
        instance.fleet.types,
        [time for rule in RULES for time in rule.times(instance)],
    )
    has_deadlines = np.isfinite([*instance.window_closes, *(each.latest_end for each in types)])
    if not (has_deadlines.any() or of_rules):
        return np.zeros(0)
    shifts = [(each.earliest_start, each.latest_end) for each in types]
    nodes = instance.window_opens, instance.window_closes, instance.service_times
    stays = [instance.stop_time, *_loading_times(instance)]
    return np.concatenate([*nodes, np.ravel(shifts), of_rules, stays])


def _loading_times(instance: Instance) -> list[float]:
    return [time for _, time in instance.reloads]


def build_visits(instance: Instance, reach: Reach, network: Network, scale: float) -> Visits:
    """Each window is narrowed to what a truck from a depot can meet."""
    opens, closes = (
        scaled_up(instance.window_opens, scale),
        scaled_down(instance.window_closes, scale),
    )
    service, nodes = scaled_up(instance.service_times, scale), instance.nodes
    # Rounding turns a fixed appointment inside out. Opening earlier for a longer service is safe.
    overlap = np.maximum(opens - closes, 0) * reach.possible
    opens, service = opens - overlap, service + overlap
    earliest = scaled_down(reach.earliest_arrival, scale)
    latest = scaled_up(reach.latest_leave, scale) - service

    if direct_is_fastest(instance):
        shortcut = np.full(nodes, UNBOUNDED)
    elif network.is_direct:
        # The last arc of any way through other clients; the diagonal's zero sorts first.
        shortcut = np.partition(network.times_to[:nodes, :nodes], min(1, nodes - 1))[:, :2].max(1)
    else:
        shortcut = np.zeros(nodes, np.int64)
    return Visits(
        **link_visits(instance, reach),
        opens=by_visit(instance, np.where(reach.possible, np.maximum(opens, earliest), opens)),
        closes=by_visit(
            instance, np.where(reach.possible, np.minimum(closes, latest), closes), UNBOUNDED
        ),
        service=np.concatenate([service, [0], scaled_up(_loading_times(instance), scale)]),
        shortcut=by_visit(instance, shortcut),
    )
