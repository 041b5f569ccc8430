"""The repair of a fragment, in one of several orders, given up once it cannot be accepted."""

import numpy as np
from numpy.typing import NDArray

from engine.model.constants import NOWHERE, UNBOUNDED
from engine.model.model import Model
from engine.moves.basic import insert
from engine.moves.insertion import best_insertion, best_position
from engine.moves.nearby import EVERY_ROUTE
from engine.moves.refit import insert_with_upgrade, random_spare
from engine.numba_support.jit import kernel
from engine.numba_support.random_stream import RandomStream, below, uniform
from engine.numba_support.structs import Int32s, Int64Grid, Int64s, Struct
from engine.state.state import State, is_open, penalised_cost
from strategies.construction.branching import Branches, insert_candidate
from strategies.construction.tuning import CANDIDATES
from strategies.lns import tuning
from strategies.tree.backtracking import Tree, enter_tree, follow_best
from strategies.tree.discrepancies import COUNT, NEAR_TIES, RANK_SUM, Limit
from strategies.tree.tuning import BETA, BETA_NEW_ROUTE

GREEDY, _GRASP, _TREE = range(3)


class Repair(Struct):
    kind: int
    alpha: float
    candidates: Branches
    tree: Tree
    shallow: bool  # the tree branches only in its upper half
    requests: Int32s  # the caller lists those to insert
    keys: Int64Grid  # by order and request; lowest first
    orders: Int32s  # rows of `keys`, each as often as it is to be drawn
    blink: RandomStream
    eager: bool  # optional requests go in even at a loss, which later ones may make good
    prices: Int64s  # by request: what it costs to leave it unserved, besides any prize

    def __init__(
        self,
        model: Model,
        seed: int,
        name: str = "greedy",
        discrepancies: int = 0,
        alpha: float = 0,
    ) -> None:
        keys = _sorting_keys(model)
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
            Tree(model, np.zeros(model.visit_count, np.int32), limit),
            Branches(model, CANDIDATES),
        )
        if len(model.requests.ids) > tuning.FEW_REQUESTS:
            tree.branches.nearby = candidates.nearby = model.requests.neighbour_count
        super().__init__(
            kind=kind,
            alpha=alpha,
            candidates=candidates,
            tree=tree,
            shallow=name == "dds",
            requests=tree.requests,
            keys=np.where(model.requests.needs_detour, 2 * UNBOUNDED, 0) + list(keys.values()),
            orders=np.repeat(np.arange(len(keys)), [tuning.ORDER_WEIGHTS[each] for each in keys]),
            blink=RandomStream(seed, tuning.BLINK_RATE),
            prices=tuning.UNSERVED_PRICE * (1 - model.requests.optional.astype(np.int64)),
        )


def _sorting_keys(model: Model) -> dict[str, NDArray[np.int64]]:
    requests, opens, closes = model.requests, model.visits.opens, model.visits.closes
    keys = {"random": 0 * requests.demand, "largest": -requests.bulk}
    keys |= {"farthest": -requests.depot_distance, "nearest": requests.depot_distance}
    if model.has_windows:
        keys |= {"narrowest": closes - opens, "opens_first": opens, "closes_last": -closes}
    if requests.has_prizes:
        keys["highest_prize"] = np.where(requests.optional, -requests.prize, -UNBOUNDED)
    if requests.scarcity[requests.ids].any():
        keys["scarcest"] = -requests.scarcity.astype(np.int64)
    return keys


@kernel
def _sort(state: State, repair: Repair, count: int) -> None:
    """By a key drawn at random, with ties in random order."""
    requests, keys = repair.requests, repair.keys
    order = repair.orders[below(repair.blink, len(repair.orders))]
    for index in range(1, count):
        other = below(repair.blink, index + 1)
        requests[index], requests[other] = requests[other], requests[index]
    for index in range(1, count):
        request, key, place = requests[index], keys[order, requests[index]], index
        while place > 0 and keys[order, requests[place - 1]] > key:
            requests[place] = requests[place - 1]
            place -= 1
        requests[place] = request
    state.work += count + count * count // 32


