"""GRASP (§2.2.4): randomised greedy construction, local search, and again."""

from dataclasses import dataclass

from engine.bound import record
from engine.chance import Chance, uniform
from engine.jit import entry, kernel
from engine.model import UNBOUNDED, Model
from engine.moves import clear, insert
from engine.state import State
from engine.structs import Int32s, Struct
from strategies.base import Search, Slice, Strategy, parameter
from strategies.branching import Branches, rank_branches
from strategies.compiled import CompiledSearch
from strategies.construction import RESTART_WORK, finish_plan
from strategies.detour import Detours
from strategies.local_moves import improve_at
from strategies.priority import priority_order

_RANK_BIAS = 0.25  # each candidate is this many times as likely as the one before
_CANDIDATES = 8  # under that bias, later ones would almost never be drawn


@dataclass(frozen=True)
class GRASP(Strategy):
    """Build plans from random good insertions, and improve each by local search."""

    name = "grasp"
    alpha: float = parameter(0.2, "0 keeps only the best insertion as a candidate, 1 keeps all")

    def __post_init__(self) -> None:
        super().__post_init__()
        self._require_number("alpha", 0, 1)

    def _start(self, model: Model, seed: int) -> Search:
        return _GRASPSearch(self, model, seed)


class _Restart(Struct):
    clients: Int32s
    branches: Branches
    alpha: float
    chance: Chance  # never `happens`
    inserted: int
    turn: int  # of the local search, which goes round the clients
    unimproved: int  # clients in a row at which it found no move


class _GRASPSearch(CompiledSearch):
    def __init__(self, strategy: GRASP, model: Model, seed: int) -> None:
        self.state = State(model)
        self.detours = Detours(model, seed + 1)
        self.restart = _Restart(
            clients=priority_order(model),
            branches=Branches(model, _CANDIDATES),
            alpha=strategy.alpha,
            chance=Chance(seed),
        )

    def run(self, turn: Slice) -> int:
        state, restart, restarts = self.state, self.restart, 0
        while state.work < turn.work:
            if restart.inserted < len(restart.clients):
                if _construct(state, restart, turn.work):
                    finish_plan(state, self.detours)
            elif _descend(state, restart, turn.work):
                clear(state)
                restart.inserted = restart.unimproved = 0
                restarts += 1
                state.work += RESTART_WORK
        return restarts


@kernel
def _draw_candidate(restart: _Restart, count: int) -> int:
    """A rank from the restricted candidate list, the better the likelier."""
    branches = restart.branches
    most = branches.cost[0] + restart.alpha * (branches.worst_cost - branches.cost[0])
    while branches.cost[count - 1] > most:
        count -= 1
    rank = 0
    while uniform(restart.chance) < _RANK_BIAS:
        rank += 1
    return rank % count


@entry
def _construct(state: State, restart: _Restart, work: int) -> bool:
    branches = restart.branches
    while restart.inserted < len(restart.clients) and state.work < work:
        client = restart.clients[restart.inserted]
        restart.inserted += 1
        count = rank_branches(state, branches, client, UNBOUNDED)
        if count > 0:
            rank = _draw_candidate(restart, count)
            insert(state, client, branches.route[rank], branches.position[rank])
    return restart.inserted == len(restart.clients)


@entry
def _descend(state: State, restart: _Restart, work: int) -> bool:
    clients = restart.clients
    while restart.unimproved < len(clients) and state.work < work:
        restart.turn = (restart.turn + 1) % len(clients)
        improved = improve_at(state, clients[restart.turn], restart.chance)
        restart.unimproved = 0 if improved else restart.unimproved + 1
    record(state)
    return restart.unimproved == len(clients)
