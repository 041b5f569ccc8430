"""The propagation rules of §3.2, each written once.

Give a rule arrays and numpy broadcasts it; call it from a kernel and it compiles for scalars.
So a rule may branch on the model, but never on a client, a slot or a route.
"Slot" names the gap between that slot's stop and the next one.
"""

from typing import Any

import numpy as np

from engine.model.model import CLOSED, Model
from engine.numba_support.jit import rare_rule, rule
from engine.problem.sphere import EARTH_RADIUS
from engine.state.state import State

Each = Any  # one whole number or truth value, or an array of them

_ARC_DUST = 5e-11  # km; more than the floats of a chord or of a haversine can be off by


@rare_rule
def _arc(model: Model, origin: Each, destination: Each) -> Each:
    """Great-circle kilometres from the chord, never less than the checker's."""
    x, y, z = model.x[origin], model.y[origin], model.z[origin]
    to_x, to_y, to_z = model.x[destination], model.y[destination], model.z[destination]
    square = (x - to_x) ** 2 + (y - to_y) ** 2 + (z - to_z) ** 2
    if model.has_long_arcs:
        to_antipode = (x + to_x) ** 2 + (y + to_y) ** 2 + (z + to_z) ** 2
        angle = np.arctan2(np.sqrt(square), np.sqrt(to_antipode))
    else:
        series = 1 / 6 + square * (3 / 40 + square * (5 / 112 + square * (35 / 1152)))
        angle = np.sqrt(square) * (1 + square * series)
    return 2 * EARTH_RADIUS * angle + _ARC_DUST * (square > 0)


@rule
def road(model: Model, matrix: Any, origin: Each, destination: Each) -> Each:
    """An entry of one of the model's matrices, also where the model keeps none."""
    if model.dense:
        return np.int64(matrix[origin, destination])
    if model.on_sphere:
        distance = _arc(model, origin, destination)
    else:
        east, north = model.x[origin] - model.x[destination], model.y[origin] - model.y[destination]
        distance = np.sqrt(east * east + north * north)
    steps = distance * model.steps + model.offset
    if model.open_end:
        steps = steps * ((origin != model.open_end) & (destination != model.open_end))
    return np.int64(steps) * model.step_length


@rule
def with_stop(model: Model, time: Each, origin: Each, destination: Each) -> Each:
    """A time from one node to another, and the stop time if that leaves a client's place."""
    if model.has_stop_time:
        return time + model.stop_time[origin] * (model.place[origin] != model.place[destination])
    return time


@rule
def least_time(model: Model, origin: Each, destination: Each) -> Each:
    """As `drive_time`, for the fastest kind of truck."""
    return with_stop(model, road(model, model.times_from, origin, destination), origin, destination)


@rule
def drive_time(model: Model, kind: Each, origin: Each, destination: Each) -> Each:
    """From the end of one service to the next arrival: any stop time, then the road."""
    time = _at_pace(model, kind, road(model, model.times_from, origin, destination))
    return with_stop(model, time, origin, destination)


@rule
def _at_pace(model: Model, kind: Each, time: Each) -> Each:
    if model.has_speeds:
        return np.int64(np.ceil(time * model.kinds.pace[kind] - 1e-6))
    return time


# Time bounds along a route (§3.2.1).


@rule
def leave_after(model: Model, client: Each, arrival: Each) -> Each:
    """The earliest time to leave a client: wait for its window, then serve it."""
    return np.maximum(arrival, model.opens[client]) + model.service[client]


@rule
def start_before(model: Model, client: Each, leave: Each) -> Each:
    """The latest start at a client that must be left by `leave`."""
    return np.minimum(leave - model.service[client], model.closes[client])


@rule
def fits_between(model: Model, client: Each, arrival: Each, leave: Each) -> Each:
    """Whether a client can be served between an earliest arrival and a latest leave."""
    return np.maximum(arrival, model.opens[client]) <= start_before(model, client, leave)


@rule
def _drives(state: State, client: Each, route: Each, slot: Each) -> tuple[Each, Each]:
    """The times to a client and onwards, if it fills the gap."""
    model, kind = state.model, state.model.kind[route]
    before, after = state.stops[slot], state.stops[slot + 1]
    there = _at_pace(model, kind, road(model, model.times_to, client, before))
    return with_stop(model, there, before, client), drive_time(model, kind, client, after)


@rule
def fits_windows(state: State, client: Each, route: Each, slot: Each) -> Each:
    there, onward = _drives(state, client, route, slot)
    arrival, leave = state.earliest_leave[slot] + there, state.latest_start[slot + 1] - onward
    return fits_between(state.model, client, arrival, leave)


# Shifts.


@rule
def duration_of(busy: Each, latest_departure: Each, earliest_end: Each) -> Each:
    """Leaving later saves waiting, until there is none left or a window would be missed."""
    return np.maximum(busy, earliest_end - latest_departure)


@rule
def times_with(state: State, client: Each, route: Each, slot: Each) -> tuple[Each, Each]:
    """How long a truck is busy, and how long its route lasts, with a client in the gap."""
    model = state.model
    if not model.has_durations:
        return np.int64(0 * slot), np.int64(0 * slot)
    there, onward = _drives(state, client, route, slot)
    whole = state.busy[state.first_slot[route] + state.size[route] + 1]
    before, after = (
        state.busy[slot] + there,
        onward + whole - state.busy[slot] - state.next_time[slot],
    )
    start = start_before(model, client, state.latest_start[slot + 1] - onward)
    leave = leave_after(model, client, state.earliest_leave[slot] + there)
    busy = before + model.service[client] + after
    departure = np.minimum(state.latest_departure[slot], start - before)
    return busy, duration_of(busy, departure, np.maximum(leave + after, state.forced_end[slot + 1]))


