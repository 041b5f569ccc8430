"""The link between a truck and its equal bins, each of which holds one type of goods (§3.2.2).

No request is tied to a bin. A route is feasible when some packing exists, so the record only keeps
the fewest bins that each type of goods needs. Bins that differ are in `odd_bins`, and those
that are filled again on the way in `refilled_bins`.
"""

from collections.abc import Iterable
from typing import Self

import numpy as np

from engine.model.constants import NOWHERE, UNBOUNDED
from engine.model.model import Model, Units
from engine.model.scaling import widened
from engine.numba_support.jit import inlined, kernel
from engine.numba_support.structs import Int32Grid, Int32s, Int64Grid, Int64s
from engine.problem.instance import Instance
from engine.problem.kinds import Kind
from engine.routes.slots import RouteSlots
from engine.rules.framework.hurdles import Miss, Trial
from engine.rules.framework.outset import Legs, Outset
from engine.rules.framework.rule import AssignmentRule, CountedTrucks, Site, by_trips
from engine.rules.framework.ways import Values, at_most
from engine.rules.goods.bin_rooms import largest_orders
from engine.rules.goods.load import NoRoom
from engine.rules.goods.packing import Packer, packs

_MOST_BINS_THAT_BEND = 2  # the overload of more has no quick formula


class NoBin(NoRoom):
    survivors, space = "have a bin for it", "bin"

    def trials(self, outset: Outset, legs: Legs) -> Iterable[Trial]:
        quantity = self.instance.demands[:, 0]
        # Comparing loads rather than what is left keeps the dust in proportion.
        aboard = quantity[outset.same_trip].sum()

        def trial(largest: Values) -> Trial:
            room = largest[self.instance.goods_types]
            return Trial(at_most(quantity + aboard, room + aboard), quantity, room)

        if outset.truck.bins:
            surely, at_best = largest_orders(self.instance, outset.truck, outset.same_trip)
            yield trial(surely)._replace(at_best=trial(at_best))

    def sentence(self, miss: Miss) -> str:
        if (goods := self._goods(miss)) and not (miss.limit or self.instance.first_stops):
            return f"{self.needs(miss)}; {miss.among}no bin takes {goods}"
        return super().sentence(miss)

    def doubt(self, miss: Miss) -> str:
        return "no room was found for it beside the locked first stops"

    def holder(self, miss: Miss) -> str:
        return f"the largest bin for {goods}" if (goods := self._goods(miss)) else "the largest bin"

    def _goods(self, miss: Miss) -> str:
        """The name of the client's goods, if some bins take only certain types."""
        fleet, names = self.instance.fleet, self.wording.goods
        trucks = [fleet.type_of(miss.lock)] if miss.lock else fleet.types
        if all(each.goods is None for truck in trucks for each in truck.bins):
            return ""
        return names[self.instance.goods_types[miss.client]] if names else "its goods"


def has_equal_bins(kind: Kind) -> bool:
    """Alike, for any goods, and empty at the outset."""
    bins = kind.type.bins
    return len(set(bins)) == 1 and bins[0].goods is None and not kind.first_stops


class Bins(AssignmentRule):
    hurdles = (NoBin,)
    count: Int32s  # by kind; 0 if it has none that this rule needs to look at
    capacity: Int64s
    goods_count: int
    # By route; one more row is the candidate's.
    goods_load: Int64Grid
    goods_bins: Int32Grid  # the fewest bins that hold each type of goods
    used: Int32s
    packer: Packer

    @classmethod
    def build(cls, site: Site) -> list[Self]:
        goods_count = int(site.instance.goods_types.max()) + 1
        count = np.array([len(kind.type.bins) * has_equal_bins(kind) for kind in site.kinds])
        count[count * goods_count == 1] = 0  # that is a plain capacity
        count[[each.trips > 1 for each in site.trucks]] = 0
        if not count.any():
            return []
        bends = count.max() <= _MOST_BINS_THAT_BEND
        record = cls(
            count=count,
            capacity=site.model.kinds.bin_capacities[:, 0],
            goods_count=goods_count,
            bends=bends,
            bars_overloading=not bends,
            goods_load=[[]],
            goods_bins=[[]],
            used=[],
            packer=Packer(0, 0),
        )
        return [record]

    @classmethod
    def overwhelms(cls, instance: Instance, clients: list[int], trucks: CountedTrucks) -> bool:
        if not all(truck.bins for truck, _ in trucks):
            return False
        bins, needed = {each for truck, _ in trucks for each in truck.bins}, 0.0
        loads = np.bincount(instance.goods_types[clients], instance.demands[clients, 0])
        for goods, load in enumerate(loads):
            sizes = [each.capacity for each in bins if each.goods is None or goods in each.goods]
            if load and max(sizes, default=0):
                needed += max(1, np.ceil(load / max(sizes) * (1 - 1e-8)))
        return bool(
            needed > sum(len(truck.bins) * count for truck, count in by_trips(trucks, clients))
        )

    def relaxed(self, units: Units) -> Self:
        return self.changed(capacity=widened(self.capacity, units.load_error))

    def for_search(self, model: Model) -> Self:
        rows = model.fleet.size + 1
        return self.changed(
            goods_load=np.zeros((rows, self.goods_count)),
            goods_bins=np.zeros((rows, self.goods_count)),
            used=np.zeros(rows),
            packer=Packer(model.visit_count, self.count.max()),
        )

    def overload_with(self, routes: RouteSlots, request: int, route: int) -> int:
        requests, kind = routes.model.requests, routes.kind[route]
        goods, demand = requests.goods[request], requests.demand[request]
        if self.count[kind] == 0:
            return 0
        if routes.overload_price > 0:
            return _left_over(self, route, kind, goods, demand)
        bins = self.count[kind] - self.used[route] + self.goods_bins[route, goods]
        room = bins * self.capacity[kind] - self.goods_load[route, goods]
        if room < demand:
            return UNBOUNDED
        # An empty bin takes it, and so does the emptiest of its type if that must have room.
        if demand == 0 or self.used[route] < self.count[kind] or room > bins * (demand - 1):
            return 0
        start = routes.first_slot[route] + 1
        end = start + routes.size[route]
        fits = _type_packs(self, routes, kind, routes.stops, start, end, goods, request, bins)
        return 0 if fits else UNBOUNDED

    def overload_of(self, routes: RouteSlots, kind: int, stops: Int32s, count: int) -> int:
        return _weigh(self, routes, routes.model.fleet.size, kind, stops, 0, count)

    def recount(self, routes: RouteSlots, route: int) -> int:
        start = routes.first_slot[route] + 1
        end = start + routes.size[route]
        return _weigh(self, routes, route, routes.kind[route], routes.stops, start, end)


