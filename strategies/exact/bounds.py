"""Lower bounds on what a node of branch and bound has still to pay."""

from engine.exact.routing_model import (
    has,
    least_distance,
    least_with_prizes,
)
from engine.model.constants import UNBOUNDED
from engine.numba_support.jit import kernel
from engine.state.state import State
from strategies.exact.nodes import CHOICE, LENGTH, LOAD, POSSIBLE, UNROUTED, ExactSearch


@kernel
def _new_routes(state: State, search: ExactSearch, depth: int) -> int:
    """How many more routes the unrouted goods need."""
    nodes, routing = search.nodes, search.routing
    goods, under_way = nodes[depth, LOAD], int(nodes[depth, LENGTH] > 0)
    for request in range(routing.count):
        if has(nodes[depth, UNROUTED], request):
            goods += state.model.requests.demand[routing.requests[request]]
    needed = -(-goods // max(state.model.kinds.largest_capacity, 1)) - under_way
    return max(needed, int(nodes[depth, UNROUTED] & ~nodes[depth, POSSIBLE] != 0), 1 - under_way)


@kernel
def least_to_come(state: State, search: ExactSearch, depth: int, options: int, trucks: int) -> int:
    """For a plan that gives up no more required requests, and has so many trucks left."""
    nodes, routing, unrouted = search.nodes, search.routing, search.nodes[depth, UNROUTED]
    if unrouted & ~routing.required:
        return least_with_prizes(state, routing, unrouted, search.least_rate)
    new_routes = _new_routes(state, search, depth)
    if new_routes > trucks:
        return 2 * UNBOUNDED
    last = nodes[depth, CHOICE] if nodes[depth, LENGTH] > 0 else routing.count
    distance = least_distance(state, routing, last, options, unrouted, new_routes if trucks else -1)
    if distance == UNBOUNDED:
        return 2 * UNBOUNDED
    return int(search.least_rate * distance) + new_routes * search.least_fixed_cost
