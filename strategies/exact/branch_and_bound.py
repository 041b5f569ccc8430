"""Exact search over the `next` variables of the routing model (§3.3).

Each decision extends the present route by a visit or closes it. At the depot it starts a route
or, as a last resort, gives something up: when trucks are alike the next route must hold the first
unrouted visit, so its option is given up; when they differ, the truck stays home.
"""

from engine.exact.routing_model import (
    has,
    next_options,
    successors,
)
from engine.model.constants import UNBOUNDED
from engine.numba_support.jit import entry, kernel
from engine.routes.candidates import keep_head
from engine.rules.evaluator import (
    NEW_REQUESTS,
    OWN_REQUESTS,
    close,
    earliest_leave,
    extend,
    users_allow,
)
from engine.state.state import State
from strategies.exact.bounds import least_to_come
from strategies.exact.dominance import is_dominated
from strategies.exact.nodes import (
    CHOICE,
    COLUMNS,
    COST,
    GIVEN_UP,
    LENGTH,
    LOAD,
    OPTIONS,
    POSSIBLE,
    REQUIRED,
    SO_FAR,
    TRUCK,
    UNROUTED,
    WHOLE_TREE,
    ExactSearch,
)
from strategies.exact.tuning import PARTS, SPLIT_DEPTH


@kernel
def _in_part(search: ExactSearch, depth: int) -> bool:
    if depth != SPLIT_DEPTH or search.part == WHOLE_TREE:
        return True
    code = 0
    for level in range(1, depth + 1):
        code = code * 67 + search.nodes[level, CHOICE]
    return code % PARTS == search.part


@kernel
def _keep_leaf(state: State, search: ExactSearch, depth: int) -> None:
    nodes, routing = search.nodes, search.routing
    given_up, cost, left = nodes[depth, GIVEN_UP], nodes[depth, COST], nodes[depth, UNROUTED]
    for request in range(routing.count):
        if has(left, request):
            given_up += 1 - state.model.requests.optional[routing.requests[request]]
            cost += state.model.requests.prize[routing.requests[request]]
            left &= ~routing.mates[request]
    if (given_up, cost) < (search.bound_given_up, search.bound_cost):
        search.bound_given_up, search.bound_cost = given_up, cost
        search.best_depth = depth
        for level in range(depth + 1):
            for column in range(COLUMNS):
                search.best[level, column] = nodes[level, column]


@kernel
def _propagate(state: State, search: ExactSearch, depth: int) -> int:
    """The domain of the next decision at a new node; empty when the node fails."""
    nodes, routing, differ = search.nodes, search.routing, search.differ
    depot, length, unrouted = routing.count, nodes[depth, LENGTH], nodes[depth, UNROUTED]
    if nodes[depth, GIVEN_UP] > search.bound_given_up or not _in_part(search, depth):
        return 0
    if length == 0:
        if unrouted == 0 or nodes[depth, TRUCK] == search.truck_count:
            _keep_leaf(state, search, depth)
            return 0
        if is_dominated(search, depth, differ):
            return 0
        keep_head(state, search.trucks[nodes[depth, TRUCK]], 0)
        search.proposed, nodes[depth, POSSIBLE] = depth, unrouted
        nodes[depth, REQUIRED] = 0 if differ else unrouted & -unrouted

    last = nodes[depth, CHOICE] if length > 0 else depot
    possible = nodes[depth, POSSIBLE] & unrouted
    possible = successors(
        state, routing, last, earliest_leave(state, length), nodes[depth, LOAD], possible
    )
    nodes[depth, POSSIBLE] = possible
    serves_all = nodes[depth, GIVEN_UP] == search.bound_given_up
    later_trucks = search.truck_count - nodes[depth, TRUCK] - (length > 0)
    required = nodes[depth, REQUIRED] & unrouted
    if serves_all and later_trucks == 0:
        required |= unrouted & routing.required
    options = next_options(routing, last, possible, required, unrouted)
    if length == 0 and (differ or not serves_all or required & ~routing.required != 0):
        options |= 1 << depot
    if serves_all and options != 0:
        to_come = least_to_come(state, search, depth, options, later_trucks)
        if (
            nodes[depth, COST] + nodes[depth, SO_FAR] + to_come + search.rebates
            >= search.bound_cost
        ):
            return 0
    return options


