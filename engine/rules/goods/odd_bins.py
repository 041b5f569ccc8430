"""Bins that differ in size or in the goods that they take, or that first stops have begun to fill.

An exact search packs one type of goods after another. How those fill their bins means nothing to
the later types, which only see the bins left empty; so a set of empty bins that has failed is
remembered.
"""

from typing import Self

import numpy as np

from engine.model.constants import NOWHERE, UNBOUNDED
from engine.model.model import Model, Units
from engine.model.scaling import widened
from engine.numba_support.jit import kernel
from engine.numba_support.structs import Int32Grid, Int32s, Int64s
from engine.routes.slots import RouteSlots
from engine.rules.framework.rule import AssignmentRule, Site
from engine.rules.goods.bins import has_equal_bins
from engine.rules.goods.packing import NODE_LIMIT

_EMPTY = -1
_FAILURES_REMEMBERED = 64
_BY_ITEM = ("items", "goods", "placed_in")
_BY_BIN = ("free", "held")
_BY_FAILURE = ("failed_at", "failed_with")


class OddBins(AssignmentRule):
    count: Int32s  # by kind; 0 if its bins are equal, or it reloads
    shape: Int32Grid  # by kind and bin
    shape_capacity: Int64s
    shape_takes: Int32Grid  # by shape and type of goods
    # The search.
    items: Int64s
    goods: Int32s
    placed_in: Int32s
    free: Int64s
    held: Int32s  # a bin's type of goods
    empty: int  # a bit for each bin
    failures: int
    failed_at: Int32s  # the first item of a type
    failed_with: Int64s  # the bins that were empty

    @classmethod
    def build(cls, site: Site) -> list[Self]:
        count = [
            0 if has_equal_bins(kind) or kind.type.trips > 1 else len(kind.type.bins)
            for kind in site.kinds
        ]
        if not any(count):
            return []
        capacities = site.model.kinds.bin_capacities
        all_goods = range(site.instance.goods_types.max() + 1)
        sizes = {
            each: capacities[kind, place]
            for kind, truck in enumerate(site.trucks)
            for place, each in enumerate(truck.bins)
        }
        numbers, shape = {each: number for number, each in enumerate(sizes)}, 0 * capacities
        for kind, truck in enumerate(site.trucks):
            shape[kind, : len(truck.bins)] = [numbers[each] for each in truck.bins]
        record = cls(
            count=count,
            shape=shape,
            shape_capacity=list(sizes.values()),
            shape_takes=[
                [b.goods is None or goods in b.goods for goods in all_goods] for b in sizes
            ],
            bars_overloading=True,
            **dict.fromkeys(_BY_ITEM + _BY_BIN + _BY_FAILURE, ()),
        )
        return [record]

    def relaxed(self, units: Units) -> Self:
        return self.changed(shape_capacity=widened(self.shape_capacity, units.load_error))

    def for_search(self, model: Model) -> Self:
        return self.changed(
            **{name: np.zeros(model.visit_count + 1) for name in _BY_ITEM},
            **{name: np.zeros(self.count.max()) for name in _BY_BIN},
            **{name: np.zeros(_FAILURES_REMEMBERED) for name in _BY_FAILURE},
        )

    def overload_with(self, routes: RouteSlots, request: int, route: int) -> int:
        start = routes.first_slot[route] + 1
        end = start + routes.size[route]
        return _overload(self, routes, routes.kind[route], routes.stops, start, end, request)

    def overload_of(self, routes: RouteSlots, kind: int, stops: Int32s, count: int) -> int:
        return _overload(self, routes, kind, stops, 0, count, NOWHERE)


@kernel
def _add(bins: OddBins, routes: RouteSlots, count: int, request: int) -> int:
    """Keep the items sorted by goods, and within these the largest first."""
    if request < 0 or routes.model.requests.demand[request] == 0:
        return count
    size, goods, place = (
        routes.model.requests.demand[request],
        routes.model.requests.goods[request],
        count,
    )
    while place > 0 and (bins.goods[place - 1], -bins.items[place - 1]) > (goods, -size):
        bins.items[place], bins.goods[place] = bins.items[place - 1], bins.goods[place - 1]
        place -= 1
    bins.items[place], bins.goods[place] = size, goods
    return count + 1


