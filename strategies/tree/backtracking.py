"""Backtracking over the insertion tree, under any limit on discrepancies.

The search follows the heuristic downwards and branches off it on the way, so only a discrepancy
needs a frame and a save.
"""

import numpy as np

from engine.model.constants import NOWHERE, UNBOUNDED
from engine.model.model import Model
from engine.moves.basic import insert
from engine.moves.removal import trim
from engine.numba_support.jit import entry, kernel
from engine.numba_support.structs import Int32s, Int64Grid, Struct
from engine.state.bound import insertion_limit, record
from engine.state.state import State
from engine.state.trail import restore, save
from strategies.construction.branching import Branches
from strategies.local_search.neighbourhood import LocalSearch, begin_descent, descend
from strategies.tree.discrepancies import NEAR_TIES, PREFERENCE, Limit, charge, list_branches
from strategies.tree.tuning import STRIPES

WHOLE_TREE = -1
_ROUTE, _POSITION = 0, 1


class Tree(Struct):
    requests: Int32s  # by depth, from `start` to `end`
    start: int
    end: int
    limit: Limit
    branches: Branches
    # A stripe holds the leaves that spend the whole budget, with their first discrepancy at a
    # depth of that remainder.
    stripe: int
    records: bool  # the leaves are whole plans, and z* is the bound
    bound_given_up: int
    bound_cost: int
    found: bool
    path: Int64Grid  # by depth: the route, or NOWHERE, and the placement
    best_path: Int64Grid

    improve_leaves: bool
    improve_every: int
    local_search: LocalSearch

    frame: int  # -1 when the tree is exhausted
    depth: Int32s
    next_rank: Int32s
    given_up: Int32s
    spent: Int32s

    def __init__(self, model: Model, requests: Int32s, limit: Limit) -> None:
        """The state needs `limit.budget` levels for it."""
        kept = {NEAR_TIES: 3, PREFERENCE: 1}.get(limit.kind, limit.width)
        frames = ("depth", "next_rank", "given_up", "spent")
        super().__init__(
            requests=requests,
            limit=limit,
            branches=Branches(model, kept),
            stripe=WHOLE_TREE,
            path=np.zeros((len(requests), 2)),
            best_path=np.zeros((len(requests), 2)),
            local_search=LocalSearch(requests),
            frame=-1,
            **{name: np.zeros(limit.budget + 1) for name in frames},
        )


@kernel
def _bring_forward(requests: Int32s, source: int, target: int) -> None:
    """Move one request to another place, and let those between close up."""
    step = 1 if target > source else -1
    for index in range(source, target, step):
        requests[index], requests[index + step] = requests[index + step], requests[index]


@kernel
def _backtrack(state: State, tree: Tree) -> None:
    tree.frame -= 1
    if tree.frame >= 0:
        restore(state)
        if tree.limit.kind == PREFERENCE:
            depth = tree.depth[tree.frame]
            _bring_forward(tree.requests, depth, depth + tree.next_rank[tree.frame] - 1)


@entry
def leave_tree(state: State, tree: Tree) -> None:
    """Undo the discrepancies of the present path. Its other insertions stay."""
    while tree.frame >= 0:
        _backtrack(state, tree)
    tree.local_search.waiting = 0


@entry
def enter_tree(tree: Tree, start: int, end: int, given_up: int, cost: int) -> None:
    """Look for a leaf that leaves out fewer requests than `given_up`, or as many at less cost."""
    tree.start, tree.end, tree.bound_given_up, tree.bound_cost = start, end, given_up, cost
    tree.found, tree.frame = False, 0
    tree.depth[0], tree.next_rank[0], tree.given_up[0], tree.spent[0] = start, 1, 0, 0


@kernel
def _cost_bound(state: State, tree: Tree) -> int:
    if tree.records:
        tree.bound_given_up = state.bound.unserved - state.model.requests.excluded
        tree.bound_cost = state.bound.cost
    given_up = tree.given_up[tree.frame]
    if given_up > tree.bound_given_up:
        return -UNBOUNDED
    may_fall = tree.improve_leaves or tree.improve_every > 0
    return UNBOUNDED if may_fall or given_up < tree.bound_given_up else tree.bound_cost


