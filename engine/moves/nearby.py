"""The routes to try for a request: a granular neighbourhood, and empty trucks."""

from engine.model.constants import NOWHERE
from engine.model.model import EMPTY_TRUCKS_TRIED
from engine.numba_support.jit import kernel
from engine.numba_support.structs import Int32s
from engine.state.state import State

EVERY_ROUTE = 0
_BITS = 63


@kernel
def _list_near_options(state: State, request: int, nearby: int, routes: Int32s) -> int:
    requests, visits, listing = state.model.requests, state.model.visits, state.listing
    listing.scan += 1
    listing.last_scan[NOWHERE + 1], lead, count = listing.scan, request, 0
    while lead != NOWHERE:
        for visit in (lead, visits.sequel[lead]):
            for rank in range(min(nearby, requests.neighbour_count) if visit != NOWHERE else 0):
                route = routes[count] = state.visited_by[requests.neighbours[visit, rank]]
                count += listing.last_scan[route + 1] != listing.scan
                listing.last_scan[route + 1] = listing.scan
        lead = visits.next_option[lead]
        state.work += 1 + nearby // 4
    return count


@kernel
def list_with_spares(state: State, request: int, nearby: int, routes: Int32s) -> int:
    """As `list_routes`, as if the trucks of a kind were all alike."""
    requests, fleet, listing, count = state.model.requests, state.model.fleet, state.listing, 0
    if nearby == EVERY_ROUTE:
        for route in range(state.routes_end):
            routes[count] = route
            count += state.size[route] > 0
        state.work += 1 + count // 2
    elif not state.visits_are_requests:
        count = _list_near_options(state, request, nearby, routes)
    elif state.routes_end < _BITS:  # marks in one word are quicker than in memory
        seen = 1
        for rank in range(min(nearby, requests.neighbour_count)):
            route = routes[count] = state.visited_by[requests.neighbours[request, rank]]
            count += 1 & ~(seen >> (route + 1))
            seen |= 1 << (route + 1)
        state.work += 1 + nearby // 4
    else:
        listing.scan += 1
        scan = listing.last_scan[NOWHERE + 1] = listing.scan
        for rank in range(min(nearby, requests.neighbour_count)):  # a branch would mispredict
            route = state.visited_by[requests.neighbours[request, rank]]
            routes[count] = route
            count += listing.last_scan[route + 1] != scan
            listing.last_scan[route + 1] = scan
        state.work += 1 + nearby // 4
    if state.routes_used >= state.most_routes:
        return count
    if not fleet.is_mixed:
        routes[count] = state.spare
        return count + 1
    for kind in range(len(state.kind_spare)):
        routes[count] = state.kind_spare[kind]
        count += state.kind_spare[kind] < fleet.size
    return count


@kernel
def list_routes(state: State, request: int, nearby: int, routes: Int32s) -> int:
    """Write down the routes to try for a request, and return how many.

    They are EVERY_ROUTE, or those of its visits' `nearby` nearest neighbours; then an empty truck
    of each kind, or more if trucks differ. `routes` needs one place more than there are trucks.
    """
    count, fleet = list_with_spares(state, request, nearby, routes), state.model.fleet
    if fleet.trucks_differ and state.routes_used < state.most_routes:
        end = (
            fleet.size if fleet.is_whole else min(state.routes_end + EMPTY_TRUCKS_TRIED, fleet.size)
        )
        state.work += max(end - state.spare, 0) // 4
        for route in range(state.spare + 1, end):
            routes[count] = route
            is_listed = fleet.is_mixed and route == state.kind_spare[state.kind[route]]
            count += state.size[route] == 0 and not is_listed
    return count
