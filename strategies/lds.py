"""Limited discrepancy search (§2.2.5) over the insertion tree.

Part 0 is the greedy path. Every other part holds the leaves with exactly k discrepancies whose
first one lies at a depth in one stripe, so the parts are disjoint and together cover LDS(K).
"""

from dataclasses import dataclass

import numpy as np

from engine.bound import can_beat_bound, cost_bound, record
from engine.jit import entry, kernel
from engine.model import Model
from engine.moves import clear, insert
from engine.rules import insertion_limit
from engine.state import State
from engine.structs import Int32s, Struct
from engine.trail import commit, restore, save
from strategies.base import Search, Slice, Strategy, parameter
from strategies.branching import Branches, rank_branches
from strategies.compiled import CompiledSearch
from strategies.priority import priority_order

_STRIPES = 16


@dataclass(frozen=True)
class LDS(Strategy):
    """Backtrack over the greedy insertions, leaving the best branch only a few times."""

    name = "lds"
    discrepancies: int = parameter(3, "the most times that a path leaves the best branch")
    width: int = parameter(2, "how many of a client's best trucks are branches", kw_only=True)

    def __post_init__(self) -> None:
        super().__post_init__()
        self._require_whole("discrepancies", 0, 100)
        self._require_whole("width", 2, 1000)

    def _start(self, model: Model, seed: int) -> Search:
        return _LDSSearch(self, model)

    def _parts(self, model: Model) -> int:
        return 1 + min(self.discrepancies, len(model.clients)) * _STRIPES


class _Tree(Struct):
    clients: Int32s
    branches: Branches
    discrepancies: int
    stripe: int
    # One frame for each discrepancy on the present path. Only these need a save.
    frame: int  # -1 when the part is exhausted
    depth: Int32s
    next_rank: Int32s
    given_up: Int32s


class _LDSSearch(CompiledSearch):
    def __init__(self, strategy: LDS, model: Model) -> None:
        frames = strategy.discrepancies + 1
        self.state = State(model, levels=frames)
        self.part: int | None = None
        self.tree = _Tree(
            clients=priority_order(model),
            branches=Branches(model, strategy.width),
            depth=np.zeros(frames),
            next_rank=np.zeros(frames),
            given_up=np.zeros(frames),
        )

    def run(self, turn: Slice) -> int:
        tree = self.tree
        if turn.part != self.part:
            self.part = turn.part
            commit(self.state)
            clear(self.state)
            tree.discrepancies, tree.stripe = divmod(turn.part + _STRIPES - 1, _STRIPES)
            tree.frame, tree.depth[0], tree.next_rank[0], tree.given_up[0] = 0, 0, 1, 0
        nodes = _explore(self.state, tree, turn.work)
        self.finished = tree.frame < 0
        return nodes


@kernel
def _backtrack(state: State, tree: _Tree) -> None:
    if tree.frame > 0:
        restore(state)
    tree.frame -= 1


@kernel
def _branch(state: State, tree: _Tree) -> None:
    """Take the next untried discrepancy at this depth or, when none is left, the best branch."""
    frame, branches = tree.frame, tree.branches
    depth, rank, given_up = tree.depth[frame], tree.next_rank[frame], tree.given_up[frame]
    client = tree.clients[depth]
    limit = insertion_limit(state, client, cost_bound(state, given_up))
    count = rank_branches(state, branches, client, limit)

    in_part = frame > 0 or depth % _STRIPES == tree.stripe
    if frame < tree.discrepancies and in_part and rank < count:
        tree.next_rank[frame] = rank + 1
        save(state)
        frame = tree.frame = frame + 1
    else:
        rank = 0
    if count > 0:
        insert(state, client, branches.route[rank], branches.position[rank])
    tree.depth[frame], tree.next_rank[frame] = depth + 1, 1
    tree.given_up[frame] = given_up + (count == 0)


@entry
def _explore(state: State, tree: _Tree, work: int) -> int:
    nodes = 0
    while tree.frame >= 0 and state.work < work:
        nodes += 1
        state.work += 1
        clients_left = len(tree.clients) - tree.depth[tree.frame]
        discrepancies_left = tree.discrepancies - tree.frame
        if discrepancies_left > clients_left or not can_beat_bound(
            state, tree.given_up[tree.frame]
        ):
            _backtrack(state, tree)
        elif clients_left == 0:
            record(state)
            _backtrack(state, tree)
        else:
            _branch(state, tree)
    return nodes
