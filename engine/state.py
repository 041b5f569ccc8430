"""The partial plan of §3.4.1: open routes, their time bounds and bins, and the bound z*.

Its verbs are in `moves`, `insertion`, `draft`, `trail` and `bound`. After each of them every
route is feasible as it stands.
"""

import numpy as np

from engine.model import UNBOUNDED, Model
from engine.packing import Packer
from engine.structs import Int32Grid, Int32s, Int64Grid, Int64s, Struct

NOWHERE = -1
FIRST_ROOM = 4  # slots of a truck that has not been used yet
ROUTE_HEADER = 3  # words that the trail keeps beside a route's clients
CLIENT_RECORD = 3
LEVEL_RECORD = 3
# When a move may leave a route in breach of a constraint that binds finished routes only.
WHEN_UNFINISHED, NEVER, ALWAYS = range(3)


class State(Struct):
    model: Model
    cost: int
    work: int  # counted by every verb; a unit is about one position tested

    # By client.
    visited_by: Int32s  # the truck, or NOWHERE
    open_clients: Int32s  # the first `open_count` are in no route
    open_index: Int32s
    open_count: int
    open_savings: int

    # By route. A route fills consecutive slots: the depot, its clients, the depot.
    first_slot: Int32s
    size: Int32s
    room: Int32s
    route_cost: Int64s
    load: Int64s
    goods_load: Int64Grid
    goods_bins: Int32Grid  # the fewest bins that hold each type of goods
    bins_used: Int32s
    spare: int  # the first empty truck; `model.trucks` when there is none
    routes_end: int  # no truck from here on is in use
    routes_used: int

    # By slot.
    stops: Int32s
    next_cost: Int32s
    next_time: Int32s
    earliest_leave: Int64s
    latest_start: Int64s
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

    # A candidate route, with the cost and the earliest leave at each stop.
    draft: Int32s
    draft_cost: Int64s
    draft_leave: Int64s
    other_draft: Int32s

    # Users' constraints.
    leniency: int
    disputed: bool  # Python has refused a route that the compiled constraints allowed
    asked: Int64s
    lent: Int64s
    stranded: int
    stranded_cost: int
    route_stranded: Int32s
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
        super().__init__(
            model=model,
            visited_by=np.full(nodes, NOWHERE),
            open_clients=model.clients.copy(),
            open_index=open_index,
            open_count=clients,
            open_savings=model.savings[model.clients].sum(),
            first_slot=FIRST_ROOM * np.arange(trucks),
            size=_int32s(trucks),
            room=np.full(trucks, FIRST_ROOM),
            route_cost=_int64s(trucks),
            load=_int64s(trucks),
            goods_load=_int64s(*goods_shape),
            goods_bins=_int32s(*goods_shape),
            bins_used=_int32s(trucks + 1),
            stops=np.full(slots, model.depot),
            next_cost=_int32s(slots),
            next_time=_int32s(slots),
            earliest_leave=np.full(slots, model.opens[model.depot]),
            latest_start=np.full(slots, model.closes[model.depot]),
            slots_end=FIRST_ROOM * trucks,
            moving_stops=_int32s(2 * nodes),
            route_trail=_int64s(levels * (nodes + ROUTE_HEADER * trucks)),
            client_trail=_int64s(levels * nodes * CLIENT_RECORD),
            saved=_int64s(levels * LEVEL_RECORD),
            route_level=_int64s(trucks),
            client_level=_int64s(nodes),
            bound_unserved=nodes,
            bound_cost=UNBOUNDED,
            record_first=np.full(trucks, model.depot),
            record_next=_int32s(nodes),
            changed_routes=_int32s(trucks),
            is_changed=_int32s(trucks),
            draft=np.full(nodes + 1, model.depot),
            draft_cost=_int64s(nodes + 1),
            draft_leave=np.full(nodes + 1, model.opens[model.depot]),
            other_draft=_int32s(nodes + 1),
            asked=_int64s(nodes + 1),
            lent=_int64s(nodes + 1),
            route_stranded=_int32s(trucks),
            route_stranded_cost=_int64s(trucks),
            unasked_routes=_int32s(trucks),
            is_unasked=_int32s(trucks),
            raised_by=NOWHERE,
            packer=Packer(nodes, model.bins),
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
