"""The parts of a state. Each has the module of its name for its verbs."""

import numpy as np

from engine.model.constants import NOWHERE, UNBOUNDED
from engine.model.model import Model
from engine.numba_support.jit import inlined
from engine.numba_support.structs import Int32s, Int64s, Struct

# Words that the trail keeps: beside a route's stops, for a visit, and for a save.
ROUTE_HEADER = VISIT_RECORD = LEVEL_RECORD = 3


class RouteSet(Struct):
    routes: Int32s  # the first `count`
    count: int
    holds: Int32s  # by route

    def __init__(self, model: Model) -> None:
        super().__init__(routes=np.zeros(model.fleet.size), holds=np.zeros(model.fleet.size))


@inlined
def include(members: RouteSet, route: int) -> None:
    if not members.holds[route]:
        members.holds[route], members.routes[members.count] = 1, route
        members.count += 1


class OpenRequests(Struct):
    """Those in no route."""

    ids: Int32s  # the first `count`
    count: int
    index: Int32s  # by request: its place among them; NOWHERE only if it is none of the model's
    required: int
    savings: int
    visits_made: Int32s  # by request, unless visits are requests

    def __init__(self, model: Model) -> None:
        requests, ids = model.requests, model.requests.ids
        index = np.full(model.visit_count, NOWHERE)
        index[ids] = np.arange(len(ids))
        super().__init__(
            ids=ids.copy(),
            count=len(ids),
            index=index,
            visits_made=np.zeros(model.visit_count),
            required=len(ids) - requests.optional[ids].sum(),
            savings=requests.savings[ids].sum(),
        )


class Trail(Struct):
    """Each route and visit as it was before its first change since the last save."""

    routes: Int64s
    routes_end: int
    visits: Int64s
    visits_end: int
    saves: Int64s
    depth: int
    level: int  # names the current save; never reused
    last_level: int
    route_level: Int64s
    visit_level: Int64s

    def __init__(self, model: Model, levels: int) -> None:
        visits, trucks = model.visit_count, model.fleet.size
        super().__init__(
            routes=np.zeros(levels * (model.most_stops + ROUTE_HEADER * trucks), np.int64),
            visits=np.zeros(levels * visits * VISIT_RECORD, np.int64),
            saves=np.zeros(levels * LEVEL_RECORD),
            route_level=np.zeros(trucks),
            visit_level=np.zeros(visits),
        )

    def make_room(self) -> None:
        """For one more nested save."""
        if self.depth * LEVEL_RECORD == len(self.saves):
            for name in ("routes", "visits", "saves"):
                words = getattr(self, name)
                setattr(self, name, np.concatenate([words, np.zeros_like(words)]))


class Bound(Struct):
    """z*, and the last plan of this state that lowered it, as linked lists."""

    unserved: int
    cost: int
    has_plan: bool
    first: Int32s  # by route
    following: Int32s  # by visit
    reload_before: Int32s  # by visit, or NOWHERE; a reload cannot be linked, as it may recur
    touched: RouteSet  # since that plan

    def __init__(self, model: Model) -> None:
        super().__init__(
            unserved=model.visit_count,
            cost=UNBOUNDED,
            first=np.full(model.fleet.size, NOWHERE),
            following=np.zeros(model.visit_count),
            reload_before=np.full(model.visit_count, NOWHERE),
            touched=RouteSet(model),
        )


class Stranded(Struct):
    """The routes that break a user's constraint, as last counted. A plan leaves them out."""

    count: int  # of their stops
    required: int
    cost: int  # what they add to the plan's
    route_count: Int32s
    route_required: Int32s
    route_cost: Int64s
    unjudged: RouteSet

    def __init__(self, model: Model) -> None:
        by_route = ("route_count", "route_required", "route_cost")
        zeros = {name: np.zeros(model.fleet.size) for name in by_route}
        super().__init__(unjudged=RouteSet(model), **zeros)


class Listing(Struct):
    """Scratch for the routes near a request."""

    routes: Int32s
    scan: int
    last_scan: Int64s  # by route, shifted by one to take in NOWHERE

    def __init__(self, model: Model) -> None:
        places = model.fleet.size + 1
        super().__init__(routes=np.zeros(places), last_scan=np.zeros(places))


class Removal(Struct):
    """The requests that are about to leave a route."""

    number: int
    leaves_in: Int64s  # by request: the last removal that marked it

    def __init__(self, model: Model) -> None:
        super().__init__(leaves_in=np.zeros(model.visit_count))
