"""The routes of a partial plan, laid out so that testing a route's positions is one linear scan.

A route fills consecutive slots: its start, its stops, its end. A slot also names the gap between
its stop and the next. A position counts the stops that come before it in the route.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from engine.model.model import Model
from engine.model.travel import distance, distance_into
from engine.numba_support.jit import Each, expression, inlined, kernel
from engine.numba_support.lanes import LANES
from engine.numba_support.structs import Int32s, Int64s, Struct

FIRST_ROOM = 4  # slots of a truck that has not been used yet


class Candidate(Struct):
    """A route that a move proposes: the head of a truck's route, some visits, and a tail.

    The rules know the summaries of every head and tail, so they need only join those in between.
    """

    route: int
    head: int  # the last slot that stays
    visits: Int32s  # the first `count`
    count: int
    known: int  # so many of them were evaluated before, and their summaries are still in place
    tail_route: int  # its own, or that of another truck of its kind
    tail: int  # the first slot of the tail, which may be just the route's end
    is_open: bool  # it is only a beginning, and does not go on to its tail
    distances: Int64s  # by count: from the head's last stop
    overload: int
    stops: Int32s  # the first `length`: all of it, once it is spelt out
    length: int


class RouteSlots(Struct):
    model: Model
    work: int  # counted by every verb and rule; a unit is about one position tested
    gave_up: bool  # some rule has refused a route for lack of effort, so nothing is proven
    candidate: Candidate

    # By route.
    kind: Int32s
    first_slot: Int32s
    size: Int32s
    distance: Int64s
    load: Int64s
    capacity: Int64s
    route_overload: Int64s
    overload: int  # of all routes
    overload_price: float  # 0 while no truck may be overloaded

    # By slot.
    stops: Int32s
    spots: Int32s  # on the grid
    least_detours: Int32s  # for the visit that they were last estimated for
    next_distance: Int32s
    next_time: Int32s

    @staticmethod
    def empty(model: Model) -> dict[str, Any]:
        """The fields for routes without stops."""
        trucks, visits, kind = model.fleet.size, model.most_stops, model.fleet.kind
        stops = by_slot(model, model.kinds.start, model.kinds.end)
        return {
            "model": model,
            "candidate": Candidate(
                visits=np.zeros(visits, np.int32),
                distances=np.zeros(visits + 1, np.int64),
                stops=np.zeros(visits, np.int32),
            ),
            "kind": kind,
            "first_slot": FIRST_ROOM * np.arange(trucks),
            "size": np.zeros(trucks),
            "distance": np.zeros(trucks),
            "load": np.zeros(trucks),
            "capacity": model.kinds.capacity[kind],
            "route_overload": np.zeros(trucks),
            "stops": stops,
            "spots": model.network.spot[stops],
            "least_detours": np.zeros(len(stops), np.int32),
            "next_distance": np.zeros(len(stops), np.int32),
            "next_time": np.zeros(len(stops), np.int32),
        }

    def route(self, truck: int) -> tuple[int, ...]:
        start = self.first_slot[truck] + 1
        return tuple(self.stops[start : start + self.size[truck]].tolist())


def by_slot(model: Model, starts: NDArray[Any], ends: NDArray[Any]) -> NDArray[Any]:
    """An array for all slots, which holds each empty route's two values, given by kind."""
    used = FIRST_ROOM * model.fleet.size
    values = np.zeros((2 * used + 6 * model.most_stops + LANES, *starts.shape[1:]), starts.dtype)
    values[:used:FIRST_ROOM] = starts[model.fleet.kind]
    values[1:used:FIRST_ROOM] = ends[model.fleet.kind]
    return values


@inlined
def stop_at(routes: RouteSlots, route: int, position: int) -> int:
    """The visit at a position; the route's ends lie just outside its stops."""
    return routes.stops[routes.first_slot[route] + 1 + position]


@expression
def added_distance(routes: RouteSlots, visit: Each, slot: Each) -> Each:
    """If the visit fills the gap. In a plain model that is what it costs."""
    there = distance_into(routes.model, routes.stops[slot], visit)
    onward = distance(routes.model, visit, routes.stops[slot + 1])
    return there + onward - routes.next_distance[slot]


@kernel
def copy_whole(
    routes: RouteSlots, kind: int, stops: Int32s, start: int, end: int, whole: Int32s
) -> int:
    """Write down a kind's locked first stops and then `stops[start:end]`; return how many."""
    kinds, count = routes.model.kinds, 0
    for index in range(kinds.first_stops_at[kind], kinds.first_stops_at[kind + 1]):
        whole[count] = kinds.first_stops[index]
        count += 1
    for index in range(start, end):
        whole[count] = stops[index]
        count += 1
    return count
