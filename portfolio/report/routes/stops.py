"""A route's stops as the table that its driver follows."""

from itertools import pairwise

from engine.problem.instance import Instance
from portfolio.report.figures import duration, moment, period
from portfolio.report.orders import Orders, amounts
from portfolio.report.routes.deeds import Deeds, depot_name
from portfolio.results.records import Route, Stop


def stop_table(instance: Instance, orders: Orders, route: Route) -> str:
    truck, nodes = instance.fleet.type_of(route.vehicle), [stop.node for stop in route.stops]
    deeds, numbers = Deeds(instance, orders, route), range(len(nodes))
    places = [_place(instance, node) for node in nodes]
    # An order for the door at which the vehicle already stands repeats nothing.
    stays = [False, *(_is_same_place(instance, *pair) for pair in pairwise(nodes))]
    columns = {
        ("visit", "#"): [str(each + 1) for each in numbers],
        ("time", "Time"): _times(instance, route, stays),
        ("order", "Order"): _orders(orders, deeds, nodes, stays),
        ("place", "Lat, lon"): [
            "" if stay else each for each, stay in zip(places, stays, strict=True)
        ],
        ("hours", "Window"): list(map(deeds.limits, numbers)),
        ("load", " / ".join(orders.dimensions)): [
            orders.load(stop.node, stop.return_compartment if truck.bins else None)
            if orders.has_loads
            else ""
            for stop in route.stops
        ],
        ("load on-board", "On board"): [
            amounts(stop.loads) if orders.loads_rise else "" for stop in route.stops
        ],
        ("bin", "Bin"): [deeds.bin_of(at) if truck.bins else "" for at in numbers],
    }
    columns = {key: cells for key, cells in columns.items() if any(cells)}
    rows = [
        f'<tr class="stop{" stay" * stay}"{_for_map(route.stops[at], deeds.partners.get(at))}>'
        + "".join(f'<td class="{style}">{cells[at]}</td>' for (style, _), cells in columns.items())
        + "</tr>"
        for at, stay in enumerate(stays)
    ]
    rest = len(columns) - 2
    aboard = f" with {amounts(route.departure_loads)} on board" * orders.loads_rise
    leaving = f"Leave {depot_name(instance, truck.start)}{aboard * any(route.departure_loads)}"
    rows.insert(0, _depot_row(instance, leaving, route.departure, rest))
    if truck.end is not None:
        rows.append(
            _depot_row(instance, f"Arrive at {depot_name(instance, truck.end)}", route.end, rest)
        )
    heading = "".join(f'<th class="{style}" scope="col">{name}</th>' for style, name in columns)
    return f'<table class="stops"><thead><tr>{heading}</tr></thead>{"".join(rows)}</table>'


def _for_map(stop: Stop, partner: int | None) -> str:
    kind = f' data-kind="{stop.kind}"' * (stop.kind != "client")
    return kind + f' data-partner="{partner}"' * (partner is not None)


def _is_same_place(instance: Instance, node: int, other: int) -> bool:
    places, are_orders = (
        instance.coordinates,
        instance.is_client[node] and instance.is_client[other],
    )
    return (
        places is not None and bool(are_orders) and places[node].tolist() == places[other].tolist()
    )


def _place(instance: Instance, node: int) -> str:
    if not instance.geographic or instance.coordinates is None:
        return ""
    latitude, longitude = instance.coordinates[node]
    return f"{latitude:.5f}, {longitude:.5f}"


def _times(instance: Instance, route: Route, stays: list[bool]) -> list[str]:
    """Orders that are handed over together share one time, from the start to driving on."""
    stops, times = route.stops, []
    leave = stops[-1].leave
    for at in reversed(range(len(stops))):
        if stays[at] and stops[at].start == stops[at - 1].start:
            times.append("")
        else:
            times.append(period(instance, stops[at].start, leave) + _wait(instance, stops[at]))
            leave = stops[at - 1].leave
    return times[::-1]


def _wait(instance: Instance, stop: Stop) -> str:
    if moment(instance, stop.arrival) == moment(instance, stop.start):
        return ""
    return f'<small class="wait">wait {duration(instance, stop.start - stop.arrival)}</small>'


def _orders(orders: Orders, deeds: Deeds, nodes: list[int], stays: list[bool]) -> list[str]:
    cells, previous = [], ""
    for at, (node, stay) in enumerate(zip(nodes, stays, strict=True)):
        details = orders.details(node)
        is_news = details and not (stay and details == previous)
        cells.append(deeds.heading(at) + f' <span class="details">{details}</span>' * bool(is_news))
        previous = details
    return cells


def _depot_row(instance: Instance, text: str, time: float, width: int) -> str:
    return (
        f'<tr class="at-depot"><td></td><td class="time">{moment(instance, time)}</td>'
        f'<td colspan="{width}">{text}</td></tr>'
    )
