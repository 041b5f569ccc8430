"""Bins that take goods on the way: returns, shipments, or the load of another trip.

Each lot lies whole in one bin for all its time aboard, and a bin that has been emptied may take
another type of goods. A depth-first search places the lots in the order of their loading.
"""

from collections.abc import Iterable
from typing import Self

import numpy as np

from engine.model.constants import UNBOUNDED
from engine.model.model import Model, Units
from engine.model.scaling import widened
from engine.numba_support.jit import inlined, kernel
from engine.numba_support.structs import Int32Grid, Int32s, Int64Grid, Int64s
from engine.routes.slots import RouteSlots, copy_whole
from engine.rules.framework.hurdles import Miss, Trial
from engine.rules.framework.outset import Legs, Outset
from engine.rules.framework.rule import Site, WalkedRule
from engine.rules.framework.ways import at_most
from engine.rules.goods.bin_rooms import largest_orders
from engine.rules.goods.bins import NoBin
from engine.rules.goods.cargo import goods_moved, scale_cargo

_NODE_LIMIT = 2_000  # past this the answer is "no", which is always safe
_EMPTY = -1
# A lot is aboard after the stops from _ON up to _OFF, which count from 1. _OLDEST is the first lot
# that is still aboard when it is loaded.
_SIZE, _GOODS, _ON, _OFF, _OLDEST, _CHOICE, _COLUMNS = range(7)


class NoBinForPickup(NoBin):
    def trials(self, outset: Outset, legs: Legs) -> Iterable[Trial]:
        instance = self.instance
        if outset.truck.bins and (instance.shipments or instance.pickups is not None):
            quantity = goods_moved(instance)[1:, :, 0].sum(axis=0)
            room = largest_orders(instance, outset.truck, [])[1][instance.goods_types]
            yield Trial(at_most(quantity, room), quantity, room)

    def needs(self, miss: Miss) -> str:
        return f"hands over {miss.need:.12g}{self.in_dimension(miss)}"


class RefilledBins(WalkedRule):
    hurdles, judges_beginnings = (NoBinForPickup,), True
    delivery: Int64s  # by visit
    pickup: Int64s
    shipped: Int64s
    picked_up_by: Int32s  # at a delivery: its pickup
    error: int
    count: Int32s  # by kind; 0 if its bins are no more than a capacity
    shape: Int32Grid  # by kind and bin
    shape_capacity: Int64s
    shape_takes: Int32Grid  # by shape and type of goods
    # The search.
    whole: Int32s
    delivered_at: Int32s  # by visit
    lots: Int64Grid
    filled: Int64s  # by bin, when the lot at hand is loaded
    held: Int64s
    goods_load: Int64s

    @classmethod
    def build(cls, site: Site) -> list[Self]:
        instance, goods = site.instance, range(site.instance.goods_types.max() + 1)
        if instance.pickups is None and not (instance.shipments or instance.reloads):
            return []
        count = [
            len(each.bins)
            * (len(each.bins) * len(goods) > 1 or any(b.goods is not None for b in each.bins))
            for each in site.trucks
        ]
        if not any(count):
            return []
        shapes = list(dict.fromkeys(each for truck in site.trucks for each in truck.bins))
        fields, capacity = scale_cargo(site, 0, [each.capacity for each in shapes])
        shape = 0 * site.model.kinds.bin_capacities
        for kind, truck in enumerate(site.trucks):
            shape[kind, : len(truck.bins)] = list(map(shapes.index, truck.bins))
        record = cls(
            **fields,
            picked_up_by=site.pickups,
            count=count,
            shape=shape,
            shape_capacity=capacity,
            shape_takes=[[b.goods is None or each in b.goods for each in goods] for b in shapes],
            bars_overloading=True,
            lots=[[]],
            **dict.fromkeys(("whole", "delivered_at", "filled", "held", "goods_load"), ()),
        )
        return [record]

    def relaxed(self, units: Units) -> Self:
        return self.changed(shape_capacity=widened(self.shape_capacity, self.error))

    def for_search(self, model: Model) -> Self:
        return self.changed(
            whole=np.zeros(model.most_stops),
            delivered_at=np.zeros(model.visit_count),
            lots=np.zeros((2 * model.visit_count, _COLUMNS)),
            filled=np.zeros(self.count.max()),
            held=np.zeros(self.count.max()),
            goods_load=np.zeros(self.shape_takes.shape[1]),
        )

    def walk(self, routes: RouteSlots, kind: int, stops: Int32s, start: int, end: int) -> int:
        if self.count[kind] == 0:
            return 0
        length = copy_whole(routes, kind, stops, start, end, self.whole)
        count = _list_lots(self, routes, length)
        fits = _may_fit(self, routes, kind, count) and _search(self, routes, kind, count)
        return 0 if fits else UNBOUNDED


