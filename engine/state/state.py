"""The partial plan of §3.4.1: open routes under their rules, the open requests, and z*.

Strategies change it only by the verbs of `engine.moves`, `trail` and `bound`. After each of them
every route is feasible as it stands, unless a price has been set on overloading.
"""

import numpy as np

from engine.model.constants import NOWHERE
from engine.model.model import Model
from engine.numba_support.jit import inlined
from engine.numba_support.structs import Int32s, Int64s
from engine.routes.slots import FIRST_ROOM
from engine.rules.dispatcher import RuledRoutes, penalty
from engine.state.records import Bound, Listing, OpenRequests, Stranded, Trail


class State(RuledRoutes):
    cost: int  # with the prizes of the open requests
    route_cost: Int64s
    visited_by: Int32s  # by request: its truck, or NOWHERE
    open: OpenRequests
    trail: Trail
    bound: Bound
    stranded: Stranded
    listing: Listing

    spare: int  # the first empty truck; the fleet's size when there is none
    kind_spare: Int32s  # the same by kind, in a model that is not plain
    routes_end: int  # no truck from here on is in use
    routes_used: int
    most_routes: int  # with so many in use, no empty truck is tried

    room: Int32s  # by route: how many slots it has
    slots_end: int
    moving_stops: Int32s  # scratch, while the slots are compacted
    aside: Int32s  # a route that waits while the candidate is another

    def __init__(self, model: Model, levels: int = 1) -> None:
        """An empty plan in which `levels` saves can be nested."""
        visits, trucks = model.visit_count, model.fleet.size
        kind_spare = np.full(len(model.kinds.start), trucks)
        kind_spare[model.fleet.kind[::-1]] = np.arange(trucks)[::-1]
        super().__init__(
            model,
            cost=model.base_cost + model.requests.prize[model.requests.ids].sum(),
            route_cost=np.zeros(trucks),
            visited_by=np.full(visits, NOWHERE),
            open=OpenRequests(model),
            trail=Trail(model, levels),
            bound=Bound(model),
            stranded=Stranded(model),
            listing=Listing(model),
            kind_spare=kind_spare,
            most_routes=trucks,
            room=np.full(trucks, FIRST_ROOM),
            slots_end=FIRST_ROOM * trucks,
            moving_stops=np.zeros(2 * visits, np.int32),
            aside=np.zeros(visits, np.int32),
        )

    def routes(self) -> tuple[tuple[int, ...], ...]:
        return tuple(map(self.route, range(self.routes_end)))


@inlined
def penalised_cost(state: State) -> int:
    return state.cost + penalty(state, state.overload) if state.overload else state.cost


@inlined
def burden(state: State, route: int) -> int:
    """A route's cost, and the price of its overload."""
    return state.route_cost[route] + penalty(state, state.route_overload[route])


@inlined
def request_of(state: State, visit: int) -> int:
    visits = state.model.visits
    return visit if visits.are_requests else visits.request[visit]
