"""The orders that no route serves, each with its reason."""

from collections import Counter
from collections.abc import Sequence

from portfolio.common.display import counted
from portfolio.pages.markup import safe
from portfolio.report.orders import Orders
from portfolio.results.records import ResultData, Unassigned

_REASONS = {
    "capacity": "Does not fit",
    "time_window": "Not in time",
    "release_time": "Released too late",
    "ride_time": "Too long a ride",
    "deliveries_first": "Deliveries come first",
    "unreachable": "No road",
    "skills": "No suitable vehicle",
    "route_limit": "Beyond a route's limit",
    "constraint": "Breaks a rule",
    "fleet": "No room or time left",
    "optional": "Not worth its prize",
    "left_out": "On no route",
}


def by_urgency(result: ResultData) -> list[Unassigned]:
    """First those that no search can place, since only the planner can help them."""
    return sorted(result.unassigned, key=lambda each: (each.optional, not each.proven))


def unserved_sections(result: ResultData, orders: Orders) -> str:
    listed = by_urgency(result)
    required = [each for each in listed if not each.optional]
    optional = [each for each in listed if each.optional]
    return "".join(
        _section(orders, heading, clients)
        for heading, clients in (
            (f"Not served: {counted(len(required), 'order')}", required),
            (f"Left out: {counted(len(optional), 'optional order')}", optional),
        )
        if clients
    )


def unserved_table(orders: Orders, clients: Sequence[Unassigned]) -> str:
    load = f'<th class="load">{" / ".join(orders.dimensions)}</th>' if orders.has_loads else ""
    rows = "\n".join(_row(orders, each) for each in clients)
    return f"<table><thead><tr><th>Order</th>{load}<th>Why</th></tr></thead>{rows}</table>"


def _section(orders: Orders, heading: str, clients: Sequence[Unassigned]) -> str:
    reasons = Counter(map(_reason, clients))
    tally = " · ".join(f"{reason}: {count:,}" for reason, count in reasons.items())
    return f"""<section class="unserved{" optional" * clients[0].optional}">
<h2>{heading} <small>{tally if len(reasons) > 1 else ""}</small></h2>
<div class="scrolling" tabindex="0">{unserved_table(orders, clients)}</div>
</section>"""


def _row(orders: Orders, client: Unassigned) -> str:
    node = client.node
    names = orders.labels(orders.group(node), "or")
    load = f'<td class="load">{orders.load(node)}</td>' if orders.has_loads else ""
    kind = "<small>shipment</small> " * (len(orders.ends(node)) > 1)
    return (
        f'<tr class="missed"><td class="order">{kind}{names} '
        f'<span class="details">{orders.details(node, of_both_ends=True)}</span></td>{load}'
        f"<td><b>{_reason(client)}:</b> {safe(client.message)}</td></tr>"
    )


def _reason(client: Unassigned) -> str:
    return safe(_REASONS.get(client.reason, client.reason))
