"""Exact search over the `next` variables of the routing model (§3.3).

Each decision extends the present route by a client or closes it. At the depot it starts a route
or, as a last resort, gives something up: when trucks are alike the next route must hold the first
unrouted client, so that client is given up; when they differ, the truck stays home.
"""

from collections.abc import Sequence

import numpy as np

from engine.asking import draft_holds
from engine.draft import begin_draft, close_draft, draft_packs, extend_draft, price_so_far
from engine.jit import entry, kernel
from engine.model import UNBOUNDED
from engine.routing_model import (
    MOST_CLIENTS,
    RoutingModel,
    has,
    least_distance,
    least_with_prizes,
    next_options,
    post_routing_model,
    successors,
)
from engine.state import State
from engine.structs import Int32s, Int64Grid, Struct

PARTS = 32
WHOLE_TREE = -1
_SPLIT_DEPTH = 4
_MEMORY = 1_000_003  # a prime

# What a node knows. CHOICE led to it; OPTIONS are still to try; COST is of the closed routes.
CHOICE, OPTIONS, UNROUTED, POSSIBLE, REQUIRED, LENGTH, LOAD, TRUCK, COST, GIVEN_UP = range(10)
_COLUMNS = 10
# What the memory keeps of a node between two routes.
_SEARCH, _SET, _TRUCKS, _GIVEN_UP, _COST = range(5)


class ExactSearch(Struct):
    routing: RoutingModel
    trucks: Int32s  # the first `truck_count` may be used; a kind's stand side by side
    truck_count: int
    differ: bool
    least_rate: float  # of all the trucks
    least_fixed_cost: int
    rebates: int  # the sum of the fixed costs below zero
    part: int
    bound_given_up: int
    bound_cost: int
    nodes: Int64Grid  # by depth
    depth: int  # -1 when the part is exhausted
    drafted: int  # the depth at which the route in the draft starts
    best: Int64Grid
    best_depth: int  # 0 until a leaf beats the bound
    memory: Int64Grid
    search: int  # a new number makes the memory empty

    def __init__(self, most_trucks: int) -> None:
        depths = 2 * MOST_CLIENTS + most_trucks + 2
        super().__init__(
            routing=RoutingModel(),
            trucks=np.zeros(most_trucks),
            nodes=np.zeros((depths, _COLUMNS)),
            best=np.zeros((depths, _COLUMNS)),
            memory=np.zeros((_MEMORY, 5), np.int64),
            search=1,
            depth=-1,
        )

    def pose(self, state: State, clients: Sequence[int], trucks: Sequence[int]) -> None:
        """Set the problem to be searched."""
        model = state.model
        trucks = sorted(trucks, key=model.kind.__getitem__)
        self.routing.count, self.truck_count = len(clients), len(trucks)
        self.routing.clients[: len(clients)], self.trucks[: len(trucks)] = clients, trucks
        fixed = model.kinds.fixed_cost[model.kind[trucks]]
        self.least_fixed_cost, self.rebates = max(min(fixed, default=0), 0), fixed[fixed < 0].sum()
        self.least_rate = min(model.kinds.distance_rate[model.kind[trucks]], default=0)
        self.differ = model.trucks_differ or model.mixed
        self.search += 1
        post_routing_model(state, self.routing)

    def take_routes(self) -> dict[int, list[int]]:
        """The last leaf that beat the bound, by truck."""
        routes: dict[int, list[int]] = {}
        for node in self.best[1 : self.best_depth + 1]:
            if node[LENGTH] > 0:
                client = int(self.routing.clients[node[CHOICE]])
                routes.setdefault(int(self.trucks[node[TRUCK]]), []).append(client)
        self.best_depth = 0
        return routes


@kernel
def _in_part(search: ExactSearch, depth: int) -> bool:
    if depth != _SPLIT_DEPTH or search.part == WHOLE_TREE:
        return True
    code = 0
    for level in range(1, depth + 1):
        code = code * 67 + search.nodes[level, CHOICE]
    return code % PARTS == search.part


@kernel
def _is_dominated(search: ExactSearch, depth: int, trucks_differ: bool) -> bool:
    """Whether the same clients were left for the same trucks before, on no worse terms."""
    nodes, memory = search.nodes, search.memory
    unrouted, trucks = nodes[depth, UNROUTED], search.truck_count - nodes[depth, TRUCK]
    given_up, cost = nodes[depth, GIVEN_UP], nodes[depth, COST]
    at = unrouted % _MEMORY
    for _ in range(2):
        if memory[at, _SEARCH] == search.search and memory[at, _SET] == unrouted:
            no_worse = (memory[at, _GIVEN_UP], memory[at, _COST]) <= (given_up, cost)
            # Where a truck can stay home, a node with more of them may be this one's ancestor.
            more_trucks = memory[at, _TRUCKS] > trucks and not trucks_differ
            if no_worse and (more_trucks or memory[at, _TRUCKS] == trucks):
                return True
        # Only a node whose whole subtree lies in this part may speak for others.
        if depth >= _SPLIT_DEPTH or search.part == WHOLE_TREE:
            memory[at, _SEARCH], memory[at, _SET], memory[at, _TRUCKS] = (
                search.search,
                unrouted,
                trucks,
            )
            memory[at, _GIVEN_UP], memory[at, _COST] = given_up, cost
        at = (at + 7919 * (trucks + 1)) % _MEMORY
    return False


