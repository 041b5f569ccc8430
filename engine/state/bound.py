"""The constraint z < z* (§3.2.3), and the plans that enter and leave a state."""

from itertools import chain

import numpy as np

from engine.model.model import UNBOUNDED
from engine.moves.basic import clear
from engine.moves.evaluator import adopt_draft
from engine.numba_support.jit import entry, kernel, rule
from engine.numba_support.structs import Int32s, Struct
from engine.problem.plan import Plan, Routes, Score, Shape
from engine.rules.route.constraints import confirm, count_stranded
from engine.state.state import NOWHERE, State
from engine.state.trail import commit


@entry
def cost_bound(state: State, given_up: int) -> int:
    """The cost to stay below, for a plan without `given_up` of the model's required clients."""
    unserved = given_up + state.model.excluded
    if unserved == state.bound_unserved:
        return state.bound_cost
    return UNBOUNDED if unserved < state.bound_unserved else -UNBOUNDED


@rule
def _left_out(state: State) -> int:
    """The required clients that are open, or were stranded when last counted."""
    return state.open_count - state.open_optional + state.stranded - state.stranded_optional


@kernel
def _beats_bound_without_stranded(state: State) -> bool:
    count_stranded(state)
    return state.cost - state.stranded_cost < cost_bound(state, _left_out(state))


@entry
def record(state: State) -> bool:
    """If the plan as it stands beats z*, keep it and let it be z*."""
    if state.cost >= cost_bound(state, state.open_count - state.open_optional) or state.overload:
        return False
    # A route that breaks a constraint is left out of the plan.
    if len(state.model.constraints) > 0:
        if not _beats_bound_without_stranded(state):
            return False
        for index in range(state.changed_count):
            confirm(state, state.changed_routes[index])
        if not _beats_bound_without_stranded(state) or state.raised_by != NOWHERE:
            return False
    unserved, cost = _left_out(state), state.cost - state.stranded_cost
    state.bound_unserved, state.bound_cost = unserved + state.model.excluded, cost
    state.has_record = True
    for index in range(state.changed_count):
        route = state.changed_routes[index]
        first = state.first_slot[route]
        state.is_changed[route] = 0
        following = NOWHERE
        for slot in range(first + state.size[route] - state.route_stranded[route], first, -1):
            state.record_next[state.stops[slot]], following = following, state.stops[slot]
        state.record_first[route] = following
        state.work += state.size[route] // 4
    state.changed_count = 0
    return True


def tighten(state: State, score: Score) -> None:
    """Lower z* to the score of a plan found elsewhere."""
    if score < (state.bound_unserved, state.bound_cost):
        state.bound_unserved, state.bound_cost = score
        state.has_record = False


def take_record(state: State) -> Plan | None:
    """The plan behind z*, if this state found it since the last call."""
    if not state.has_record:
        return None
    state.has_record = False
    model, following, routes = state.model, state.record_next.tolist(), []
    used = np.flatnonzero(state.record_first != NOWHERE)
    # Where trucks differ, a route's place in the plan is its truck.
    trucks = np.arange(used.max(initial=-1) + 1) if model.trucks_differ or model.mixed else used
    for client in state.record_first[trucks].tolist():
        route = []
        while client != NOWHERE:
            route.append(client)
            client = following[client]
        routes.append(tuple(route))
    return Plan(tuple(routes), Score(state.bound_unserved, state.bound_cost))


def score_of(state: State) -> Score:
    """The score of the plan as it stands, without the routes that break a constraint."""
    count_stranded(state)
    return Score(_left_out(state) + state.model.excluded, state.cost - state.stranded_cost)


def shape_of(state: State) -> Shape:
    model, used = state.model, np.flatnonzero(state.size)
    driving = state.route_cost[used] - model.kinds.fixed_cost[model.kind[used]]
    return Shape(len(model.clients) - state.open_count, len(used), int(driving.sum()))


def present_plan(state: State) -> Plan | None:
    """The plan as it stands, however bad. It becomes z*, so the search must end here."""
    state.bound_unserved, state.bound_cost = len(state.visited_by), UNBOUNDED
    record(state)
    return take_record(state)


class _FlatRoutes(Struct):
    sizes: Int32s
    stops: Int32s


@entry
def _load(state: State, routes: _FlatRoutes) -> None:
    commit(state)
    clear(state)
    start = 0
    for truck in range(len(routes.sizes)):
        for position in range(routes.sizes[truck]):
            state.draft[position + 1] = routes.stops[start + position]
        if routes.sizes[truck] > 0:
            adopt_draft(state, truck, routes.sizes[truck])
        start += routes.sizes[truck]


def load(state: State, routes: Routes) -> None:
    """Make feasible routes the state's own, and forget every save."""
    stops = np.fromiter(chain.from_iterable(routes), np.int32)
    _load(state, _FlatRoutes(sizes=list(map(len, routes)), stops=stops))
