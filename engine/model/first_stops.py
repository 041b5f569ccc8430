"""Locked first stops become part of their truck, so that no search can move them."""

from collections.abc import Sequence

from engine.model.model import Model
from engine.problem.kinds import Kind
from engine.rules.expressions import drive_time, duration_of, leave_after, price, road


def drive_first_stops(model: Model, kinds: Sequence[Kind]) -> None:
    for index, kind in enumerate(kinds):
        if kind.first_stops:
            _drive(model, index, kind.first_stops)


def _drive(model: Model, kind: int, stops: Sequence[int]) -> None:
    rules = model.kinds
    here, distance, busy = int(rules.start[kind]), 0, 0
    leave, departure = int(rules.earliest_leave[kind]), int(rules.latest_departure[kind])
    for stop in stops:
        drive = drive_time(model, kind, here, stop)
        distance += road(model, model.costs_from, here, stop)
        departure = min(departure, model.closes[stop] - busy - drive)
        here, leave = stop, leave_after(model, stop, leave + drive)
        busy += drive + model.service[stop]

    end = int(rules.end[kind])
    way_home = drive_time(model, kind, here, end)
    latest = min(departure, rules.latest_end[kind] - busy - way_home)
    duration = duration_of(busy + way_home, latest, leave_after(model, end, leave + way_home))
    idle = price(model, kind, distance + road(model, model.costs_from, here, end), duration)
    model.base_cost += idle

    rules.fixed_cost[kind] = price(model, kind, distance, 0) - idle
    rules.start[kind], rules.earliest_leave[kind] = here, leave
    rules.latest_departure[kind], rules.busy_before[kind] = departure, busy
    rules.max_distance[kind] -= distance
    rules.capacity[kind] -= model.demand[list(stops)].sum()
    rules.other_capacity[kind] -= model.other_demand[list(stops)].sum(axis=0)
