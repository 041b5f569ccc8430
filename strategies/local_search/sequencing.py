"""Single route optimisation (§3.6.1)."""

import numpy as np

from engine.model.model import UNBOUNDED
from engine.moves.basic import stop_at
from engine.moves.evaluator import adopt_draft, begin_draft, close_draft, extend_draft
from engine.numba_support.jit import inlined, kernel
from engine.numba_support.structs import Int32s, Int64s, Struct
from engine.rules.expressions import may_precede, price, road
from engine.rules.route.constraints import allows_draft
from engine.state.state import State
from strategies.local_search.moves import SPAN
from strategies.local_search.neighbourhood import improve_order


class Sequencer(Struct):
    """Branch and bound over the orders of a short route, whose stops are known by position."""

    exact_stops: int
    chosen: Int32s  # by depth
    best: Int32s
    predecessors: Int64s  # by position: a bit for each stop that must come earlier
    way_in: Int64s  # by position: the cheapest road to it

    def __init__(self, exact_stops: int) -> None:
        size = exact_stops + 1
        super().__init__(
            exact_stops=exact_stops,
            chosen=np.zeros(size),
            best=np.zeros(size),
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
                cheapest = min(cheapest, road(model, model.costs_from, origin, stop))
                if other < size and not may_precede(model, stop, origin):
                    earlier |= 1 << other
        sequencer.way_in[position], sequencer.predecessors[position] = cheapest, earlier
        bound += cheapest
    state.work += size * size // 2
    return bound


@inlined
def _least_price(state: State, length: int, to_come: int) -> int:
    return price(state.model, state.draft_kind, state.draft_distance[length] + to_come, 0)


@kernel
def _solve_exactly(state: State, sequencer: Sequencer, route: int) -> None:
    size, chosen = state.size[route], sequencer.chosen
    best_cost, to_come = state.route_cost[route], _propagate(state, sequencer, route)
    depth, visited, chosen[0] = 0, 0, -1
    begin_draft(state, route)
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
            and extend_draft(state, depth, stop_at(state, route, position))
            and _least_price(state, depth + 1, to_come - sequencer.way_in[position]) < best_cost
        ):
            visited |= 1 << position
            to_come -= sequencer.way_in[position]
            depth += 1
            chosen[depth] = -1
            cost = close_draft(state, size) if depth == size else UNBOUNDED
            if cost < best_cost and allows_draft(state, route, size):
                best_cost = cost
                for index in range(size):
                    sequencer.best[index] = state.draft[index + 1]
    if best_cost < state.route_cost[route]:
        for index in range(size):
            state.draft[index + 1] = sequencer.best[index]
        adopt_draft(state, route, size)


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
        for start in range(max(changed - SPAN, 0), min(changed + 2, size)):
            improved |= improve_order(state, route, start, 0, True)
