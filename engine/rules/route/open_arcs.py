"""No route takes a closed road. Every model has this rule, so the dispatcher calls it directly."""

from collections.abc import Iterable

import numpy as np

from engine.model.constants import CLOSED, UNBOUNDED
from engine.model.travel import distance, distance_into
from engine.numba_support.jit import Each, expression, inlined
from engine.routes.candidates import end_slot, stop_before
from engine.routes.slots import RouteSlots
from engine.rules.framework.hurdles import NO_DETOUR, Hurdle, Miss, Trial
from engine.rules.framework.outset import Legs, Outset
from engine.rules.framework.rule import Rule


class _NoWay(Hurdle):
    reason, ways = "unreachable", ("clock",)

    def doubt(self, miss: Miss) -> str:
        return f"{miss.among}the direct road is closed, and {NO_DETOUR}"


class NoWayThere(_NoWay):
    survivors = "can get there"

    def trials(self, outset: Outset, legs: Legs) -> Iterable[Trial]:
        yield Trial(legs.arrival < np.inf)

    def sentence(self, miss: Miss) -> str:
        origin = "" if self.instance.first_stops else f" from {miss.depot}"
        return f"{miss.nobody_can} get there{origin} by open roads"


class NoWayBack(_NoWay):
    survivors = "can get back"

    def trials(self, outset: Outset, legs: Legs) -> Iterable[Trial]:
        yield Trial(legs.leave > -np.inf)

    def sentence(self, miss: Miss) -> str:
        return f"{miss.nobody_can} get back to {miss.depot} by open roads"


class OpenArcs(Rule):
    hurdles = (NoWayThere, NoWayBack)


@expression
def are_open(routes: RouteSlots, visit: Each, slot: Each) -> Each:
    """The two arcs of a visit that fills the gap."""
    there = distance_into(routes.model, routes.stops[slot], visit)
    onward = distance(routes.model, visit, routes.stops[slot + 1])
    return (there < CLOSED) & (onward < CLOSED)


@inlined
def _between(routes: RouteSlots, start: int, end: int) -> int:
    total = 0
    for slot in range(start, end):
        total += routes.next_distance[slot]
    return total


@inlined
def candidate_distance(routes: RouteSlots) -> int:
    """UNBOUNDED if one of its arcs is closed."""
    model, candidate = routes.model, routes.candidate
    total = candidate.distances[candidate.known]
    for index in range(candidate.known, candidate.count + (not candidate.is_open)):
        visit = candidate.visits[index] if index < candidate.count else routes.stops[candidate.tail]
        length = distance(model, stop_before(routes, index), visit)
        if length >= CLOSED:
            return UNBOUNDED
        total += length
        candidate.distances[index + 1] = total
    route, head, tail = candidate.route, candidate.head, candidate.tail
    if candidate.tail_route == route:
        return total + routes.distance[route] - _between(routes, head, tail)
    total += _between(routes, routes.first_slot[route], head)
    return total + _between(routes, tail, end_slot(routes, candidate.tail_route))