@kernel
def _add(bins: RefilledBins, count: int, size: int, goods: int, on: int, off: int) -> int:
    """Of the lots that are loaded together, the largest comes first."""
    if size <= 0:
        return count
    lots, place = bins.lots, count
    while place > 0 and lots[place - 1, _ON] == on and lots[place - 1, _SIZE] < size:
        for column in range(_OLDEST):
            lots[place, column] = lots[place - 1, column]
        place -= 1
    lots[place, _SIZE], lots[place, _GOODS] = size, goods
    lots[place, _ON], lots[place, _OFF] = on, off
    return count + 1


@kernel
def _list_lots(bins: RefilledBins, routes: RouteSlots, length: int) -> int:
    visits, goods, whole = routes.model.visits, routes.model.requests.goods, bins.whole
    for index in range(length):
        visit = whole[index]
        bins.delivered_at[visit] = length + 1
        if bins.shipped[visit] < 0:
            bins.delivered_at[bins.picked_up_by[visit]] = index + 1
    count = first = 0
    while first < length:
        last = first
        while last < length and whole[last] < visits.first_reload:
            count = _add(
                bins, count, bins.delivery[whole[last]], goods[whole[last]], first, last + 1
            )
            last += 1
        for index in range(first, last):
            visit, on = whole[index], index + 1
            count = _add(bins, count, bins.pickup[visit], goods[visit], on, last + 1)
            count = _add(
                bins, count, bins.shipped[visit], goods[visit], on, bins.delivered_at[visit]
            )
        first = last + 1
    routes.work += length + count
    return count


@kernel
def _may_fit(bins: RefilledBins, routes: RouteSlots, kind: int, count: int) -> bool:
    """Whether the bins would always do, if all were the largest and lots could be split."""
    lots, largest, oldest = bins.lots, 1, 0
    for each in range(bins.count[kind]):
        largest = max(largest, bins.shape_capacity[bins.shape[kind, each]])
    for lot in range(count):
        while lots[oldest, _OFF] <= lots[lot, _ON]:
            oldest += 1
        lots[lot, _OLDEST] = oldest
        if lot + 1 == count or lots[lot + 1, _ON] > lots[lot, _ON]:
            for other in range(oldest, lot + 1):
                is_aboard = lots[other, _OFF] > lots[lot, _ON]
                bins.goods_load[lots[other, _GOODS]] += lots[other, _SIZE] * is_aboard
            needed = 0
            for other in range(oldest, lot + 1):
                needed -= -bins.goods_load[lots[other, _GOODS]] // largest
                bins.goods_load[lots[other, _GOODS]] = 0
            routes.work += (lot - oldest) // 2
            if needed > bins.count[kind]:
                return False
    return True


@inlined
def _look_into_bins(bins: RefilledBins, many: int, lot: int) -> None:
    lots = bins.lots
    for each in range(many):
        bins.filled[each], bins.held[each] = 0, _EMPTY
    for other in range(lots[lot, _OLDEST], lot):
        if lots[other, _OFF] > lots[lot, _ON]:
            each = lots[other, _CHOICE] % many
            bins.filled[each] += lots[other, _SIZE]
            bins.held[each] = lots[other, _GOODS]


@inlined
def _next_choice(bins: RefilledBins, kind: int, lot: int) -> int:
    """First the bins that hold its goods, then the empty ones; twice the bins if none is left."""
    size, goods, many = bins.lots[lot, _SIZE], bins.lots[lot, _GOODS], bins.count[kind]
    _look_into_bins(bins, many, lot)
    for choice in range(bins.lots[lot, _CHOICE] + 1, 2 * many):
        each, held = choice % many, goods if choice < many else _EMPTY
        shape = bins.shape[kind, each]
        is_new = bins.held[each] == held and bins.filled[each] + size <= bins.shape_capacity[shape]
        for earlier in range(each if is_new and held == _EMPTY else 0):
            is_new &= bins.held[earlier] != _EMPTY or bins.shape[kind, earlier] != shape
        if is_new and bins.shape_takes[shape, goods]:
            return choice
    return 2 * many


@kernel
def _search(bins: RefilledBins, routes: RouteSlots, kind: int, count: int) -> bool:
    lots, lot = bins.lots, 0
    lots[0, _CHOICE] = -1
    for _ in range(_NODE_LIMIT + count):
        if lot == count:
            return True
        routes.work += 2 + (lot - lots[lot, _OLDEST]) // 4
        lots[lot, _CHOICE] = _next_choice(bins, kind, lot)
        if lots[lot, _CHOICE] < 2 * bins.count[kind]:
            lot += 1
            lots[lot, _CHOICE] = -1
        elif lots[lot, _OLDEST] == lot:  # the truck is empty, whatever was chosen before
            return False
        else:
            lot -= 1
    routes.gave_up = True
    return False
