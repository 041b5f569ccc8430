"""Goes round some clients, making the best move at each, until none of them has one."""

import numpy as np

from engine.model.model import Model
from engine.moves.basic import insert, position_of, remove
from engine.numba_support.jit import entry, kernel
from engine.numba_support.random_stream import Chance
from engine.numba_support.structs import Int32s, Struct
from engine.state.state import NOWHERE, State
from strategies.local_search.lin_kernighan import lin_kernighan
from strategies.local_search.moves import best_exchange, best_reversal, best_transfer, reorder


class LocalSearch(Struct):
    clients: Int32s
    inline: bool
    chains: bool  # try Lin and Kernighan's move where the others fail
    start: int
    end: int
    turn: int
    waiting: int  # clients to go without a move before it ends; 0 when it has
    moves: int
    order: Int32s
    no_blink: Chance

    def __init__(self, model: Model, clients: Int32s, inline: bool = True, chains: bool = False):
        order = np.zeros(len(model.demand) + 1)
        super().__init__(
            clients=clients, inline=inline, chains=chains, order=order, no_blink=Chance(0)
        )


@entry
def begin_descent(search: LocalSearch, start: int, end: int) -> None:
    """Aim at `clients[start:end]`."""
    search.start, search.end, search.turn, search.waiting = start, end, start, end - start


@kernel
def improve_order(state: State, route: int, position: int, limit: int, inline: bool) -> bool:
    """Make the best 2-opt or 3-opt move from a position, if it is below the limit."""
    reversal, reversal_end = best_reversal(state, route, position, limit, inline)
    _, middle, end = best_exchange(state, route, position, reversal, inline)
    if end != NOWHERE:
        reorder(state, route, position, middle, end)
    elif reversal_end != NOWHERE:
        reorder(state, route, position, position, reversal_end)
    return end != NOWHERE or reversal_end != NOWHERE


@kernel
def improve_at(state: State, search: LocalSearch, client: int) -> bool:
    """Make the best of the moves that start at a client."""
    route = state.visited_by[client]
    if route == NOWHERE:
        return False
    position = position_of(state, client)
    change, target, place = best_transfer(state, route, position, 0, search.inline, search.no_blink)
    if improve_order(state, route, position, change, search.inline):
        return True
    if target != NOWHERE:
        remove(state, route, position, 1)
        insert(state, client, target, place)
        return True
    return search.chains and lin_kernighan(state, route, position, search.order)


@entry
def descend(state: State, search: LocalSearch, work: int) -> bool:
    """Go on until `state.work` reaches `work`; tell whether the descent has ended."""
    while search.waiting > 0 and state.work < work:
        state.work += 1
        if improve_at(state, search, search.clients[search.turn]):
            search.waiting = search.end - search.start
            search.moves += 1
        else:
            search.waiting -= 1
        search.turn = search.turn + 1 if search.turn + 1 < search.end else search.start
    return search.waiting == 0
