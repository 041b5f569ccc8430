"""Rules whose segments join in constant time (Vidal, Crainic, Gendreau and Prins 2013).

Such a rule says what summarises a stretch of a route, and how two summaries join. This module
keeps the summary of each head and each tail of each route, and judges every move by joining them.
"""

from typing import Any, ClassVar, NamedTuple, Self

import numpy as np

from engine.model.constants import UNBOUNDED
from engine.model.model import Model
from engine.model.travel import distance, distance_into, drive, drive_into
from engine.numba_support.jit import Each, expression
from engine.numba_support.structs import Int64Grid, read_row, write_row
from engine.routes.candidates import end_slot, stop_before
from engine.routes.slots import RouteSlots, by_slot
from engine.rules.framework.rule import Rule, Site


class Arc(NamedTuple):
    distance: Each
    time: Each  # with any stop time


@expression
def _arc(model: Model, kind: Each, origin: Each, destination: Each) -> Arc:
    return Arc(distance(model, origin, destination), drive(model, kind, origin, destination))


@expression
def either(condition: Each, if_true: Each, if_false: Each) -> Each:
    """A choice without a branch."""
    return if_false + (if_true - if_false) * condition


class JoinableRule(Rule):
    """Define `Segment`, a named tuple of whole numbers, and four methods as `@expression`s."""

    Segment: ClassVar[Any]
    starts: Int64Grid  # by kind, with its first stops
    ends: Int64Grid
    heads: Int64Grid  # by slot: from the route's start to that stop
    tails: Int64Grid  # by slot: from that stop to the route's end
    proposed: Int64Grid  # by count: the candidate up to so many of its visits

    def of_visit(self, model: Model, visit: Each) -> Any:
        raise NotImplementedError

    def join(self, first: Any, arc: Arc, second: Any) -> Any:
        raise NotImplementedError

    def holds(self, kind: Each, route: Any) -> Each:
        raise NotImplementedError

    @expression
    def price(self, kind: Each, route: Any) -> Each:
        return 0

    def of_ends(self, site: Site, kind: int) -> tuple[Any, Any]:
        """The segments with which a kind's routes start and end."""
        model = site.model
        return tuple(self.of_visit(model, at[kind]) for at in (model.kinds.start, model.kinds.end))

    def __init__(self, site: Site, **fields: Any) -> None:
        grids = ("starts", "ends", "heads", "tails", "proposed")
        super().__init__(**fields, **dict.fromkeys(grids, np.zeros((0, 0))))
        model, starts, ends = site.model, [], []
        for index, kind in enumerate(site.kinds):
            (head, end), last = self.of_ends(site, index), model.kinds.start[index]
            for stop in kind.first_stops:
                head = self.join(head, _arc(model, index, last, stop), self.of_visit(model, stop))
                last = stop
            starts.append(head)
            ends.append(end)
        self.starts, self.ends = np.array(starts), np.array(ends)

    def idle_price(self, model: Model, kind: int) -> int:
        head, end = (read_row(self.Segment, grid, kind) for grid in (self.starts, self.ends))
        way_home = _arc(model, kind, model.kinds.start[kind], model.kinds.end[kind])
        return int(self.price(kind, self.join(head, way_home, end)))

    def for_search(self, model: Model) -> Self:
        return self.changed(
            heads=by_slot(model, self.starts, self.ends),
            tails=by_slot(model, self.starts, self.ends),
            proposed=np.zeros((model.most_stops + 1, self.starts.shape[1]), np.int64),
        )

    @expression
    def _verdict(self, kind: Each, route: Any) -> Each:
        return self.price(kind, route) + UNBOUNDED * (1 - self.holds(kind, route))

    def price_with(self, routes: RouteSlots, visit: int, route: int, slot: int) -> int:
        """The route's price with a visit in the gap; UNBOUNDED or more if refused. Broadcasts."""
        model, kind, before = routes.model, routes.kind[route], routes.stops[slot]
        there = Arc(distance_into(model, before, visit), drive_into(model, kind, before, visit))
        onward = _arc(model, kind, visit, routes.stops[slot + 1])
        head = read_row(self.Segment, self.heads, slot)
        tail = read_row(self.Segment, self.tails, slot + 1)
        head = self.join(head, there, self.of_visit(model, visit))
        return self._verdict(kind, self.join(head, onward, tail))

    def price_candidate(self, routes: RouteSlots) -> int:
        model, candidate = routes.model, routes.candidate
        kind = routes.kind[candidate.route]
        head = read_row(self.Segment, self.heads, candidate.head)
        if candidate.known > 0:
            head = read_row(self.Segment, self.proposed, candidate.known)
        for index in range(candidate.known, candidate.count):
            visit = candidate.visits[index]
            there = _arc(model, kind, stop_before(routes, index), visit)
            head = self.join(head, there, self.of_visit(model, visit))
            write_row(self.proposed, index + 1, head)
        if candidate.is_open:
            return self._verdict(kind, head) if self.judges_beginnings else 0
        last, tail = stop_before(routes, candidate.count), candidate.tail
        onward = _arc(model, kind, last, routes.stops[tail])
        whole = self.join(head, onward, read_row(self.Segment, self.tails, tail))
        return self._verdict(kind, whole)

    def refresh(self, routes: RouteSlots, route: int) -> int:
        """Summarise a route that has changed, and return its price."""
        model, kind = routes.model, routes.kind[route]
        first, last = routes.first_slot[route], end_slot(routes, route)
        head = read_row(self.Segment, self.starts, kind)
        tail = read_row(self.Segment, self.ends, kind)
        write_row(self.heads, first, head)
        write_row(self.tails, last, tail)
        for slot in range(first + 1, last):
            there = Arc(routes.next_distance[slot - 1], routes.next_time[slot - 1])
            head = self.join(head, there, self.of_visit(model, routes.stops[slot]))
            write_row(self.heads, slot, head)
        whole = self.join(
            head, Arc(routes.next_distance[last - 1], routes.next_time[last - 1]), tail
        )
        for slot in range(last - 1, first, -1):
            onward = Arc(routes.next_distance[slot], routes.next_time[slot])
            tail = self.join(self.of_visit(model, routes.stops[slot]), onward, tail)
            write_row(self.tails, slot, tail)
        routes.work += routes.size[route] // 2
        return self.price(kind, whole)
