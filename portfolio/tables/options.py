"""What describes a table's problem beside its rows: keywords of `read`, flags or config keys."""

import os
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from portfolio.common import limits
from portfolio.common.display import unknown
from portfolio.common.errors import ArgumentError, InputError
from portfolio.description import fields, validation
from portfolio.files.kinds import is_frame
from portfolio.files.table_keys import flag_of
from portfolio.tables.cells.amounts import Amount, read_measure
from portfolio.tables.cells.bare_times import H_POINT_MM, HHMM, on_the_clock, shift_reading
from portfolio.tables.cells.degrees import read_degrees
from portfolio.tables.cells.folding import key
from portfolio.tables.cells.numbers import read_number
from portfolio.tables.cells.spans import read_span
from portfolio.tables.cells.times import DAY, Moment, Span, read_duration, read_moment
from portfolio.tables.cells.units import KMH, SPEED, Unit, factor, split_unit
from portfolio.tables.columns.coordinate_pairs import split_pair
from portfolio.tables.columns.points import Point
from portfolio.tables.columns.shipment_spellings import AT_EACH_END, MEANINGS, PICKUP
from portfolio.tables.grids.faults import BadCell
from portfolio.tables.grids.frames import as_cell

_AT_EACH_END = {
    "lat": "latitude",
    "lon": "longitude",
    "lng": "longitude",
    "service": "service_time",
}
_AT_EACH_END |= {each: each for each in AT_EACH_END}
_MEANINGS = {key(each): each for each in MEANINGS} | {"goods": "goods_type"}
_MEANINGS |= {
    key(word + name): end + meaning
    for word, end in (("", ""), ("delivery", ""), ("pickup", PICKUP))
    for name, meaning in _AT_EACH_END.items()
}
_NUMBERS_ALONE = re.compile(r"[-+\u2212\d.,;\s°]+")


@dataclass(frozen=True)
class TableOptions:
    depot: Point | str | None = None  # or the id of a row
    vehicles: int | None = None
    capacity: Amount | Mapping[str, Amount] | None = None  # or by header
    compartments: int | None = None
    compartment_capacity: Amount | None = None
    shift: Span | None = None
    speed: Amount | None = None
    stop_time: Moment | None = None
    max_trips: int | None = None
    reload_time: Moment | None = None
    deliveries_first: bool | None = None
    fleet: Any = None
    matrix: Any = None
    time_matrix: Any = None
    columns: Mapping[str, str] = field(default_factory=dict)
    sheet: str | None = None
    encoding: str | None = None
    decimal: str | None = None


def table_options(given: Mapping[str, Any]) -> TableOptions:
    return TableOptions(**{name: settled(name, each) for name, each in given.items()})


def settled(name: str, value: Any) -> Any:
    """An option's checked form."""
    try:
        return _RULES[name](name, value)
    except ArgumentError as error:
        raise InputError(f"{flag_of(name)} {error.cause}") from None
    except BadCell as error:
        raise InputError(f"{flag_of(name)} {validation.shown(value)} {error}") from None


def shift_of(start: Moment | None, end: Moment | None) -> Span:
    """A shift that ends before it starts passes midnight."""
    if any(each and each.date for each in (start, end)):
        raise BadCell("has a date; give times of day, such as 22:00-06:00")
    if start and end and end.minutes <= start.minutes:
        if (reading := shift_reading([(start, end)])) in (HHMM, H_POINT_MM):  # as in 2200-600
            start, end = on_the_clock(start, reading) or start, on_the_clock(end, reading) or end
        if not (start.is_clock and end.is_clock and start.minutes < DAY):
            raise BadCell("ends before it starts")
        end = Moment(end.minutes + DAY)
    return start, end


