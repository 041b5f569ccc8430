"""Makes room for a request where the stops of a route cannot be ejected one by one.

It takes out one whole request or two, and tries an insertion (Nagata and Kobayashi 2010).
"""

from engine.model.constants import NOWHERE, UNBOUNDED
from engine.moves.basic import insert, unassign
from engine.moves.insertion import best_position
from engine.moves.nearby import EVERY_ROUTE, list_routes
from engine.numba_support.jit import kernel
from engine.numba_support.random_stream import below
from engine.routes.slots import stop_at
from engine.state.state import State, is_lead, request_of
from engine.state.trail import restore, save
from strategies.ilo import tuning
from strategies.ilo.ejecting import Ejection


@kernel
def _try(state: State, ejection: Ejection, request: int, route: int, one: int, other: int) -> None:
    """In place of two requests, which may be the same. The lighter wins, and then the cheaper."""
    weight = ejection.weights[one] + ejection.weights[other] * (other != one)
    if weight > ejection.weight:
        return
    before, limit = state.cost, ejection.added if weight == ejection.weight else UNBOUNDED
    save(state)
    if unassign(state, one) and (other == one or unassign(state, other)):
        saved = before - state.cost
        added, placement = best_position(state, request, route, limit + saved, ejection.random)
        if placement != NOWHERE:
            ejection.route, ejection.placement = route, placement
            ejection.weight, ejection.added = weight, added - saved
            ejection.one, ejection.other = one, other
    restore(state)


@kernel
def insert_by_ejecting_requests(state: State, ejection: Ejection, request: int) -> bool:
    requests = state.model.requests
    nearby = EVERY_ROUTE if requests.scarcity[request] > 0 else requests.neighbour_count
    count = list_routes(state, request, nearby, ejection.routes)
    ejection.route, ejection.weight, ejection.added = NOWHERE, UNBOUNDED, UNBOUNDED
    start, work_end = below(ejection.random, count), UNBOUNDED
    for span in (1, tuning.EJECTION_SPAN):
        for index in range(count):
            route = ejection.routes[(start + index) % count]
            for position in range(state.size[route] if state.work < work_end else 0):
                for second in range(position + (span > 1), min(position + span, state.size[route])):
                    one, other = stop_at(state, route, position), stop_at(state, route, second)
                    if is_lead(state, one) and is_lead(state, other):
                        one, other = request_of(state, one), request_of(state, other)
                        _try(state, ejection, request, route, one, other)
        work_end = state.work + tuning.PAIR_EJECTION_WORK
    if ejection.route != NOWHERE:
        unassign(state, ejection.one)
        unassign(state, ejection.other)
        insert(state, request, ejection.route, ejection.placement)
    return ejection.route != NOWHERE
