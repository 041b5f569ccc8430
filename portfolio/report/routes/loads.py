"""How full a vehicle is: a gauge for each bin, and for each limit on the whole vehicle."""

import math
from collections import defaultdict

from engine.problem.instance import Instance
from portfolio.pages.svg import colour
from portfolio.report.figures import number
from portfolio.report.orders import Orders
from portfolio.results.records import Route


def gauges(instance: Instance, orders: Orders, route: Route) -> str:
    if not orders.has_loads:
        return ""
    truck = instance.fleet.type_of(route.vehicle)
    contents = defaultdict(list)
    for stop in route.stops:
        contents[stop.compartment].append(stop.node)
    shown = [
        _bin(instance, orders, place, each.capacity, contents[place])
        for place, each in enumerate(truck.bins, 1)
    ]
    limits = list(zip(orders.dimensions, route.loads, truck.capacity, strict=True))
    if truck.bins and truck.capacity[0] >= sum(each.capacity for each in truck.bins):
        del limits[0]  # the bins say it all
    shown += [_gauge(name, load, capacity, "") for name, load, capacity in limits]
    return f'<span class="gauges">{"".join(shown)}</span>'


def _bin(instance: Instance, orders: Orders, place: int, capacity: float, nodes: list[int]) -> str:
    if not nodes:
        return _gauge(f"Bin {place}: empty", 0, capacity, "")
    goods = orders.goods(nodes[0])
    if goods.isdigit():
        goods = f"type {goods}"
    name = f"Bin {place}: {goods}" if goods else f"Bin {place}"
    load = math.fsum(instance.demands[nodes, 0])
    return _gauge(name, load, capacity, colour(int(instance.goods_types[nodes[0]])))


def _gauge(name: str, load: float, capacity: float, tint: str) -> str:
    figure = number(load) + (f" of {number(capacity)}" if capacity < math.inf else "")
    share = min(load / capacity, 1.0) if capacity else 0.0
    return (
        f'<span class="gauge {tint}" style="--full:{share:.1%}">'
        f"<span>{name}</span> <span>{figure}</span></span>"
    )