@kernel
def _place(state: State, request: int, limit: int, nearby: int, blink: RandomStream) -> bool:
    model = state.model
    cost, route, position = best_insertion(state, request, limit, nearby, blink)
    if model.fleet.is_mixed and insert_with_upgrade(state, request, cost):
        return True
    looks_wider = (
        state.size[route] == 0 if route != NOWHERE else not model.requests.optional[request]
    )
    if nearby != EVERY_ROUTE and looks_wider:
        # Without a wider look, trucks are opened that are hard to close again.
        has_spare = state.routes_used < state.most_routes
        scan_all = len(model.requests.ids) <= tuning.FEW_REQUESTS or not has_spare
        is_scarce = model.requests.scarcity[request] > 0  # its trucks may all be far away
        wider = EVERY_ROUTE if scan_all or is_scarce else model.requests.neighbour_count
        _, route, position = best_insertion(state, request, limit, wider, blink)
    if route != NOWHERE:
        insert(state, request, route, position)
    return route != NOWHERE


@kernel
def _start_route(state: State, request: int, limit: int, blink: RandomStream) -> bool:
    spare = random_spare(state, blink)
    if spare == state.model.fleet.size:
        return False
    _, position = best_position(state, request, spare, limit, blink)
    if position != NOWHERE:
        insert(state, request, spare, position)
    return position != NOWHERE


@kernel
def _one_by_one(state: State, repair: Repair, count: int, bound: int) -> int:
    model, blink, requests = state.model, repair.blink, repair.requests
    starts_route = uniform(blink) < tuning.NEW_ROUTE_RATE
    everywhere = (
        len(model.requests.ids) <= tuning.FEW_REQUESTS and uniform(blink) < tuning.EVERY_ROUTE_RATE
    )
    to_gain = 0  # the most that the requests still to come can take off the cost
    for index in range(count):
        to_gain += model.requests.savings[requests[index]]
    for index in range(count):
        request = requests[index]
        to_gain -= model.requests.savings[request]
        if not is_open(state, request):
            continue
        limit = bound - penalised_cost(state) + to_gain
        if index == 0 and starts_route and _start_route(state, request, limit, blink):
            continue
        if model.requests.optional[request] and not repair.eager:
            limit = min(limit, repair.prices[request])
        if repair.kind == _GRASP:
            placed = insert_candidate(state, repair.candidates, request, limit, repair.alpha, blink)
        else:
            placed = _place(
                state, request, limit, EVERY_ROUTE if everywhere else tuning.NEIGHBOURS, blink
            )
        if not placed:
            bound -= repair.prices[request]
            if penalised_cost(state) - to_gain >= bound:
                return 0
    return bound - penalised_cost(state)


@kernel
def _by_tree(state: State, repair: Repair, count: int, bound: int) -> int:
    tree, requests, size = repair.tree, repair.requests, 0
    for index in range(count):
        requests[size] = requests[index]
        size += is_open(state, requests[index])
    if repair.shallow:
        tree.limit.deepest = (size + 1) // 2
    # The bound holds the prices of the requests that were unserved before.
    enter_tree(
        tree,
        0,
        size,
        max((bound - state.cost + tuning.UNSERVED_PRICE // 2) // tuning.UNSERVED_PRICE, 0),
        bound,
    )
    if not follow_best(state, tree, size, tuning.TREE_WORK):
        return 0
    for index in range(size):
        if is_open(state, requests[index]):
            bound -= repair.prices[requests[index]]
    return bound - state.cost


@kernel
def recreate(state: State, repair: Repair, count: int, bound: int) -> int:
    """Insert the listed requests. Returns how far cost and prices together end below the bound."""
    _sort(state, repair, count)
    if repair.kind == _TREE:
        return _by_tree(state, repair, count, bound)
    return _one_by_one(state, repair, count, bound)
