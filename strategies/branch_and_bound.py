"""Exact search over the `next` variables of the routing model (§3.3).

Each decision extends the present route by a client or closes it. At the depot it starts a route
or, as a last resort, gives something up: when trucks are alike the next route must hold the first
unrouted client, so that client is given up; when they differ, the truck stays home.
"""

import numpy as np

from engine.asking import draft_holds
from engine.draft import close_draft, draft_packs, extend_draft
from engine.jit import entry, kernel
from engine.model import UNBOUNDED
from engine.routing_model import (
    MOST_CLIENTS,
    RoutingModel,
    has,
    least_cost,
    next_options,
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
    trucks: Int32s  # the first `truck_count` may be used
    truck_count: int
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
def _keep_leaf(search: ExactSearch, depth: int) -> None:
    nodes, given_up = search.nodes, search.nodes[depth, GIVEN_UP]
    for client in range(search.routing.count):
        given_up += has(nodes[depth, UNROUTED], client)
    if (given_up, nodes[depth, COST]) < (search.bound_given_up, search.bound_cost):
        search.bound_given_up, search.bound_cost = given_up, nodes[depth, COST]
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
def _propagate(state: State, search: ExactSearch, depth: int) -> int:
    """The domain of the next decision at a new node; empty when the node fails."""
    nodes, routing, differ = search.nodes, search.routing, state.model.trucks_differ
    depot, length, unrouted = routing.count, nodes[depth, LENGTH], nodes[depth, UNROUTED]
    if nodes[depth, GIVEN_UP] > search.bound_given_up or not _in_part(search, depth):
        return 0
    if length == 0:
        if unrouted == 0 or nodes[depth, TRUCK] == search.truck_count:
            _keep_leaf(search, depth)
            return 0
        if _is_dominated(search, depth, differ):
            return 0
        nodes[depth, POSSIBLE] = unrouted
        nodes[depth, REQUIRED] = 0 if differ else unrouted & -unrouted

    last = nodes[depth, CHOICE] if length > 0 else depot
    possible = nodes[depth, POSSIBLE] & unrouted
    possible = successors(
        state, routing, last, state.draft_leave[length], nodes[depth, LOAD], possible
    )
    nodes[depth, POSSIBLE] = possible
    serves_all = nodes[depth, GIVEN_UP] == search.bound_given_up
    later_trucks = search.truck_count - nodes[depth, TRUCK] - (length > 0)
    required = unrouted if serves_all and later_trucks == 0 else nodes[depth, REQUIRED] & unrouted
    options = next_options(routing, last, possible, required)
    if length == 0 and (differ or not serves_all):
        options |= 1 << depot
    if serves_all and options != 0:
        new_routes = _new_routes(state, search, depth)
        if new_routes > later_trucks:
            return 0
        to_come = least_cost(
            state, routing, last, options, unrouted, new_routes if later_trucks else -1
        )
        if nodes[depth, COST] + state.draft_cost[length] + to_come >= search.bound_cost:
            return 0
    return options


@kernel
def _decide(state: State, search: ExactSearch, depth: int, choice: int) -> bool:
    """Write the child of a node; False if the decision breaks a rule."""
    nodes, clients, child = search.nodes, search.routing.clients, depth + 1
    length, truck = nodes[depth, LENGTH], search.trucks[nodes[depth, TRUCK]]
    if search.drafted != depth - length:
        search.drafted = depth - length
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
            and draft_packs(state, length + 1)
            and draft_holds(state, truck, length + 1, False)
        )
    if length == 0 and not state.model.trucks_differ:
        nodes[child, UNROUTED] ^= nodes[depth, REQUIRED]
        nodes[child, GIVEN_UP] += 1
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