@kernel
def _is_hopeless(bins: OddBins, routes: RouteSlots, kind: int, item: int, count: int) -> bool:
    goods, end, needed = bins.goods[item], item, 0
    while end < count and bins.goods[end] == goods:
        needed += bins.items[end]
        end += 1
    for index in range(bins.failures):
        is_ahead = bins.failed_at[index] >= item
        if is_ahead and bins.empty & ~bins.failed_with[index] == 0:
            return True
    for each in range(bins.count[kind]):
        held = bins.held[each]
        takes = held == goods or (
            held == _EMPTY and bins.shape_takes[bins.shape[kind, each], goods] > 0
        )
        needed -= bins.free[each] if takes and bins.free[each] >= bins.items[end - 1] else 0
    routes.work += 1 + (end - item + bins.failures) // 4
    return needed > 0


@kernel
def _next_choice(bins: OddBins, kind: int, item: int) -> int:
    """First the bins that hold its goods, then the empty ones; twice the bins if none is left."""
    goods, many = bins.goods[item], bins.count[kind]
    for choice in range(bins.placed_in[item] + 1, 2 * many):
        each, held = choice % many, goods if choice < many else _EMPTY
        shape = bins.shape[kind, each]
        is_new = bins.held[each] == held and bins.free[each] >= bins.items[item]
        for earlier in range(each if is_new else 0):
            is_alike = held != _EMPTY or bins.shape[kind, earlier] == shape
            if is_alike and bins.held[earlier] == held and bins.free[earlier] == bins.free[each]:
                is_new = False
        if is_new and bins.shape_takes[shape, goods]:
            return choice
    return 2 * many


@kernel
def _search(bins: OddBins, routes: RouteSlots, kind: int, count: int) -> bool:
    many, placed_in = bins.count[kind], bins.placed_in
    for each in range(many):
        bins.free[each] = bins.shape_capacity[bins.shape[kind, each]]
        bins.held[each] = _EMPTY
    item, placed_in[0], bins.failures, bins.empty = 0, -1, 0, -1
    for _ in range(NODE_LIMIT * 16 // max(many, 4) ** 2 + count):
        choice = 2 * many
        if not _is_hopeless(bins, routes, kind, item, count):
            choice = _next_choice(bins, kind, item)
        if choice < 2 * many:
            placed_in[item], bins.held[choice % many] = choice, bins.goods[item]
            bins.free[choice % many] -= bins.items[item]
            bins.empty &= ~(1 << choice % many)
            item += 1
            if item == count:
                return True
            placed_in[item] = -1
            continue
        if item == 0:
            return False
        if bins.goods[item] != bins.goods[item - 1] and bins.failures < len(bins.failed_at):
            bins.failed_at[bins.failures] = item
            bins.failed_with[bins.failures] = bins.empty
            bins.failures += 1
        item -= 1
        each = placed_in[item] % many
        bins.free[each] += bins.items[item]
        if placed_in[item] >= many:
            bins.held[each] = _EMPTY
            bins.empty |= 1 << each
    routes.gave_up = True
    return False


@kernel
def _overload(
    bins: OddBins, routes: RouteSlots, kind: int, stops: Int32s, start: int, end: int, extra: int
) -> int:
    """Of the goods of `stops[start:end]`, of request `extra` and of the first stops."""
    if bins.count[kind] == 0:
        return 0
    kinds, count = routes.model.kinds, _add(bins, routes, 0, extra)
    for index in range(kinds.first_stops_at[kind], kinds.first_stops_at[kind + 1]):
        count = _add(bins, routes, count, kinds.first_stops[index])
    for index in range(start, end):
        count = _add(bins, routes, count, stops[index])
    routes.work += count + count * count // 16
    return 0 if count == 0 or _search(bins, routes, kind, count) else UNBOUNDED
