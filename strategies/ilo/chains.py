"""Ejection chains (§3.6.2), the shortest first, by breadth-first search.

A request takes another's place in a route; that one takes a place in a second route, and so on,
until one fits without ejecting anybody. No route occurs twice, so the links are independent.
"""

import numpy as np

from engine.model.constants import NOWHERE
from engine.model.model import Model
from engine.moves.basic import insert, unassign
from engine.moves.insertion import best_position
from engine.moves.nearby import list_routes
from engine.numba_support.jit import kernel
from engine.numba_support.random_stream import RandomStream
from engine.numba_support.structs import Int32s, Int64s, Struct
from engine.routes.slots import stop_at
from engine.rules.pairs import may_share
from engine.state.state import State, request_of
from engine.state.trail import restore, save
from strategies.ilo import tuning

_LAST_LINK = tuning.MOST_LINKS  # the place of the link that ends the best chain


class Chains(Struct):
    """A tree of links. In each, the parent's request enters `route` and `request` leaves it."""

    longest: int
    request: Int32s
    parent: Int32s
    route: Int32s
    position: Int64s  # a placement
    cost: Int64s  # of the chain up to here
    links: int
    search: int
    ejected_in: Int64s  # by request: the last search that ejected it
    routes: Int32s
    no_blink: RandomStream

    def __init__(self, model: Model, longest: int) -> None:
        size = _LAST_LINK + 1
        super().__init__(
            longest=longest,
            request=np.zeros(size),
            parent=np.zeros(size),
            route=np.zeros(size),
            position=np.zeros(size),
            cost=np.zeros(size),
            ejected_in=np.zeros(model.visit_count),
            routes=np.zeros(model.fleet.size + 1),
            no_blink=RandomStream(0),
        )


@kernel
def _passes_through(chains: Chains, link: int, route: int) -> bool:
    while link > 0 and chains.route[link] != route:
        link = chains.parent[link]
    return link > 0


@kernel
def _eject_from(state: State, chains: Chains, link: int, route: int, limit: int) -> None:
    """Add a link for each request of the route whose place the link's request can take."""
    homeless, start, end = chains.request[link], 0, state.size[route]
    for position in range(state.size[route]):
        if not may_share(state.model, homeless, stop_at(state, route, position)):
            # That one has to go; a second such request leaves the range empty.
            start, end = max(start, position), min(end, position + 1)
    for position in range(start, end):
        ejected, new = request_of(state, stop_at(state, route, position)), chains.links
        if (
            ejected == NOWHERE
            or chains.ejected_in[ejected] == chains.search
            or new == tuning.MOST_LINKS
        ):
            continue
        cost = chains.cost[link] - state.cost
        save(state)
        if unassign(state, ejected):
            cost += state.cost
            added, place = best_position(state, homeless, route, limit - cost, chains.no_blink)
            if place != NOWHERE:
                chains.ejected_in[ejected] = chains.search
                chains.request[new], chains.parent[new], chains.route[new] = ejected, link, route
                chains.position[new], chains.cost[new] = place, cost + added
                chains.links += 1
        restore(state)


@kernel
def _try_to_end(state: State, chains: Chains, link: int, nearby: int, limit: int) -> int:
    """Note the cheapest plain insertion of the link's request; return the new limit."""
    request = chains.request[link]
    for index in range(list_routes(state, request, nearby, chains.routes)):
        route, cost = chains.routes[index], chains.cost[link]
        if not _passes_through(chains, link, route):
            added, place = best_position(state, request, route, limit - cost, chains.no_blink)
            if place != NOWHERE:
                limit = cost + added
                chains.parent[_LAST_LINK], chains.route[_LAST_LINK] = link, route
                chains.position[_LAST_LINK] = place
    return limit


@kernel
def _apply(state: State, chains: Chains) -> None:
    link = chains.parent[_LAST_LINK]
    while link > 0:
        unassign(state, chains.request[link])
        link = chains.parent[link]
    link = _LAST_LINK
    while link > 0:
        parent = chains.parent[link]
        insert(state, chains.request[parent], chains.route[link], chains.position[link])
        link = parent


@kernel
def insert_by_ejection(state: State, chains: Chains, request: int, nearby: int, limit: int) -> int:
    """Place an open request by the shortest chain that costs less than `limit`.

    Returns the chain's last link, whose parents lead back to link 0; or 0 if there is no chain.
    """
    chains.search += 1
    chains.request[0], chains.cost[0], chains.links = request, 0, 1
    level_start = 0
    for _ in range(chains.longest):
        level_end = chains.links
        for link in range(level_start, level_end):
            for index in range(list_routes(state, chains.request[link], nearby, chains.routes)):
                if not _passes_through(chains, link, chains.routes[index]):
                    _eject_from(state, chains, link, chains.routes[index], limit)
        best = limit
        for link in range(level_end, chains.links):
            best = _try_to_end(state, chains, link, nearby, best)
        if best < limit:
            _apply(state, chains)
            return _LAST_LINK
        level_start = level_end
    return 0