@kernel
def _keep_leaf(state: State, search: ExactSearch, depth: int) -> None:
    nodes, routing = search.nodes, search.routing
    given_up, cost = nodes[depth, GIVEN_UP], nodes[depth, COST]
    for client in range(routing.count):
        if has(nodes[depth, UNROUTED], client):
            given_up += has(routing.required, client)
            cost += state.model.prize[routing.clients[client]]
    if (given_up, cost) < (search.bound_given_up, search.bound_cost):
        search.bound_given_up, search.bound_cost = given_up, cost
        search.best_depth = depth
        for level in range(depth + 1):
            for column in range(_COLUMNS):
                search.best[level, column] = nodes[level, column]


@kernel
def _new_routes(state: State, search: ExactSearch, depth: int) -> int:
    """How many more routes the unrouted goods need."""
    nodes, routing = search.nodes, search.routing
    goods, under_way = nodes[depth, LOAD], int(nodes[depth, LENGTH] > 0)
    for client in range(routing.count):
        if has(nodes[depth, UNROUTED], client):
            goods += state.model.demand[routing.clients[client]]
    needed = -(-goods // max(state.model.capacity, 1)) - under_way
    return max(needed, int(nodes[depth, UNROUTED] & ~nodes[depth, POSSIBLE] != 0), 1 - under_way)


@kernel
def _least_to_come(state: State, search: ExactSearch, depth: int, options: int, trucks: int) -> int:
    """For a plan that gives up no more required clients, and has so many trucks left."""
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
        if _is_dominated(search, depth, differ):
            return 0
        begin_draft(state, search.trucks[nodes[depth, TRUCK]])
        search.drafted, nodes[depth, POSSIBLE] = depth, unrouted
        nodes[depth, REQUIRED] = 0 if differ else unrouted & -unrouted

    last = nodes[depth, CHOICE] if length > 0 else depot
    possible = nodes[depth, POSSIBLE] & unrouted
    possible = successors(
        state, routing, last, state.draft_leave[length], nodes[depth, LOAD], possible
    )
    nodes[depth, POSSIBLE] = possible
    serves_all = nodes[depth, GIVEN_UP] == search.bound_given_up
    later_trucks = search.truck_count - nodes[depth, TRUCK] - (length > 0)
    required = nodes[depth, REQUIRED] & unrouted
    if serves_all and later_trucks == 0:
        required |= unrouted & routing.required
    options = next_options(routing, last, possible, required)
    if length == 0 and (differ or not serves_all or required & ~routing.required != 0):
        options |= 1 << depot
    if serves_all and options != 0:
        to_come = _least_to_come(state, search, depth, options, later_trucks)
        so_far = price_so_far(state, length) if length > 0 else 0
        if nodes[depth, COST] + so_far + to_come + search.rebates >= search.bound_cost:
            return 0
    return options


@kernel
def _give_up(state: State, search: ExactSearch, depth: int) -> None:
    nodes, model, routing = search.nodes, state.model, search.routing
    if search.differ:
        # The later trucks of its kind could do nothing that this one could not.
        kind = model.kind[search.trucks[nodes[depth, TRUCK]]]
        nodes[depth, TRUCK] += 1
        while nodes[depth, TRUCK] < search.truck_count and not model.trucks_differ:
            if model.kind[search.trucks[nodes[depth, TRUCK]]] != kind:
                break
            nodes[depth, TRUCK] += 1
        return
    first = 0
    while not has(nodes[depth, UNROUTED], first):
        first += 1
    nodes[depth, UNROUTED] ^= 1 << first
    nodes[depth, GIVEN_UP] += has(routing.required, first)
    nodes[depth, COST] += model.prize[routing.clients[first]]


@kernel
def _decide(state: State, search: ExactSearch, depth: int, choice: int) -> bool:
    """Write the child of a node; False if the decision breaks a rule."""
    nodes, clients, child = search.nodes, search.routing.clients, depth + 1
    length, truck = nodes[depth, LENGTH], search.trucks[nodes[depth, TRUCK]]
    if search.drafted != depth - length:
        search.drafted = depth - length
        begin_draft(state, truck)
        for index in range(length):
            extend_draft(state, index, clients[nodes[search.drafted + index + 1, CHOICE]])
    for column in range(_COLUMNS):
        nodes[child, column] = nodes[depth, column]
    nodes[child, CHOICE] = choice

    if choice < search.routing.count:
        nodes[child, UNROUTED] ^= 1 << choice
        nodes[child, LENGTH] += 1
        nodes[child, LOAD] += state.model.demand[clients[choice]]
        return (
            extend_draft(state, length, clients[choice])
            and draft_packs(state, truck, length + 1)
            and price_so_far(state, length + 1) < UNBOUNDED
            and draft_holds(state, truck, length + 1, False)
        )
    if length == 0:
        _give_up(state, search, child)
        return True
    cost = close_draft(state, length)
    nodes[child, COST] += cost
    nodes[child, TRUCK] += 1
    nodes[child, LENGTH] = nodes[child, LOAD] = 0
    return cost < UNBOUNDED and draft_holds(state, truck, length, True)


@kernel
def _nearest_option(search: ExactSearch, depth: int) -> int:
    """Clients first, the nearest first; the depot last."""
    nodes, routing = search.nodes, search.routing
    last = nodes[depth, CHOICE] if nodes[depth, LENGTH] > 0 else routing.count
    choice, least = routing.count, UNBOUNDED
    for client in range(routing.count):
        if has(nodes[depth, OPTIONS], client) and routing.costs[last, client] < least:
            choice, least = client, routing.costs[last, client]
    return choice


@entry
def enter_part(state: State, search: ExactSearch, part: int) -> None:
    search.part, search.depth, search.drafted = part, 0, 0
    for column in range(_COLUMNS):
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
