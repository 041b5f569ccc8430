"""Makes a plan of routes from outside the search, which may break any rule."""

from collections.abc import Mapping, Sequence

from engine.model.constants import NOWHERE, UNBOUNDED
from engine.model.model import Model
from engine.moves.adoption import adopt_routes, route_price
from engine.moves.basic import insert
from engine.moves.table import can_insert
from engine.problem.plan import Plan
from engine.state.state import State
from engine.state.stranded import NEVER, allow_stranding, raise_if_failed
from strategies.construction import tuning
from strategies.construction.greedy import greedy_plan


def mended_plan(model: Model, routes: Mapping[int, Sequence[int]]) -> Plan:
    """Keep as much of each truck's route as holds, and insert the other requests greedily."""
    state = State(model)
    allow_stranding(state, NEVER)
    for truck, route in routes.items():
        _keep_what_holds(state, truck, [c for c in route if state.open.index[c] != NOWHERE])
    raise_if_failed(state)
    return greedy_plan(model, state.routes())


def _keep_what_holds(state: State, truck: int, route: list[int]) -> None:
    candidates = [route]
    if (
        route_price(state, truck, route) == UNBOUNDED
        and len(route) <= tuning.LONGEST_FOR_ONE_CULPRIT
    ):
        candidates += [route[:place] + route[place + 1 :] for place in range(len(route))]
    least, best = min((route_price(state, truck, each), each) for each in candidates)
    if least < UNBOUNDED:
        adopt_routes(state, [truck], (tuple(best),))
        return
    for request in route:
        if can_insert(state, request, truck, int(state.size[truck])):
            insert(state, request, truck, int(state.size[truck]))
