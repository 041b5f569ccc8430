"""Clients, shipments, depots and trucks as frozen records, which validate when they are made."""

import math
from collections.abc import Collection, Hashable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import Any

from portfolio.common import limits
from portfolio.common.errors import ArgumentError
from portfolio.description import fields, validation
from portfolio.description.fields import Id
from portfolio.description.settling import as_record, as_records, set_field, settle
from portfolio.description.times import Clock, Time, Window

Load = float | Sequence[float] | Mapping[str, float]


@dataclass(frozen=True)
class Depot:
    """A place where routes start or end. Its `time_window` bounds both.

    `node` is its row in the matrices; by default the depots come first.
    """

    id: Id | None = None
    _: KW_ONLY
    location: Sequence[float] | None = None
    time_window: Window | None = None
    node: int | None = None

    def __post_init__(self) -> None:
        settle(self, "id", fields.identifier)
        _settle_place(self)
        settle(self, "node", validation.whole_number, 0, limits.MAX_NODES)


@dataclass(frozen=True)
class Client:
    """An order. With a `prize` it is optional, and a plan that leaves it out pays the prize.

    `time_window` bounds the start of service. Only a vehicle with all its `skills` may serve it.
    It hands over its `returns`, which ride to the end of the trip. The trip that serves it leaves
    its depot at `release_time` or later.
    """

    id: Id | None = None
    _: KW_ONLY
    location: Sequence[float] | None = None
    demand: Load | None = field(default=None, hash=False)
    goods_type: Hashable = None
    time_window: Window | None = None
    service_time: Time = 0
    prize: float | None = None
    skills: Collection[str] = frozenset()
    returns: Load | None = field(default=None, hash=False)
    release_time: Time | None = None

    def __post_init__(self) -> None:
        _settle_order(self)
        _settle_place(self)
        settle(self, "demand", fields.load, is_limit=False)
        settle(self, "returns", fields.load, is_limit=False)
        settle(self, "release_time", _finite_time)
        _finite_time("service_time", self.service_time)


@dataclass(frozen=True, kw_only=True)
class Visit:
    """One end of a `Shipment`. Its `time_window` bounds the start of service.

    `node` is its row in the matrices and arrays. By default shipments follow the clients, each
    with its pickup and then its delivery.
    """

    location: Sequence[float] | None = None
    time_window: Window | None = None
    service_time: Time = 0
    node: int | None = None

    def __post_init__(self) -> None:
        _settle_place(self)
        settle(self, "node", validation.whole_number, 0, limits.MAX_NODES)
        _finite_time("service_time", self.service_time)


@dataclass(frozen=True)
class Shipment:
    """An `amount` of goods that one vehicle takes from `pickup` to `delivery`.

    Its ride, from the end of service at the pickup to the start of service at the delivery, lasts
    `max_ride_time` at most. Its `id` names it wherever a client's would, and its `goods_type`,
    `prize` and `skills` are as a client's.
    """

    id: Id | None = None
    _: KW_ONLY
    pickup: Visit | Mapping[str, Any]
    delivery: Visit | Mapping[str, Any]
    amount: Load | None = field(default=None, hash=False)
    goods_type: Hashable = None
    prize: float | None = None
    skills: Collection[str] = frozenset()
    max_ride_time: Time | None = None

    def __post_init__(self) -> None:
        _settle_order(self)
        for end in ("pickup", "delivery"):
            if getattr(self, end) is None:
                raise ArgumentError(end, "is missing; a shipment needs a pickup and a delivery")
            set_field(self, end, as_record(Visit, end, getattr(self, end)))
        settle(self, "amount", fields.load, is_limit=False)
        Clock().limit("max_ride_time", self.max_ride_time)


@dataclass(frozen=True)
class Alternatives:
    """Clients or shipments, by id, of which exactly one is served.

    With a `prize` at most one is, and a plan that serves none pays the prize once. A member has
    no prize of its own, and is in no other group.
    """

    members: Sequence[Id]
    prize: float | None = None

    def __post_init__(self) -> None:
        given = enumerate(fields.listed("members", self.members, "ids"))
        members = tuple(fields.identifier("members", each, (at,)) for at, each in given)
        if not members:
            raise ArgumentError("members", "is empty; a group needs a client or a shipment")
        set_field(self, "members", members)
        settle(self, "prize", fields.number, 0, limits.MAX_PRICE)


