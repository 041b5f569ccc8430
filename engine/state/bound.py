"""The constraint z < z* (§3.2.3), and the plans that leave a state."""

import numpy as np

from engine.model.constants import NOWHERE, UNBOUNDED
from engine.model.model import has_reloads
from engine.numba_support.jit import entry, inlined, kernel
from engine.problem.plan import Plan, Score, Shape
from engine.state.state import State
from engine.state.stranded import confirm, count_stranded


@inlined
def _cost_bound(state: State, given_up: int) -> int:
    """The cost to stay below, for a plan without `given_up` of the model's required requests."""
    unserved = given_up + state.model.requests.excluded
    if unserved == state.bound.unserved:
        return state.bound.cost
    return UNBOUNDED if unserved < state.bound.unserved else -UNBOUNDED


@inlined
def insertion_limit(state: State, request: int, cost_bound: int) -> int:
    """An insertion must cost less than this if the finished plan is to stay below the bound.

    Other open requests may yet lower the cost, by prizes or for lack of the triangle inequality.
    """
    return cost_bound - state.cost + state.open.savings - state.model.requests.savings[request]


@kernel
def _beats_bound_without_stranded(state: State) -> bool:
    count_stranded(state)
    given_up = state.open.required + state.stranded.required
    return state.cost - state.stranded.cost < _cost_bound(state, given_up)


@inlined
def _keep_route(state: State, route: int) -> None:
    bound, first, following = state.bound, state.first_slot[route], NOWHERE
    for slot in range(first + state.size[route] - state.stranded.route_count[route], first, -1):
        visit = state.stops[slot]
        if visit >= state.model.visits.first_reload:
            bound.reload_before[following] = visit
        else:
            bound.following[visit], bound.reload_before[visit], following = (
                following,
                NOWHERE,
                visit,
            )
    bound.first[route] = following
    state.work += state.size[route] // 4


@entry
def record(state: State) -> bool:
    """If the plan as it stands beats z*, keep it and let it be z*."""
    bound, touched, stranded = state.bound, state.bound.touched, state.stranded
    if state.cost >= _cost_bound(state, state.open.required) or state.overload:
        return False
    if state.constraints.count > 0:
        if not _beats_bound_without_stranded(state):
            return False
        for index in range(touched.count):
            confirm(state, touched.routes[index])
        if not _beats_bound_without_stranded(state) or state.constraints.raised_by != NOWHERE:
            return False
    bound.unserved = state.open.required + stranded.required + state.model.requests.excluded
    bound.cost, bound.has_plan = state.cost - stranded.cost, True
    for index in range(touched.count):
        touched.holds[touched.routes[index]] = 0
        _keep_route(state, touched.routes[index])
    touched.count = 0
    return True


def tighten(state: State, score: Score) -> None:
    """Lower z* to the score of a plan found elsewhere."""
    bound = state.bound
    if score < (bound.unserved, bound.cost):
        (bound.unserved, bound.cost), bound.has_plan = score, False


def take_record(state: State) -> Plan | None:
    """The plan behind z*, if this state found it since the last call."""
    bound, fleet = state.bound, state.model.fleet
    if not bound.has_plan:
        return None
    bound.has_plan = False
    following, routes, used = bound.following.tolist(), [], np.flatnonzero(bound.first != NOWHERE)
    reloads = bound.reload_before.tolist() if has_reloads(state.model) else []
    # Where trucks differ, a route's place in the plan is its truck.
    trucks = np.arange(used.max(initial=-1) + 1) if fleet.trucks_differ or fleet.is_mixed else used
    for visit in bound.first[trucks].tolist():
        route = []
        while visit != NOWHERE:
            if reloads and reloads[visit] != NOWHERE:
                route.append(reloads[visit])
            route.append(visit)
            visit = following[visit]
        routes.append(tuple(route))
    return Plan(tuple(routes), Score(bound.unserved, bound.cost))


def score_of(state: State) -> Score:
    """The score of the plan as it stands, without the routes that break a constraint."""
    count_stranded(state)
    unserved = state.open.required + state.stranded.required + state.model.requests.excluded
    return Score(unserved, state.cost - state.stranded.cost)


def shape_of(state: State) -> Shape:
    model, used = state.model, np.flatnonzero(state.size)
    driving = state.route_cost[used] - model.kinds.fixed_cost[state.kind[used]]
    return Shape(int(state.size.sum()), len(used), int(driving.sum()))


def loosen(state: State) -> None:
    """Let any plan beat z*."""
    state.bound.unserved, state.bound.cost = state.model.visit_count, UNBOUNDED


def present_plan(state: State) -> Plan | None:
    """The plan as it stands, however bad. It becomes z*, so the search must end here."""
    loosen(state)
    record(state)
    return take_record(state)
