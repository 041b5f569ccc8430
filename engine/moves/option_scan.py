"""The cheapest placement in one route, where a request has options or a truck may reload.

It is called by pointer, so that only a model which needs it waits for it to compile.
"""

from engine.model.constants import NOWHERE
from engine.model.model import has_reloads
from engine.moves.paired import scan_pair
from engine.moves.placement import by_option
from engine.moves.reloading import scan_with_reload
from engine.moves.scanning import scan_gaps
from engine.numba_support.random_stream import RandomStream
from engine.numba_support.structs import Struct
from engine.state.state import State


class OptionScan(Struct):
    def scan(
        self,
        state: State,
        request: int,
        route: int,
        limit: int,
        blink: RandomStream,
        is_thorough: bool,
    ) -> int:
        """Sets `state.placement`. Unless it `is_thorough`, the evaluator may yet refuse that."""
        visits, lead, rank, best = state.model.visits, request, 0, NOWHERE
        asks_users, gaps = is_thorough and state.constraints.count > 0, state.size[route] + 1
        while lead != NOWHERE:
            if visits.sequel[lead] != NOWHERE:
                limit, found = scan_pair(state, lead, route, 0, gaps, limit, blink, is_thorough)
            else:
                limit, found = scan_gaps(state, lead, route, limit, blink, asks_users)
                if has_reloads(state.model):
                    limit, other = scan_with_reload(state, lead, route, 0, gaps, limit, blink)
                    found = found if other == NOWHERE else other
            best = best if found == NOWHERE else by_option(found, rank)
            lead, rank = visits.next_option[lead], rank + 1
        state.placement = best
        return limit
