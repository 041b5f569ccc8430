"""What happens at each stop of a route, in words: a pickup, a delivery, a reload."""

import math

from engine.problem.instance import Instance
from portfolio.pages.markup import safe
from portfolio.report.figures import duration, moment
from portfolio.report.orders import Orders
from portfolio.results.records import Route, Stop


class Deeds:
    """Each method gives markup for the stop at a place in the route."""

    def __init__(self, instance: Instance, orders: Orders, route: Route) -> None:
        self._instance, self._orders, self._stops = instance, orders, route.stops
        places = {stop.node: at for at, stop in enumerate(route.stops)}
        self.partners = {  # by the place of a shipment's end, that of the other
            at: places[end]
            for at, stop in enumerate(route.stops)
            for end in orders.ends(stop.node)
            if end != stop.node and end in places
        }

    def heading(self, at: int) -> str:
        stop = self._stops[at]
        if stop.kind == "reload":
            depot = depot_name(self._instance, stop.node)
            return f'<span class="deed reloading">Reload</span> at {depot}'
        deed = {
            "pickup": '<span class="deed pickup">Pick up</span> ',
            "delivery": '<span class="deed service">Deliver</span> ',
        }.get(stop.kind, "")
        remarks = "; ".join(filter(None, [self._partner(at), self._rivals(stop)]))
        return (
            deed
            + self._orders.label(stop.node)
            + f' <small class="remark">({remarks})</small>' * bool(remarks)
        )

    def limits(self, at: int) -> str:
        """Its window, and when its goods are ready at the depot."""
        instance, node = self._instance, self._stops[at].node
        ready = 0.0 if instance.release_times is None else float(instance.release_times[node])
        remark = f'<small class="remark">goods ready {moment(instance, ready)}</small>'
        return self._orders.window(node) + remark * (ready > 0)

    def bin_of(self, at: int) -> str:
        stop = self._stops[at]
        return "" if stop.kind == "reload" else str(stop.compartment or "–")

    def _partner(self, at: int) -> str:
        if at not in self.partners:
            return ""
        other = self.partners[at]
        if other > at:
            return f"for stop {other + 1}"
        stop, limit = self._stops[at], self._orders.longest_rides[self._stops[at].node]
        pickup, instance = self._stops[other], self._instance
        ride = stop.start - pickup.start - float(instance.service_times[pickup.node])
        timed = (
            f", rides {duration(instance, ride)} of {duration(instance, limit)}"
            if limit < math.inf
            else ""
        )
        return f"from stop {other + 1}{timed}"

    def _rivals(self, stop: Stop) -> str:
        others = [each for each in self._orders.group(stop.node) if each != stop.node]
        return f"in place of {self._orders.labels(others, 'and')}" if others else ""


def depot_name(instance: Instance, depot: int) -> str:
    return (
        "the depot" if len(instance.depots) == 1 else f"depot {safe(instance.wording.node(depot))}"
    )
