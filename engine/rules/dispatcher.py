"""The one place that knows the rules. Everything above asks these functions, and names none.

Windows, the first load dimension and closed arcs make the fast path, and are compiled in. A model
pays for no other rule unless it has it: those are reached through tables of pointers.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from engine.model.constants import CLOSED, UNBOUNDED
from engine.model.model import Model
from engine.model.travel import drive, driving_cost
from engine.numba_support.jit import Each, expression, inlined, kernel
from engine.numba_support.methods import Methods
from engine.numba_support.pointers import call_method
from engine.numba_support.structs import PythonOnly
from engine.routes.candidates import end_slot
from engine.routes.slots import RouteSlots
from engine.rules.framework.rule import AssignmentRule, Rule, WalkedRule
from engine.rules.framework.segments import JoinableRule
from engine.rules.goods.bins import Bins
from engine.rules.goods.deliveries_first import DeliveriesFirst
from engine.rules.goods.load import Load
from engine.rules.goods.odd_bins import OddBins
from engine.rules.goods.pickups import Pickups
from engine.rules.goods.refilled_bins import RefilledBins
from engine.rules.goods.reloads import Reloads
from engine.rules.requests.alternatives import Alternatives
from engine.rules.requests.ride_times import RideTimes
from engine.rules.requests.shipments import Shipments
from engine.rules.route import open_arcs
from engine.rules.route.access import Access
from engine.rules.route.constraints import Constraints
from engine.rules.route.longest_distance import LongestDistance
from engine.rules.route.most_stops import MostStops
from engine.rules.timing import windows
from engine.rules.timing.duration import Duration
from engine.rules.timing.release_times import ReleaseTimes
from engine.rules.timing.working_time import WorkingTime

# Their hurdles come in this order, which decides the reason that an unserved client is given.
RULES: tuple[type[Rule], ...] = (
    Access,
    Shipments,
    Alternatives,
    Bins,
    OddBins,
    RefilledBins,
    Load,
    Pickups,
    Reloads,
    Constraints,
    open_arcs.OpenArcs,
    windows.Windows,
    MostStops,
    LongestDistance,
    WorkingTime,
    Duration,
    ReleaseTimes,
    RideTimes,
    DeliveriesFirst,
)

_DEAREST_PENALTY = 2.0**58


class RuledRoutes(RouteSlots):
    """Routes, with the records of their rules and a table for each question."""

    windows: windows.Windows
    constraints: Constraints
    rules: PythonOnly  # the other records
    overload_with: Methods
    overload_of: Methods
    recount: Methods
    price_with: Methods
    price_candidate: Methods
    refresh: Methods
    walk: Methods
    has_rule_prices: bool
    survives_removal: bool  # as far as those other rules go

    def __init__(self, model: Model, **fields: Any) -> None:
        rules = tuple(each.for_search(model) for each in model.rules)
        super().__init__(
            windows=windows.Windows(model),
            constraints=Constraints(model),
            has_rule_prices=any(each.prices for each in rules),
            survives_removal=all(each.survives_removal for each in rules),
            **{name: Methods(methods) for name, methods in questions(rules).items()},
            **RouteSlots.empty(model),
            **fields,
        )
        self.rules = rules

    @property
    def can_overload(self) -> bool:
        return not any(each.bars_overloading for each in (*self.rules, self.constraints))


def questions(rules: tuple[Rule, ...]) -> dict[str, list[Any]]:
    """By name, the compiled methods of these records."""
    assignments = [each for each in rules if isinstance(each, AssignmentRule)]
    joinables = [each for each in rules if isinstance(each, JoinableRule)]
    caching = [each for each in assignments if type(each).recount is not AssignmentRule.recount]
    return {
        "overload_with": [each.overload_with for each in assignments],
        "overload_of": [each.overload_of for each in assignments],
        "recount": [each.recount for each in caching],
        "price_with": [each.price_with for each in joinables],
        "price_candidate": [each.price_candidate for each in joinables],
        "refresh": [each.refresh for each in joinables],
        "walk": [each.walk for each in rules if isinstance(each, WalkedRule)],
    }


def compile_rules(model: Model, on_compile: Callable[[], None] = lambda: None) -> None:
    """Ahead of the first search, which would otherwise wait for it."""
    for methods in questions(model.rules).values():
        Methods(methods, on_compile)
    Methods([each.scan for each in model.option_scans], on_compile)


# May this truck take that request?


@inlined
def has_room(routes: RuledRoutes, request: int, route: int) -> bool:
    """Only while overloading has no price."""
    if routes.load[route] + routes.model.requests.demand[request] > routes.capacity[route]:
        return False
    for index in range(routes.overload_with.count):
        if call_method(routes.overload_with, index, routes, request, route) > 0:
            return False
    return True


@inlined
def penalty(routes: RuledRoutes, overload: int) -> int:
    return int(min(routes.overload_price * overload, _DEAREST_PENALTY))


@inlined
def surcharge(routes: RuledRoutes, request: int, route: int) -> int:
    """The price of the room that a request takes in a truck; UNBOUNDED if it is not to be had.

    Where trucks are nearly full, the way between good plans leads through plans that break a
    capacity. No plan is recorded while a truck is overloaded, and the price must not fall to zero
    before none is.
    """
    if routes.overload_price == 0:
        return 0 if has_room(routes, request, route) else UNBOUNDED
    overload = routes.load[route] + routes.model.requests.demand[request] - routes.capacity[route]
    for index in range(routes.overload_with.count):
        overload = max(overload, call_method(routes.overload_with, index, routes, request, route))
        if overload == UNBOUNDED:
            return UNBOUNDED
    routes.work += 1
    return penalty(routes, max(overload - routes.route_overload[route], 0))


# Quick tests of the order of stops. They are necessary and, in a plain model, sufficient.


@inlined
def slots_worth_trying(routes: RuledRoutes, visit: int, route: int) -> tuple[int, int]:
    start, end = routes.first_slot[route], end_slot(routes, route)
    if routes.model.has_windows:
        start, end = windows.slots_in_time(routes.windows, routes, visit, start, end)
    routes.work += 2 + max(end - start, 0) // 2
    return start, end


@expression
def may_fill(routes: RuledRoutes, visit: Each, route: Each, slot: Each) -> Each:
    if not routes.model.has_windows:
        return open_arcs.are_open(routes, visit, slot)
    fits = windows.fits(routes.windows, routes, visit, route, slot)
    if routes.model.network.has_closed_arcs:
        return fits & open_arcs.are_open(routes, visit, slot)
    return fits


@inlined
def leave_slot(routes: RuledRoutes, slot: int) -> int:
    """The earliest time to leave its stop; of no meaning where time does not matter."""
    return routes.windows.earliest_leave[slot]


@inlined
def may_end_gap(routes: RuledRoutes, visit: int, route: int, slot: int, arrival: int) -> bool:
    """Whether a visit that is reached at this time can be the last in the gap."""
    return not routes.model.has_windows or windows.fits_from(
        routes.windows, routes, visit, route, slot, arrival
    )


@inlined
def may_join(routes: RuledRoutes, route: int, before: int, after: int) -> bool:
    """Whether a route up to slot `before` can go straight on with the stops from slot `after`."""
    time = drive(routes.model, routes.kind[route], routes.stops[before], routes.stops[after])
    if time >= CLOSED or not routes.model.has_windows:
        return time < CLOSED
    return routes.windows.earliest_leave[before] + time <= routes.windows.latest_start[after]


def joined_prices(routes: RuledRoutes, visit: Each, route: Each, slot: Each) -> Each:
    """What the joinable rules ask for insertions, broadcast; UNBOUNDED where one refuses."""
    prices = np.int64(0)
    for price_with in routes.price_with.bound:
        prices = np.minimum(prices + price_with(routes, visit, route, slot), UNBOUNDED)
    return prices


# A route changes.


@inlined
def move_slot(routes: RuledRoutes, slot: int, target: int) -> None:
    """What the rules keep by slot, and do not work out anew, goes along with the stop."""
    routes.windows.earliest_leave[target] = routes.windows.earliest_leave[slot]
    routes.windows.latest_start[target] = routes.windows.latest_start[slot]


@inlined
def mark_ends(routes: RuledRoutes, route: int, last: int) -> None:
    """The route has been written anew, with its end in slot `last`."""
    if routes.model.has_windows:
        windows.set_ends(routes.windows, routes, route, last)


@kernel
def _recount(routes: RuledRoutes, route: int) -> None:
    overload = max(routes.load[route] - routes.capacity[route], 0) if routes.size[route] else 0
    for index in range(routes.recount.count):
        overload = max(overload, call_method(routes.recount, index, routes, route))
    if routes.overload_price > 0:
        routes.overload += overload - routes.route_overload[route]
        routes.route_overload[route] = overload


@kernel
def _reprice(routes: RuledRoutes, route: int) -> int:
    kind, start, end = routes.kind[route], routes.first_slot[route] + 1, end_slot(routes, route)
    cost = driving_cost(routes.model, kind, routes.distance[route])
    for index in range(routes.refresh.count):
        cost += call_method(routes.refresh, index, routes, route)
    if start == end:
        return 0
    for index in range(routes.walk.count if routes.has_rule_prices else 0):
        cost += call_method(routes.walk, index, routes, kind, routes.stops, start, end)
    return cost


@inlined
def refresh(routes: RuledRoutes, route: int, low: int, high: int) -> int:
    """The stops in the slots `low` to `high` are new. Returns the route's cost."""
    if routes.model.has_windows:
        windows.propagate(routes.windows, routes, route, low, high)
    if routes.recount.count > 0 or routes.overload_price > 0:
        _recount(routes, route)
    if not routes.model.plain:
        return _reprice(routes, route)
    return routes.distance[route] + routes.model.kinds.vehicle_price * (routes.size[route] > 0)
