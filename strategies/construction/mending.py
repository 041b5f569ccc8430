"""Makes a plan of routes from outside the search, which may break any rule."""

from collections.abc import Mapping, Sequence, Set
from itertools import chain, compress

from engine.model.constants import NOWHERE, UNBOUNDED
from engine.model.model import Model, may_serve
from engine.model.options import requests_among
from engine.moves.adoption import adopt_routes, route_price
from engine.moves.basic import insert
from engine.moves.table import placement_at
from engine.problem.plan import Plan
from engine.state.state import State, have_visits, is_open
from engine.state.stranded import NEVER, allow_stranding, raise_if_failed
from strategies.construction import tuning
from strategies.construction.greedy import greedy_plan


def mended_plan(model: Model, routes: Mapping[int, Sequence[int]]) -> Plan:
    """Keep as much of each truck's route as holds, and insert the other requests greedily."""
    state = State(model)
    allow_stranding(state, NEVER)
    for truck, route in routes.items():
        _keep_what_holds(state, truck, _usable_stops(state, truck, route))
    raise_if_failed(state)
    return greedy_plan(model, state.routes())


def _usable_stops(state: State, truck: int, route: Sequence[int]) -> list[int]:
    """One whole option of each open request, and the truck's own reloads in place of depots."""
    model, visits = state.model, state.model.visits
    known = list(compress(route, have_visits(state, route)))
    if visits.are_requests:
        return known
    places, options = {visit: place for place, visit in enumerate(known)}, {}
    for lead in reversed(known):
        request, sequel = int(visits.request[lead]), int(visits.sequel[lead])
        is_whole = sequel == NOWHERE or places.get(sequel, -1) > places[lead]
        if visits.lead[lead] == lead and is_whole and is_open(state, request):
            options[request] = lead, sequel
    own = {visit: visit for visit in chain(*options.values())}
    for reload in range(visits.first_reload, model.visit_count):
        if may_serve(model, state.kind[truck], reload):
            own[visits.node[reload]] = reload
    return [own[node] for node in visits.node[list(route)].tolist() if node in own]


def _with_only(state: State, truck: int, route: list[int], requests: Set[int]) -> list[int]:
    """The stops of these requests, and the reloads between them."""
    kinds, kind, stops, reload = state.model.kinds, state.kind[truck], list[int](), list[int]()
    has_begun = kinds.first_stops_at[kind + 1] > kinds.first_stops_at[kind]
    for stop, request in zip(route, state.model.visits.request[route].tolist(), strict=True):
        if request in requests:
            stops += [*reload, stop]
            reload = []
        elif request == NOWHERE and (stops or has_begun):
            reload = [stop]
    return stops


def _keep_what_holds(state: State, truck: int, route: list[int]) -> None:
    def priced(requests: Set[int]) -> tuple[int, list[int]]:
        stops = _with_only(state, truck, route, requests)
        return route_price(state, truck, stops), stops

    requests = requests_among(state.model, route)
    least, best = priced(set(requests))
    if least == UNBOUNDED and len(route) <= tuning.LONGEST_FOR_ONE_CULPRIT:
        least, best = min(priced(set(requests) - {culprit}) for culprit in requests)
    if least < UNBOUNDED:
        adopt_routes(state, [truck], (tuple(best),))
    elif state.visits_are_requests:
        for request in requests:
            if (end := placement_at(state, request, truck, int(state.size[truck]))) is not None:
                insert(state, request, truck, end)
    else:
        kept: set[int] = set()
        for request in requests:
            kept |= {request} if priced(kept | {request})[0] < UNBOUNDED else set()
        adopt_routes(state, [truck], (tuple(priced(kept)[1]),))
