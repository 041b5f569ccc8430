"""The choice point of the insertion tree: a request's best position in each route (§3.4.3)."""

import numpy as np

from engine.model.constants import NOWHERE, UNBOUNDED
from engine.model.model import Model
from engine.moves.basic import insert
from engine.moves.insertion import best_position
from engine.moves.nearby import EVERY_ROUTE, list_routes
from engine.numba_support.jit import kernel
from engine.numba_support.random_stream import RandomStream, uniform
from engine.numba_support.structs import Int32s, Int64s, Struct
from engine.state.state import State
from strategies.construction import tuning


class Branches(Struct):
    """The best few branches, best first."""

    cost: Int64s
    route: Int32s
    position: Int64s  # a placement
    worst_cost: int  # of all the branches, kept or not
    nearby: int
    routes: Int32s
    no_blink: RandomStream

    def __init__(self, model: Model, width: int) -> None:
        super().__init__(
            cost=np.zeros(width),
            route=np.zeros(width),
            position=np.zeros(width),
            routes=np.zeros(model.fleet.size + 1),
            nearby=EVERY_ROUTE,
            no_blink=RandomStream(0),
        )


@kernel
def rank_branches(state: State, branches: Branches, request: int, limit: int) -> int:
    """Rank the insertions that cost less than `limit`; return how many are kept.

    Ties go to the earlier route and position, so every worker sees the same tree.
    """
    width, count = len(branches.cost), 0
    branches.worst_cost = -UNBOUNDED
    for index in range(list_routes(state, request, branches.nearby, branches.routes)):
        route = branches.routes[index]
        cost, position = best_position(state, request, route, limit, branches.no_blink)
        if position == NOWHERE:
            continue
        branches.worst_cost = max(branches.worst_cost, cost)
        rank = count
        count = min(count + 1, width)
        while rank > 0 and branches.cost[rank - 1] > cost:
            if rank < width:
                branches.cost[rank] = branches.cost[rank - 1]
                branches.route[rank] = branches.route[rank - 1]
                branches.position[rank] = branches.position[rank - 1]
            rank -= 1
        if rank < width:
            branches.cost[rank], branches.route[rank] = cost, route
            branches.position[rank] = position
    return count


@kernel
def insert_candidate(
    state: State, branches: Branches, request: int, limit: int, alpha: float, random: RandomStream
) -> bool:
    """Take a branch of the restricted candidate list (§2.2.4), the better the likelier."""
    count = rank_branches(state, branches, request, limit)
    if count == 0:
        return False
    most = branches.cost[0] + alpha * (branches.worst_cost - branches.cost[0])
    while branches.cost[count - 1] > most:
        count -= 1
    rank = 0
    while uniform(random) < tuning.RANK_BIAS:
        rank = (rank + 1) % count
    insert(state, request, branches.route[rank], branches.position[rank])
    return True
