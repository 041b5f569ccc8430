"""Neighbourhoods as constraint models (§2.1.2, §3.5.4), searched by branch and bound.

The variables I_1, I_2, … are clients of different trucks. I_2 takes the place of I_1, I_3 that of
I_2, and I_1 that of the last. Fixing one variable propagates, through the engine's rules, to the
domain of the next. A swap is such a cycle of two, or two clients of one route.
"""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from engine.model.model import UNBOUNDED, Model
from engine.moves.basic import position_of, stop_at
from engine.moves.evaluator import adopt_draft, draft_cost, draft_route
from engine.moves.replacement import replace, replacement_cost
from engine.numba_support.jit import entry, kernel
from engine.numba_support.structs import Int32s, Int64s, Struct
from engine.state.state import NOWHERE, State
from strategies.framework.strategy import Search, Strategy, parameter
from strategies.local_search.improving import ImprovingSearch
from strategies.local_search.moves import SPAN


@dataclass(frozen=True)
class CPNeighbourhood(Strategy):
    """Improve the best plan by swaps or cyclic ejection chains, found by branch and bound."""

    name = "cp_neighbourhood"
    move: Literal["chain", "swap"] = parameter(
        "chain", "chain: clients of different trucks rotate; swap: any two change places"
    )
    chain_length: int = parameter(4, "the most clients in a chain", kw_only=True)
    choice: Literal["first", "best"] = parameter(
        "first",
        "first: the best move of the first client that has one; best: of all clients",
        kw_only=True,
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        self._require_choice("move", "chain", "swap")
        self._require_whole("chain_length", 2, 100)
        self._require_choice("choice", "first", "best")

    def _start(self, model: Model, seed: int) -> Search:
        return _NeighbourhoodSearch(self, model)


class _Moves(Struct):
    longest: int
    within_routes: bool
    takes_first: bool
    turn: int  # I_1's place among the clients
    waiting: int  # values of I_1 still to try before the best move is known
    depth: int  # of the last variable fixed; -1 before I_1
    chain: Int32s
    next_value: Int32s  # by depth: where the domain of the following variable goes on
    change: Int64s  # by depth: in cost, of the replacements so far
    best: Int32s
    best_size: int
    best_change: int


class _NeighbourhoodSearch(ImprovingSearch):
    def __init__(self, strategy: CPNeighbourhood, model: Model) -> None:
        super().__init__(model)
        longest = 2 if strategy.move == "swap" else strategy.chain_length
        self.moves = _Moves(
            longest=longest,
            within_routes=strategy.move == "swap",
            takes_first=strategy.choice == "first",
            **{name: np.zeros(longest) for name in ("chain", "next_value", "change", "best")},
        )

    def begin(self) -> None:
        moves = self.moves
        moves.waiting, moves.depth = len(self.state.model.clients), -1
        moves.best_size = moves.best_change = 0

    def improve(self, work: int) -> int:
        made = _search(self.state, self.moves, work)
        self.finished = self.moves.waiting == 0
        return made


@kernel
def _keep(moves: _Moves, size: int, change: int) -> None:
    moves.best_size, moves.best_change = size, change
    for index in range(size):
        moves.best[index] = moves.chain[index]


@kernel
def _draft_swap(state: State, route: int, one: int, other: int) -> None:
    draft_route(state, route)
    state.draft[one + 1], state.draft[other + 1] = state.draft[other + 1], state.draft[one + 1]


@kernel
def _swaps_within_route(state: State, moves: _Moves) -> None:
    route, one = state.visited_by[moves.chain[0]], position_of(state, moves.chain[0])
    for other in range(one + 1, min(state.size[route], one + SPAN)):
        _draft_swap(state, route, one, other)
        before = state.route_cost[route]
        cost = draft_cost(state, route, state.size[route], before + moves.best_change)
        if cost < UNBOUNDED:
            moves.chain[1] = stop_at(state, route, other)
            _keep(moves, 2, cost - before)


@kernel
def _fix_next_variable(state: State, moves: _Moves) -> bool:
    """Give the variable after `moves.depth` the next value of its domain, if one is left."""
    clients, depth = state.model.clients, moves.depth
    route, position = state.visited_by[moves.chain[depth]], position_of(state, moves.chain[depth])
    # A cycle that beats the best can be entered at a client from which no stretch falls short of
    # its share of the gain. So this bound loses no move, as every client has its turn as I_1.
    limit = -(-(depth + 1) * moves.best_change // moves.longest) - moves.change[depth]
    for index in range(moves.next_value[depth], len(clients)):
        client = clients[index]
        is_free = state.visited_by[client] != NOWHERE
        for earlier in range(depth + 1):
            is_free = is_free and state.visited_by[client] != state.visited_by[moves.chain[earlier]]
        if is_free:
            change = replacement_cost(state, route, position, client, limit)
            if change < UNBOUNDED:
                state.work += 2 + (index - moves.next_value[depth]) // 2
                moves.next_value[depth], moves.chain[depth + 1] = index + 1, client
                moves.change[depth + 1] = moves.change[depth] + change
                return True
    state.work += 2 + (len(clients) - moves.next_value[depth]) // 2
    return False


@kernel
def _branch(state: State, moves: _Moves) -> None:
    if not _fix_next_variable(state, moves):
        moves.depth -= 1
        return
    depth = moves.depth + 1
    last, so_far = moves.chain[depth], moves.change[depth]
    route, position = state.visited_by[last], position_of(state, last)
    closing = replacement_cost(state, route, position, moves.chain[0], moves.best_change - so_far)
    if closing < UNBOUNDED:
        _keep(moves, depth + 1, so_far + closing)
    if depth + 1 < moves.longest:
        moves.depth, moves.next_value[depth] = depth, 0


@kernel
def _make_best_move(state: State, moves: _Moves) -> None:
    best, size, routes, positions = moves.best, moves.best_size, moves.chain, moves.next_value
    for index in range(size):
        routes[index], positions[index] = (
            state.visited_by[best[index]],
            position_of(state, best[index]),
        )
    if routes[0] == routes[1]:
        _draft_swap(state, routes[0], positions[0], positions[1])
        adopt_draft(state, routes[0], state.size[routes[0]])
    else:
        for index in range(size):
            replace(state, routes[index], positions[index], best[(index + 1) % size])
    moves.best_size = moves.best_change = 0


@entry
def _search(state: State, moves: _Moves, work: int) -> int:
    clients, made = state.model.clients, 0
    while moves.waiting > 0 and state.work < work:
        state.work += 1
        if moves.depth >= 0:
            _branch(state, moves)
        else:
            moves.turn = (moves.turn + 1) % len(clients)
            moves.chain[0], moves.next_value[0] = clients[moves.turn], 0
            if state.visited_by[moves.chain[0]] != NOWHERE:
                moves.depth = 0
                if moves.within_routes:
                    _swaps_within_route(state, moves)
        if moves.depth < 0:
            moves.waiting -= 1
            if moves.best_size > 0 and (moves.takes_first or moves.waiting == 0):
                _make_best_move(state, moves)
                moves.waiting = len(clients)
                made += 1
    return made
