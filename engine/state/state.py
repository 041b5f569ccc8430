"""The partial plan of §3.4.1: open routes, their time bounds and bins, and the bound z*.

Its verbs are in `moves`, `insertion`, `draft`, `trail` and `bound`. After each of them every
route is feasible as it stands, unless a price has been set on overloading.
"""

from typing import Any

import numpy as np

from engine.model.model import UNBOUNDED, Model
from engine.numba_support.structs import Int32Grid, Int32s, Int64Grid, Int64s, Struct
from engine.rules.goods.packing import Packer

NOWHERE = -1
FIRST_ROOM = 4  # slots of a truck that has not been used yet
ROUTE_HEADER = 3  # words that the trail keeps beside a route's clients
CLIENT_RECORD = 3
LEVEL_RECORD = 3
# When a move may leave a route in breach of a constraint that binds finished routes only.
WHEN_UNFINISHED, NEVER, ALWAYS = range(3)


class State(Struct):
    model: Model
    cost: int  # with the prizes of the open clients
    work: int  # counted by every verb; a unit is about one position tested

    # By client.
    visited_by: Int32s  # the truck, or NOWHERE
    open_clients: Int32s  # the first `open_count` are in no route
    open_index: Int32s
    open_count: int
    open_optional: int
    open_savings: int

    # By route. A route fills consecutive slots: its start, its clients, its end.
    first_slot: Int32s
    size: Int32s
    room: Int32s
    route_cost: Int64s
    distance: Int64s
    within_limits: Int32s  # only a removal can make it 0, and then goes on
    load: Int64s
    other_load: Int64Grid
    goods_load: Int64Grid
    goods_bins: Int32Grid  # the fewest bins that hold each type of goods
    bins_used: Int32s
    route_overload: Int64s  # see `overload` for these three
    overload: int
    overload_price: float
    spare: int  # the first empty truck; `model.trucks` when there is none
    kind_spare: Int32s  # the same by kind, where there are several
    routes_end: int  # no truck from here on is in use
    routes_used: int

    # By slot.
    stops: Int32s
    next_cost: Int32s
    next_time: Int32s
    earliest_leave: Int64s
    latest_start: Int64s
    # These three only where durations count.
    busy: Int64s  # driving and serving, up to leaving the stop
    latest_departure: Int64s  # from the depot, that meets the windows up to here
    forced_end: Int64s  # the earliest end that the windows from here on allow
    slots_end: int
    moving_stops: Int32s  # scratch, while the slots are compacted

    # The trail: each route and client as it was before its first change since the last save.
    route_trail: Int64s
    route_trail_end: int
    client_trail: Int64s
    client_trail_end: int
    saved: Int64s
    depth: int
    level: int  # names the current save; never reused
    last_level: int
    route_level: Int64s
    client_level: Int64s

    # z*, and the last plan of this state that lowered it, as linked lists.
    bound_unserved: int
    bound_cost: int
    has_record: bool
    record_first: Int32s
    record_next: Int32s
    changed_routes: Int32s  # since that plan
    changed_count: int
    is_changed: Int32s

    # A candidate route, with the same figures at each stop.
    draft: Int32s
    draft_kind: int
    draft_distance: Int64s
    draft_leave: Int64s
    draft_busy: Int64s
    draft_departure: Int64s
    other_draft: Int32s

    # Users' constraints.
    leniency: int
    disputed: bool  # Python has refused a route that the compiled constraints allowed
    asked: Int64s
    lent: Int64s
    stranded: int
    stranded_optional: int
    stranded_cost: int
    route_stranded: Int32s
    route_stranded_optional: Int32s
    route_stranded_cost: Int64s
    unasked_routes: Int32s
    unasked_count: int
    is_unasked: Int32s
    raised_by: int  # the constraint that raised an error, or NOWHERE
    raised_route: int
    raised_count: int

    packer: Packer
    scan: int
    route_scan: Int64s  # the last scan that looked at each route
    listed_routes: Int32s

    def __init__(self, model: Model, levels: int = 1) -> None:
        """An empty plan in which `levels` saves can be nested."""
        nodes, trucks, clients = len(model.demand), model.trucks, len(model.clients)
        slots = 2 * FIRST_ROOM * trucks + 6 * nodes
        # One more row than trucks: the draft is packed in the last.
        goods_shape = (trucks + 1, model.goods_count) if model.has_bins else (0, 0)
        open_index = np.full(nodes, NOWHERE)
        open_index[model.clients] = np.arange(clients)
        kinds, timed_slots = model.kinds, slots if model.has_durations else 0
        kind_spare = np.full(len(kinds.start), trucks)
        kind_spare[model.kind[::-1]] = np.arange(trucks)[::-1]

        def by_slot(start: Any, end: Any, count: int = slots) -> np.ndarray:
            """The slots of empty trucks, from values by kind."""
            values = np.zeros(count, start.dtype)
            if count:
                values[: FIRST_ROOM * trucks : FIRST_ROOM] = start[model.kind]
                values[1 : FIRST_ROOM * trucks : FIRST_ROOM] = end[model.kind]
            return values

        super().__init__(
            model=model,
            cost=model.base_cost + model.prize[model.clients].sum(),
            open_optional=model.optional[model.clients].sum(),
            visited_by=np.full(nodes, NOWHERE),
            open_clients=model.clients.copy(),
            open_index=open_index,
            open_count=clients,
            open_savings=model.savings[model.clients].sum(),
            first_slot=FIRST_ROOM * np.arange(trucks),
            size=_int32s(trucks),
            room=np.full(trucks, FIRST_ROOM),
            route_cost=_int64s(trucks),
            distance=_int64s(trucks),
            within_limits=np.ones(trucks, np.int32),
            load=_int64s(trucks),
            route_overload=_int64s(trucks),
            other_load=_int64s(trucks, model.other_dimensions),
            kind_spare=kind_spare,
            goods_load=_int64s(*goods_shape),
            goods_bins=_int32s(*goods_shape),
            bins_used=_int32s(trucks + 1),
            stops=by_slot(kinds.start, kinds.end),
            next_cost=_int32s(slots),
            next_time=_int32s(slots),
            earliest_leave=by_slot(kinds.earliest_leave, kinds.earliest_leave),
            latest_start=by_slot(kinds.latest_end, kinds.latest_end),
            busy=by_slot(kinds.busy_before, kinds.busy_before, timed_slots),
            latest_departure=by_slot(kinds.latest_departure, kinds.latest_departure, timed_slots),
            forced_end=by_slot(model.opens[kinds.end], model.opens[kinds.end], timed_slots),
            slots_end=FIRST_ROOM * trucks,
            moving_stops=_int32s(2 * nodes),
            route_trail=_int64s(levels * (nodes + ROUTE_HEADER * trucks)),
            client_trail=_int64s(levels * nodes * CLIENT_RECORD),
            saved=_int64s(levels * LEVEL_RECORD),
            route_level=_int64s(trucks),
            client_level=_int64s(nodes),
            bound_unserved=nodes,
            bound_cost=UNBOUNDED,
            record_first=np.full(trucks, NOWHERE),
            record_next=_int32s(nodes),
            changed_routes=_int32s(trucks),
            is_changed=_int32s(trucks),
            draft=_int32s(nodes + 1),
            draft_distance=_int64s(nodes + 1),
            draft_leave=_int64s(nodes + 1),
            draft_busy=_int64s(nodes + 1),
            draft_departure=_int64s(nodes + 1),
            other_draft=_int32s(nodes + 1),
            asked=_int64s(nodes + 1),
            lent=_int64s(nodes + 1),
            route_stranded=_int32s(trucks),
            route_stranded_optional=_int32s(trucks),
            route_stranded_cost=_int64s(trucks),
            unasked_routes=_int32s(trucks),
            is_unasked=_int32s(trucks),
            raised_by=NOWHERE,
            packer=Packer(nodes, kinds.odd_shape.shape[1]),
            route_scan=_int64s(trucks + 1),
            listed_routes=_int32s(trucks + 1),
        )

    def add_levels(self) -> None:
        """Double the number of saves that can be nested."""
        for name in ("route_trail", "client_trail", "saved"):
            trail = getattr(self, name)
            setattr(self, name, np.concatenate([trail, np.zeros_like(trail)]))

    def route(self, truck: int) -> tuple[int, ...]:
        start = self.first_slot[truck] + 1
        return tuple(self.stops[start : start + self.size[truck]].tolist())


def _int32s(*shape: int) -> np.ndarray:
    return np.zeros(shape, np.int32)


def _int64s(*shape: int) -> np.ndarray:
    return np.zeros(shape, np.int64)
