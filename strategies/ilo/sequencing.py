"""Single route optimisation (§3.6.1)."""

import numpy as np

from engine.model.constants import UNBOUNDED
from engine.model.travel import distance, driving_cost
from engine.moves.adoption import adopt_stops, set_aside
from engine.numba_support.jit import inlined, kernel
from engine.numba_support.structs import Int32s, Int64s, Struct
from engine.routes.candidates import keep_head
from engine.routes.slots import stop_at
from engine.rules.evaluator import OWN_REQUESTS, close, extend, users_allow
from engine.rules.pairs import may_precede
from engine.state.state import State
from strategies.local_search import tuning
from strategies.local_search.reordering import improve_order


class Sequencer(Struct):
    """Branch and bound over the orders of a short route, whose stops are known by position."""

    exact_stops: int
    chosen: Int32s  # by depth
    predecessors: Int64s  # by position: a bit for each stop that must come earlier
    way_in: Int64s  # by position: the cheapest arc to it

    def __init__(self, exact_stops: int) -> None:
        size = exact_stops + 1
        super().__init__(
            exact_stops=exact_stops,
            chosen=np.zeros(size),
            predecessors=np.zeros(size),
            way_in=np.zeros(size),
        )


@kernel
def _propagate(state: State, sequencer: Sequencer, route: int) -> int:
    """Deduce precedences (§3.2.1); return a lower bound on the length of the route."""
    model, size, bound = state.model, state.size[route], 0
    for position in range(size + 1):
        stop, cheapest, earlier = stop_at(state, route, position), UNBOUNDED, 0
        for other in range(size + 1):
            origin = stop_at(state, route, other if other < size else -1)
            if other != position:
                cheapest = min(cheapest, distance(model, origin, stop))
                if other < size and not may_precede(model, stop, origin):
                    earlier |= 1 << other
        sequencer.way_in[position], sequencer.predecessors[position] = cheapest, earlier
        bound += cheapest
    state.work += size * size // 2
    return bound


@inlined
def _least_cost(state: State, route: int, length: int, to_come: int) -> int:
    return driving_cost(state.model, state.kind[route], state.candidate.distances[length] + to_come)


@kernel
def _solve_exactly(state: State, sequencer: Sequencer, route: int) -> None:
    size, chosen = state.size[route], sequencer.chosen
    best_cost, to_come = state.route_cost[route], _propagate(state, sequencer, route)
    depth, visited, chosen[0] = 0, 0, -1
    keep_head(state, route, 0)
    while depth >= 0:
        chosen[depth] += 1
        position = chosen[depth]
        if position == size:
            depth -= 1
            if depth >= 0:
                visited ^= 1 << chosen[depth]
                to_come += sequencer.way_in[chosen[depth]]
        elif (
            not visited >> position & 1
            and sequencer.predecessors[position] & ~visited == 0
            and extend(state, depth, stop_at(state, route, position), OWN_REQUESTS) < best_cost
            and _least_cost(state, route, depth + 1, to_come - sequencer.way_in[position])
            < best_cost
        ):
            visited |= 1 << position
            to_come -= sequencer.way_in[position]
            depth += 1
            chosen[depth] = -1
            cost = close(state, size, best_cost) if depth == size else UNBOUNDED
            if cost < UNBOUNDED and users_allow(state):
                best_cost = cost
                set_aside(state)
    if best_cost < state.route_cost[route]:
        adopt_stops(state, route, state.aside, 0, size)


@kernel
def resequence(state: State, sequencer: Sequencer, route: int, changed: int) -> None:
    """Order a short route optimally; a long one by 2-opt and 3-opt around position `changed`."""
    size = state.size[route]
    if size <= sequencer.exact_stops:
        _solve_exactly(state, sequencer, route)
        return
    improved = True
    while improved:
        improved = False
        for start in range(max(changed - tuning.SPAN, 0), min(changed + 2, size)):
            improved |= improve_order(state, route, start, 0, True)
