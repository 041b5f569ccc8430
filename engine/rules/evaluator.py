"""The one evaluator: what a proposed route costs under all rules, the cheapest questions first.

An insertion, a removal, an exchange of tails and a reordering are all a head, some visits and a
tail. Each function returns UNBOUNDED for a route that breaks a rule.
"""

from engine.model.constants import UNBOUNDED
from engine.model.travel import driving_cost
from engine.numba_support.jit import inlined, kernel
from engine.numba_support.pointers import call_method
from engine.routes.candidates import go_home, spell_out, splice, stop_count
from engine.routes.slots import added_distance
from engine.rules.dispatcher import RuledRoutes
from engine.rules.goods.load import candidate_load
from engine.rules.route.constraints import allow_candidate
from engine.rules.route.open_arcs import candidate_distance
from engine.rules.timing.windows import candidate_fits

# Whether a candidate may have requests that its truck has not. If not, no load is looked at.
NEW_REQUESTS, OWN_REQUESTS = True, False


@inlined
def _can_carry(routes: RuledRoutes) -> bool:
    """Sets the candidate's overload, which may be above zero while it has a price."""
    candidate = routes.candidate
    most = UNBOUNDED - 1 if routes.overload_price > 0 else 0
    overload = max(candidate_load(routes) - routes.capacity[candidate.route], 0)
    if overload <= most and routes.overload_of.count > 0:
        spell_out(routes)
        kind, stops, count = routes.kind[candidate.route], candidate.stops, candidate.length
        for index in range(routes.overload_of.count):
            own = call_method(routes.overload_of, index, routes, kind, stops, count)
            overload = max(overload, own)
            if overload > most:
                break
    candidate.overload = overload
    return overload <= most


@kernel
def _walk(routes: RuledRoutes, cost: int, limit: int) -> int:
    """Add the prices of the rules that need the whole route, while the cost is below the limit."""
    spell_out(routes)
    candidate = routes.candidate
    kind = routes.kind[candidate.route]
    for index in range(routes.walk.count):
        cost += call_method(routes.walk, index, routes, kind, candidate.stops, 0, candidate.length)
        if cost >= limit:
            return UNBOUNDED
    return cost


@kernel
def candidate_cost(routes: RuledRoutes, limit: int, new_requests: bool) -> int:
    """Under all rules but the users' own; UNBOUNDED also if it is not below the limit."""
    model, candidate = routes.model, routes.candidate
    routes.work += 1 + candidate.count - candidate.known
    if stop_count(routes) == 0:  # the truck stays where it is, wherever its route would end
        candidate.overload = 0
        return 0 if limit > 0 else UNBOUNDED
    if model.has_windows and not candidate_fits(routes.windows, routes):
        return UNBOUNDED
    if new_requests and not _can_carry(routes):
        return UNBOUNDED
    distance = candidate_distance(routes)
    if distance == UNBOUNDED:
        return UNBOUNDED
    cost = driving_cost(model, routes.kind[candidate.route], distance)
    for index in range(routes.price_candidate.count):
        if cost < limit:
            cost += call_method(routes.price_candidate, index, routes)
    if cost >= min(limit, UNBOUNDED // 2):
        return UNBOUNDED
    return _walk(routes, cost, limit) if routes.walk.count > 0 and not candidate.is_open else cost


@kernel
def users_allow(routes: RuledRoutes) -> bool:
    """Whether the candidate keeps the users' constraints."""
    if routes.constraints.count == 0:
        return True
    spell_out(routes)
    return allow_candidate(routes.constraints, routes)


@inlined
def evaluate(routes: RuledRoutes, limit: int, new_requests: bool) -> int:
    """The candidate's cost, if it keeps every rule and costs less than the limit."""
    cost = candidate_cost(routes, limit, new_requests)
    return cost if cost < UNBOUNDED and users_allow(routes) else UNBOUNDED


@inlined
def cost_with(routes: RuledRoutes, visit: int, route: int, slot: int, limit: int) -> int:
    """As `candidate_cost` but quicker, for an insertion with room that `may_fill` allows."""
    distance = routes.distance[route] + added_distance(routes, visit, slot)
    cost = driving_cost(routes.model, routes.kind[route], distance)
    for index in range(routes.price_with.count):
        if cost < limit:
            cost += call_method(routes.price_with, index, routes, visit, route, slot)
    if cost >= min(limit, UNBOUNDED // 2):
        return UNBOUNDED
    if routes.walk.count == 0:
        return cost
    splice(routes, route, slot - routes.first_slot[route], 0, visit)
    return _walk(routes, cost, limit)


# Routes that grow stop by stop, after `keep_head`. That never leans on the triangle inequality, so
# it reaches routes that no sequence of insertions does.


@kernel
def extend(routes: RuledRoutes, count: int, visit: int, new_requests: bool) -> int:
    """Let a visit follow the first `count`, with which this succeeded; returns the cost so far."""
    candidate = routes.candidate
    candidate.visits[count], candidate.known, candidate.count = visit, count, count + 1
    go_home(routes)
    candidate.is_open = True
    return candidate_cost(routes, UNBOUNDED, new_requests)


@kernel
def close(routes: RuledRoutes, count: int, limit: int) -> int:
    """As `candidate_cost`, if the truck goes home after `count` visits that `extend` allowed."""
    routes.candidate.known = routes.candidate.count = count
    go_home(routes)
    return candidate_cost(routes, limit, OWN_REQUESTS)


@inlined
def earliest_leave(routes: RuledRoutes, count: int) -> int:
    """From the last of `count` visits that `extend` allowed; 0 if time does not matter."""
    windows = routes.windows
    return windows.proposed_leave[count] if count else windows.earliest_leave[routes.candidate.head]