@kernel
def _branch(state: State, tree: Tree, bound: int) -> None:
    """Take the next untried discrepancy at this depth or, when none is left, the best branch."""
    frame, limit, branches = tree.frame, tree.limit, tree.branches
    depth, rank, given_up = tree.depth[frame], tree.next_rank[frame], tree.given_up[frame]
    spent = tree.spent[frame] + charge(limit, rank)
    in_part = frame > 0 or tree.stripe == WHOLE_TREE or depth % STRIPES == tree.stripe
    departs = in_part and spent <= limit.budget and depth < limit.deepest and rank < limit.width
    if limit.kind == PREFERENCE and departs and depth + rank < tree.end:
        _bring_forward(tree.requests, depth + rank, depth)
    elif limit.kind == PREFERENCE:
        departs = False

    request = tree.requests[depth]
    count = list_branches(state, limit, branches, request, insertion_limit(state, request, bound))
    branch = 0
    if departs and (limit.kind == PREFERENCE or rank < count):
        branch = 0 if limit.kind == PREFERENCE else rank
        tree.next_rank[frame] = rank + 1
        save(state)
        frame = tree.frame = frame + 1
        tree.spent[frame] = spent
    tree.path[depth, _ROUTE] = branches.route[branch] if count > 0 else NOWHERE
    tree.path[depth, _POSITION] = branches.position[branch]
    if count > 0:
        insert(state, request, branches.route[branch], branches.position[branch])
    tree.depth[frame], tree.next_rank[frame] = depth + 1, 1
    tree.given_up[frame] = given_up + (count == 0 and not state.model.requests.optional[request])

    # Local search at a leaf, or on the latest insertions at an inner node (§2.2.7).
    if tree.improve_leaves and depth + 1 == tree.end and tree.spent[frame] == limit.budget:
        begin_descent(tree.local_search, tree.start, tree.end)
    elif tree.improve_every > 0 and (depth + 1 - tree.start) % tree.improve_every == 0:
        begin_descent(tree.local_search, depth + 1 - tree.improve_every, depth + 1)


@kernel
def _can_spend_budget(tree: Tree) -> bool:
    limit = tree.limit
    choices = max(min(tree.end, limit.deepest) - tree.depth[tree.frame], 0)
    return tree.spent[tree.frame] + choices * charge(limit, limit.width - 1) >= limit.budget


@kernel
def _keep_leaf(state: State, tree: Tree) -> None:
    tree.bound_given_up, tree.bound_cost, tree.found = tree.given_up[tree.frame], state.cost, True
    for depth in range(tree.start, tree.end):
        tree.best_path[depth, _ROUTE] = tree.path[depth, _ROUTE]
        tree.best_path[depth, _POSITION] = tree.path[depth, _POSITION]


@entry
def explore(state: State, tree: Tree, work: int) -> int:
    """Go on until the tree is exhausted or `state.work` reaches `work`; count the nodes."""
    nodes = 0
    while tree.frame >= 0 and state.work < work:
        if tree.local_search.waiting > 0:
            descend(state, tree.local_search, work)
            continue
        nodes += 1
        state.work += 1
        bound = _cost_bound(state, tree)
        in_part = tree.stripe == WHOLE_TREE or _can_spend_budget(tree)
        if not in_part or state.cost - state.open.savings >= bound:
            _backtrack(state, tree)
        elif tree.depth[tree.frame] < tree.end:
            _branch(state, tree, bound)
        else:
            if tree.records:
                trim(state)
                record(state)
            elif state.cost < bound:
                _keep_leaf(state, tree)
            _backtrack(state, tree)
    return nodes


@kernel
def follow_best(state: State, tree: Tree, count: int, work: int) -> bool:
    """Search a tree just entered, within `work`; make the best leaf's first `count` insertions.

    The state needs one more level for this.
    """
    save(state)
    explore(state, tree, state.work + work)
    leave_tree(state, tree)
    restore(state)
    for depth in range(tree.start, tree.start + count if tree.found else tree.start):
        route = tree.best_path[depth, _ROUTE]
        if route != NOWHERE:
            insert(state, tree.requests[depth], route, tree.best_path[depth, _POSITION])
    return tree.found
