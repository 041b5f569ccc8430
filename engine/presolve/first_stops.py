"""Locked first stops become part of their truck, so that no search can move them."""

from collections.abc import Sequence

from engine.model.model import Model
from engine.model.travel import distance, drive, driving_cost, leave_after


def drive_first_stops(model: Model, kind: int, stops: Sequence[int]) -> None:
    """The model's rules have done so for themselves."""
    kinds, length = model.kinds, 0
    for stop in stops:
        arrival = kinds.earliest_leave[kind] + drive(model, kind, kinds.start[kind], stop)
        length += distance(model, kinds.start[kind], stop)
        kinds.start[kind], kinds.earliest_leave[kind] = stop, leave_after(model, stop, arrival)
    kinds.capacity[kind] -= model.requests.demand[list(stops)].sum()

    idle = driving_cost(model, kind, length + distance(model, stops[-1], kinds.end[kind]))
    idle += sum(each.idle_price(model, kind) for each in model.rules)
    model.base_cost += idle
    kinds.fixed_cost[kind] = driving_cost(model, kind, length) - idle