@dataclass(frozen=True)
class Compartment:
    """A bin that holds one goods type at a time: any, or one of `goods_types`.

    Its `capacity` is in the first load dimension.
    """

    capacity: float
    _: KW_ONLY
    goods_types: Collection[Hashable] | None = None

    def __post_init__(self) -> None:
        room = math.inf if self.capacity is None else self.capacity
        set_field(self, "capacity", fields.limit("capacity", room))
        validation.capacity("capacity", room)
        if (given := self.goods_types) is not None:
            labels = given if fields.is_list(given) else [given]
            taken = frozenset(fields.goods_label("goods_types", each) for each in labels)
            if not taken:
                raise ArgumentError("goods_types", "is empty; leave it out to take all goods")
            set_field(self, "goods_types", taken)


@dataclass(frozen=True)
class VehicleType:
    """`count` equal vehicles; without it, as many as it takes. A limit left out does not apply.

    A route costs `fixed_cost + distance_cost × distance + time_cost × duration`. It runs from the
    depot `start` to the depot `end`, which is `start` by default, or to its last client when it
    is an `open_route`. Travel times are divided by `speed`.

    Between two of its `max_trips` trips it spends `reload_time` at one of its `reload_depots`.
    Given only `reload_time`, or `max_trips` above 1, it reloads at `start`. Given none of the
    three, it makes one trip.
    """

    name: str = ""
    _: KW_ONLY
    count: int | None = None
    capacity: Load | None = field(default=None, hash=False)
    compartments: Sequence[Compartment | Mapping[str, Any] | float] = ()
    start: Id | None = None
    end: Id | None = None
    open_route: bool = False
    fixed_cost: float = 0.0
    distance_cost: float = 1.0
    time_cost: float = 0.0
    speed: float = 1.0
    shift: Window | None = None
    max_duration: Time | None = None
    max_working_time: Time | None = None
    max_distance: float | None = None
    max_stops: int | None = None
    skills: Collection[str] = frozenset()
    allowed_clients: Collection[Id] | None = None
    reload_depots: Collection[Id] | None = None
    reload_time: Time | None = None
    max_trips: int | None = None

    def __post_init__(self) -> None:
        if not isinstance(self.name, str):
            raise ArgumentError("name", f"must be text, not {validation.shown(self.name)}")
        if not isinstance(self.open_route, bool):
            cause = f"must be true or false, not {validation.shown(self.open_route)}"
            raise ArgumentError("open_route", cause)
        if self.open_route and self.end is not None:
            raise ArgumentError("end", "contradicts open_route, which ends at the last client")
        settle(self, "count", validation.whole_number, 1)
        settle(self, "max_stops", validation.whole_number, 1, limits.MAX_NODES)
        settle(self, "capacity", fields.load, is_limit=True)
        settle(self, "start", fields.identifier)
        settle(self, "end", fields.identifier)
        settle(self, "shift", _window)
        settle(self, "max_distance", fields.limit)
        settle(self, "allowed_clients", fields.identifiers)
        settle(self, "reload_depots", fields.identifiers)
        settle(self, "reload_time", _finite_time)
        settle(self, "max_trips", validation.whole_number, 1, limits.MAX_NODES)
        set_field(self, "compartments", _compartments(self.compartments))
        set_field(self, "skills", fields.names("skills", self.skills))
        for name, least, most in (
            ("fixed_cost", 0, limits.MAX_PRICE),
            ("distance_cost", 0, limits.MAX_RATE),
            ("time_cost", 0, limits.MAX_RATE),
            ("speed", limits.MIN_SPEED, limits.MAX_SPEED),
        ):
            set_field(self, name, fields.number(name, getattr(self, name), least, most))
        for name in ("max_duration", "max_working_time"):
            Clock().limit(name, getattr(self, name))


def _compartments(values: Any) -> tuple[Compartment, ...]:
    given = fields.listed("compartments", values, "capacities or Compartment records")
    if len(given) > limits.MAX_COMPARTMENTS:
        cause = f"{len(given)} are past the limit of {limits.MAX_COMPARTMENTS}"
        raise ArgumentError("compartments", cause)
    whole = [
        each if isinstance(each, Compartment | Mapping) else {"capacity": each} for each in given
    ]
    return as_records(Compartment, "compartments", whole)


def _window(argument: str, value: Any) -> tuple[Any, ...]:
    window = fields.listed(argument, value, "a start and an end")
    Clock().window(argument, window)
    return window


def _finite_time(argument: str, value: Any) -> Any:
    if Clock().time(argument, value) == math.inf:
        raise ArgumentError(argument, f"is too large; the limit is {limits.HUGE:g}")
    return value


def _settle_order(record: Client | Shipment) -> None:
    settle(record, "id", fields.identifier)
    settle(record, "goods_type", fields.goods_label)
    settle(record, "prize", fields.number, 0, limits.MAX_PRICE)
    set_field(record, "skills", fields.names("skills", record.skills))


def _settle_place(record: Client | Depot | Visit) -> None:
    settle(record, "location", fields.point)
    settle(record, "time_window", _window)
