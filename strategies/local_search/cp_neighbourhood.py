"""Neighbourhoods as constraint models (§2.1.2, §3.5.4), searched by branch and bound.

The variables I_1, I_2, … are requests of different trucks. I_2 takes the place of I_1, I_3 that of
I_2, and I_1 that of the last. Fixing one variable propagates, through the engine's rules, to the
domain of the next. A swap is such a cycle of two, or two requests of one route.
"""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from engine.model.constants import NOWHERE, UNBOUNDED
from engine.model.model import Model
from engine.model.travel import distance, distance_into
from engine.moves.adoption import adopt
from engine.moves.basic import position_of
from engine.numba_support.jit import entry, inlined, kernel
from engine.numba_support.structs import Int32s, Int64s, Struct
from engine.routes.candidates import append, append_stops, go_on_with, keep_head, splice
from engine.routes.slots import stop_at
from engine.rules.evaluator import NEW_REQUESTS, OWN_REQUESTS, evaluate
from engine.state.state import State
from strategies.framework.search import Search
from strategies.framework.strategy import Strategy, parameter
from strategies.local_search import tuning
from strategies.local_search.improving import ImprovingSearch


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
    turn: int  # I_1's place among the requests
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
        moves.waiting, moves.depth = len(self.state.model.requests.visits), -1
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


@inlined
def _replacement_cost(state: State, route: int, position: int, request: int, limit: int) -> int:
    """What a route's cost changes by; UNBOUNDED if it breaks a rule or is not below `limit`."""
    model, slot, before = state.model, state.first_slot[route] + position, state.route_cost[route]
    if model.plain:
        detour = distance(model, state.stops[slot], request) - state.next_distance[slot]
        detour += distance_into(model, request, state.stops[slot + 2])
        if detour - state.next_distance[slot + 1] >= limit:
            return UNBOUNDED
    splice(state, route, position, 1, request)
    cost = evaluate(state, before + limit, NEW_REQUESTS)
    return cost - before if cost < UNBOUNDED else UNBOUNDED


@kernel
def _propose_swap(state: State, route: int, one: int, later: int) -> None:
    keep_head(state, route, one)
    append(state, stop_at(state, route, later))
    append_stops(state, route, one + 1, later)
    append(state, stop_at(state, route, one))
    go_on_with(state, route, later + 1)


@kernel
def _swaps_within_route(state: State, moves: _Moves) -> None:
    route, one = state.visited_by[moves.chain[0]], position_of(state, moves.chain[0])
    for other in range(one + 1, min(state.size[route], one + tuning.SPAN)):
        _propose_swap(state, route, one, other)
        before = state.route_cost[route]
        cost = evaluate(state, before + moves.best_change, OWN_REQUESTS)
        if cost < UNBOUNDED:
            moves.chain[1] = stop_at(state, route, other)
            _keep(moves, 2, cost - before)


@kernel
def _fix_next_variable(state: State, moves: _Moves) -> bool:
    """Give the variable after `moves.depth` the next value of its domain, if one is left."""
    requests, depth = state.model.requests.visits, moves.depth
    route, position = state.visited_by[moves.chain[depth]], position_of(state, moves.chain[depth])
    # A cycle that beats the best can be entered at a request from which no stretch falls short of
    # its share of the gain. So this bound loses no move, as every request has its turn as I_1.
    limit = -(-(depth + 1) * moves.best_change // moves.longest) - moves.change[depth]
    for index in range(moves.next_value[depth], len(requests)):
        request = requests[index]
        is_free = state.visited_by[request] != NOWHERE
        for earlier in range(depth + 1):
            is_free = (
                is_free and state.visited_by[request] != state.visited_by[moves.chain[earlier]]
            )
        if is_free:
            change = _replacement_cost(state, route, position, request, limit)
            if change < UNBOUNDED:
                state.work += 2 + (index - moves.next_value[depth]) // 2
                moves.next_value[depth], moves.chain[depth + 1] = index + 1, request
                moves.change[depth + 1] = moves.change[depth] + change
                return True
    state.work += 2 + (len(requests) - moves.next_value[depth]) // 2
    return False


@kernel
def _branch(state: State, moves: _Moves) -> None:
    if not _fix_next_variable(state, moves):
        moves.depth -= 1
        return
    depth = moves.depth + 1
    last, so_far = moves.chain[depth], moves.change[depth]
    route, position = state.visited_by[last], position_of(state, last)
    closing = _replacement_cost(state, route, position, moves.chain[0], moves.best_change - so_far)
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
        _propose_swap(state, routes[0], positions[0], positions[1])
        adopt(state)
    else:
        for index in range(size):
            splice(state, routes[index], positions[index], 1, best[(index + 1) % size])
            adopt(state)
    moves.best_size = moves.best_change = 0


@entry
def _search(state: State, moves: _Moves, work: int) -> int:
    requests, made = state.model.requests.visits, 0
    while moves.waiting > 0 and state.work < work:
        state.work += 1
        if moves.depth >= 0:
            _branch(state, moves)
        else:
            moves.turn = (moves.turn + 1) % len(requests)
            moves.chain[0], moves.next_value[0] = requests[moves.turn], 0
            if state.visited_by[moves.chain[0]] != NOWHERE:
                moves.depth = 0
                if moves.within_routes:
                    _swaps_within_route(state, moves)
        if moves.depth < 0:
            moves.waiting -= 1
            if moves.best_size > 0 and (moves.takes_first or moves.waiting == 0):
                _make_best_move(state, moves)
                moves.waiting = len(requests)
                made += 1
    return made
