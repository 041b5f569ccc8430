"""Whole routes, written stop by stop and then adopted.

Appending never leans on the triangle inequality, so a draft can reach routes that no sequence of
insertions can. The draft's first `length` clients are `state.draft[1 : length + 1]`.
"""

from collections.abc import Sequence

from engine.asking import allows_draft
from engine.bins import count_bins
from engine.jit import entry, kernel
from engine.model import CLOSED, UNBOUNDED
from engine.routes import grow, refresh
from engine.rules import leave_after, road
from engine.state import NOWHERE, State
from engine.trail import reassign, remember_route


@kernel
def extend_draft(state: State, length: int, node: int) -> bool:
    """Let `node` follow the first `length` clients; False if the roads or windows forbid it."""
    model, last = state.model, state.draft[length]
    cost = road(model, model.costs_from, last, node)
    state.work += 1
    state.draft[length + 1] = node
    state.draft_cost[length + 1] = state.draft_cost[length] + cost
    if not model.has_windows:
        return cost < CLOSED
    arrival = state.draft_leave[length] + road(model, model.times_from, last, node)
    state.draft_leave[length + 1] = leave_after(model, node, arrival)
    return cost < CLOSED and arrival <= model.closes[node]


@kernel
def close_draft(state: State, length: int) -> int:
    """The cost of the draft with its way home, or UNBOUNDED if there is none."""
    if not extend_draft(state, length, state.model.depot):
        return UNBOUNDED
    return state.draft_cost[length + 1]


@kernel
def draft_packs(state: State, length: int) -> bool:
    """Whether one truck can carry the draft's goods. A mere reordering need not ask."""
    model, load = state.model, 0
    for index in range(1, length + 1):
        load += model.demand[state.draft[index]]
    state.work += length // 4
    if load > model.capacity:
        return False
    return not model.has_bins or count_bins(state, model.trucks, state.draft, 1, length + 1, False)


@kernel
def draft_cost(state: State, route: int, length: int, limit: int) -> int:
    """The cost of a reordering of the route that has been written to the draft.

    UNBOUNDED if it breaks a rule or is not below `limit`.
    """
    for index in range(length):
        if not extend_draft(state, index, state.draft[index + 1]):
            return UNBOUNDED
    cost = close_draft(state, length)
    return cost if cost < limit and allows_draft(state, route, length) else UNBOUNDED


@entry
def draft_is_feasible(state: State, route: int, length: int) -> bool:
    """Whether the clients written to the draft could be the route."""
    return draft_cost(state, route, length, UNBOUNDED) < UNBOUNDED and draft_packs(state, length)


@entry
def adopt_draft(state: State, route: int, length: int) -> None:
    """Replace a route with a feasible draft. A route that it takes clients from is to go next."""
    remember_route(state, route)
    if length + 2 > state.room[route]:
        grow(state, route, length)
    start = state.first_slot[route] + 1
    for position in range(state.size[route]):
        if state.visited_by[state.stops[start + position]] == route:
            reassign(state, state.stops[start + position], NOWHERE)
    for position in range(length):
        state.stops[start + position] = state.draft[position + 1]
        reassign(state, state.draft[position + 1], route)
    refresh(state, route, length)


def adopt_route(state: State, route: int, clients: Sequence[int]) -> None:
    """As `adopt_draft`, for clients that are known to make a feasible route."""
    state.draft[1 : len(clients) + 1] = clients
    adopt_draft(state, route, len(clients))


@kernel
def draft_route(state: State, route: int) -> None:
    """Write a route to the draft as it stands, with the depot at its end."""
    for index in range(1, state.size[route] + 2):
        state.draft[index] = state.stops[state.first_slot[route] + index]
