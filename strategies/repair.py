"""Greedy repair of a fragment, in one of several orders, given up once it cannot be accepted."""

import numpy as np

from engine.chance import Chance, below, uniform
from engine.insertion import EVERY_ROUTE, best_insertion, best_position
from engine.jit import kernel
from engine.model import Model
from engine.moves import insert
from engine.rules import insertion_limit, road
from engine.state import NOWHERE, State
from engine.structs import Int32s, Int64Grid, Int64s, Struct

_BLINK = 0.01  # how often a best position is overlooked
_NEARBY = 20  # only the routes of this many neighbours are tried at first
_EVERYWHERE = 0.1  # how often all are: a route can pass a client without a stop near it
_OWN_TRUCK = 0.02  # how often the first client starts a route, which never pays at once
_FEW_CLIENTS = 2_000  # among more, a scan of all routes is too slow to be a habit


class Repair(Struct):
    clients: Int32s  # the caller lists those to insert
    keys: Int64Grid  # by order and node; lowest first
    orders: Int32s  # rows of `keys`, each as often as it is to be drawn
    blink: Chance
    prices: Int64s  # by node: what it costs to leave it unserved

    def __init__(self, model: Model, seed: int) -> None:
        nodes = np.arange(len(model.demand))
        distance = road(model, model.costs_from, model.depot, nodes)
        weighted_keys = [(4, 0 * nodes), (4, -model.demand), (2, -distance), (1, distance)]
        if model.has_windows:
            widths = model.closes - model.opens
            weighted_keys += [(2, widths), (2, model.opens), (2, -model.closes)]
        weights, keys = zip(*weighted_keys, strict=True)
        super().__init__(
            clients=np.zeros(len(nodes)),
            keys=np.where(model.needs_detour, np.iinfo(np.int64).max, keys),
            orders=np.repeat(np.arange(len(weights)), weights),
            blink=Chance(seed, _BLINK),
            prices=np.zeros(len(nodes)),
        )


@kernel
def _sort(state: State, repair: Repair, count: int) -> None:
    """By a key drawn at random, with ties in random order."""
    clients, keys = repair.clients, repair.keys
    order = repair.orders[below(repair.blink, len(repair.orders))]
    for index in range(1, count):
        other = below(repair.blink, index + 1)
        clients[index], clients[other] = clients[other], clients[index]
    for index in range(1, count):
        client, place = clients[index], index
        while place > 0 and keys[order, clients[place - 1]] > keys[order, client]:
            clients[place] = clients[place - 1]
            place -= 1
        clients[place] = client
    state.work += count + count * count // 32


@kernel
def _place(state: State, client: int, limit: int, nearby: int, blink: Chance) -> bool:
    _, route, position = best_insertion(state, client, limit, nearby, blink)
    if nearby != EVERY_ROUTE and (route == NOWHERE or route == state.spare):
        # Without a wider look, trucks are opened that are hard to close again.
        model = state.model
        scan_all = len(model.clients) <= _FEW_CLIENTS or state.spare == model.trucks
        wider = EVERY_ROUTE if scan_all else model.neighbour_count
        _, route, position = best_insertion(state, client, limit, wider, blink)
    if route != NOWHERE:
        insert(state, client, route, position)
    return route != NOWHERE


@kernel
def _start_route(state: State, client: int, limit: int, blink: Chance) -> None:
    if state.spare < state.model.trucks and state.visited_by[client] == NOWHERE:
        _, position = best_position(state, client, state.spare, limit, blink)
        if position != NOWHERE:
            insert(state, client, state.spare, position)


@kernel
def reinsert(state: State, repair: Repair, count: int, bound: int) -> bool:
    """Insert the listed clients; tell whether cost and prices together end below the bound."""
    blink, clients = repair.blink, repair.clients
    _sort(state, repair, count)
    if count > 0 and uniform(blink) < _OWN_TRUCK:
        _start_route(state, clients[0], insertion_limit(state, clients[0], bound), blink)
    everywhere = len(state.model.clients) <= _FEW_CLIENTS and uniform(blink) < _EVERYWHERE
    nearby = EVERY_ROUTE if everywhere else _NEARBY
    for index in range(count):
        client = clients[index]
        if state.visited_by[client] == NOWHERE and not _place(
            state, client, insertion_limit(state, client, bound), nearby, blink
        ):
            bound -= repair.prices[client]
            if state.cost - state.open_savings >= bound:
                return False
    return state.cost < bound
