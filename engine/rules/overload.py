"""Overloaded trucks, at a price.

Where trucks or bins are nearly full, good plans are far apart, and the way between them leads
through plans that break a capacity. While `state.overload_price` is above zero, insertions and
drafts may break that of the first load dimension and of up to two equal bins. No plan is recorded
while any truck is overloaded, and the price must not fall to zero before none is.
"""

from engine.model.model import UNBOUNDED, Model
from engine.numba_support.jit import inlined, kernel
from engine.numba_support.structs import Int32s
from engine.rules.expressions import may_take
from engine.rules.goods.bins import count_bins, has_room, weigh_goods
from engine.state.state import State

_DEAREST = 2.0**58


def can_overload(model: Model) -> bool:
    # Taking a client out of an overloaded truck must not break a constraint.
    is_monotone = len(model.constraints) == model.monotone_count
    return bool(is_monotone and model.kinds.bins.max() <= 2 and not model.kinds.odd_bins.any())


@inlined
def penalty(state: State, overload: int) -> int:
    return int(min(state.overload_price * overload, _DEAREST))


@inlined
def penalised_cost(state: State) -> int:
    return state.cost + penalty(state, state.overload) if state.overload else state.cost


@inlined
def _overload(state: State, row: int, kind: int, load: int, goods: int, added: int) -> int:
    """What is left over of a load with more of some goods, if goods could be split among bins."""
    model, kinds = state.model, state.model.kinds
    held = kinds.capacity[kind]
    if model.has_bins and kinds.bins[kind] > 0:
        largest = second = 0
        for each in range(model.goods_count):
            own = state.goods_load[row, each] + added * (each == goods)
            largest, second = max(largest, own), max(second, min(largest, own))
        size = kinds.bin_capacity[kind]
        second_size = size * (kinds.bins[kind] - 1)
        apart = min(largest, size) + min(second, second_size)
        held = min(held, max(min(largest, size + second_size), apart))
    return max(load + added - held, 0)


@inlined
def surcharge(state: State, client: int, route: int) -> int:
    """The price of the room that a client takes in a truck; UNBOUNDED if it is not to be had."""
    model = state.model
    if state.overload_price == 0:
        return 0 if has_room(state, client, route) else UNBOUNDED
    if not (model.plain or may_take(state, client, route)):
        return UNBOUNDED
    state.work += 1
    goods, demand = model.goods[client], model.demand[client]
    overload = _overload(state, route, model.kind[route], state.load[route], goods, demand)
    return penalty(state, max(overload - state.route_overload[route], 0))


@kernel
def overload_of(
    state: State, row: int, kind: int, stops: Int32s, start: int, end: int, load: int
) -> int:
    """Zero just when the goods of `stops[start:end]` fit. Then the row's bins are counted."""
    model = state.model
    has_bins = model.has_bins and model.kinds.bins[kind] > 0
    if has_bins:
        weigh_goods(state, row, stops, start, end)
    overload = _overload(state, row, kind, load, 0, 0) if end > start else 0
    if overload == 0 and has_bins and not count_bins(state, row, kind, stops, start, end):
        return model.kinds.bin_capacity[kind] // 100 + 1  # they would fit if they could be split
    return overload


@kernel
def draft_penalty(state: State, route: int, length: int) -> int:
    """By how much the draft's overload, as this truck's route, would cost more than its present."""
    if state.overload_price == 0:
        return 0
    model, load = state.model, 0
    for index in range(1, length + 1):
        load += model.demand[state.draft[index]]
    overload = overload_of(state, model.trucks, model.kind[route], state.draft, 1, length + 1, load)
    return penalty(state, overload) - penalty(state, state.route_overload[route])
