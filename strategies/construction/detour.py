"""A route for a request that no truck can serve alone.

With closed or slow arcs, a request may be reachable only by way of others, which may themselves
be reachable only with it. No sequence of insertions builds such a route, so it
is built stop by stop.
"""

import numpy as np

from engine.model.constants import NOWHERE, UNBOUNDED
from engine.model.model import Model
from engine.moves.adoption import adopt, price_visits
from engine.moves.basic import insert, unassign
from engine.moves.insertion import best_insertion
from engine.moves.nearby import EVERY_ROUTE
from engine.moves.refit import random_spare
from engine.numba_support.jit import entry, kernel
from engine.numba_support.random_stream import RandomStream, below
from engine.numba_support.structs import Int32s, Int64s, Struct
from engine.routes.candidates import keep_head
from engine.rules.evaluator import NEW_REQUESTS, OWN_REQUESTS, close, earliest_leave, extend
from engine.state.state import State, is_open, request_of
from strategies.construction import tuning

_HOME = NOWHERE  # as a goal


class Detours(Struct):
    """A breadth-first search. A label is a path: its last visit, and the label that it extends."""

    random: RandomStream  # never blinks
    visit: Int32s
    parent: Int32s
    length: Int32s
    earliest: Int64s  # by visit: the earliest leave of its labels
    path: Int32s

    def __init__(self, model: Model, seed: int) -> None:
        labels = tuning.LABELS_PER_VISIT * model.visit_count
        super().__init__(
            random=RandomStream(seed),
            **{name: np.zeros(labels, np.int32) for name in ("visit", "parent", "length")},
            earliest=np.zeros(model.visit_count),
            path=np.zeros(model.visit_count),
        )


@kernel
def _retrace(state: State, detours: Detours, label: int) -> None:
    """Make the candidate this label's path."""
    length = detours.length[label]
    while label > 0:
        detours.path[detours.length[label] - 1] = detours.visit[label]
        label = detours.parent[label]
    for index in range(detours.length[0], length):
        extend(state, index, detours.path[index], OWN_REQUESTS)


@kernel
def _can_append(state: State, length: int, visit: int) -> bool:
    if visit == _HOME:
        return close(state, length, UNBOUNDED) < UNBOUNDED
    return extend(state, length, visit, NEW_REQUESTS) < UNBOUNDED


@kernel
def _may_pass(state: State, length: int, visit: int, goal: int) -> bool:
    """It must be an option by itself, of a request that the way does not serve already."""
    visits, request = state.model.visits, request_of(state, visit)
    is_free = goal == _HOME or request != request_of(state, goal)
    for index in range(length):
        is_free &= request_of(state, state.candidate.visits[index]) != request
    return is_free and visits.lead[visit] == visit and visits.sequel[visit] == NOWHERE


@kernel
def _find_way(state: State, detours: Detours, length: int, goal: int) -> int:
    """Extend the candidate to `goal` through few requests. Returns its length before the goal."""
    if _can_append(state, length, goal):
        return length
    visits = state.model.requests.visits
    for visit in range(len(detours.earliest)):
        detours.earliest[visit] = UNBOUNDED
    detours.length[0], label, labels = length, 0, 1
    while label < labels:
        _retrace(state, detours, label)
        length, offset = detours.length[label], below(detours.random, len(visits))
        for index in range(len(visits)):
            visit = visits[(index + offset) % len(visits)]
            if not (_may_pass(state, length, visit, goal) and _can_append(state, length, visit)):
                continue
            if _can_append(state, length + 1, goal):
                return length + 1
            if earliest_leave(state, length + 1) < detours.earliest[visit]:
                if labels == len(detours.visit):
                    return NOWHERE
                detours.earliest[visit] = earliest_leave(state, length + 1)
                detours.visit[labels], detours.parent[labels] = visit, label
                detours.length[labels] = length + 1
                labels += 1
        label += 1
    return NOWHERE


@kernel
def open_detour(state: State, detours: Detours, visit: int) -> None:
    """Try to give a visit's option a new route, whose other stops are taken from where they are."""
    trucks, route, path = len(state.size), random_spare(state, detours.random), detours.path
    must_evict = route == trucks  # with no empty truck, one gives up its route
    route = below(detours.random, trucks) if must_evict else route
    keep_head(state, route, 0)
    lead = state.model.visits.lead[visit]
    length, sequel = _find_way(state, detours, 0, lead), state.model.visits.sequel[lead]
    if length != NOWHERE and sequel != NOWHERE:
        length = _find_way(state, detours, length + 1, sequel)
    if length != NOWHERE:
        length = _find_way(state, detours, length + 1, _HOME)
    if length == NOWHERE:
        return
    for index in range(length):
        path[index] = state.candidate.visits[index]
    for index in range(length):
        donor = state.visited_by[path[index]]
        unassign(state, path[index])
        is_alike = donor != NOWHERE and state.kind[donor] == state.kind[route]
        if must_evict and is_alike and state.size[route] > 0:
            route = donor
    for index in range(length):
        state.candidate.visits[index] = path[index]
    if price_visits(state, route, length) < UNBOUNDED:
        adopt(state)


@entry
def insert_leftovers(state: State, detours: Detours) -> None:
    """Try the open requests again, as later stops can open a way to them."""
    placed = True
    while placed:
        placed = False
        for index in range(state.open.count - 1, -1, -1):
            request = state.open.ids[index]
            _, route, position = best_insertion(
                state, request, UNBOUNDED, EVERY_ROUTE, detours.random
            )
            if route != NOWHERE:
                insert(state, request, route, position)
                placed = True


@entry
def open_detours(state: State, detours: Detours, work: int) -> None:
    """Build a route for each open request that needs one, while trucks and `work` last."""
    model, work_end = state.model, state.work + work
    for index in range(len(model.requests.ids)):
        request = model.requests.ids[index]
        if state.spare == model.fleet.size or state.work > work_end:
            return
        is_missed = is_open(state, request) and not model.requests.optional[request]
        if model.requests.needs_detour[request] and is_missed:
            open_detour(state, detours, request)
