"""A route for a client that no truck can serve alone.

With closed or slow roads, a client may be reachable only by way of others, which may themselves
be reachable only with it. No sequence of insertions builds such a route, so it is drafted whole.
"""

import numpy as np

from engine.model.model import UNBOUNDED, Model
from engine.moves.basic import insert, position_of, remove
from engine.moves.evaluator import adopt_draft, begin_draft, draft_packs, draft_price, extend_draft
from engine.moves.insertion import EVERY_ROUTE, best_insertion
from engine.moves.refit import random_spare
from engine.numba_support.jit import entry, kernel
from engine.numba_support.random_stream import Chance, below
from engine.numba_support.structs import Int32s, Int64s, Struct
from engine.state.state import NOWHERE, State

_LABELS_PER_NODE = 4


class Detours(Struct):
    """A breadth-first search. A label is a path: its last node, and the label that it extends."""

    chance: Chance  # never `happens`
    node: Int32s
    parent: Int32s
    length: Int32s
    earliest: Int64s  # by node: the earliest leave of its labels

    def __init__(self, model: Model, seed: int) -> None:
        nodes = len(model.demand)
        labels = _LABELS_PER_NODE * nodes
        super().__init__(
            chance=Chance(seed),
            node=np.zeros(labels),
            parent=np.zeros(labels),
            length=np.zeros(labels),
            earliest=np.zeros(nodes),
        )


@kernel
def _redraft(state: State, detours: Detours, label: int) -> None:
    length = detours.length[label]
    while label > 0:
        state.draft[detours.length[label]] = detours.node[label]
        label = detours.parent[label]
    for index in range(detours.length[0], length):
        extend_draft(state, index, state.draft[index + 1])


@kernel
def _can_append(state: State, route: int, length: int, node: int) -> bool:
    if not extend_draft(state, length, node):
        return False
    if node == state.model.kinds.end[state.draft_kind]:
        return True
    for index in range(1, length + 1):
        if state.draft[index] == node:
            return False
    return draft_packs(state, route, length + 1)


@kernel
def _draft_way(state: State, detours: Detours, route: int, length: int, goal: int) -> int:
    """Extend the draft to `goal` through few clients. Returns its length before the goal."""
    if _can_append(state, route, length, goal):
        return length
    clients = state.model.clients
    for node in range(len(detours.earliest)):
        detours.earliest[node] = UNBOUNDED
    detours.length[0], label, labels = length, 0, 1
    while label < labels:
        _redraft(state, detours, label)
        length, offset = detours.length[label], below(detours.chance, len(clients))
        for index in range(len(clients)):
            node = clients[(index + offset) % len(clients)]
            if node == goal or not _can_append(state, route, length, node):
                continue
            if _can_append(state, route, length + 1, goal):
                return length + 1
            if state.draft_leave[length + 1] < detours.earliest[node]:
                if labels == len(detours.node):
                    return NOWHERE
                detours.earliest[node] = state.draft_leave[length + 1]
                detours.node[labels], detours.parent[labels] = node, label
                detours.length[labels] = length + 1
                labels += 1
        label += 1
    return NOWHERE


@kernel
def open_detour(state: State, detours: Detours, client: int) -> None:
    """Try to give a client a new route, whose other stops are taken from where they are."""
    model, route = state.model, random_spare(state, detours.chance)
    # With no empty truck, one gives up its route.
    must_evict = route == model.trucks
    route = below(detours.chance, model.trucks) if must_evict else route
    begin_draft(state, route)
    length = _draft_way(state, detours, route, 0, client)
    if length != NOWHERE:
        length = _draft_way(state, detours, route, length + 1, model.kinds.end[state.draft_kind])
    if length == NOWHERE:
        return
    for index in range(1, length + 1):
        stop, donor = state.draft[index], state.visited_by[state.draft[index]]
        if donor != NOWHERE:
            remove(state, donor, position_of(state, stop), 1)
            if must_evict and state.size[route] > 0 and model.kind[donor] == model.kind[route]:
                route = donor
    if draft_price(state, route, length, UNBOUNDED) < UNBOUNDED:
        adopt_draft(state, route, length)


@entry
def insert_leftovers(state: State, detours: Detours) -> None:
    """Try the open clients again, as later stops can open a way to them."""
    placed = True
    while placed:
        placed = False
        for index in range(state.open_count - 1, -1, -1):
            client = state.open_clients[index]
            _, route, position = best_insertion(
                state, client, UNBOUNDED, EVERY_ROUTE, detours.chance
            )
            if route != NOWHERE:
                insert(state, client, route, position)
                placed = True


@entry
def draft_detours(state: State, detours: Detours, work: int) -> None:
    """Draft a route for each open client that needs one, while trucks and `work` last."""
    model, work_end = state.model, state.work + work
    for index in range(len(model.clients)):
        client = model.clients[index]
        if state.spare == model.trucks or state.work > work_end:
            return
        is_missed = state.visited_by[client] == NOWHERE and not model.optional[client]
        if model.needs_detour[client] and is_missed:
            open_detour(state, detours, client)
