"""The propagation rules of §3.2, each written once.

Give a rule arrays and numpy broadcasts it; call it from a kernel and it compiles for scalars.
So a rule may branch on the model, but never on a client, a slot or a route.
"Slot" names the gap between that slot's stop and the next one.
"""

from typing import Any

import numpy as np

from engine.jit import rule
from engine.model import CLOSED, Model
from engine.state import State

Each = Any  # one whole number or truth value, or an array of them


@rule
def road(model: Model, matrix: Any, origin: Each, destination: Each) -> Each:
    """An entry of one of the model's matrices, also where the model keeps none."""
    if model.dense:
        return np.int64(matrix[origin, destination])
    east, north = model.x[origin] - model.x[destination], model.y[origin] - model.y[destination]
    steps = np.sqrt(east * east + north * north) * model.steps + model.offset
    return np.int64(steps) * model.step_length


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
def fits_windows(state: State, client: Each, slot: Each) -> Each:
    model = state.model
    arrival = state.earliest_leave[slot] + road(model, model.times_to, client, state.stops[slot])
    onward = road(model, model.times_from, client, state.stops[slot + 1])
    return fits_between(model, client, arrival, state.latest_start[slot + 1] - onward)


# Pairs of clients (§3.2.1).


@rule
def may_follow(model: Model, before: Each, after: Each) -> Each:
    """False when `after` can never be the next stop."""
    drive = road(model, model.times_from, before, after)
    arrival = model.opens[before] + model.service[before] + drive
    return (drive < CLOSED) & (arrival <= model.closes[after])


@rule
def may_precede(model: Model, before: Each, after: Each) -> Each:
    """False when `after` can never come later in the route, not even by way of other clients."""
    drive = np.minimum(road(model, model.times_from, before, after), model.shortcut[after])
    return model.opens[before] + model.service[before] + drive <= model.closes[after]


@rule
def may_share(model: Model, one: Each, other: Each) -> Each:
    """False when no truck can serve both."""
    first, second = model.demand[one], model.demand[other]
    mix = (model.goods[one] == model.goods[other]) & (first + second <= model.bin_capacity)
    packs = mix | (first == 0) | (second == 0) | (model.bins > 1)
    return packs & (may_precede(model, one, other) | may_precede(model, other, one))


# Trucks and bins (§3.2.2). Where these cannot tell, `packing` searches.


@rule
def fits_load(state: State, client: Each, route: Each) -> Each:
    return state.load[route] + state.model.demand[client] <= state.model.capacity


@rule
def bins_for(state: State, client: Each, route: Each) -> Each:
    """How many of the truck's bins the other types of goods leave to this client's type."""
    own = state.goods_bins[route, state.model.goods[client]]
    return np.int64(state.model.bins - state.bins_used[route] + own)


@rule
def room_for(state: State, client: Each, route: Each) -> Each:
    """The free space in those bins together. A client that needs more does not fit."""
    held = state.goods_load[route, state.model.goods[client]]
    return bins_for(state, client, route) * state.model.bin_capacity - held


@rule
def surely_packs(state: State, client: Each, route: Each) -> Each:
    """Whether a bin is empty, or the emptiest of the client's type must have room."""
    demand = state.model.demand[client]
    emptiest_fits = room_for(state, client, route) > bins_for(state, client, route) * (demand - 1)
    return (demand == 0) | (state.bins_used[route] < state.model.bins) | emptiest_fits


# Costs (§3.2.3).


@rule
def insertion_cost(state: State, client: Each, slot: Each) -> Each:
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

    Without the triangle inequality, the other open clients may yet lower the cost.
    """
    return cost_bound - state.cost + state.open_savings - state.model.savings[client]