def _depot(name: str, value: Any) -> Point | str:
    if isinstance(value, str) and _NUMBERS_ALONE.fullmatch(value) and not value.isdigit():
        text = value.strip()
        parts = re.split(r"\s*;\s*|,?\s+" if re.search(r"[;\s]", text) else ",", text)
        if len(parts) != 2:
            raise BadCell("is not two numbers with decimal points, such as 4.7,-74.1")
        value = [read_number(each.replace(",", "."), ".") for each in parts]
    elif isinstance(value, str) and re.search("[°º.]", value) and (pair := split_pair(value)):
        value = [read_degrees(each, axis) for axis, each in enumerate(pair)]
    if fields.is_list(value):
        first, second = fields.point(name, value)
        return first, second
    return str(fields.identifier(name, value)).strip()


def _capacity(name: str, value: Any) -> Amount | dict[str, Amount]:
    if not isinstance(value, Mapping):
        return _room(name, value)
    if not 1 <= len(value) <= limits.MAX_DIMENSIONS:
        raise ArgumentError(name, f"needs 1 to {limits.MAX_DIMENSIONS} columns")
    return {str(title): _room(name, each) for title, each in value.items()}


def _room(name: str, value: Any) -> Amount:
    number, unit = _measure(value)
    return Amount(validation.capacity(name, number), unit, name)


def _speed(name: str, value: Any) -> Amount:
    number, unit = _measure(value, SPEED)
    factor(unit or KMH, KMH)
    return Amount(fields.number(name, number, 0.1, limits.MAX_SPEED), unit, name)


def _measure(value: Any, kind: str | None = None) -> tuple[Any, Unit | None]:
    """Text needs a unit, as in "1.2 t". Any other value is left to the check of its number."""
    if isinstance(value, str) and split_unit(value)[1]:
        return read_measure(value, None if "," in value else ".", kind)[:2]
    return value, None


def _shift(name: str, value: Any) -> Span:
    if isinstance(value, str):
        return shift_of(*read_span(value, "."))
    ends = fields.listed(name, value, "two times")
    if len(ends) != 2:
        raise BadCell("needs a start and an end")
    start, end = (None if each is None else read_moment(as_cell(each), ".") for each in ends)
    return shift_of(start, end)


def _length(name: str, value: Any) -> Moment:
    length = read_duration(as_cell(value), ".")
    fields.number(name, length.minutes, 0, limits.MAX_PRICE)
    return length


def _path(name: str, value: Any) -> Any:
    if not isinstance(value, str | os.PathLike) or not os.fspath(value):
        raise ArgumentError(name, f"must be the path of a file, not {validation.shown(value)}")
    return value


def _columns(name: str, value: Any) -> dict[str, str]:
    if not isinstance(value, Mapping):
        raise ArgumentError(name, "needs a header for each meaning, such as quantity = 'Kg'")
    chosen = {}
    for meaning, title in value.items():
        if key(str(meaning)) not in _MEANINGS:
            raise ArgumentError(name, f"has an {unknown('meaning', str(meaning), MEANINGS)}")
        chosen[_MEANINGS[key(str(meaning))]] = "" if title is None else str(title).strip()
    return chosen


def _text(name: str, value: Any) -> str:
    if not isinstance(value, str) or not value.strip():
        raise ArgumentError(name, f"must be a name, not {validation.shown(value)}")
    return value


def _decimal(name: str, value: Any) -> str:
    if not isinstance(value, str) or value not in ("point", "comma", ".", ","):
        raise ArgumentError(name, f"must be point or comma, not {validation.shown(value)}")
    return "." if value in ("point", ".") else ","


_RULES: dict[str, Callable[[str, Any], Any]] = {
    "depot": _depot,
    "vehicles": lambda name, value: validation.whole_number(name, value, 1),
    "capacity": _capacity,
    "compartments": lambda name, value: validation.whole_number(
        name, value, 1, limits.MAX_COMPARTMENTS
    ),
    "compartment_capacity": _room,
    "shift": _shift,
    "speed": _speed,
    "stop_time": _length,
    "max_trips": lambda name, value: validation.whole_number(name, value, 1, limits.MAX_NODES),
    "reload_time": _length,
    "deliveries_first": validation.flag,
    "fleet": lambda name, value: value if is_frame(value) else _path(name, value),
    "matrix": _path,
    "time_matrix": _path,
    "columns": _columns,
    "sheet": _text,
    "encoding": _text,
    "decimal": _decimal,
}
