"""The constraint z < z* (§3.2.3), and the plans that enter and leave a state."""

import numpy as np

from engine.asking import confirm, count_stranded
from engine.draft import adopt_draft
from engine.jit import entry, kernel
from engine.model import UNBOUNDED
from engine.moves import clear
from engine.plan import Plan, Score
from engine.state import NOWHERE, State
from engine.trail import commit


@entry
def cost_bound(state: State, given_up: int) -> int:
    """The cost to stay below, for a plan that leaves out `given_up` of the model's clients."""
    unserved = given_up + state.model.excluded
    if unserved == state.bound_unserved:
        return state.bound_cost
    return UNBOUNDED if unserved < state.bound_unserved else -UNBOUNDED


@kernel
def _beats_bound_without_stranded(state: State) -> bool:
    unserved = state.open_count + count_stranded(state)
    return state.cost - state.stranded_cost < cost_bound(state, unserved)


@entry
def record(state: State) -> bool:
    """If the plan as it stands beats z*, keep it and let it be z*."""
    if state.cost >= cost_bound(state, state.open_count):
        return False
    # A route that breaks a constraint is left out of the plan.
    if len(state.model.constraints) > 0:
        if not _beats_bound_without_stranded(state):
            return False
        for index in range(state.changed_count):
            confirm(state, state.changed_routes[index])
        if not _beats_bound_without_stranded(state) or state.raised_by != NOWHERE:
            return False
    unserved, cost = state.open_count + state.stranded, state.cost - state.stranded_cost
    state.bound_unserved, state.bound_cost = unserved + state.model.excluded, cost
    state.has_record = True
    for index in range(state.changed_count):
        route = state.changed_routes[index]
        first = state.first_slot[route]
        state.is_changed[route] = 0
        state.record_first[route] = state.stops[first + (state.route_stranded[route] == 0)]
        for slot in range(first + 1, first + state.size[route] + 1):
            state.record_next[state.stops[slot]] = state.stops[slot + 1]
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
    depot, following, routes = state.model.depot, state.record_next.tolist(), []
    used = np.flatnonzero(state.record_first != depot)
    # Where trucks differ, a route's place in the plan is its truck.
    trucks = np.arange(used.max(initial=-1) + 1) if state.model.trucks_differ else used
    for client in state.record_first[trucks].tolist():
        route = []
        while client != depot:
            route.append(client)
            client = following[client]
        routes.append(tuple(route))
    return Plan(tuple(routes), Score(state.bound_unserved, state.bound_cost))


def load(state: State, plan: Plan) -> None:
    """Make a feasible plan the state's own, and forget every save."""
    commit(state)
    clear(state)
    for truck, route in enumerate(plan.routes):
        state.draft[1 : len(route) + 1] = route
        adopt_draft(state, truck, len(route))