@kernel
def _give_up(state: State, search: ExactSearch, depth: int) -> None:
    nodes, model, routing = search.nodes, state.model, search.routing
    if search.differ:
        # The later trucks of its kind could do nothing that this one could not.
        kind = model.fleet.kind[search.trucks[nodes[depth, TRUCK]]]
        nodes[depth, TRUCK] += 1
        while nodes[depth, TRUCK] < search.truck_count and not model.fleet.trucks_differ:
            if model.fleet.kind[search.trucks[nodes[depth, TRUCK]]] != kind:
                break
            nodes[depth, TRUCK] += 1
        return
    first = 0
    while not has(nodes[depth, UNROUTED], first):
        first += 1
    nodes[depth, UNROUTED] &= ~routing.option[first]
    if nodes[depth, UNROUTED] & routing.mates[first] == 0:
        nodes[depth, GIVEN_UP] += 1 - model.requests.optional[routing.requests[first]]
        nodes[depth, COST] += model.requests.prize[routing.requests[first]]


@kernel
def _decide(state: State, search: ExactSearch, depth: int, choice: int) -> bool:
    """Write the child of a node; False if the decision breaks a rule."""
    nodes, requests, child = search.nodes, search.routing.requests, depth + 1
    length, truck = nodes[depth, LENGTH], search.trucks[nodes[depth, TRUCK]]
    if search.proposed != depth - length:
        search.proposed = depth - length
        keep_head(state, truck, 0)
        for index in range(length):
            extend(state, index, requests[nodes[search.proposed + index + 1, CHOICE]], OWN_REQUESTS)
    for column in range(COLUMNS):
        nodes[child, column] = nodes[depth, column]
    nodes[child, CHOICE] = choice

    if choice < search.routing.count:
        rest = search.routing.option[choice] & ~(1 << choice)
        nodes[child, UNROUTED] &= ~search.routing.mates[choice] | rest
        nodes[child, REQUIRED] |= rest
        nodes[child, LENGTH] += 1
        nodes[child, LOAD] += state.model.requests.demand[requests[choice]]
        nodes[child, SO_FAR] = extend(state, length, requests[choice], NEW_REQUESTS)
        return nodes[child, SO_FAR] < UNBOUNDED and users_allow(state)
    if length == 0:
        _give_up(state, search, child)
        return True
    cost = close(state, length, UNBOUNDED)
    nodes[child, COST] += cost
    nodes[child, TRUCK] += 1
    nodes[child, LENGTH] = nodes[child, LOAD] = nodes[child, SO_FAR] = 0
    return cost < UNBOUNDED and users_allow(state)


@kernel
def _nearest_option(search: ExactSearch, depth: int) -> int:
    """Requests first, the nearest first; the depot last."""
    nodes, routing = search.nodes, search.routing
    last = nodes[depth, CHOICE] if nodes[depth, LENGTH] > 0 else routing.count
    choice, least = routing.count, UNBOUNDED
    for request in range(routing.count):
        if has(nodes[depth, OPTIONS], request) and routing.costs[last, request] < least:
            choice, least = request, routing.costs[last, request]
    return choice


@entry
def enter_part(state: State, search: ExactSearch, part: int) -> None:
    search.part, search.depth, search.proposed = part, 0, 0
    for column in range(COLUMNS):
        search.nodes[0, column] = 0
    search.nodes[0, UNROUTED] = (1 << search.routing.count) - 1
    search.nodes[0, OPTIONS] = _propagate(state, search, 0)


@entry
def branch_and_bound(state: State, search: ExactSearch, work: int) -> int:
    """Go on until the part is exhausted or `state.work` reaches `work`; count the nodes."""
    nodes, count = search.nodes, 0
    while search.depth >= 0 and state.work < work:
        depth = search.depth
        if nodes[depth, OPTIONS] == 0:
            search.depth -= 1
            continue
        count += 1
        state.work += 4
        choice = _nearest_option(search, depth)
        nodes[depth, OPTIONS] ^= 1 << choice
        if _decide(state, search, depth, choice):
            nodes[depth + 1, OPTIONS] = _propagate(state, search, depth + 1)
            search.depth += 1
    return count
