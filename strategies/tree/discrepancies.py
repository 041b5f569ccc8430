"""The ways to count and limit a path's departures from the heuristic (§2.2.5, §2.2.6, §3.4.3)."""

from engine.model.constants import NOWHERE, UNBOUNDED
from engine.moves.insertion import best_position
from engine.numba_support.jit import inlined, kernel
from engine.numba_support.structs import Struct
from engine.state.state import State
from strategies.construction.branching import Branches, rank_branches

COUNT = 0  # any other branch is one discrepancy
RANK_SUM = 1  # the i-th branch is i − 1
NEAR_TIES = 2  # one other branch, and only if it is nearly as good
PREFERENCE = 3  # the choice is which request goes next; another than the first is one discrepancy


class Limit(Struct):
    kind: int
    budget: int
    width: int  # branches at a choice point
    deepest: int  # no discrepancy at this depth or below
    beta: float
    beta_new_route: float


@inlined
def charge(limit: Limit, rank: int) -> int:
    return rank if limit.kind == RANK_SUM else min(rank, 1)


@kernel
def _set_branch(branches: Branches, rank: int, cost: int, route: int, position: int) -> None:
    branches.cost[rank], branches.route[rank], branches.position[rank] = cost, route, position


@kernel
def _near_ties(state: State, limit: Limit, branches: Branches, request: int) -> int:
    """The preferred and the alternate branch of DISC, from k1, k2 and the new route k0."""
    count, used = rank_branches(state, branches, request, UNBOUNDED), 0
    new, new_route, position = 0, NOWHERE, 0
    for rank in range(count):
        cost, route = branches.cost[rank], branches.route[rank]
        if state.size[route] > 0:
            _set_branch(branches, used, cost, route, branches.position[rank])
            used += 1
        elif new_route == NOWHERE:
            new, new_route, position = cost, route, branches.position[rank]
    if new_route == NOWHERE and state.spare < state.model.fleet.size:
        new, position = best_position(state, request, state.spare, UNBOUNDED, branches.no_blink)
        new_route = NOWHERE if position == NOWHERE else state.spare

    best = branches.cost[0]
    if new_route != NOWHERE and (used == 0 or new <= best):
        _set_branch(branches, 1, best, branches.route[0], branches.position[0])
        _set_branch(branches, 0, new, new_route, position)
        return 2 if used > 0 and best <= limit.beta * new else 1
    if new_route != NOWHERE and new <= limit.beta_new_route * best:
        _set_branch(branches, 1, new, new_route, position)
        return 2
    return 2 if used > 1 and branches.cost[1] <= limit.beta * best else min(used, 1)


@kernel
def list_branches(state: State, limit: Limit, branches: Branches, request: int, most: int) -> int:
    """Rank the branches that the limit knows and that cost less than `most`."""
    if limit.kind != NEAR_TIES:
        return rank_branches(state, branches, request, most)
    # The bound must only cut branches off, not change which ones there are.
    count = _near_ties(state, limit, branches, request)
    while count > 0 and branches.cost[count - 1] >= most:
        count -= 1
    return count
