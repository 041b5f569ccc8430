"""The choice point of the insertion tree: a client's best position in each route (§3.4.3)."""

import numpy as np

from engine.model.model import UNBOUNDED, Model
from engine.moves.basic import insert
from engine.moves.insertion import EVERY_ROUTE, best_position, list_routes
from engine.numba_support.jit import kernel
from engine.numba_support.random_stream import Chance, uniform
from engine.numba_support.structs import Int32s, Int64s, Struct
from engine.state.state import NOWHERE, State

_RANK_BIAS = 0.25  # each candidate is this many times as likely as the one before
CANDIDATES = 8  # under that bias, later ones would almost never be drawn


class Branches(Struct):
    """The best few branches, best first."""

    cost: Int64s
    route: Int32s
    position: Int32s
    worst_cost: int  # of all the branches, kept or not
    nearby: int
    routes: Int32s
    no_blink: Chance

    def __init__(self, model: Model, width: int) -> None:
        super().__init__(
            cost=np.zeros(width),
            route=np.zeros(width),
            position=np.zeros(width),
            routes=np.zeros(model.trucks + 1),
            nearby=EVERY_ROUTE,
            no_blink=Chance(0),
        )


@kernel
def rank_branches(state: State, branches: Branches, client: int, limit: int) -> int:
    """Rank the insertions that cost less than `limit`; return how many are kept.

    Ties go to the earlier route and position, so every worker sees the same tree.
    """
    width, count = len(branches.cost), 0
    branches.worst_cost = -UNBOUNDED
    for index in range(list_routes(state, client, branches.nearby, branches.routes)):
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


@kernel
def insert_candidate(
    state: State, branches: Branches, client: int, limit: int, alpha: float, chance: Chance
) -> bool:
    """Take a branch of the restricted candidate list (§2.2.4), the better the likelier."""
    count = rank_branches(state, branches, client, limit)
    if count == 0:
        return False
    most = branches.cost[0] + alpha * (branches.worst_cost - branches.cost[0])
    while branches.cost[count - 1] > most:
        count -= 1
    rank = 0
    while uniform(chance) < _RANK_BIAS:
        rank = (rank + 1) % count
    insert(state, client, branches.route[rank], branches.position[rank])
    return True
