"""The link between a truck and its bins (§3.2.2).

No client is tied to a bin. A route is feasible when some packing exists, so the state only keeps
the fewest bins that each type of goods needs.
"""

from engine.jit import inlined, kernel
from engine.packing import packs
from engine.rules import bins_for, fits_load, room_for, surely_packs
from engine.state import NOWHERE, State
from engine.structs import Int32s


@kernel
def _type_packs(
    state: State, stops: Int32s, start: int, end: int, goods: int, extra: int, bins: int
) -> bool:
    """Whether one type's goods among `stops[start:end]`, and client `extra`'s, fit the bins."""
    model, packer, count = state.model, state.packer, 0
    for index in range(start, end + 1):
        client = stops[index] if index < end else extra
        if client != NOWHERE and model.goods[client] == goods and model.demand[client] > 0:
            packer.items[count] = model.demand[client]
            count += 1
    packer.work = end - start
    fits = packs(packer, count, bins, model.bin_capacity)
    state.work += packer.work
    return fits


@inlined
def has_room(state: State, client: int, route: int) -> bool:
    """Whether the truck can carry this client's goods too."""
    if not fits_load(state, client, route):
        return False
    model = state.model
    if not model.has_bins:
        return True
    if room_for(state, client, route) < model.demand[client]:
        return False
    if surely_packs(state, client, route):
        return True
    start, bins = state.first_slot[route] + 1, bins_for(state, client, route)
    end = start + state.size[route]
    return _type_packs(state, state.stops, start, end, model.goods[client], client, bins)


@kernel
def count_bins(state: State, row: int, stops: Int32s, start: int, end: int, trusted: bool) -> bool:
    """Fill a row of the bin tables for the clients `stops[start:end]`; tell whether they fit.

    `trusted` clients are known to fit, which spares the search once every bin is accounted for.
    """
    model = state.model
    for goods in range(model.goods_count):
        state.goods_load[row, goods] = 0
    for index in range(start, end):
        state.goods_load[row, model.goods[stops[index]]] += model.demand[stops[index]]
    used = 0
    for goods in range(model.goods_count):
        needed = 0
        while needed * model.bin_capacity < state.goods_load[row, goods]:
            needed += 1
        state.goods_bins[row, goods] = needed
        used += needed
    most = model.bins - 1 if trusted else model.bins
    for goods in range(model.goods_count):
        while used <= most and state.goods_bins[row, goods] > 1:
            if _type_packs(state, stops, start, end, goods, NOWHERE, state.goods_bins[row, goods]):
                break
            state.goods_bins[row, goods] += 1
            used += 1
    state.bins_used[row] = used
    state.work += (end - start + model.goods_count) // 2
    return used <= model.bins
