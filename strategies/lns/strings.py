"""The ruin of SISR (Christiaens and Vanden Berghe 2020): strings of stops from a few routes."""

import numpy as np

from engine.model.constants import NOWHERE, UNBOUNDED
from engine.model.model import Model, has_reloads
from engine.moves.basic import position_of, remove
from engine.moves.crossing import cross_routes, reverse_from
from engine.moves.leaving import remove_around
from engine.moves.refit import random_spare
from engine.numba_support.jit import kernel
from engine.numba_support.random_stream import RandomStream, below, uniform
from engine.numba_support.structs import Int64s, Struct
from engine.rules.dispatcher import may_join
from engine.state.state import State, burden
from strategies.lns import tuning


class Strings(Struct):
    size: float
    random: RandomStream
    heat: int  # what a crossing may cost beyond its allowance
    reverses: bool  # stretches of one route are turned, since halves of two cannot be
    step: int
    cut_in: Int64s  # by route: the last step that took a string from it

    def __init__(self, model: Model, size: float, seed: int) -> None:
        size *= tuning.SIZE_WITH_RELOADS if has_reloads(model) else 1
        super().__init__(size=size, random=RandomStream(seed), cut_in=np.zeros(model.fleet.size))
        self.reverses = not model.has_windows and any(each.directs for each in model.rules)


@kernel
def _remove_string(
    state: State, random: RandomStream, request: int, longest: float, split: float
) -> int:
    """Remove consecutive requests around this one, and return the position of the gap."""
    route = state.visited_by[request]
    size, position = state.size[route], position_of(state, request)
    length, kept = min(int(1 + uniform(random) * min(size, longest)), size), 0
    if 1 < length < size and uniform(random) < split:
        kept = 1
        while length + kept < size and uniform(random) > tuning.STRETCH_END_RATE:
            kept += 1
    lowest, highest = max(position - length - kept + 1, 0), min(position, size - length - kept)
    start = lowest + below(random, highest - lowest + 1)
    head = 1 + below(random, length - 1) if kept > 0 else length
    if not state.visits_are_requests:
        return remove_around(state, route, start, start + length + kept, start + head, kept)
    if kept > 0:
        if remove(state, route, start + head + kept, length - head) > length - head:
            return 0  # the gap widened, so the positions before it may have changed
        length = head
    remove(state, route, start, length)
    return min(start, state.size[route])


@kernel
def _passes_in_time(state: State, route: int, gap: int, request: int) -> bool:
    """Whether the request's route passes at such a time that the two could be crossed there."""
    slot, other = state.first_slot[route] + gap, state.visited_by[request]
    own = state.first_slot[other] + position_of(state, request) + 1
    state.work += 4
    return may_join(state, route, slot, own + 1) and may_join(state, other, own - 1, slot + 1)


@kernel
def remove_strings(state: State, strings: Strings, centre: int) -> None:
    """A string from each of a few routes near the centre.

    Two of the routes may also be crossed at their gaps. Long routes, and those with windows,
    hardly ever get there by insertions.
    """
    model, random = state.model, strings.random
    mean_size = (len(model.requests.ids) - state.open.count) / max(state.routes_used, 1)
    longest = min(
        tuning.LONGEST_STRING_WITH_WINDOWS if model.has_windows else tuning.LONGEST_STRING,
        mean_size,
    )
    # Chosen so that `size` requests go on average, before any second string.
    left = int(1 + uniform(random) * max(4 * strings.size / (1 + longest) - 1, 1))
    may_turn = mean_size > tuning.LONG_ROUTE and not model.has_windows
    may_cross, split = (
        model.has_windows or may_turn,
        tuning.SPLIT_RATE_OF_LONG_ROUTES if may_turn else tuning.SPLIT_RATE,
    )
    left += may_cross and left == 1 and uniform(random) < tuning.SECOND_STRING_RATE
    minds_time = model.has_windows and uniform(random) < tuning.TIMELY_PARTNER_RATE
    saved, first_route, first_gap = 0, NOWHERE, 0
    strings.step += 1
    for rank in range(-1, model.requests.neighbour_count):
        request = centre if rank < 0 else model.requests.neighbours[centre, rank]
        route = state.visited_by[request]
        if route == NOWHERE or strings.cut_in[route] == strings.step:
            continue
        is_partner = may_cross and first_route != NOWHERE
        if (
            is_partner
            and minds_time
            and not _passes_in_time(state, first_route, first_gap, request)
        ):
            continue
        strings.cut_in[route] = strings.step
        before = burden(state, route)
        gap = _remove_string(state, random, request, longest, split)
        saved += before - burden(state, route)
        if strings.reverses and uniform(random) < tuning.REVERSAL_RATE:
            allowance = int(tuning.CROSSING_ALLOWANCE * (before - burden(state, route)))
            reverse_from(state, route, gap, uniform(random) < 0.5, allowance)
        if is_partner:
            turns = may_turn and not strings.reverses and uniform(random) < tuning.TURN_RATE
            limit = int(tuning.CROSSING_ALLOWANCE * saved) + strings.heat
            may_cross = not cross_routes(state, first_route, first_gap, route, gap, turns, limit)
        elif may_cross:
            first_route, first_gap = route, gap
            if (
                gap > 0
                and state.spare < model.fleet.size
                and uniform(random) < tuning.TAIL_TO_SPARE_RATE
            ):
                spare = random_spare(state, random)
                if spare < model.fleet.size:
                    may_cross = not cross_routes(state, route, gap, spare, 0, False, UNBOUNDED)
        left -= 1
        if left == 0:
            return
