"""Ejection chains (§3.6.2), the shortest first, by breadth-first search.

A client takes another's place in a route; that one takes a place in a second route, and so on,
until one fits without ejecting anybody. No route occurs twice, so the links are independent.
"""

import numpy as np

from engine.model.model import Model
from engine.moves.basic import insert, position_of, remove, stop_at
from engine.moves.insertion import best_position, list_routes
from engine.numba_support.jit import kernel
from engine.numba_support.random_stream import Chance
from engine.numba_support.structs import Int32s, Int64s, Struct
from engine.rules.expressions import may_share
from engine.state.state import NOWHERE, State
from engine.state.trail import restore, save

_MOST_LINKS = 300


class Chains(Struct):
    """A tree of links. In each, the parent's client enters `route` and `client` leaves it."""

    longest: int
    client: Int32s
    parent: Int32s
    route: Int32s
    position: Int32s
    cost: Int64s  # of the chain up to here
    links: int
    search: int
    ejected_in: Int64s  # by node: the last search that ejected it
    routes: Int32s
    no_blink: Chance

    def __init__(self, model: Model, longest: int) -> None:
        size = _MOST_LINKS + 1  # the last place is for the link that ends the best chain
        super().__init__(
            longest=longest,
            client=np.zeros(size),
            parent=np.zeros(size),
            route=np.zeros(size),
            position=np.zeros(size),
            cost=np.zeros(size),
            ejected_in=np.zeros(len(model.demand)),
            routes=np.zeros(model.trucks + 1),
            no_blink=Chance(0),
        )


@kernel
def _passes_through(chains: Chains, link: int, route: int) -> bool:
    while link > 0 and chains.route[link] != route:
        link = chains.parent[link]
    return link > 0


@kernel
def _eject_from(state: State, chains: Chains, link: int, route: int, limit: int) -> None:
    """Add a link for each client of the route whose place the link's client can take."""
    homeless, start, end = chains.client[link], 0, state.size[route]
    for position in range(state.size[route]):
        if not may_share(state.model, homeless, stop_at(state, route, position)):
            # That one has to go; a second such client leaves the range empty.
            start, end = max(start, position), min(end, position + 1)
    for position in range(start, end):
        ejected, new = stop_at(state, route, position), chains.links
        if chains.ejected_in[ejected] == chains.search or new == _MOST_LINKS:
            continue
        cost = chains.cost[link] - state.cost
        save(state)
        if remove(state, route, position, 1) == 1:
            cost += state.cost
            added, place = best_position(state, homeless, route, limit - cost, chains.no_blink)
            if place != NOWHERE:
                chains.ejected_in[ejected] = chains.search
                chains.client[new], chains.parent[new], chains.route[new] = ejected, link, route
                chains.position[new], chains.cost[new] = place, cost + added
                chains.links += 1
        restore(state)


@kernel
def _try_to_end(state: State, chains: Chains, link: int, nearby: int, limit: int) -> int:
    """Note the cheapest plain insertion of the link's client; return the new limit."""
    client = chains.client[link]
    for index in range(list_routes(state, client, nearby, chains.routes)):
        route, cost = chains.routes[index], chains.cost[link]
        if not _passes_through(chains, link, route):
            added, place = best_position(state, client, route, limit - cost, chains.no_blink)
            if place != NOWHERE:
                limit = cost + added
                chains.parent[_MOST_LINKS], chains.route[_MOST_LINKS] = link, route
                chains.position[_MOST_LINKS] = place
    return limit


@kernel
def _apply(state: State, chains: Chains) -> None:
    link = chains.parent[_MOST_LINKS]
    while link > 0:
        remove(state, chains.route[link], position_of(state, chains.client[link]), 1)
        link = chains.parent[link]
    link = _MOST_LINKS
    while link > 0:
        parent = chains.parent[link]
        insert(state, chains.client[parent], chains.route[link], chains.position[link])
        link = parent


@kernel
def insert_by_ejection(state: State, chains: Chains, client: int, nearby: int, limit: int) -> int:
    """Place an open client by the shortest chain that costs less than `limit`.

    Returns the chain's last link, whose parents lead back to link 0; or 0 if there is no chain.
    """
    chains.search += 1
    chains.client[0], chains.cost[0], chains.links = client, 0, 1
    level_start = 0
    for _ in range(chains.longest):
        level_end = chains.links
        for link in range(level_start, level_end):
            for index in range(list_routes(state, chains.client[link], nearby, chains.routes)):
                if not _passes_through(chains, link, chains.routes[index]):
                    _eject_from(state, chains, link, chains.routes[index], limit)
        best = limit
        for link in range(level_end, chains.links):
            best = _try_to_end(state, chains, link, nearby, best)
        if best < limit:
            _apply(state, chains)
            return _MOST_LINKS
        level_start = level_end
    return 0
