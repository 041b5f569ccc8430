"""Exact packing for the checker: each order whole in one bin, one goods type a bin."""

import math
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import accumulate, product

import numpy as np

Sizes = tuple[int, ...]  # whole numbers, largest first
Packing = list[list[int]]  # the items of each bin

_LARGEST_ROOM = 10**16  # in whole units; a few of them still add up within 64 bits


def pack(
    quantities: tuple[float, ...], goods: tuple[int, ...], bins: int, room: float
) -> tuple[int, ...] | None:
    """Each order's bin, from 1, or 0 for a quantity of zero. None when no packing exists."""
    if max(quantities, default=0) > room:
        return None
    by_goods = defaultdict(list)
    for order, quantity in enumerate(quantities):
        if quantity:
            by_goods[goods[order]].append(order)
    groups = [sorted(group, key=quantities.__getitem__)[::-1] for group in by_goods.values()]
    amounts = [[quantities[order] for order in group] for group in groups]
    if sum(max(1, math.ceil(math.fsum(group) / room)) for group in amounts) > bins:
        return None

    # Goods types share no bin, so each can be squeezed by itself until they all fit.
    packings = [_first_fit(group, room) for group in amounts]
    for squeeze, (kind, group) in product((_level, _exactly), enumerate(amounts)):
        while sum(map(len, packings)) > bins and len(packings[kind]) > 1:
            tighter = squeeze(group, room, len(packings[kind]) - 1)
            if tighter is None:
                break
            packings[kind] = tighter
    if sum(map(len, packings)) > bins:
        return None

    filled = [
        [orders[item] for item in items]
        for orders, packing in zip(groups, packings, strict=True)
        for items in packing
    ]
    bin_of = [0] * len(quantities)
    for number, orders in enumerate(sorted(filled, key=min), 1):
        for order in orders:
            bin_of[order] = number
    return tuple(bin_of)


@lru_cache(maxsize=4096)
def pack_unequal(amounts: tuple[float, ...], rooms: tuple[float, ...]) -> tuple[int, ...] | None:
    """The bin of each amount of one goods type, from 0. Amounts and rooms come largest first."""
    total = math.fsum(amounts)
    if total > math.fsum(rooms) or amounts[0] > rooms[0]:
        return None
    if total <= rooms[0]:
        return (0,) * len(amounts)

    # The bins become equal ones, each with a plug so large that no two plugs share a bin.
    sizes, whole_rooms = _whole_units(amounts, rooms)
    bins, room = len(rooms), 3 * whole_rooms[0]
    items = (*(room - each for each in reversed(whole_rooms)), *sizes)
    quick = _first_fit(items, room)
    packing = (
        quick if len(quick) == bins else _level(items, room, bins) or _search(items, room, bins)
    )
    if packing is None:
        return None
    bin_of = {item: bins - 1 - min(together) for together in packing for item in together}
    return tuple(bin_of[item] for item in range(bins, len(items)))


def _first_fit(amounts: Sequence[float], room: float) -> Packing:
    if math.fsum(amounts) <= room:
        return [list(range(len(amounts)))]
    packing: Packing = []
    loads: list[float] = []
    for item, amount in enumerate(amounts):
        for number, load in enumerate(loads):
            if load + amount <= room:
                packing[number].append(item)
                loads[number] += amount
                break
        else:
            packing.append([item])
            loads.append(amount)
    return packing


def _level(amounts: Sequence[float], room: float, bins: int) -> Packing | None:
    """A quick try: deal the items out evenly, then trade between the fullest bin and the others."""
    sizes = np.array([*amounts, *[0.0] * bins])  # trading for a nothing is a plain move
    bin_of, loads = np.arange(len(sizes)) % bins, np.zeros(bins)
    for item, amount in enumerate(amounts):
        bin_of[item] = loads.argmin()
        loads[bin_of[item]] += amount
    for _ in range(4 * len(sizes)):
        fullest = loads.argmax()
        if loads[fullest] <= room:
            real = bin_of[: len(amounts)]
            return [np.flatnonzero(real == each).tolist() for each in np.unique(real)]
        own = np.flatnonzero(bin_of == fullest)
        moved = sizes[own, None] - sizes
        worse_load = np.maximum(loads[fullest] - moved, loads[bin_of] + moved)
        row, other = np.unravel_index(worse_load.argmin(), moved.shape)
        if worse_load[row, other] >= loads[fullest]:
            break
        bin_of[own[row]], bin_of[other] = bin_of[other], fullest
        loads = np.bincount(bin_of, sizes, bins).astype(float)
    return None


