"""Goes round some requests, making the best move at each, until none of them has one."""

from engine.model.constants import NOWHERE
from engine.moves.basic import insert, position_of, remove
from engine.numba_support.jit import entry, kernel
from engine.numba_support.random_stream import RandomStream
from engine.numba_support.structs import Int32s, Struct
from engine.state.state import State, chosen_lead, request_of
from strategies.local_search.exchanges import exchange_at
from strategies.local_search.lin_kernighan import lin_kernighan, scratch_order
from strategies.local_search.reordering import improve_order
from strategies.local_search.transfer import best_transfer


class LocalSearch(Struct):
    requests: Int32s
    inline: bool
    chains: bool  # try Lin and Kernighan's move where the others fail
    exchanges: bool  # and then those between two routes; not inside a save
    start: int
    end: int
    turn: int
    waiting: int  # requests to go without a move before it ends; 0 when it has
    moves: int
    order: Int32s
    no_blink: RandomStream

    def __init__(
        self, requests: Int32s, inline: bool = True, chains: bool = False, exchanges: bool = False
    ) -> None:
        super().__init__(
            requests=requests,
            inline=inline,
            chains=chains,
            exchanges=exchanges,
            order=scratch_order(),
            no_blink=RandomStream(0),
        )


@entry
def begin_descent(search: LocalSearch, start: int, end: int) -> None:
    """Aim at `requests[start:end]`."""
    search.start, search.end, search.turn, search.waiting = start, end, start, end - start


@kernel
def improve_at(state: State, search: LocalSearch, visit: int) -> bool:
    """Make the best of the moves that start at a visit."""
    route = state.visited_by[visit]
    if route == NOWHERE:
        return False
    position = position_of(state, visit)
    change, target, place = best_transfer(state, route, position, 0, search.inline, search.no_blink)
    if improve_order(state, route, position, change, search.inline):
        return True
    if target != NOWHERE:
        remove(state, route, position, 1)
        insert(state, request_of(state, visit), target, place)
        return True
    return search.chains and lin_kernighan(state, route, position, search.order)


@entry
def descend(state: State, search: LocalSearch, work: int) -> bool:
    """Go on until `state.work` reaches `work`; tell whether the descent has ended."""
    while search.waiting > 0 and state.work < work:
        state.work += 1
        lead = chosen_lead(state, search.requests[search.turn])
        if improve_at(state, search, lead) or (
            search.exchanges and exchange_at(state, lead, search.no_blink)
        ):
            search.waiting = search.end - search.start
            search.moves += 1
        else:
            search.waiting -= 1
        search.turn = search.turn + 1 if search.turn + 1 < search.end else search.start
    return search.waiting == 0
