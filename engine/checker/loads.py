"""The checker's rules for a truck's capacity and its bins."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import compress

from engine.checker.bins import fill_bins
from engine.checker.cargo import Item, items_of, loads_by_leg
from engine.checker.measures import DrivenRoute, Measures
from engine.checker.names import node_name
from engine.checker.numbers import show, with_dust
from engine.checker.shipments import Ride
from engine.checker.stowage import are_aboard_together, stow, stretches
from engine.problem.vehicles import Bin, TruckType


class LoadRules:
    """A load that the bins do not hold is one fault, even if the truck is overloaded too."""

    def __init__(self, measures: Measures) -> None:
        self.measures = measures
        self.instance = measures.instance

    def one_way_faults(self, route: DrivenRoute) -> Iterator[str]:
        """Of a route that has all its goods on board when it leaves."""
        truck, packs = route.truck, True
        if truck.bins:
            demands = self.measures.demands[0][route.legs]
            quantities = tuple(filter(None, demands))
            goods = tuple(compress(self.measures.goods[route.legs], demands))
            packs = fill_bins(quantities, goods, truck.bins) is not None
            if not packs:
                yield self._packing_fault(truck, zip(goods, quantities, strict=True))
        for dimension, load in enumerate(self.measures.loads(route)):
            capacity = truck.capacity[dimension]
            if load > capacity and load > with_dust(capacity) and (packs or dimension):
                yield self._overload(dimension, load, capacity)

    def both_ways_faults(self, route: DrivenRoute, rides: list[Ride]) -> Iterator[str]:
        truck, items, packs = route.truck, items_of(self.instance, route, rides), True
        for stretch in stretches(items) if truck.bins else ():
            if stow(stretch, truck.bins) is None:
                packs = False
                yield self._stowage_fault(route, stretch)
        for dimension, loads in enumerate(loads_by_leg(route, items).T):
            capacity = truck.capacity[dimension]
            leg = 0 if loads[0] > with_dust(capacity) else int(loads.argmax())
            if loads[leg] > with_dust(capacity) and (packs or dimension):
                yield self._overload(dimension, loads[leg], capacity, self._when(route, leg))

    def _when(self, route: DrivenRoute, leg: int) -> str:
        if leg == 0:
            return " on trip 1" if route.reloads else ""
        if leg - 1 in route.reloads:
            return f" on trip {route.reloads.index(leg - 1) + 2}"
        return f" after {node_name(self.instance, route.stops[leg - 1])}"

    def _overload(self, dimension: int, load: float, capacity: float, when: str = "") -> str:
        names, what = self.instance.wording.dimensions, ""
        if self.instance.demands.shape[1] > 1:
            what = f" in {names[dimension]}" if names else f" in dimension {dimension + 1}"
        figures = f"its load is {show(load)} and its capacity {show(capacity)}"
        return f"is overloaded{what}{when}: {figures}"

    def _stowage_fault(self, route: DrivenRoute, stretch: list[Item]) -> str:
        if are_aboard_together(stretch):
            orders = [(item.goods, item.amount[0]) for item in stretch]
            when = self._when(route, stretch[-1].first_leg)
            return self._packing_fault(route.truck, orders, when)
        places = [at for item in stretch for at in item.places if at < len(route.stops)]
        first, last = (node_name(self.instance, route.stops[end(places)]) for end in (min, max))
        return (
            f"cannot pack the goods of its stops from {first} to {last} into "
            f"{self._bins_name(route.truck.bins)}, so that each stays in one bin"
        )

    def _packing_fault(
        self, truck: TruckType, orders: Iterable[tuple[int, float]], when: str = ""
    ) -> str:
        bins, by_goods = truck.bins, defaultdict(list)
        for goods, quantity in orders:
            by_goods[goods].append(quantity)
        load = math.fsum(quantity for group in by_goods.values() for quantity in group)
        restricted = any(each.goods is not None for each in bins)
        if len(bins) == len(by_goods) == 1 and not restricted:
            return self._overload(0, load, min(bins[0].capacity, truck.capacity[0]), when)
        named = restricted or bool(self.instance.wording.goods)
        sums = "; ".join(
            " + ".join(map(show, group)) + (f" of {self._goods_name(goods)}" if named else "")
            for goods, group in by_goods.items()
        )
        kinds = "one goods type" if len(by_goods) == 1 else f"{len(by_goods)} goods types"
        return (
            f"cannot pack its load of {show(load)}{when} into {self._bins_name(bins)}: "
            f"it carries {kinds} ({sums})"
        )

    def _goods_name(self, goods: int) -> str:
        names = self.instance.wording.goods
        return names[goods] if goods < len(names) else f"type {goods + 1}"

    def _bins_name(self, bins: tuple[Bin, ...]) -> str:
        sizes = ", ".join(map(self._bin_name, bins[:1] if len(set(bins)) == 1 else bins))
        return f"{len(bins)} bin{'s' * (len(bins) > 1)} of {sizes}"

    def _bin_name(self, compartment: Bin) -> str:
        if compartment.goods is None:
            return show(compartment.capacity)
        takes = " or ".join(map(self._goods_name, sorted(compartment.goods))) or "other goods"
        return f"{show(compartment.capacity)} (for {takes})"