@rule
def within_limits(model: Model, kind: Each, distance: Each, busy: Each, duration: Each) -> Each:
    kinds = model.kinds
    in_time = (busy <= kinds.max_busy[kind]) & (duration <= kinds.max_duration[kind])
    return in_time & (distance <= kinds.max_distance[kind])


# Pairs of clients (§3.2.1).


@rule
def may_follow(model: Model, before: Each, after: Each) -> Each:
    """False when `after` can never be the next stop."""
    drive = least_time(model, before, after)
    arrival = model.opens[before] + model.service[before] + drive
    return (drive < CLOSED) & (arrival <= model.closes[after])


@rule
def may_precede(model: Model, before: Each, after: Each) -> Each:
    """False when `after` can never come later in the route, not even by way of other clients."""
    drive = np.minimum(road(model, model.times_from, before, after), model.shortcut[after])
    done = model.opens[before] + model.service[before]
    return done + with_stop(model, drive, before, after) <= model.closes[after]


@rule
def may_share(model: Model, one: Each, other: Each) -> Each:
    """False when no truck can serve both."""
    first, second = model.demand[one], model.demand[other]
    meet = (model.goods[one] == model.goods[other]) | (first == 0) | (second == 0)
    packs = (first + second <= model.capacity) & (meet | (not model.goods_never_meet))
    return packs & (may_precede(model, one, other) | may_precede(model, other, one))


# Trucks and bins (§3.2.2). Where these cannot tell, `packing` searches.


@rule
def fits_load(state: State, client: Each, route: Each) -> Each:
    model, load = state.model, state.load[route] + state.model.demand[client]
    return (load <= model.kinds.capacity[model.kind[route]]) & may_take(state, client, route)


@rule
def may_take(state: State, client: Each, route: Each) -> Each:
    """As `fits_load`, but for the first load dimension."""
    model, kinds, kind = state.model, state.model.kinds, state.model.kind[route]
    fits = kinds.may_serve[kinds.access[kind], client] > 0
    for other in range(model.other_dimensions):
        load = state.other_load[route, other] + model.other_demand[client, other]
        fits = fits & (load <= kinds.other_capacity[kind, other])
    return fits


@rule
def bins_for(state: State, client: Each, route: Each) -> Each:
    """How many of the truck's equal bins the other types of goods leave to this client's type."""
    model, own = state.model, state.goods_bins[route, state.model.goods[client]]
    return np.int64(model.kinds.bins[model.kind[route]] - state.bins_used[route] + own)


@rule
def room_for(state: State, client: Each, route: Each) -> Each:
    """The free space in those bins together. A client that needs more does not fit."""
    model, held = state.model, state.goods_load[route, state.model.goods[client]]
    return bins_for(state, client, route) * model.kinds.bin_capacity[model.kind[route]] - held


@rule
def surely_packs(state: State, client: Each, route: Each) -> Each:
    """Whether a bin is empty, or the emptiest of the client's type must have room."""
    model, demand = state.model, state.model.demand[client]
    emptiest_fits = room_for(state, client, route) > bins_for(state, client, route) * (demand - 1)
    has_empty = state.bins_used[route] < model.kinds.bins[model.kind[route]]
    return (demand == 0) | has_empty | emptiest_fits


# Costs (§3.2.3).


@rule
def price(model: Model, kind: Each, distance: Each, duration: Each) -> Each:
    """The cost of a route that serves somebody."""
    kinds = model.kinds
    by_use = kinds.distance_rate[kind] * distance + kinds.time_rate[kind] * duration
    return kinds.fixed_cost[kind] + np.int64(by_use + 0.5)


@rule
def priced_insertion(state: State, client: Each, route: Each, slot: Each) -> tuple[Each, Each]:
    """What the plan's cost changes by, and whether the truck keeps its limits."""
    model, kind = state.model, state.model.kind[route]
    distance = state.distance[route] + insertion_cost(state, client, slot)
    busy, duration = times_with(state, client, route, slot)
    cost = price(model, kind, distance, duration) - state.route_cost[route] - model.prize[client]
    return cost, within_limits(model, kind, distance, busy, duration)


@rule
def insertion_cost(state: State, client: Each, slot: Each) -> Each:
    """The added distance, which in a plain model is the cost."""
    model = state.model
    there = road(model, model.costs_to, client, state.stops[slot])
    onward = road(model, model.costs_from, client, state.stops[slot + 1])
    return there + onward - state.next_cost[slot]


@rule
def roads_are_open(state: State, client: Each, slot: Each) -> Each:
    model = state.model
    there = road(model, model.costs_to, client, state.stops[slot])
    onward = road(model, model.costs_from, client, state.stops[slot + 1])
    return (there < CLOSED) & (onward < CLOSED)


@rule
def insertion_limit(state: State, client: Each, cost_bound: int) -> Each:
    """An insertion must cost less than this if the finished plan is to stay below the bound.

    The other open clients may yet lower the cost, by prizes or for lack of the triangle inequality.
    """
    return cost_bound - state.cost + state.open_savings - state.model.savings[client]
