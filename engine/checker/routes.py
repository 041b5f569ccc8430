"""The checker's rules for one route on one type of truck."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from engine.checker.measures import DrivenRoute, Measures
from engine.checker.numbers import dust, show, tidy, with_dust
from engine.problem.vehicles import Bin


@dataclass(slots=True)
class RouteVerdict:
    cost: float
    faults: tuple[str, ...]  # each goes on from "vehicle 3 …"


class RouteRules:
    """Prices measured routes, and words each rule that they break."""

    def __init__(self, measures: Measures) -> None:
        self.measures = measures
        self.instance = measures.instance

    def examine(self, route: DrivenRoute, tolerance: float) -> RouteVerdict:
        truck, distance, duration = route.truck, self.measures.distance(route), 0.0
        wording = self.instance.wording
        faults: list[str] = []
        if self.measures.has_closed_roads:
            faults += self._road_faults(route)
        if route.legs.start in self.measures.perhaps_late:
            faults += self._late_faults(route, tolerance)
        if truck.time_cost or truck.max_duration < math.inf:
            departure, end = self.measures.shift(route)
            duration = end - departure
            # A difference of two clock readings carries their dust.
            if duration > with_dust(truck.max_duration) + dust(end / 1000) + tolerance:
                faults.append(_over("is out for", wording.durations, duration, truck.max_duration))
        if truck.max_working_time < math.inf:
            times, _, _, stays = self.measures.timing
            worked = math.fsum(times[route.legs]) / truck.speed + math.fsum(stays[route.legs])
            if worked > with_dust(truck.max_working_time) + tolerance:
                faults.append(
                    _over(
                        "drives and serves for", wording.durations, worked, truck.max_working_time
                    )
                )
        if truck.max_distance < distance < math.inf and (
            distance > with_dust(truck.max_distance) + tolerance
        ):
            faults.append(
                _over("drives a distance of", wording.distances, distance, truck.max_distance)
            )
        if truck.max_stops is not None and len(route.stops) > truck.max_stops:
            faults.append(f"makes {len(route.stops)} stops, and its limit is {truck.max_stops}")
        if truck.bins or route.legs.start in self.measures.perhaps_overloaded:
            faults += self._load_faults(route)
        if self.instance.pickups is not None:
            faults += self._pickup_faults(route, self.instance.pickups)
        if self.instance.skills or truck.allowed_clients is not None:
            faults += self._access_faults(route)
        return RouteVerdict(route.price(distance, duration), tuple(faults))

    def _road_faults(self, route: DrivenRoute) -> Iterator[str]:
        for leg in np.flatnonzero(self.measures.closed[route.legs]) + route.legs.start:
            origin, end = (
                self._name(self.measures.nodes[leg]),
                self._name(self.measures.nodes[leg + 1]),
            )
            yield f"takes the closed road from {origin} to {end}"

    def _late_faults(self, route: DrivenRoute, tolerance: float) -> Iterator[str]:
        _, _, closes, stays = self.measures.timing
        truck = route.truck
        clock = self.measures.earliest_departure(truck)
        last_departure = float(self.instance.window_closes[truck.start])
        if clock > last_departure and clock > with_dust(last_departure) + tolerance:
            yield (
                f"cannot leave {self._name(truck.start)}: its shift starts at {self._time(clock)} "
                f"and the window closes at {self._time(last_departure)}"
            )
        for leg, (_, start) in enumerate(self.measures.drive(route, clock), route.legs.start):
            if start > closes[leg] and start > with_dust(closes[leg]) + tolerance:
                yield (
                    f"is late at {self._name(self.measures.nodes[leg + 1])}: it arrives at "
                    f"{self._time(start)} and the window closes at {self._time(closes[leg])}"
                )
            clock = start + stays[leg]
        if clock > truck.latest_end and clock > with_dust(truck.latest_end) + tolerance:
            yield (
                f"ends its route at {self._time(clock)}, "
                f"and its shift ends at {self._time(truck.latest_end)}"
            )

    def _load_faults(self, route: DrivenRoute) -> Iterator[str]:
        packs = not route.truck.bins or self.measures.bins(route) is not None
        if not packs:
            yield self._packing_fault(route)
        for dimension, load in enumerate(self.measures.loads(route)):
            capacity = route.truck.capacity[dimension]
            # A load that the bins do not hold is one fault, even if the truck is overloaded too.
            if load > capacity and load > with_dust(capacity) and (packs or dimension):
                yield self._overload(dimension, load, capacity)

    def _pickup_faults(self, route: DrivenRoute, pickups: np.ndarray) -> Iterator[str]:
        stops = list(route.stops)
        for dimension, capacity in enumerate(route.truck.capacity):
            deliveries = self.instance.demands[stops, dimension]
            still_aboard = np.append(np.cumsum(deliveries[:0:-1])[::-1], 0)
            loads = still_aboard + np.cumsum(pickups[stops, dimension])
            # A truck that sets out overloaded has been named already.
            if math.fsum(deliveries) <= with_dust(capacity) < loads.max():
                where = f" after {self._name(stops[loads.argmax()])}"
                yield self._overload(dimension, float(loads.max()), capacity, where)

    def _overload(self, dimension: int, load: float, capacity: float, where: str = "") -> str:
        names, what = self.instance.wording.dimensions, ""
        if len(self.measures.demands) > 1:
            what = f" in {names[dimension]}" if names else f" in dimension {dimension + 1}"
        figures = f"its load is {show(load)} and its capacity {show(capacity)}"
        return f"is overloaded{what}{where}: {figures}"

    def _packing_fault(self, route: DrivenRoute) -> str:
        bins, quantities = route.truck.bins, self.measures.demands[0][route.legs]
        by_goods = defaultdict(list)
        for goods, quantity in zip(self.measures.goods[route.legs], quantities, strict=True):
            if quantity:
                by_goods[goods].append(quantity)
        load, restricted = math.fsum(quantities), any(each.goods is not None for each in bins)
        if len(bins) == len(by_goods) == 1 and not restricted:
            return self._overload(0, load, min(bins[0].capacity, route.truck.capacity[0]))
        named = restricted or bool(self.instance.wording.goods)
        orders = "; ".join(
            " + ".join(map(show, group)) + (f" of {self._goods_name(goods)}" if named else "")
            for goods, group in by_goods.items()
        )
        kinds = "one goods type" if len(by_goods) == 1 else f"{len(by_goods)} goods types"
        sizes = ", ".join(map(self._bin_name, bins[:1] if len(set(bins)) == 1 else bins))
        return (
            f"cannot pack its load of {show(load)} into {len(bins)} bin{'s' * (len(bins) > 1)} "
            f"of {sizes}: it carries {kinds} ({orders})"
        )

    def _access_faults(self, route: DrivenRoute) -> Iterator[str]:
        truck, skills = route.truck, self.instance.skills
        for client in route.stops:
            if client in skills and (lacking := sorted(skills[client] - truck.skills)):
                yield (
                    f"lacks the skill{'s' * (len(lacking) > 1)} {' and '.join(lacking)}, "
                    f"which {self._name(client)} needs"
                )
            if truck.allowed_clients is not None and client not in truck.allowed_clients:
                yield f"is not allowed to visit {self._name(client)}"

    def _name(self, node: int) -> str:
        instance = self.instance
        if instance.is_client[node]:
            return instance.wording.client(node)
        return "the depot" if len(instance.depots) == 1 else f"depot {instance.wording.node(node)}"

    def _time(self, value: float) -> str:
        wording = self.instance.wording
        return wording.moment(value) if wording.has_clock else show(value)

    def _goods_name(self, goods: int) -> str:
        names = self.instance.wording.goods
        return names[goods] if goods < len(names) else f"type {goods + 1}"

    def _bin_name(self, compartment: Bin) -> str:
        if compartment.goods is None:
            return show(compartment.capacity)
        takes = " or ".join(map(self._goods_name, sorted(compartment.goods))) or "other goods"
        return f"{show(compartment.capacity)} (for {takes})"


def _over(
    does: str, words: Callable[[float, float], tuple[str, str]], value: float, limit: float
) -> str:
    shown, most = words(tidy(value), tidy(limit))
    return f"{does} {shown}, and its limit is {most}"
