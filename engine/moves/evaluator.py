"""Whole routes, written stop by stop and then adopted.

Appending never leans on the triangle inequality, so a draft can reach routes that no sequence of
insertions can. The draft's first `length` clients are `state.draft[1 : length + 1]`.
"""

from collections.abc import Sequence

from engine.model.model import CLOSED, UNBOUNDED
from engine.numba_support.jit import entry, kernel
from engine.rules.expressions import (
    drive_time,
    duration_of,
    leave_after,
    price,
    road,
    within_limits,
)
from engine.rules.goods.bins import can_carry
from engine.rules.route.constraints import allows_draft
from engine.state.editing import grow, refresh
from engine.state.state import NOWHERE, State
from engine.state.trail import reassign, remember_route


@kernel
def begin_draft(state: State, route: int) -> None:
    """The draft is now for this truck. Its clients stay written."""
    kinds, kind = state.model.kinds, state.model.kind[route]
    state.draft_kind, state.draft[0] = kind, kinds.start[kind]
    state.draft_leave[0], state.draft_busy[0] = kinds.earliest_leave[kind], kinds.busy_before[kind]
    state.draft_departure[0] = kinds.latest_departure[kind]


@kernel
def extend_draft(state: State, length: int, node: int) -> bool:
    """Let `node` follow the first `length` clients; False if the roads or windows forbid it."""
    model, last = state.model, state.draft[length]
    distance = road(model, model.costs_from, last, node)
    state.work += 1
    state.draft[length + 1] = node
    state.draft_distance[length + 1] = state.draft_distance[length] + distance
    if not model.has_windows:
        return distance < CLOSED
    drive = drive_time(model, state.draft_kind, last, node)
    arrival = state.draft_leave[length] + drive
    state.draft_leave[length + 1] = leave_after(model, node, arrival)
    if model.has_durations:
        busy = state.draft_busy[length] + drive
        state.draft_busy[length + 1] = busy + model.service[node]
        latest = min(state.draft_departure[length], model.closes[node] - busy)
        state.draft_departure[length + 1] = latest
    return distance < CLOSED and arrival <= model.closes[node]


@kernel
def price_so_far(state: State, length: int) -> int:
    """The cost of the draft if it ended here; UNBOUNDED if it has passed a limit of its truck."""
    model, kind, distance = state.model, state.draft_kind, state.draft_distance[length]
    if model.has_windows and state.draft_leave[length] > model.kinds.latest_end[kind]:
        return UNBOUNDED
    if model.plain:
        return distance
    busy = duration = 0
    if model.has_durations:
        busy = state.draft_busy[length]
        departure = min(state.draft_departure[length], model.kinds.latest_end[kind] - busy)
        duration = duration_of(busy, departure, state.draft_leave[length])
    holds = within_limits(model, kind, distance, busy, duration)
    return price(model, kind, distance, duration) if holds else UNBOUNDED


@kernel
def close_draft(state: State, length: int) -> int:
    """The cost of the draft with its way home, or UNBOUNDED if there is none."""
    if length == 0:
        return 0
    if not extend_draft(state, length, state.model.kinds.end[state.draft_kind]):
        return UNBOUNDED
    return price_so_far(state, length + 1)


@kernel
def draft_packs(state: State, route: int, length: int) -> bool:
    """Whether the truck may carry the draft's goods. A mere reordering need not ask."""
    return can_carry(state, state.model.kind[route], state.draft, 1, length + 1)


@kernel
def draft_cost(state: State, route: int, length: int, limit: int) -> int:
    """The cost of a reordering of the route that has been written to the draft.

    UNBOUNDED if it breaks a rule or is not below `limit`.
    """
    begin_draft(state, route)
    for index in range(length):
        if not extend_draft(state, index, state.draft[index + 1]):
            return UNBOUNDED
    cost = close_draft(state, length)
    return cost if cost < limit and allows_draft(state, route, length) else UNBOUNDED


@entry
def draft_price(state: State, route: int, length: int, limit: int) -> int:
    """As `draft_cost`, for any clients."""
    if not draft_packs(state, route, length):
        return UNBOUNDED
    return draft_cost(state, route, length, limit)


def route_price(state: State, route: int, clients: Sequence[int]) -> int:
    """What these clients would cost as the truck's route; UNBOUNDED if they cannot be it."""
    state.draft[1 : len(clients) + 1] = clients
    return draft_price(state, route, len(clients), UNBOUNDED)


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
    """Write a route to the draft as it stands, with both its ends."""
    for index in range(state.size[route] + 2):
        state.draft[index] = state.stops[state.first_slot[route] + index]


@kernel
def set_draft_aside(state: State, length: int) -> None:
    for index in range(1, length + 1):
        state.other_draft[index] = state.draft[index]


@kernel
def adopt_both_drafts(state: State, route: int, length: int, other: int, other_length: int) -> None:
    """The draft goes to `route`, and the one that was set aside to `other`."""
    adopt_draft(state, route, length)
    for index in range(1, other_length + 1):
        state.draft[index] = state.other_draft[index]
    adopt_draft(state, other, other_length)
