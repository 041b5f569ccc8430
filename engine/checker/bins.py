"""The checker's exact choice of bins for each goods type, where bins differ in size or goods."""

import math
from collections import defaultdict
from collections.abc import Iterator
from functools import lru_cache

from engine.checker.numbers import with_dust
from engine.checker.packing import pack, pack_unequal
from engine.problem.vehicles import Bin

Numbers = tuple[int, ...]  # of bins, from 0; equal bins are next to each other


# The report asks again for the packings that the check found.
@lru_cache(maxsize=4096)
def fill_bins(
    quantities: tuple[float, ...], goods: tuple[int, ...], bins: tuple[Bin, ...]
) -> tuple[int, ...] | None:
    """Each order's bin, from 1, or 0 for a quantity of zero. None when no packing exists."""
    if bins[0].goods is None and bins.count(bins[0]) == len(bins):
        return pack(quantities, goods, len(bins), with_dust(bins[0].capacity))
    by_goods = defaultdict(list)
    for order in sorted(range(len(quantities)), key=quantities.__getitem__, reverse=True):
        if quantities[order]:
            by_goods[goods[order]].append(order)
    amounts = {kind: tuple(quantities[order] for order in each) for kind, each in by_goods.items()}
    shares = _Sharing(amounts, bins).solve()
    if shares is None:
        return None
    bin_of = [0] * len(quantities)
    for kind, numbers in shares.items():
        for order, number in zip(by_goods[kind], numbers, strict=True):
            bin_of[order] = number + 1
    return tuple(bin_of)


class _Sharing:
    """Gives one goods type after another a set of bins that holds it."""

    def __init__(self, amounts: dict[int, tuple[float, ...]], bins: tuple[Bin, ...]) -> None:
        self.amounts, self.bins = amounts, bins
        self.rooms = [with_dust(each.capacity) for each in bins]
        self.loads = {goods: math.fsum(group) for goods, group in amounts.items()}
        self.dead_ends: set[tuple[int, Numbers]] = set()

    def solve(self) -> dict[int, Numbers] | None:
        """By goods type, the bin of each of its amounts."""
        bins = self.bins
        free = sorted(range(len(bins)), key=lambda at: (-self.rooms[at], bins.index(bins[at])))
        return self._share(sorted(self.loads, key=self.loads.__getitem__)[::-1], tuple(free))

    def _share(self, waiting: list[int], free: Numbers) -> dict[int, Numbers] | None:
        if not waiting:
            return {}
        if (len(waiting), free) in self.dead_ends or self._is_hopeless(waiting, free):
            return None
        goods, others = waiting[0], waiting[1:]
        for taken in self._choices(goods, (), self._taking(goods, free), others, free):
            rest = self._share(others, tuple(at for at in free if at not in taken))
            if rest is not None:
                places = self._pack(goods, taken)
                assert places is not None
                return {goods: tuple(taken[place] for place in places), **rest}
        self.dead_ends.add((len(waiting), free))
        return None

    def _choices(
        self, goods: int, taken: Numbers, offered: Numbers, others: list[int], free: Numbers
    ) -> Iterator[Numbers]:
        """Ways to add offered bins until they hold the goods, while the others keep a chance."""
        if self._pack(goods, taken + offered) is None:
            return
        for place, number in enumerate(offered):
            if place and self.bins[number] == self.bins[offered[place - 1]]:
                continue
            more = (*taken, number)
            if self._is_hopeless(others, tuple(at for at in free if at not in more)):
                continue
            if self._pack(goods, more) is not None:
                yield more
            else:
                yield from self._choices(goods, more, offered[place + 1 :], others, free)

    def _is_hopeless(self, waiting: list[int], free: Numbers) -> bool:
        """Each goods type needs its largest bins at least, and all of them need the room."""
        needed = 0
        for goods in waiting:
            rooms = [self.rooms[at] for at in self._taking(goods, free)]
            if not rooms or rooms[0] < self.amounts[goods][0]:
                return True
            counts = range(1, len(rooms) + 1)
            enough = (count for count in counts if math.fsum(rooms[:count]) >= self.loads[goods])
            needed += next(enough, len(free) + 1)
        load = math.fsum(self.loads[goods] for goods in waiting)
        return needed > len(free) or load > math.fsum(self.rooms[at] for at in free)

    def _taking(self, goods: int, free: Numbers) -> Numbers:
        return tuple(at for at in free if (takes := self.bins[at].goods) is None or goods in takes)

    def _pack(self, goods: int, taken: Numbers) -> Numbers | None:
        return pack_unequal(self.amounts[goods], tuple(self.rooms[at] for at in taken))
