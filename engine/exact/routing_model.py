"""The redundant routing model (§3.3), for up to 62 visits, whose sets are bit masks.

Routes are built one at a time from the depot onwards, which keeps the `next` variables all
different and free of cycles. Visits are known by their place in `requests`; the depot comes after
the last, and stands for whichever start or end is nearest. Times between stops that need not be
adjacent are shortest paths, so nothing here leans on the triangle inequality.
"""

import numpy as np

from engine.model.constants import CLOSED, UNBOUNDED
from engine.model.travel import distance, least_drive, leave_after, travel_time
from engine.numba_support.jit import entry, inlined, kernel
from engine.numba_support.structs import Int32s, Int64Grid, Int64s, Struct
from engine.rules.pairs import may_follow, may_share
from engine.state.state import State

MOST_REQUESTS = 62


class RoutingModel(Struct):
    requests: Int32s  # the first `count`
    count: int
    required: int  # no plan that gives up no required request lacks them
    mates: Int64s  # the visits of its request
    option: Int64s  # those of its option
    earlier: Int64s  # those of them that must come before it
    stake: Int64s  # the least that it costs to leave it out
    costs: Int64Grid
    soonest: Int64Grid  # the least time from leaving one stop to reaching another, by any path
    next_domain: Int64s
    possible_succ: Int64s
    row_cost: Int64s  # scratch for the bound
    members: Int32s

    def __init__(self) -> None:
        size = MOST_REQUESTS + 1
        super().__init__(
            requests=np.zeros(size),
            **{name: np.zeros(size) for name in ("mates", "option", "earlier", "stake")},
            costs=np.zeros((size, size)),
            soonest=np.zeros((size, size)),
            next_domain=np.zeros(size),
            possible_succ=np.zeros(size),
            row_cost=np.zeros(size),
            members=np.zeros(size),
        )


@inlined
def has(mask: int, member: int) -> bool:
    return mask >> member & 1 == 1


@kernel
def _link_depots(state: State, routing: RoutingModel, one: int) -> None:
    model, kinds, depot, request = (
        state.model,
        state.model.kinds,
        routing.count,
        routing.requests[one],
    )
    way_out = way_home = CLOSED
    routing.soonest[depot, one] = routing.soonest[one, depot] = UNBOUNDED
    for kind in range(len(kinds.start)):
        start, end = kinds.start[kind], kinds.end[kind]
        way_out = min(way_out, distance(model, start, request))
        way_home = min(way_home, distance(model, request, end))
        if may_follow(model, start, request):
            routing.next_domain[depot] |= 1 << one
            time = travel_time(model, start, request)
            routing.soonest[depot, one] = min(routing.soonest[depot, one], time)
        if may_follow(model, request, end):
            routing.next_domain[one] |= 1 << depot
    routing.costs[depot, one], routing.costs[one, depot] = way_out, way_home


@kernel
def _link_mates(state: State, routing: RoutingModel, one: int) -> None:
    visits, requests, visit = state.model.visits, state.model.requests, routing.requests[one]
    mates = option = earlier = 0
    for other in range(routing.count):
        mate = routing.requests[other]
        mates |= int(visits.request[mate] == visits.request[visit]) << other
        option |= int(visits.lead[mate] == visits.lead[visit]) << other
        earlier |= int(visits.sequel[mate] == visit) << other
    routing.mates[one], routing.option[one], routing.earlier[one] = mates, option, earlier
    routing.required |= int(mates == option and not requests.optional[visit]) << one
    routing.stake[one] = requests.prize[visit] if mates == option and earlier == 0 else 0


@entry
def post_routing_model(state: State, routing: RoutingModel) -> None:
    """Work out the domains at the root."""
    model, requests, depot = state.model, routing.requests, routing.count
    routing.next_domain[depot] = routing.required = 0
    routing.costs[depot, depot], routing.soonest[depot, depot] = 0, UNBOUNDED
    for one in range(depot):
        routing.next_domain[one] = 0
        _link_mates(state, routing, one)
        _link_depots(state, routing, one)
        for other in range(depot):
            here, there = requests[one], requests[other]
            routing.costs[one, other] = distance(model, here, there)
            routing.soonest[one, other] = UNBOUNDED
            if one != other and may_share(model, here, there) and may_follow(model, here, there):
                routing.next_domain[one] |= 1 << other
                routing.soonest[one, other] = least_drive(model, here, there)

    # Transitivity: a possible successor is one that a chain of possible `next` leads to.
    for via in range(depot):
        for one in range(depot + 1):
            if routing.soonest[one, via] < UNBOUNDED:
                to_leave = routing.soonest[one, via] + model.visits.service[requests[via]]
                for other in range(depot + 1):
                    by_way = to_leave + routing.soonest[via, other]
                    routing.soonest[one, other] = min(routing.soonest[one, other], by_way)
    for one in range(depot + 1):
        leave = -UNBOUNDED if one == depot else leave_after(model, requests[one], -UNBOUNDED)
        routing.possible_succ[one] = 0
        for other in range(depot):
            together = one == depot or may_share(model, requests[one], requests[other])
            if other != one and together and _in_time(state, routing, one, leave, other):
                routing.possible_succ[one] |= 1 << other
    state.work += depot**3 // 4