def _exactly(amounts: Sequence[float], room: float, bins: int) -> Packing | None:
    sizes, (whole_room,) = _whole_units(amounts, [room])
    return _search(sizes, whole_room, bins)


def _whole_units(amounts: Sequence[float], rooms: Sequence[float]) -> tuple[Sizes, Sizes]:
    """The amounts and the rooms in the coarsest unit that measures every amount."""
    scale = 1.0
    while rooms[0] * scale * 10 < _LARGEST_ROOM and not all(
        math.isclose(amount * scale, round(amount * scale), rel_tol=1e-15) for amount in amounts
    ):
        scale *= 10
    sizes = [max(1, round(amount * scale)) for amount in amounts]
    unit = math.gcd(*sizes)
    whole_rooms = tuple(math.floor(room * scale) // unit for room in rooms)
    return tuple(size // unit for size in sizes), whole_rooms


def _search(sizes: Sizes, room: int, bins: int) -> Packing | None:
    """Fill one bin after another in every way that matters. The depth is the number of bins."""
    dead_ends: set[tuple[Sizes, int]] = set()

    def fill(items: list[int], bins: int) -> Packing | None:
        left = tuple(sizes[item] for item in items)
        if sum(left) <= room:
            return [items]
        if (left, bins) in dead_ends or _too_many(left, room, bins):
            return None
        for taken in _fillings(left, sum(left) - (bins - 1) * room, room):
            rest = fill([item for place, item in enumerate(items) if place not in taken], bins - 1)
            if rest is not None:
                return [[items[place] for place in taken], *rest]
        dead_ends.add((left, bins))
        return None

    return fill(list(range(len(sizes))), bins)


def _too_many(sizes: Sizes, room: int, bins: int) -> bool:
    """Pigeonholes: however the largest items are dealt out, the bins with most of them overflow."""
    totals = [0, *accumulate(sizes)]
    for count in range(1, len(sizes) + 1):
        each, crowded = divmod(count, bins)
        if totals[count] - totals[count - crowded * (each + 1)] > crowded * room:
            return True
    return totals[-1] > bins * room


def _fillings(sizes: Sizes, least: int, room: int) -> Iterator[set[int]]:
    """Sets that hold the first item, weigh from least to room, and leave out nothing that fits."""
    tails = _Tails(sizes, room)
    taken = [0]
    stack = [(1, sizes[0], least, 1)]
    while stack:
        item, load, least, count = stack.pop()
        del taken[count:]
        if not tails.may_weigh(item, least - load, room - load):
            continue
        if item == len(sizes) or load + sizes[-1] > room:
            yield set(taken)
            continue
        # Equal items are interchangeable: leaving one out leaves out those after it too.
        smaller = bisect_right(sizes, -sizes[item], lo=item, key=int.__neg__)
        stack.append((smaller, load, max(least, room - sizes[item] + 1), count))
        stack.append((item + 1, load + sizes[item], least, count + 1))
        taken.append(item)


class _Tails:
    """What subsets of the items from some place on can weigh."""

    def __init__(self, sizes: Sizes, room: int) -> None:
        self.count = len(sizes)
        self.smallest = [0, *accumulate(reversed(sizes))]  # the weight of the k smallest items
        # Every weight of the k smallest items, for as long as listing beats searching.
        self.weights = [np.zeros(1, dtype=np.int64)]
        budget = 2 ** min(21, 4 + len(sizes) // 2)
        for size in reversed(sizes):
            known = self.weights[-1]
            budget -= len(known)
            if budget < 0:
                break
            merged = np.sort(np.append(known, known[known <= room - size] + size), kind="stable")
            self.weights.append(merged[np.diff(merged, prepend=-1) > 0])

    def may_weigh(self, first: int, least: int, most: int) -> bool:
        """Exact for short tails; for long ones a bound that never says no wrongly."""
        if most < max(least, 0):
            return False
        length = self.count - first
        if length < len(self.weights):
            weights = self.weights[length]
            return bool(weights[weights.searchsorted(most, side="right") - 1] >= least)
        most_items = min(length, bisect_right(self.smallest, most) - 1)
        return self.smallest[length] - self.smallest[length - most_items] >= least
