"""The partial plan of §3.4.1: open routes under their rules, the open requests, and z*.

Strategies change it only by the verbs of `engine.moves`, `trail` and `bound`. After each of them
every route is feasible as it stands, unless a price has been set on overloading.
"""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from engine.model.constants import NOWHERE
from engine.model.model import Model
from engine.numba_support.jit import inlined
from engine.numba_support.methods import Methods
from engine.numba_support.structs import Int32s, Int64Grid, Int64s
from engine.routes.slots import FIRST_ROOM, stop_at
from engine.rules.dispatcher import RuledRoutes, penalty
from engine.state.records import Bound, Listing, OpenRequests, Removal, Stranded, Trail


class State(RuledRoutes):
    cost: int  # with the prizes of the open requests
    route_cost: Int64s
    visited_by: Int32s  # by visit: its truck; NOWHERE if it has none, or is a reload
    visits_are_requests: bool  # the model's, at hand for the innermost verbs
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
    option_scan: Methods
    placement: int  # the last that it found
    removal: Removal
    later_detours: Int64Grid  # scratch, by position: of a second visit there, and from there on
    aside: Int32s  # a route that waits while the candidate is another

    def __init__(self, model: Model, levels: int = 1) -> None:
        """An empty plan in which `levels` saves can be nested."""
        visits, stops, trucks = model.visit_count, model.most_stops, model.fleet.size
        kind_spare = np.full(len(model.kinds.start), trucks)
        kind_spare[model.fleet.kind[::-1]] = np.arange(trucks)[::-1]
        super().__init__(
            model,
            cost=model.base_cost + model.requests.prize[model.requests.ids].sum(),
            route_cost=np.zeros(trucks),
            visited_by=np.full(visits, NOWHERE),
            visits_are_requests=model.visits.are_requests,
            open=OpenRequests(model),
            trail=Trail(model, levels),
            bound=Bound(model),
            stranded=Stranded(model),
            listing=Listing(model),
            kind_spare=kind_spare,
            most_routes=trucks,
            room=np.full(trucks, FIRST_ROOM),
            slots_end=FIRST_ROOM * trucks,
            moving_stops=np.zeros(2 * stops, np.int32),
            aside=np.zeros(stops, np.int32),
            option_scan=Methods([each.scan for each in model.option_scans]),
            removal=Removal(model),
            later_detours=np.zeros((stops + 2, 2), np.int64),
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
    return visit if state.visits_are_requests else state.model.visits.request[visit]


@inlined
def is_open(state: State, request: int) -> bool:
    if state.visits_are_requests:
        return state.visited_by[request] == NOWHERE
    return state.open.visits_made[request] == 0


@inlined
def chosen_lead(state: State, visit: int) -> int:
    """That of the option which serves the visit's request. One in no route if none does."""
    visits = state.model.visits
    if state.visits_are_requests or visits.request[visit] == NOWHERE:
        return visit
    lead = visits.request[visit]
    while state.visited_by[lead] == NOWHERE and visits.next_option[lead] != NOWHERE:
        lead = visits.next_option[lead]
    return lead


@inlined
def is_lead(state: State, visit: int) -> bool:
    """True for just one stop of each request in a route."""
    if state.visits_are_requests:
        return True
    return request_of(state, visit) != NOWHERE and state.model.visits.lead[visit] == visit


@inlined
def client_at(state: State, route: int, position: int) -> int:
    """The stop at a position or, for a reload, the next."""
    visit = stop_at(state, route, position)
    return visit if request_of(state, visit) != NOWHERE else stop_at(state, route, position + 1)


def have_visits(state: State, visits: ArrayLike) -> NDArray[np.bool_]:
    """Whether each belongs to a request of the state's model."""
    requests = state.model.visits.request[np.asarray(visits, np.intp)]
    return (requests != NOWHERE) & (state.open.index[requests] != NOWHERE)
