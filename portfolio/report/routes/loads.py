"""How full a vehicle is: a gauge for each bin, and for each limit on the whole vehicle."""

import math
from collections.abc import Iterator, Sequence

from engine.problem.instance import Instance
from portfolio.pages.svg import colour
from portfolio.report.figures import number
from portfolio.report.orders import Orders
from portfolio.report.timeline import Timelines
from portfolio.results.cargo import Filling, fillings
from portfolio.results.records import Route


def gauges(instance: Instance, orders: Orders, route: Route) -> str:
    if not orders.has_loads:
        return ""
    truck = instance.fleet.type_of(route.vehicle)
    contents = fillings(instance, orders.quantities, route) if truck.bins else {}
    shown = [
        gauge
        for place, each in enumerate(truck.bins, 1)
        for gauge in _bin(instance, orders, place, each.capacity, contents.get(place, ()))
    ]
    names = [name + " at most" * orders.loads_rise for name in orders.dimensions]
    limits = list(zip(names, route.loads, truck.capacity, strict=True))
    if truck.bins and truck.capacity[0] >= sum(each.capacity for each in truck.bins):
        del limits[0]  # the bins say it all
    shown += [_gauge(name, load, capacity, "") for name, load, capacity in limits]
    return f'<span class="gauges">{"".join(shown)}</span>'


def load_profiles(instance: Instance, orders: Orders, timelines: Timelines, route: Route) -> str:
    """A chart for each load that the route has. Where loads only fall, there is none."""
    if not orders.loads_rise:
        return ""
    truck = instance.fleet.type_of(route.vehicle)
    rooms = list(truck.capacity)
    if truck.bins:
        rooms[0] = min(rooms[0], sum(each.capacity for each in truck.bins))
    return "".join(
        f'<div class="profile"><small>On board: {orders.dimensions[at]}</small>'
        f"{timelines.load_profile(route, at, room if peak < room < math.inf else peak)}</div>"
        for at, (peak, room) in enumerate(zip(route.loads, rooms, strict=True))
        if peak
    )


def _bin(
    instance: Instance, orders: Orders, place: int, capacity: float, contents: Sequence[Filling]
) -> Iterator[str]:
    """A gauge for each goods type that it holds in turn, at its fullest."""
    if not contents:
        yield _gauge(f"Bin {place}: empty", 0, capacity, "")
    for node, peak, after in contents:
        goods = orders.goods(node)
        if goods.isdigit():
            goods = f"type {goods}"
        name = f"Bin {place}" + f" from stop {after}" * bool(after) + f": {goods}" * bool(goods)
        yield _gauge(name, peak, capacity, colour(int(instance.goods_types[node])))


def _gauge(name: str, load: float, capacity: float, tint: str) -> str:
    figure = number(load) + (f" of {number(capacity)}" if capacity < math.inf else "")
    share = min(load / capacity, 1.0) if capacity else 0.0
    return (
        f'<span class="gauge {tint}" style="--full:{share:.1%}">'
        f"<span>{name}</span> <span>{figure}</span></span>"
    )
