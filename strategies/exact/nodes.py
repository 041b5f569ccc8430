"""What branch and bound keeps: its problem, the path to the present node, and the best leaf."""

from collections.abc import Sequence

import numpy as np

from engine.exact.routing_model import (
    MOST_CLIENTS,
    RoutingModel,
    post_routing_model,
)
from engine.numba_support.structs import Int32s, Int64Grid, Struct
from engine.state.state import State

WHOLE_TREE = -1
SPLIT_DEPTH = 4
MEMORY = 1_000_003  # a prime

# What a node knows. CHOICE led to it; OPTIONS are still to try; COST is of the closed routes.
CHOICE, OPTIONS, UNROUTED, POSSIBLE, REQUIRED, LENGTH, LOAD, TRUCK, COST, GIVEN_UP = range(10)
COLUMNS = 10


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
            nodes=np.zeros((depths, COLUMNS)),
            best=np.zeros((depths, COLUMNS)),
            memory=np.zeros((MEMORY, 5), np.int64),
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
