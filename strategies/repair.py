"""Greedy repair of a fragment, in one of several orders, given up once it cannot be accepted."""

import numpy as np

from engine.chance import Chance, below
from engine.insertion import EVERY_ROUTE, best_insertion
from engine.jit import kernel
from engine.model import Model
from engine.moves import insert
from engine.rules import insertion_limit, road
from engine.state import NOWHERE, State
from engine.structs import Int32s, Int64Grid, Int64s, Struct

_BLINK = 0.01  # how often a best position is overlooked


class Repair(Struct):
    clients: Int32s  # the caller lists those to insert
    keys: Int64Grid  # by order and node; lowest first
    orders: Int32s  # rows of `keys`, each as often as it is to be drawn
    nearby: int
    new_truck: float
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
            nearby=20,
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
def reinsert(state: State, repair: Repair, count: int, bound: int) -> bool:
    """Insert the listed clients; tell whether cost and prices together end below the bound."""
    _sort(state, repair, count)
    for index in range(count):
        client = repair.clients[index]
        if state.visited_by[client] != NOWHERE:
            continue
        limit = insertion_limit(state, client, bound)
        _, route, position = best_insertion(state, client, limit, repair.nearby, repair.blink)
        if route == NOWHERE and repair.nearby != EVERY_ROUTE and state.spare == state.model.trucks:
            _, route, position = best_insertion(state, client, limit, EVERY_ROUTE, repair.blink)
        if route != NOWHERE:
            insert(state, client, route, position)
        else:
            bound -= repair.prices[client]
            if state.cost - state.open_savings >= bound:
                return False
    return state.cost < bound
