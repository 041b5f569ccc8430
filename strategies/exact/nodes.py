"""What branch and bound keeps: its problem, the path to the present node, and the best leaf."""

from collections.abc import Sequence

import numpy as np

from engine.exact.routing_model import (
    MOST_REQUESTS,
    RoutingModel,
    post_routing_model,
)
from engine.model.options import visits_of
from engine.numba_support.structs import Int32s, Int64Grid, Struct
from engine.state.state import State
from strategies.exact import tuning

WHOLE_TREE = -1

# What a node knows. CHOICE led to it; OPTIONS are still to try; COST is of the closed routes,
# and SO_FAR of the one under way.
CHOICE, OPTIONS, UNROUTED, POSSIBLE, REQUIRED, LENGTH, LOAD, TRUCK, COST, GIVEN_UP = range(10)
SO_FAR, COLUMNS = 10, 11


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
    proposed: int  # the depth at which the candidate starts
    best: Int64Grid
    best_depth: int  # 0 until a leaf beats the bound
    memory: Int64Grid
    search: int  # a new number makes the memory empty

    def __init__(self, most_trucks: int) -> None:
        depths = 2 * MOST_REQUESTS + most_trucks + 2
        super().__init__(
            routing=RoutingModel(),
            trucks=np.zeros(most_trucks),
            nodes=np.zeros((depths, COLUMNS)),
            best=np.zeros((depths, COLUMNS)),
            memory=np.zeros((tuning.MEMORY, 5), np.int64),
            search=1,
            depth=-1,
        )

    def pose(self, state: State, requests: Sequence[int], trucks: Sequence[int]) -> None:
        """Set the problem to be searched."""
        model, requests = state.model, visits_of(state.model, requests)
        trucks = sorted(trucks, key=model.fleet.kind.__getitem__)
        self.routing.count, self.truck_count = len(requests), len(trucks)
        self.routing.requests[: len(requests)], self.trucks[: len(trucks)] = requests, trucks
        fixed = model.kinds.fixed_cost[model.fleet.kind[trucks]]
        self.least_fixed_cost, self.rebates = max(min(fixed, default=0), 0), fixed[fixed < 0].sum()
        self.least_rate = min(model.kinds.distance_rate[model.fleet.kind[trucks]], default=0)
        self.differ = model.fleet.trucks_differ or model.fleet.is_mixed
        self.search += 1
        post_routing_model(state, self.routing)

    def take_routes(self) -> dict[int, list[int]]:
        """The last leaf that beat the bound, by truck."""
        routes: dict[int, list[int]] = {}
        for node in self.best[1 : self.best_depth + 1]:
            if node[LENGTH] > 0:
                request = int(self.routing.requests[node[CHOICE]])
                routes.setdefault(int(self.trucks[node[TRUCK]]), []).append(request)
        self.best_depth = 0
        return routes
