"""The repair of a fragment, in one of several orders, given up once it cannot be accepted."""

import numpy as np

from engine.model.model import DEAREST_STOP, UNBOUNDED, Model
from engine.moves.basic import insert
from engine.moves.insertion import EVERY_ROUTE, best_insertion, best_position
from engine.moves.refit import insert_with_upgrade, random_spare
from engine.numba_support.jit import kernel
from engine.numba_support.random_stream import Chance, below, uniform
from engine.numba_support.structs import Int32s, Int64Grid, Int64s, Struct
from engine.rules.overload import penalised_cost
from engine.state.state import NOWHERE, State
from strategies.construction.branching import CANDIDATES, Branches, insert_candidate
from strategies.tree.backtracking import Tree, enter_tree, follow_best
from strategies.tree.discrepancies import BETA, BETA_NEW_ROUTE, COUNT, NEAR_TIES, RANK_SUM, Limit

PRICE = 16 * DEAREST_STOP  # of an unserved client: more than any step can save
GREEDY, _GRASP, _TREE = range(3)
_TREE_WORK = 2_000_000  # for one repair, so that a slice ends in time
_BLINK = 0.01  # how often a best position is overlooked
_NEARBY = 20  # only the routes of this many neighbours are tried at first
_EVERYWHERE = 0.1  # how often all are: a route can pass a client without a stop near it
_OWN_TRUCK = 0.02  # how often the first client starts a route, which never pays at once
_FEW_CLIENTS = 2_000  # among more, a scan of all routes is too slow to be a habit


class Repair(Struct):
    kind: int
    alpha: float
    candidates: Branches
    tree: Tree
    shallow: bool  # the tree branches only in its upper half
    clients: Int32s  # the caller lists those to insert
    keys: Int64Grid  # by order and node; lowest first
    orders: Int32s  # rows of `keys`, each as often as it is to be drawn
    blink: Chance
    eager: bool  # optional clients go in even at a loss, which later ones may make good
    prices: Int64s  # by node: what it costs to leave it unserved, besides any prize

    def __init__(
        self, model: Model, seed: int, name: str, discrepancies: int, alpha: float
    ) -> None:
        nodes = np.arange(len(model.demand))
        distance = model.depot_cost
        weighted_keys = [(4, 0 * nodes), (4, -model.demand), (2, -distance), (1, distance)]
        if model.has_windows:
            widths = model.closes - model.opens
            weighted_keys += [(2, widths), (2, model.opens), (2, -model.closes)]
        if model.has_prizes:
            weighted_keys += [(4, np.where(model.optional, -model.prize, -UNBOUNDED))]
        weights, keys = zip(*weighted_keys, strict=True)
        kind = {"greedy": GREEDY, "grasp": _GRASP}.get(name, _TREE)
        limit = Limit(
            kind={"credit": RANK_SUM, "discrepancy": NEAR_TIES}.get(name, COUNT),
            budget=discrepancies if kind == _TREE else 0,
            width=discrepancies + 1 if name == "credit" else 2,
            deepest=UNBOUNDED,
            beta=BETA,
            beta_new_route=BETA_NEW_ROUTE,
        )
        tree, candidates = (
            Tree(model, np.zeros(len(nodes), np.int32), limit),
            Branches(model, CANDIDATES),
        )
        if len(model.clients) > _FEW_CLIENTS:
            tree.branches.nearby = candidates.nearby = model.neighbour_count
        super().__init__(
            kind=kind,
            alpha=alpha,
            candidates=candidates,
            tree=tree,
            shallow=name == "dds",
            clients=tree.clients,
            keys=np.where(model.needs_detour, 2 * UNBOUNDED, keys),
            orders=np.repeat(np.arange(len(weights)), weights),
            blink=Chance(seed, _BLINK),
            prices=PRICE * (1 - model.optional.astype(np.int64)),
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
    model = state.model
    cost, route, position = best_insertion(state, client, limit, nearby, blink)
    if model.mixed and insert_with_upgrade(state, client, cost):
        return True
    looks_wider = state.size[route] == 0 if route != NOWHERE else not model.optional[client]
    if nearby != EVERY_ROUTE and looks_wider:
        # Without a wider look, trucks are opened that are hard to close again.
        scan_all = len(model.clients) <= _FEW_CLIENTS or state.spare == model.trucks
        wider = EVERY_ROUTE if scan_all else model.neighbour_count
        _, route, position = best_insertion(state, client, limit, wider, blink)
    if route != NOWHERE:
        insert(state, client, route, position)
    return route != NOWHERE


@kernel
def _start_route(state: State, client: int, limit: int, blink: Chance) -> bool:
    spare = random_spare(state, blink)
    if spare == state.model.trucks:
        return False
    _, position = best_position(state, client, spare, limit, blink)
    if position != NOWHERE:
        insert(state, client, spare, position)
    return position != NOWHERE


@kernel
def _one_by_one(state: State, repair: Repair, count: int, bound: int) -> int:
    model, blink, clients = state.model, repair.blink, repair.clients
    starts_route = uniform(blink) < _OWN_TRUCK
    everywhere = len(model.clients) <= _FEW_CLIENTS and uniform(blink) < _EVERYWHERE
    to_gain = 0  # the most that the clients still to come can take off the cost
    for index in range(count):
        to_gain += model.savings[clients[index]]
    for index in range(count):
        client = clients[index]
        to_gain -= model.savings[client]
        if state.visited_by[client] != NOWHERE:
            continue
        limit = bound - penalised_cost(state) + to_gain
        if index == 0 and starts_route and _start_route(state, client, limit, blink):
            continue
        if model.optional[client] and not repair.eager:
            limit = min(limit, repair.prices[client])
        if repair.kind == _GRASP:
            placed = insert_candidate(state, repair.candidates, client, limit, repair.alpha, blink)
        else:
            placed = _place(state, client, limit, EVERY_ROUTE if everywhere else _NEARBY, blink)
        if not placed:
            bound -= repair.prices[client]
            if penalised_cost(state) - to_gain >= bound:
                return 0
    return bound - penalised_cost(state)


@kernel
def _by_tree(state: State, repair: Repair, count: int, bound: int) -> int:
    tree, clients, size = repair.tree, repair.clients, 0
    for index in range(count):
        clients[size] = clients[index]
        size += state.visited_by[clients[index]] == NOWHERE
    if repair.shallow:
        tree.limit.deepest = (size + 1) // 2
    # The bound holds the prices of the clients that were unserved before.
    enter_tree(tree, 0, size, max((bound - state.cost + PRICE // 2) // PRICE, 0), bound)
    if not follow_best(state, tree, size, _TREE_WORK):
        return 0
    for index in range(size):
        if state.visited_by[clients[index]] == NOWHERE:
            bound -= repair.prices[clients[index]]
    return bound - state.cost


@kernel
def reinsert(state: State, repair: Repair, count: int, bound: int) -> int:
    """Insert the listed clients. Returns how far cost and prices together end below the bound."""
    _sort(state, repair, count)
    if repair.kind == _TREE:
        return _by_tree(state, repair, count, bound)
    return _one_by_one(state, repair, count, bound)
