"""The link between a truck and its bins (§3.2.2).

No client is tied to a bin. A route is feasible when some packing exists, so the state only keeps
the fewest bins that each type of goods needs.
"""

from engine.numba_support.jit import inlined, kernel
from engine.numba_support.structs import Int32s
from engine.rules.expressions import bins_for, fits_load, room_for, surely_packs
from engine.rules.goods.odd_bins import packs_odd_bins
from engine.rules.goods.packing import packs
from engine.state.state import NOWHERE, State


@kernel
def _type_packs(
    state: State, stops: Int32s, start: int, end: int, goods: int, extra: int, bins: int, size: int
) -> bool:
    """Whether one type's goods among `stops[start:end]`, and client `extra`'s, fit the bins."""
    model, packer, count = state.model, state.packer, 0
    for index in range(start, end + 1):
        client = stops[index] if index < end else extra
        if client != NOWHERE and model.goods[client] == goods and model.demand[client] > 0:
            packer.items[count] = model.demand[client]
            count += 1
    packer.work = end - start
    fits = packs(packer, count, bins, size)
    state.work += packer.work
    return fits


@kernel
def _fits_odd_bins(
    state: State, kind: int, stops: Int32s, start: int, end: int, extra: int
) -> bool:
    fits = packs_odd_bins(state.model, state.packer, kind, stops, start, end, extra)
    state.work += state.packer.work
    return fits


@kernel
def _fits_bins(state: State, client: int, route: int) -> bool:
    model, kind = state.model, state.model.kind[route]
    start = state.first_slot[route] + 1
    end = start + state.size[route]
    if model.kinds.odd_bins[kind]:
        return _fits_odd_bins(state, kind, state.stops, start, end, client)
    if model.kinds.bins[kind] == 0:
        return True
    if room_for(state, client, route) < model.demand[client]:
        return False
    if surely_packs(state, client, route):
        return True
    bins, size = bins_for(state, client, route), model.kinds.bin_capacity[kind]
    return _type_packs(state, state.stops, start, end, model.goods[client], client, bins, size)


@kernel
def _has_room_in_fleet(state: State, client: int, route: int) -> bool:
    return fits_load(state, client, route) and _fits_bins(state, client, route)


@inlined
def has_room(state: State, client: int, route: int) -> bool:
    """Whether the truck may carry this client's goods too."""
    model = state.model
    if state.load[route] + model.demand[client] > model.capacity:
        return False
    if model.plain:
        return not model.has_bins or _fits_bins(state, client, route)
    return _has_room_in_fleet(state, client, route)


@kernel
def can_carry(state: State, kind: int, stops: Int32s, start: int, end: int) -> bool:
    """Whether a kind of truck may carry the goods of the clients `stops[start:end]`."""
    model, kinds, load = state.model, state.model.kinds, 0
    for index in range(start, end):
        load += model.demand[stops[index]]
    state.work += (end - start) // 4
    is_strict = state.overload_price == 0
    if is_strict and end > start and load > kinds.capacity[kind]:
        return False
    for index in range(start, start if model.plain else end):
        if not kinds.may_serve[kinds.access[kind], stops[index]]:
            return False
    for other in range(model.other_dimensions if end > start else 0):
        load = 0
        for index in range(start, end):
            load += model.other_demand[stops[index], other]
        if load > kinds.other_capacity[kind, other]:
            return False
    if kinds.odd_bins[kind]:
        return _fits_odd_bins(state, kind, stops, start, end, NOWHERE)
    if kinds.bins[kind] == 0 or not is_strict:
        return True
    weigh_goods(state, model.trucks, stops, start, end)
    return count_bins(state, model.trucks, kind, stops, start, end)


@inlined
def weigh_goods(state: State, row: int, stops: Int32s, start: int, end: int) -> None:
    model = state.model
    for goods in range(model.goods_count):
        state.goods_load[row, goods] = 0
    for index in range(start, end):
        state.goods_load[row, model.goods[stops[index]]] += model.demand[stops[index]]
    state.work += (end - start + model.goods_count) // 2


@kernel
def count_bins(state: State, row: int, kind: int, stops: Int32s, start: int, end: int) -> bool:
    """Count the equal bins for the weighed goods of `stops[start:end]`; tell if they fit.

    A row that is known to fit is spared the search once every bin is accounted for.
    """
    model = state.model
    bins, size = model.kinds.bins[kind], model.kinds.bin_capacity[kind]
    used = 0
    for goods in range(model.goods_count):
        needed = 0
        while needed * size < state.goods_load[row, goods]:
            needed += 1
        state.goods_bins[row, goods] = needed
        used += needed
    most = bins - 1 if row < model.trucks and state.overload_price == 0 else bins
    for goods in range(model.goods_count):
        while used <= most and state.goods_bins[row, goods] > 1:
            own = state.goods_bins[row, goods]
            if _type_packs(state, stops, start, end, goods, NOWHERE, own, size):
                break
            state.goods_bins[row, goods] += 1
            used += 1
    state.bins_used[row] = used
    return used <= bins
