"""Clients, depots and trucks as frozen records, which validate when they are made."""

import math
from collections.abc import Collection, Hashable, Mapping, Sequence
from dataclasses import KW_ONLY, MISSING, dataclass, field
from dataclasses import fields as fields_of
from typing import Any, TypeVar

from portfolio.common import limits
from portfolio.common.display import unknown
from portfolio.common.errors import ArgumentError
from portfolio.description import fields, validation
from portfolio.description.fields import Id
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
        _settle_place(self)
        _settle(self, "node", validation.whole_number, 0, limits.MAX_NODES)


@dataclass(frozen=True)
class Client:
    """An order. With a `prize` it is optional, and a plan that leaves it out pays the prize.

    `time_window` bounds the start of service. Only a vehicle with all its `skills` may serve it.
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

    def __post_init__(self) -> None:
        _settle_place(self)
        _settle(self, "demand", fields.load, is_limit=False)
        _settle(self, "goods_type", fields.goods_label)
        _settle(self, "prize", fields.number, 0, limits.MAX_PRICE)
        _set(self, "skills", fields.names("skills", self.skills))
        if Clock().time("service_time", self.service_time) == math.inf:
            raise ArgumentError("service_time", f"is too large; the limit is {limits.HUGE:g}")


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
        _set(self, "capacity", fields.limit("capacity", room))
        validation.capacity("capacity", room)
        if (given := self.goods_types) is not None:
            labels = given if fields.is_list(given) else [given]
            taken = frozenset(fields.goods_label("goods_types", each) for each in labels)
            if not taken:
                raise ArgumentError("goods_types", "is empty; leave it out to take all goods")
            _set(self, "goods_types", taken)


@dataclass(frozen=True)
class VehicleType:
    """`count` equal vehicles; without it, as many as it takes. A limit left out does not apply.

    A route costs `fixed_cost + distance_cost × distance + time_cost × duration`. It runs from the
    depot `start` to the depot `end`, which is `start` by default, or to its last client when it
    is an `open_route`. Travel times are divided by `speed`.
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

    def __post_init__(self) -> None:
        if not isinstance(self.name, str):
            raise ArgumentError("name", f"must be text, not {validation.shown(self.name)}")
        if not isinstance(self.open_route, bool):
            cause = f"must be true or false, not {validation.shown(self.open_route)}"
            raise ArgumentError("open_route", cause)
        if self.open_route and self.end is not None:
            raise ArgumentError("end", "contradicts open_route, which ends at the last client")
        _settle(self, "count", validation.whole_number, 1)
        _settle(self, "max_stops", validation.whole_number, 1, limits.MAX_NODES)
        _settle(self, "capacity", fields.load, is_limit=True)
        _settle(self, "start", fields.identifier)
        _settle(self, "end", fields.identifier)
        _settle(self, "shift", _window)
        _settle(self, "max_distance", fields.limit)
        _settle(self, "allowed_clients", fields.identifiers)
        _set(self, "compartments", _compartments(self.compartments))
        _set(self, "skills", fields.names("skills", self.skills))
        for name, least, most in (
            ("fixed_cost", 0, limits.MAX_PRICE),
            ("distance_cost", 0, limits.MAX_RATE),
            ("time_cost", 0, limits.MAX_RATE),
            ("speed", limits.MIN_SPEED, limits.MAX_SPEED),
        ):
            _set(self, name, fields.number(name, getattr(self, name), least, most))
        for name in ("max_duration", "max_working_time"):
            Clock().limit(name, getattr(self, name))


Record = TypeVar("Record", Client, Compartment, Depot, VehicleType)


def as_records(kind: type[Record], argument: str, values: Any) -> tuple[Record, ...]:
    """A list of records, of which any may be given as a dict."""
    given = fields.listed(argument, values, f"{kind.__name__} records or dicts")
    return tuple(_as_record(kind, f"{argument}[{at}]", each) for at, each in enumerate(given))


def _as_record(kind: type[Record], place: str, value: Any) -> Record:
    if isinstance(value, kind):
        return value
    if not isinstance(value, Mapping):
        cause = f"needs the fields of a {kind.__name__}, not {validation.shown(value)}"
        raise ArgumentError(place, cause)
    known = {each.name: each.default for each in fields_of(kind)}
    for key in value:
        if key not in known:
            raise ArgumentError(place, unknown("field", str(key), known))
    for key, default in known.items():
        if default is MISSING and key not in value:
            raise ArgumentError(place, f"needs {key}")
    try:
        return kind(**value)
    except ArgumentError as error:
        raise error.within(place) from None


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


def _settle_place(record: Client | Depot) -> None:
    _settle(record, "id", fields.identifier)
    _settle(record, "location", fields.point)
    _settle(record, "time_window", _window)


def _settle(record: object, name: str, convert: Any, *bounds: float, **options: bool) -> None:
    """Replace a field that was given by its checked and frozen form."""
    if (value := getattr(record, name)) is not None:
        _set(record, name, convert(name, value, *bounds, **options))


def _set(record: object, name: str, value: object) -> None:
    object.__setattr__(record, name, value)
