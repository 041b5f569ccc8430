"""The exact search for a packing into bins that differ in size or in the goods that they take.

It packs one type of goods after another. How those fill their bins means nothing to the later
types, which only see the bins left empty; so a set of empty bins that has failed is remembered.
"""

from engine.model.model import Model
from engine.numba_support.jit import kernel
from engine.numba_support.structs import Int32s
from engine.rules.goods.packing import NODE_LIMIT, Packer

_EMPTY = -1


@kernel
def _add(model: Model, packer: Packer, count: int, client: int) -> int:
    """Keep the items sorted by goods, and within these the largest first."""
    if client < 0 or model.demand[client] == 0:
        return count
    size, goods, place = model.demand[client], model.goods[client], count
    while place > 0 and (packer.goods[place - 1], -packer.items[place - 1]) > (goods, -size):
        packer.items[place], packer.goods[place] = packer.items[place - 1], packer.goods[place - 1]
        place -= 1
    packer.items[place], packer.goods[place] = size, goods
    return count + 1


@kernel
def _is_hopeless(model: Model, packer: Packer, kind: int, item: int, count: int) -> bool:
    kinds, goods, end, needed = model.kinds, packer.goods[item], item, 0
    while end < count and packer.goods[end] == goods:
        needed += packer.items[end]
        end += 1
    for index in range(packer.failures):
        is_ahead = packer.failed_at[index] >= item
        if is_ahead and packer.empty & ~packer.failed_with[index] == 0:
            return True
    for each in range(kinds.odd_bins[kind]):
        held = packer.held[each]
        takes = held == goods or (
            held == _EMPTY and kinds.shape_takes[kinds.odd_shape[kind, each], goods] > 0
        )
        needed -= packer.free[each] if takes and packer.free[each] >= packer.items[end - 1] else 0
    packer.work += 1 + (end - item + packer.failures) // 4
    return needed > 0


@kernel
def _next_choice(model: Model, packer: Packer, kind: int, item: int) -> int:
    """First the bins that hold its goods, then the empty ones; twice the bins if none is left."""
    kinds, goods, bins = model.kinds, packer.goods[item], model.kinds.odd_bins[kind]
    for choice in range(packer.placed_in[item] + 1, 2 * bins):
        each, held = choice % bins, goods if choice < bins else _EMPTY
        shape = kinds.odd_shape[kind, each]
        is_new = packer.held[each] == held and packer.free[each] >= packer.items[item]
        for earlier in range(each if is_new else 0):
            is_alike = held != _EMPTY or kinds.odd_shape[kind, earlier] == shape
            if (
                is_alike
                and packer.held[earlier] == held
                and packer.free[earlier] == packer.free[each]
            ):
                is_new = False
        if is_new and kinds.shape_takes[shape, goods]:
            return choice
    return 2 * bins


@kernel
def _search(model: Model, packer: Packer, kind: int, count: int) -> bool:
    bins, placed_in = model.kinds.odd_bins[kind], packer.placed_in
    for each in range(bins):
        packer.free[each] = model.kinds.shape_capacity[model.kinds.odd_shape[kind, each]]
        packer.held[each] = _EMPTY
    item, placed_in[0], packer.failures, packer.empty = 0, -1, 0, -1
    for _ in range(NODE_LIMIT * 16 // max(bins, 4) ** 2 + count):
        choice = 2 * bins
        if not _is_hopeless(model, packer, kind, item, count):
            choice = _next_choice(model, packer, kind, item)
        if choice < 2 * bins:
            placed_in[item], packer.held[choice % bins] = choice, packer.goods[item]
            packer.free[choice % bins] -= packer.items[item]
            packer.empty &= ~(1 << choice % bins)
            item += 1
            if item == count:
                return True
            placed_in[item] = -1
            continue
        if item == 0:
            return False
        if packer.goods[item] != packer.goods[item - 1] and packer.failures < len(packer.failed_at):
            packer.failed_at[packer.failures] = item
            packer.failed_with[packer.failures] = packer.empty
            packer.failures += 1
        item -= 1
        each = placed_in[item] % bins
        packer.free[each] += packer.items[item]
        if placed_in[item] >= bins:
            packer.held[each] = _EMPTY
            packer.empty |= 1 << each
    packer.gave_up = True
    return False


@kernel
def packs_odd_bins(
    model: Model, packer: Packer, kind: int, stops: Int32s, start: int, end: int, extra: int
) -> bool:
    """Whether the goods of `stops[start:end]`, of client `extra` and of the first stops fit."""
    kinds, count = model.kinds, _add(model, packer, 0, extra)
    for index in range(kinds.first_stops_at[kind], kinds.first_stops_at[kind + 1]):
        count = _add(model, packer, count, kinds.first_stops[index])
    for index in range(start, end):
        count = _add(model, packer, count, stops[index])
    packer.work = count + count * count // 16
    return count == 0 or _search(model, packer, kind, count)
