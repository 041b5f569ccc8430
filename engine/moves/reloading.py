"""Reloads come with a visit that needs another trip, and go when they are no longer needed."""

from engine.model.constants import NOWHERE, UNBOUNDED
from engine.model.model import has_reloads, may_serve
from engine.model.travel import distance, distance_for, distance_into
from engine.moves.adoption import adopt_in_place
from engine.moves.placement import propose, with_reload
from engine.moves.scanning import least_added_cost
from engine.numba_support.jit import kernel
from engine.numba_support.random_stream import RandomStream, blinks
from engine.routes.candidates import splice
from engine.routes.slots import stop_at
from engine.rules.dispatcher import has_room, slots_worth_trying
from engine.rules.evaluator import OWN_REQUESTS, evaluate
from engine.state.state import State


@kernel
def scan_with_reload(
    state: State, visit: int, route: int, low: int, high: int, limit: int, blink: RandomStream
) -> tuple[int, int]:
    """The visit begins or ends a trip, at a position from `low` up to `high`."""
    model, visits, kind, first = (
        state.model,
        state.model.visits,
        state.kind[route],
        state.first_slot[route],
    )
    before, best = state.route_cost[route] + model.requests.prize[visit], NOWHERE
    if not has_room(state, visit, route):
        return limit, NOWHERE
    least = least_added_cost(state, visit, route)
    longest = distance_for(model, kind, limit - least)
    start, end = slots_worth_trying(state, visit, route)
    start, end = max(start, first + low), min(end, first + high)
    for reload in range(visits.first_reload, len(visits.request)):
        out, back = distance(model, reload, visit), distance(model, visit, reload)
        for slot in range(start, end if may_serve(model, kind, reload) else start):
            origin, following = state.stops[slot], state.stops[slot + 1]
            for reloads_first in (True, False):
                if visits.request[origin if reloads_first else following] == NOWHERE:
                    continue
                one, other = (reload, visit) if reloads_first else (visit, reload)
                detour = distance_into(model, origin, one) + distance(model, other, following)
                if detour + (out if reloads_first else back) - state.next_distance[slot] >= longest:
                    continue
                placement = with_reload(state, slot - first, reload, reloads_first)
                propose(state, visit, route, placement)
                cost = evaluate(state, before + limit, OWN_REQUESTS)
                if cost < UNBOUNDED and not blinks(blink):
                    limit, best = cost - before, placement
                    longest = distance_for(model, kind, limit - least)
            state.work += 1
    return limit, best


@kernel
def drop_needless_reloads(state: State, route: int) -> None:
    """Join two trips wherever that holds and costs no more."""
    visits = state.model.visits
    for position in range(state.size[route] - 1 if has_reloads(state.model) else 0):
        if position < state.size[route] and stop_at(state, route, position) >= visits.first_reload:
            splice(state, route, position, 1, NOWHERE)
            if evaluate(state, state.route_cost[route] + 1, OWN_REQUESTS) < UNBOUNDED:
                adopt_in_place(state)
