"""The checker's exact choice of bins for items that come and go along a route."""

import math
from bisect import bisect_left
from collections.abc import Iterator
from typing import NamedTuple

from engine.checker.bins import fill_bins
from engine.checker.cargo import Item
from engine.checker.numbers import with_dust
from engine.problem.vehicles import Bin

# After so many, it pays to ask whether the load of some single leg fits no bins.
_DEAD_ENDS_BEFORE_DOUBT = 10_000


class _Contents(NamedTuple):
    shape: int  # equal bins have the same
    goods: int = -1
    last_legs: tuple[int, ...] = ()  # rising
    quantities: tuple[float, ...] = ()  # all that leaves after each of those legs

    def on_leg(self, leg: int) -> "_Contents":
        gone = bisect_left(self.last_legs, leg)
        if gone == len(self.last_legs):
            return _Contents(self.shape)
        return _Contents(self.shape, self.goods, self.last_legs[gone:], self.quantities[gone:])

    def adding(self, item: Item) -> "_Contents":
        legs, quantities = self.last_legs, self.quantities
        at = bisect_left(legs, item.last_leg)
        after = at + (item.last_leg in legs[at : at + 1])
        together = item.amount[0] + sum(quantities[at:after])
        return _Contents(
            self.shape,
            item.goods,
            (*legs[:at], item.last_leg, *legs[after:]),
            (*quantities[:at], together, *quantities[after:]),
        )


_Filling = tuple[_Contents, ...]  # by bin


def stretches(items: list[Item]) -> list[list[Item]]:
    """The items that need a bin, in order of loading, split where all bins are empty."""
    found: list[list[Item]] = []
    busy_until = -1
    for item in sorted(items, key=lambda item: item.first_leg):
        if item.amount[0]:
            if item.first_leg > busy_until:
                found.append([])
            found[-1].append(item)
            busy_until = max(busy_until, item.last_leg)
    return found


def are_aboard_together(stretch: list[Item]) -> bool:
    return stretch[-1].first_leg <= min(item.last_leg for item in stretch)


def stow(stretch: list[Item], bins: tuple[Bin, ...]) -> dict[Item, int] | None:
    """Each item's bin, from 1. None when there is no way to stow them."""
    if are_aboard_together(stretch):
        numbers = _fill(stretch, bins)
    else:
        stretch = sorted(stretch, key=lambda item: (item.first_leg, -item.amount[0]))
        numbers = _search(stretch, bins)
    return None if numbers is None else dict(zip(stretch, numbers, strict=True))


def _fill(items: list[Item], bins: tuple[Bin, ...]) -> tuple[int, ...] | None:
    quantities = tuple(item.amount[0] for item in items)
    return fill_bins(quantities, tuple(item.goods for item in items), bins)


def _search(items: list[Item], bins: tuple[Bin, ...]) -> tuple[int, ...] | None:
    """Depth first, with a stack of its own, since a route may have thousands of items."""
    empty = tuple(_Contents(bins.index(each)) for each in bins)
    stack = [(empty, _choices(items[0], empty, bins))]
    chosen = [0] * len(items)
    dead_ends: set[tuple[int, _Filling]] = set()
    while stack:
        depth, (filling, choices) = len(stack) - 1, stack[-1]
        number = next(choices, None)
        if number is None:
            dead_ends.add((depth, tuple(sorted(filling))))
            stack.pop()
            if len(dead_ends) == _DEAD_ENDS_BEFORE_DOUBT and _has_a_hopeless_leg(items, bins):
                return None
            continue
        chosen[depth] = number + 1
        if depth + 1 == len(items):
            return tuple(chosen)
        item, following = items[depth], items[depth + 1]
        filling = (*filling[:number], filling[number].adding(item), *filling[number + 1 :])
        if following.first_leg > item.first_leg:
            filling = tuple(each.on_leg(following.first_leg) for each in filling)
        if (depth + 1, tuple(sorted(filling))) not in dead_ends:
            stack.append((filling, _choices(following, filling, bins)))
    return None


def _choices(item: Item, filling: _Filling, bins: tuple[Bin, ...]) -> Iterator[int]:
    """The bins that hold its goods, then the empty ones; only the first of those that are alike."""
    for held in (item.goods, -1):
        for number, (contents, own) in enumerate(zip(filling, bins, strict=True)):
            if (
                contents.goods == held
                and (own.goods is None or item.goods in own.goods)
                and math.fsum(contents.quantities) + item.amount[0] <= with_dust(own.capacity)
                and filling.index(contents) == number
            ):
                yield number


def _has_a_hopeless_leg(items: list[Item], bins: tuple[Bin, ...]) -> bool:
    return any(
        _fill([item for item in items if item.first_leg <= leg <= item.last_leg], bins) is None
        for leg in {item.first_leg for item in items}
    )
