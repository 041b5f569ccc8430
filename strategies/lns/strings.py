"""String removal (Christiaens and Vanden Berghe 2020): a few stops in a row from a few routes."""

import numpy as np

from engine.model.model import UNBOUNDED, Model
from engine.moves.basic import position_of, remove
from engine.moves.crossing import cross_routes
from engine.moves.refit import random_spare
from engine.numba_support.jit import inlined, kernel
from engine.numba_support.random_stream import Chance, below, uniform
from engine.numba_support.structs import Int64s, Struct
from engine.rules.overload import penalty
from engine.state.state import NOWHERE, State

_LONGEST_STRING = 10
_SPLIT, _SPLIT_OF_LONG_ROUTES = 0.5, 0.15  # how often a stretch in the middle of a string stays
_STRETCH_ENDS = 0.02  # the chance, at each stop, that this stretch ends
_TAIL_TO_SPARE = 0.02  # how often the first route's tail goes to an empty truck
_CROSSING_ALLOWANCE = 0.8  # the part of what the removals saved that a crossing may cost
_CROSSING_PAYS_ABOVE = 14  # stops a route; under windows it always does
_SECOND_STRING = 0.8  # how often a step that drew a single string takes two, to cross their routes


class Strings(Struct):
    size: float
    chance: Chance
    step: int
    cut_in: Int64s  # by route: the last step that took a string from it

    def __init__(self, model: Model, size: float, seed: int) -> None:
        super().__init__(size=size, chance=Chance(seed), cut_in=np.zeros(model.trucks))


@kernel
def _forget_string(state: State, chance: Chance, client: int, longest: float, split: float) -> int:
    """Forget consecutive clients around this one, and return the position of the gap."""
    route = state.visited_by[client]
    size, position = state.size[route], position_of(state, client)
    length, kept = min(int(1 + uniform(chance) * min(size, longest)), size), 0
    if 1 < length < size and uniform(chance) < split:
        kept = 1
        while length + kept < size and uniform(chance) > _STRETCH_ENDS:
            kept += 1
    lowest, highest = max(position - length - kept + 1, 0), min(position, size - length - kept)
    start = lowest + below(chance, highest - lowest + 1)
    if kept > 0:
        head = 1 + below(chance, length - 1)
        if remove(state, route, start + head + kept, length - head) > length - head:
            return 0  # the gap widened, so the positions before it may have changed
        length = head
    remove(state, route, start, length)
    return min(start, state.size[route])


@inlined
def _burden(state: State, route: int) -> int:
    return state.route_cost[route] + penalty(state, state.route_overload[route])


@kernel
def forget_strings(state: State, strings: Strings, centre: int) -> None:
    """A string from each of a few routes near the centre.

    Two of the routes may also be crossed at their gaps. Long routes, and those with windows,
    hardly ever get there by insertions.
    """
    model, chance = state.model, strings.chance
    mean_size = (len(model.clients) - state.open_count) / max(state.routes_used, 1)
    longest = min(_LONGEST_STRING, mean_size)
    # Chosen so that `size` clients go on average, before any second string.
    left = int(1 + uniform(chance) * max(4 * strings.size / (1 + longest) - 1, 1))
    may_turn = mean_size > _CROSSING_PAYS_ABOVE and not model.has_windows
    may_cross, split = model.has_windows or may_turn, _SPLIT_OF_LONG_ROUTES if may_turn else _SPLIT
    left += may_cross and left == 1 and uniform(chance) < _SECOND_STRING
    saved, first_route, first_gap = 0, NOWHERE, 0
    strings.step += 1
    for rank in range(-1, model.neighbour_count):
        client = centre if rank < 0 else model.neighbours[centre, rank]
        route = state.visited_by[client]
        if route == NOWHERE or strings.cut_in[route] == strings.step:
            continue
        strings.cut_in[route] = strings.step
        saved += _burden(state, route)
        gap = _forget_string(state, chance, client, longest, split)
        saved -= _burden(state, route)
        if may_cross and first_route != NOWHERE:
            turns, limit = may_turn and uniform(chance) < 0.5, int(_CROSSING_ALLOWANCE * saved)
            may_cross = not cross_routes(state, first_route, first_gap, route, gap, turns, limit)
        elif may_cross:
            first_route, first_gap = route, gap
            if gap > 0 and state.spare < model.trucks and uniform(chance) < _TAIL_TO_SPARE:
                spare = random_spare(state, chance)
                if spare < model.trucks:
                    may_cross = not cross_routes(state, route, gap, spare, 0, False, UNBOUNDED)
        left -= 1
        if left == 0:
            return