@inlined
def _in_time(state: State, routing: RoutingModel, one: int, leave: int, other: int) -> bool:
    """The link to the start times (7): whether `other` can still come after `one`."""
    if routing.soonest[one, other] >= UNBOUNDED:
        return False
    closes = state.model.visits.closes[routing.requests[other]]
    return not state.model.has_windows or leave + routing.soonest[one, other] <= closes


@kernel
def successors(
    state: State, routing: RoutingModel, last: int, leave: int, load: int, possible: int
) -> int:
    """Narrow the possible successors of a route that now ends at `last`."""
    model = state.model
    possible &= routing.possible_succ[last]
    for other in range(routing.count):
        if has(possible, other) and (
            load + model.requests.demand[routing.requests[other]] > model.kinds.largest_capacity
            or not _in_time(state, routing, last, leave, other)
        ):
            possible ^= 1 << other
    state.work += routing.count // 4
    return possible


@kernel
def next_options(
    routing: RoutingModel, last: int, possible: int, required: int, unrouted: int
) -> int:
    """The domain of `next` at the end of a route, given its required and possible successors."""
    if required & ~possible:
        return 0
    depot = routing.count
    options = routing.next_domain[last] & (possible if required else possible | 1 << depot)
    for other in range(depot):
        # Every other required successor must be able to come after this one (§3.3.1).
        blocking = required & ~routing.possible_succ[other] & ~(1 << other)
        if has(options, other) and blocking | routing.earlier[other] & unrouted:
            options ^= 1 << other
    return options


@kernel
def least_distance(
    state: State, routing: RoutingModel, last: int, options: int, unrouted: int, new_routes: int
) -> int:
    """A lower bound on the distance still to come (6), with at least `new_routes` more routes.

    Each stop needs one arc out and, as the `next` are all different, one arc in: the bound is a
    dual solution of that assignment problem. A negative `new_routes` says that there can be none.
    """
    depot, members, costs, count = routing.count, routing.members, routing.costs, 0
    for request in range(depot):
        members[count] = request
        count += has(unrouted, request)
    state.work += 2 + count * count // 4

    way_home = way_out = CLOSED
    for index in range(count):
        way_home = min(way_home, costs[members[index], depot])
        way_out = min(way_out, costs[depot, members[index]])
    rows, returns = count, max(new_routes, 0)
    bound = returns * way_out
    if last != depot:
        members[count], rows, returns = last, count + 1, returns + 1
        way_home = min(way_home, costs[last, depot])
    bound += returns * way_home

    for row in range(rows):
        origin = members[row]
        domain = options if origin == last else routing.next_domain[origin]
        least = costs[origin, depot] - way_home if has(domain, depot) else UNBOUNDED
        for index in range(count):
            if has(domain, members[index]):
                least = min(least, costs[origin, members[index]])
        if least == UNBOUNDED:
            return UNBOUNDED
        routing.row_cost[row] = least
        bound += least
    for index in range(count):
        target, least = members[index], UNBOUNDED
        if new_routes >= 0 and has(routing.next_domain[depot], target):
            least = costs[depot, target] - way_out
        for row in range(rows):
            domain = options if members[row] == last else routing.next_domain[members[row]]
            if has(domain, target):
                least = min(least, costs[members[row], target] - routing.row_cost[row])
        if least == UNBOUNDED:
            return UNBOUNDED
        bound += least
    return bound


@kernel
def least_with_prizes(state: State, routing: RoutingModel, unrouted: int, rate: float) -> int:
    """A lower bound on the cost still to come: each request needs an arc in, or costs its prize."""
    bound = 0
    for request in range(routing.count):
        if has(unrouted, request):
            way_in = CLOSED
            for origin in range(routing.count + 1):
                if has(routing.next_domain[origin], request):
                    way_in = min(way_in, routing.costs[origin, request])
            least = int(rate * way_in)
            bound += least if has(routing.required, request) else min(least, routing.stake[request])
            state.work += routing.count // 4
    return bound
