"""The part of a plan that a step of LNS forgets (§3.5.3). The rest keeps its order."""

import numpy as np

from engine.chance import Chance, below, uniform
from engine.jit import kernel
from engine.model import Model
from engine.moves import position_of, remove
from engine.rules import road
from engine.state import NOWHERE, State
from engine.structs import Int64s, Struct


class Fragments(Struct):
    radius: int  # in the model's time; negative for strings
    size: float
    longest_string: float
    split: float
    split_stop: float
    chance: Chance
    step: int
    cut_in: Int64s  # by route: the last step that took a string from it

    def __init__(self, model: Model, radius: int, size: float, seed: int) -> None:
        super().__init__(
            radius=radius,
            size=size,
            chance=Chance(seed),
            cut_in=np.zeros(model.trucks),
            longest_string=10,
            split=0.5,
            split_stop=0.1,
        )


@kernel
def _forget_radius(state: State, centre: int, radius: int) -> None:
    """The paper's fragment: every client within a travel time of the centre."""
    model = state.model
    for index in range(len(model.clients)):
        client = model.clients[index]
        if road(model, model.times_from, centre, client) <= radius:
            route = state.visited_by[client]
            if route != NOWHERE:
                remove(state, route, position_of(state, client), 1)
    state.work += len(model.clients) // 8


@kernel
def _forget_string(state: State, fragments: Fragments, client: int, longest: float) -> None:
    """Consecutive clients around this one. At times a stretch in their middle stays."""
    chance, route = fragments.chance, state.visited_by[client]
    size, position = state.size[route], position_of(state, client)
    length, kept = min(int(1 + uniform(chance) * min(size, longest)), size), 0
    if 1 < length < size and uniform(chance) < fragments.split:
        kept = 1
        while length + kept < size and uniform(chance) > fragments.split_stop:
            kept += 1
    lowest, highest = max(position - length - kept + 1, 0), min(position, size - length - kept)
    start = lowest + below(chance, highest - lowest + 1)
    if kept > 0:
        head = 1 + below(chance, length - 1)
        if remove(state, route, start + head + kept, length - head) > length - head:
            return  # the gap widened, so the positions before it may have changed
        length = head
    remove(state, route, start, length)


@kernel
def _forget_strings(state: State, fragments: Fragments, centre: int) -> None:
    """A string from each of a few routes near the centre (Christiaens and Vanden Berghe 2020)."""
    model = state.model
    mean_size = (len(model.clients) - state.open_count) / max(state.routes_used, 1)
    longest = min(fragments.longest_string, mean_size)
    # Chosen so that `size` clients go on average.
    most_strings = 4 * fragments.size / (1 + longest) - 1
    strings = int(1 + uniform(fragments.chance) * max(most_strings, 1))
    fragments.step += 1
    for rank in range(-1, model.neighbour_count):
        client = centre if rank < 0 else model.neighbours[centre, rank]
        route = state.visited_by[client]
        if route != NOWHERE and fragments.cut_in[route] != fragments.step:
            fragments.cut_in[route] = fragments.step
            _forget_string(state, fragments, client, longest)
            strings -= 1
            if strings == 0:
                return


@kernel
def forget_around(state: State, fragments: Fragments, centre: int) -> None:
    if fragments.radius >= 0:
        _forget_radius(state, centre, fragments.radius)
    else:
        _forget_strings(state, fragments, centre)
