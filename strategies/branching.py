"""The choice point of the insertion tree: a client's best position in each route (§3.4.3)."""

import numpy as np

from engine.chance import Chance
from engine.insertion import EVERY_ROUTE, best_position, list_routes
from engine.jit import kernel
from engine.model import UNBOUNDED, Model
from engine.state import NOWHERE, State
from engine.structs import Int32s, Int64s, Struct


class Branches(Struct):
    """The best few branches, best first."""

    cost: Int64s
    route: Int32s
    position: Int32s
    worst_cost: int  # of all the branches, kept or not
    routes: Int32s
    no_blink: Chance

    def __init__(self, model: Model, width: int) -> None:
        super().__init__(
            cost=np.zeros(width),
            route=np.zeros(width),
            position=np.zeros(width),
            routes=np.zeros(model.trucks + 1),
            no_blink=Chance(0),
        )


@kernel
def rank_branches(state: State, branches: Branches, client: int, limit: int) -> int:
    """Rank the insertions that cost less than `limit`; return how many are kept.

    Ties go to the earlier route and position, so every worker sees the same tree.
    """
    width, count = len(branches.cost), 0
    branches.worst_cost = -UNBOUNDED
    for index in range(list_routes(state, client, EVERY_ROUTE, branches.routes)):
        route = branches.routes[index]
        cost, position = best_position(state, client, route, limit, branches.no_blink)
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
