"""The exact search for a packing of one type of goods into equal bins (§3.2.2)."""

import numpy as np

from engine.numba_support.jit import kernel
from engine.numba_support.structs import Int32s, Int64s, Struct
from engine.routes.slots import RouteSlots

_BITS = 62  # used in each word of the subset-sum table; shifts then never reach the sign
_TABLE_WORDS = 512
# Bin packing is NP-hard. Past this many nodes the answer is "no", which is always safe.
# A node takes time as the square of the bins, so above four bins the limit falls.
NODE_LIMIT = 20_000


class Packer(Struct):
    items: Int64s  # the caller fills these
    placed_in: Int32s
    free: Int64s
    sums: Int64s

    def __init__(self, most_items: int, most_bins: int) -> None:
        super().__init__(
            items=np.zeros(most_items),
            placed_in=np.zeros(most_items + 1),
            free=np.zeros(most_bins),
            sums=np.zeros(_TABLE_WORDS),
        )


@kernel
def _splits_in_two(
    packer: Packer, routes: RouteSlots, count: int, total: int, capacity: int
) -> bool:
    """Subset sum: some items must fill one bin so far that the rest fit the other."""
    sums, words = packer.sums, capacity // _BITS + 1
    for word in range(words):
        sums[word] = 0
    sums[0] = 1
    for item in range(count):
        whole, part = packer.items[item] // _BITS, packer.items[item] % _BITS
        for word in range(words - 1, whole - 1, -1):
            shifted = (sums[word - whole] & ((1 << (_BITS - part)) - 1)) << part
            if word > whole:
                shifted |= sums[word - whole - 1] >> (_BITS - part)
            sums[word] |= shifted
    routes.work += count * words
    for filled in range(capacity, max(total - capacity, 0) - 1, -1):
        if sums[filled // _BITS] >> (filled % _BITS) & 1:
            return True
    return False


@kernel
def _next_bin(packer: Packer, item: int, bins: int) -> int:
    """The next bin worth trying for an item, or `bins`. Bins with equal room are alike."""
    for candidate in range(packer.placed_in[item] + 1, bins):
        is_new = packer.free[candidate] >= packer.items[item]
        for earlier in range(candidate):
            is_new = is_new and packer.free[earlier] != packer.free[candidate]
        if is_new:
            return candidate
    return bins


@kernel
def _search(
    packer: Packer, routes: RouteSlots, count: int, total: int, bins: int, capacity: int
) -> bool:
    """Depth-first, largest item first, giving up a branch that wastes too much room."""
    items, placed_in, free = packer.items, packer.placed_in, packer.free
    for unsorted in range(1, count):
        size, place = items[unsorted], unsorted
        while place > 0 and items[place - 1] < size:
            items[place] = items[place - 1]
            place -= 1
        items[place] = size
    for each in range(bins):
        free[each] = capacity

    item, placed_in[0] = 0, -1
    for _ in range(NODE_LIMIT * 16 // max(bins, 4) ** 2 + count):
        routes.work += 1 + bins // 4
        wasted = 0
        for each in range(bins):
            wasted += free[each] if free[each] < items[count - 1] else 0
        chosen = _next_bin(packer, item, bins) if wasted <= bins * capacity - total else bins
        if chosen < bins:
            placed_in[item] = chosen
            free[chosen] -= items[item]
            item += 1
            if item == count:
                return True
            placed_in[item] = -1
        elif item == 0:
            return False
        else:
            item -= 1
            free[placed_in[item]] += items[item]
    routes.gave_up = True
    return False


@kernel
def packs(packer: Packer, routes: RouteSlots, count: int, bins: int, capacity: int) -> bool:
    """Whether the first `count` items, each within the capacity, fit whole. May reorder them."""
    total = 0
    for item in range(count):
        total += packer.items[item]
    if total > bins * capacity:
        return False
    if total <= capacity or count <= bins:
        return True
    if bins == 2 and capacity < _BITS * _TABLE_WORDS:
        return _splits_in_two(packer, routes, count, total, capacity)
    return _search(packer, routes, count, total, bins, capacity)
