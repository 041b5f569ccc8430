"""A lower bound on the vehicles that serve all required requests."""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from engine.model.constants import NOWHERE
from engine.model.model import Model
from engine.problem.instance import Instance
from engine.problem.vehicles import TruckType
from engine.rules.dispatcher import RULES
from engine.rules.pairs import may_share

_MOST_RIVALS = 1_000  # requests among which those are sought that cannot share a truck


def fewest_vehicles(instance: Instance, model: Model) -> int:
    visits = model.requests.visits
    has_choice = model.visits.next_option[model.visits.request[visits]] != NOWHERE
    required = visits[(model.requests.optional[visits] == 0) & ~has_choice]
    clients = [*required.tolist(), *model.kinds.first_stops.tolist()]
    truck = _largest(instance.fleet.types)

    def may_suffice(count: int) -> bool:
        return not any(rule.overwhelms(instance, clients, [(truck, count)]) for rule in RULES)

    by_room = bisect_left(range(len(clients)), True, min(1, len(clients)), key=may_suffice)
    by_rivals = _count_rivals(model, required) if model.kinds.vehicle_price else 0
    return max(by_room, by_rivals, len(instance.first_stops))


def _largest(types: Sequence[TruckType]) -> TruckType:
    """It can take whatever any of them can."""
    stops = [each.max_stops for each in types]
    return replace(
        max(types, key=lambda each: each.trips),
        capacity=tuple(map(max, zip(*(each.capacity for each in types), strict=True))),
        bins=types[0].bins if len({each.bins for each in types}) == 1 else (),
        max_stops=None if None in stops else max(filter(None, stops), default=0),
    )


def _count_rivals(model: Model, required: np.ndarray) -> int:
    """A greedy clique of requests no two of which can share a truck."""
    widths = model.visits.closes[required] - model.visits.opens[required]
    tightest = required[np.lexsort((-model.requests.demand[required], widths))[:_MOST_RIVALS]]
    clashes, count = ~may_share(model, tightest[:, None], tightest), 0
    np.fill_diagonal(clashes, False)
    while len(clashes):
        rivals = clashes[clashes.sum(axis=1).argmax()]
        clashes, count = clashes[rivals][:, rivals], count + 1
    return count
