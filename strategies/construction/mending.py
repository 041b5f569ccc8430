"""Makes a plan of routes from outside the search, which may break any rule."""

from collections.abc import Mapping, Sequence

from engine.model.model import UNBOUNDED, Model
from engine.moves.basic import insert
from engine.moves.evaluator import adopt_route, route_price
from engine.moves.table import can_insert
from engine.problem.plan import Plan
from engine.rules.route.constraints import raise_if_failed
from engine.state.state import NEVER, NOWHERE, State
from strategies.construction.greedy import greedy_plan

_LONGEST_FOR_ONE_CULPRIT = 300  # stops; the search for it takes quadratic time


def mended_plan(model: Model, routes: Mapping[int, Sequence[int]]) -> Plan:
    """Keep as much of each truck's route as holds, and insert the other clients greedily."""
    state = State(model)
    state.leniency = NEVER
    for truck, route in routes.items():
        _keep_what_holds(state, truck, [c for c in route if state.open_index[c] != NOWHERE])
    raise_if_failed(state)
    return greedy_plan(model, tuple(map(state.route, range(state.routes_end))))


def _keep_what_holds(state: State, truck: int, route: list[int]) -> None:
    candidates = [route]
    if route_price(state, truck, route) == UNBOUNDED and len(route) <= _LONGEST_FOR_ONE_CULPRIT:
        candidates += [route[:place] + route[place + 1 :] for place in range(len(route))]
    least, best = min((route_price(state, truck, each), each) for each in candidates)
    if least < UNBOUNDED:
        adopt_route(state, truck, best)
        return
    for client in route:
        if can_insert(state, client, truck, int(state.size[truck])):
            insert(state, client, truck, int(state.size[truck]))
