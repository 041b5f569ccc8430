"""A truck takes a whole new route, which the evaluator has allowed."""

from collections.abc import Sequence
from itertools import chain

import numpy as np

from engine.model.constants import NOWHERE, UNBOUNDED
from engine.numba_support.jit import entry, inlined, kernel
from engine.numba_support.structs import Int32s, Struct
from engine.problem.plan import Routes
from engine.routes.candidates import end_slot, go_home, keep_head, spell_out
from engine.routes.slots import stop_at
from engine.rules.evaluator import NEW_REQUESTS, evaluate
from engine.state.editing import grow, link, rebuild, settle, shift
from engine.state.state import State, request_of
from engine.state.trail import commit, reassign, remember_route


@kernel
def adopt_stops(state: State, route: int, stops: Int32s, start: int, end: int) -> None:
    """Replace a route with `stops[start:end]`. Any that it takes requests from must go next."""
    remember_route(state, route)
    size, length, same = state.size[route], end - start, 0
    if length + 2 > state.room[route]:
        grow(state, route, length)
    while same < min(size, length) and stop_at(state, route, same) == stops[start + same]:
        same += 1
    for position in range(same, size):
        if state.visited_by[stop_at(state, route, position)] == route:
            reassign(state, stop_at(state, route, position), NOWHERE)
    for position in range(same, length):
        visit = state.stops[state.first_slot[route] + 1 + position] = stops[start + position]
        if request_of(state, visit) != NOWHERE:
            reassign(state, visit, route)
    rebuild(state, route, length)


@kernel
def adopt(state: State) -> None:
    """The candidate becomes its truck's route."""
    spell_out(state)
    adopt_stops(state, state.candidate.route, state.candidate.stops, 0, state.candidate.length)


@kernel
def adopt_in_place(state: State) -> None:
    """As `adopt` but quicker, if it ends with its own tail. The caller reassigns the visits."""
    candidate, route = state.candidate, state.candidate.route
    position, removed = (
        candidate.head - state.first_slot[route],
        candidate.tail - candidate.head - 1,
    )
    size, length = state.size[route] + candidate.count - removed, state.distance[route]
    remember_route(state, route)
    if size + 2 > state.room[route]:
        grow(state, route, size)
    before = state.first_slot[route] + position
    for slot in range(before, before + removed + 1):
        length -= state.next_distance[slot]
    shift(state, before + removed + 1, end_slot(state, route) + 1, candidate.count - removed)
    for index in range(candidate.count):
        state.stops[before + 1 + index] = candidate.visits[index]
    for slot in range(before, before + candidate.count + 1):
        link(state, route, slot)
        length += state.next_distance[slot]
    settle(state, route, size, length, before + 1, before + candidate.count)


@kernel
def set_aside(state: State) -> int:
    """Keep the candidate's stops, while another is proposed; returns how many they are."""
    spell_out(state)
    for index in range(state.candidate.length):
        state.aside[index] = state.candidate.stops[index]
    return state.candidate.length


@inlined
def adopt_both(state: State, other: int, length: int) -> None:
    """Adopt the candidate, and give `other` the stops that were set aside."""
    adopt(state)
    adopt_stops(state, other, state.aside, 0, length)


@entry
def price_visits(state: State, route: int, count: int) -> int:
    """The cost of the first `count` of `candidate.visits` as the truck's whole route."""
    keep_head(state, route, 0)
    state.candidate.count = count
    go_home(state)
    return evaluate(state, UNBOUNDED, NEW_REQUESTS)


def route_price(state: State, route: int, visits: Sequence[int]) -> int:
    """What these visits would cost as the truck's route; UNBOUNDED if they cannot be it."""
    state.candidate.visits[: len(visits)] = visits
    return price_visits(state, route, len(visits))


class _FlatRoutes(Struct):
    trucks: Int32s
    sizes: Int32s
    stops: Int32s


@entry
def _adopt_all(state: State, routes: _FlatRoutes) -> None:
    start = 0
    for index in range(len(routes.trucks)):
        end = start + routes.sizes[index]
        if end > start or state.size[routes.trucks[index]] > 0:
            adopt_stops(state, routes.trucks[index], routes.stops, start, end)
        start = end


def adopt_routes(state: State, trucks: Sequence[int], routes: Routes) -> None:
    """Give the trucks these feasible routes. Any that are left over get none."""
    sizes = [*map(len, routes), *[0] * (len(trucks) - len(routes))]
    stops = np.fromiter(chain.from_iterable(routes), np.int32)
    _adopt_all(state, _FlatRoutes(trucks=trucks, sizes=sizes, stops=stops))


def load(state: State, routes: Routes) -> None:
    """Make feasible routes the state's own, and forget every save."""
    commit(state)
    adopt_routes(state, range(state.routes_end), ())
    adopt_routes(state, range(len(routes)), routes)
