"""The constraint z < z* (§3.2.3), and the plans that enter and leave a state."""

from engine.draft import adopt_draft
from engine.jit import entry, kernel
from engine.model import UNBOUNDED
from engine.moves import clear
from engine.plan import Plan, Score
from engine.state import State
from engine.trail import commit


@entry
def cost_bound(state: State, given_up: int) -> int:
    """The cost to stay below, for a plan that leaves out `given_up` of the model's clients."""
    unserved = given_up + state.model.excluded
    if unserved == state.bound_unserved:
        return state.bound_cost
    return UNBOUNDED if unserved < state.bound_unserved else -UNBOUNDED


@kernel
def can_beat_bound(state: State, given_up: int) -> bool:
    """False when no insertions of the remaining open clients can bring z below z*."""
    return state.cost - state.open_savings < cost_bound(state, given_up)


@entry
def record(state: State) -> bool:
    """If the plan as it stands beats z*, keep it and let it be z*."""
    if state.cost >= cost_bound(state, state.open_count):
        return False
    state.bound_unserved, state.bound_cost = state.open_count + state.model.excluded, state.cost
    state.has_record = True
    for index in range(state.changed_count):
        route = state.changed_routes[index]
        first = state.first_slot[route]
        state.is_changed[route] = 0
        state.record_first[route] = state.stops[first + 1]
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
    for client in state.record_first[state.record_first != depot].tolist():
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