@inlined
def _left_over(bins: Bins, row: int, kind: int, goods: int, added: int) -> int:
    """What two bins or one cannot hold, with more of some goods, if goods could be split."""
    largest = second = total = 0
    for each in range(bins.goods_count):
        own = bins.goods_load[row, each] + added * (each == goods)
        largest, second, total = max(largest, own), max(second, min(largest, own)), total + own
    size = bins.capacity[kind]
    second_size = size * (bins.count[kind] - 1)
    apart = min(largest, size) + min(second, second_size)
    return total - max(min(largest, size + second_size), apart)


@kernel
def _type_packs(
    bins: Bins,
    routes: RouteSlots,
    kind: int,
    stops: Int32s,
    start: int,
    end: int,
    goods: int,
    extra: int,
    count: int,
) -> bool:
    """Whether one type's goods among `stops[start:end]` and `extra` fit so many bins."""
    requests, packer, items = routes.model.requests, bins.packer, 0
    for index in range(start, end + 1):
        request = stops[index] if index < end else extra
        if request != NOWHERE and requests.goods[request] == goods and requests.demand[request] > 0:
            packer.items[items] = requests.demand[request]
            items += 1
    routes.work += end - start
    return packs(packer, routes, items, count, bins.capacity[kind])


@inlined
def _count_bins(
    bins: Bins, routes: RouteSlots, row: int, kind: int, stops: Int32s, start: int, end: int
) -> bool:
    """For the weighed goods; tells if they fit.

    A row that is known to fit is spared the search once every bin is accounted for.
    """
    used = 0
    for goods in range(bins.goods_count):
        needed = 0
        while needed * bins.capacity[kind] < bins.goods_load[row, goods]:
            needed += 1
        bins.goods_bins[row, goods] = needed
        used += needed
    is_known_to_fit = row < routes.model.fleet.size and routes.overload_price == 0
    most = bins.count[kind] - is_known_to_fit
    for goods in range(bins.goods_count):
        while used <= most and bins.goods_bins[row, goods] > 1:
            own = bins.goods_bins[row, goods]
            if _type_packs(bins, routes, kind, stops, start, end, goods, NOWHERE, own):
                break
            bins.goods_bins[row, goods] += 1
            used += 1
    bins.used[row] = used
    return used <= bins.count[kind]


@inlined
def _weigh(
    bins: Bins, routes: RouteSlots, row: int, kind: int, stops: Int32s, start: int, end: int
) -> int:
    """Fill in a row for `stops[start:end]`, and return their overload."""
    requests = routes.model.requests
    if bins.count[kind] == 0:
        return 0
    for goods in range(bins.goods_count):
        bins.goods_load[row, goods] = 0
    for index in range(start, end):
        bins.goods_load[row, requests.goods[stops[index]]] += requests.demand[stops[index]]
    routes.work += (end - start + bins.goods_count) // 2
    overload = _left_over(bins, row, kind, 0, 0) if routes.overload_price > 0 else 0
    if overload == 0 and not _count_bins(bins, routes, row, kind, stops, start, end):
        return bins.capacity[kind] // 100 + 1  # a token: they would fit if they could be split
    return overload
