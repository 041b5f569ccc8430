"""The innermost loop of every search: the gaps of a route in which a visit adds little distance.

Where the network has a grid, detours are first estimated on it from below, eight at a time, and
only those are measured that may be short enough. `on_grid` says whether it has, so that a caller
can have each case compiled apart.
"""

from engine.model.constants import UNBOUNDED
from engine.numba_support.jit import inlined
from engine.numba_support.lanes import grid_detours
from engine.routes.slots import RouteSlots, added_distance


@inlined
def least_detour(routes: RouteSlots, visit: int, start: int, end: int, on_grid: bool) -> int:
    """No `added_distance` in these slots is lower. Call it before `next_short_detour`."""
    if not on_grid:
        return -UNBOUNDED
    network, spot = routes.model.network, routes.model.network.spot[visit]
    spots, arcs, detours = routes.spots, routes.next_distance, routes.least_detours
    return grid_detours(spots, arcs, detours, start, end, spot, network.cell, network.slack)


@inlined
def next_short_detour(
    routes: RouteSlots, visit: int, start: int, end: int, limit: int, on_grid: bool
) -> tuple[int, int]:
    """The first of these slots whose `added_distance` is below the limit, and that; or `end`."""
    if on_grid:
        for slot in range(start, end):
            if routes.least_detours[slot] < limit:
                detour = added_distance(routes, visit, slot)
                if detour < limit:
                    return slot, detour
        return end, limit
    network = routes.model.network
    row, before = network.location[visit], network.location[routes.stops[start]]
    for slot in range(start, end):
        after = network.location[routes.stops[slot + 1]]
        detour = int(network.distances_to[row, before]) + int(network.distances_from[row, after])
        if detour - routes.next_distance[slot] < limit:
            return slot, detour - routes.next_distance[slot]
        before = after
    return end, limit
