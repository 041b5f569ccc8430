"""Times of day and lengths of time, as spreadsheets hold them. All become minutes."""

import datetime
import re
from typing import NamedTuple

from portfolio.description.source import Cell
from portfolio.tables.faults import BadCell
from portfolio.tables.numbers import read_number

DAY = 24 * 60
MINUTES_IN = {
    **dict.fromkeys(("s", "sec", "secs", "second", "seconds"), 1 / 60),
    **dict.fromkeys(("m", "min", "mins", "minute", "minutes", "minutos"), 1.0),
    **dict.fromkeys(("h", "hr", "hrs", "hour", "hours", "horas"), 60.0),
}

# A date as written: its three numbers, in an order that only the whole column can tell.
Date = tuple[int, int, int]

_CLOCK = re.compile(
    r"(?P<hours>[0-9]{1,3})"
    r"(?:(?P<mark>[:h.])(?P<minutes>[0-5][0-9])?(?::(?P<seconds>[0-5][0-9](?:[.,][0-9]{1,9})?))?)?"
    r" ?(?:(?P<half>[ap])\.? ?m\.?|h|uhr)?"
)
_DATE = re.compile(r"([0-9]{1,4})[-/.]([0-9]{1,2})[-/.]([0-9]{1,4})(?:t|,? )(.+)")
_ZONED = re.compile(r".*:[0-9.]+ ?(?:z|utc|[-+][0-9]{2}:?[0-9]{2})")
_WITH_UNIT = re.compile(r"([0-9][0-9.,]*) ?([a-z]+)\.?")
_SPAN_MARKS = (re.compile(r" (?:-|to) |[\u2013\u2014|]"), re.compile("-"))
_EXCEL_DAY_ZERO = datetime.date(1899, 12, 31)
_LONGEST = 100
_NOT_A_TIME = "is not a time such as 9:30, 9:30 AM or 2024-07-05 09:30, nor a number of minutes"
_HAS_ZONE = "has a time zone; give the local time without one"


class Moment(NamedTuple):
    minutes: float  # since midnight
    is_clock: bool = True  # and not a bare number
    date: Date | None = None


def read_moment(cell: Cell, decimal: str | None) -> Moment:
    if isinstance(cell, datetime.datetime):
        minutes = _minutes(cell.timetz())
        if cell.year <= 1900:  # how Excel holds 26:00 in a cell that shows 2:00
            return Moment(minutes + DAY * max(0, (cell.date() - _EXCEL_DAY_ZERO).days))
        return Moment(minutes, date=(cell.year, cell.month, cell.day))
    if isinstance(cell, datetime.date):
        raise BadCell("is a date without a time of day")
    if isinstance(cell, datetime.time):
        return Moment(_minutes(cell))
    if isinstance(cell, datetime.timedelta):
        return Moment(_not_negative(cell.total_seconds() / 60))
    if isinstance(cell, str):
        text = _tidy(cell)
        if dated := _DATE.fullmatch(text):
            if _ZONED.fullmatch(text):
                raise BadCell(_HAS_ZONE)
            return Moment(_clock(dated[4]), date=(int(dated[1]), int(dated[2]), int(dated[3])))
        if re.fullmatch(r"0[0-9]{3}", text):
            raise BadCell(f"may be {text[:2]}:{text[2:]} or {int(text)} minutes; write either so")
        if re.search(r"[:a-df-z]", text) and not text.startswith("="):
            return Moment(_clock(text))
    return Moment(_not_negative(read_number(cell, decimal)), is_clock=False)


def read_duration(cell: Cell, decimal: str | None, unit: float = 1.0) -> Moment:
    """`unit` is the minutes that a bare 1 stands for."""
    given = _WITH_UNIT.fullmatch(_tidy(cell)) if isinstance(cell, str) else None
    if given and given[2] in MINUTES_IN:
        return Moment(read_number(given[1], decimal) * MINUTES_IN[given[2]])
    moment = read_moment(cell, decimal)
    if moment.date is not None:
        raise BadCell("is a date, not a length of time such as 25 or 0:25")
    return moment if moment.is_clock else moment._replace(minutes=moment.minutes * unit)


def split_span(cell: Cell) -> tuple[str | None, str | None]:
    """The two ends of "07:00-17:00", of which one may be left open."""
    if isinstance(cell, str):
        for mark in _SPAN_MARKS:
            if len(ends := mark.split(_tidy(cell))) == 2:
                return ends[0].strip() or None, ends[1].strip() or None
    raise BadCell("is not a span of time such as 07:00-17:00")


def clock_text(minutes: float) -> str:
    return f"{int(minutes // 60):02}:{int(minutes % 60):02}"


def _tidy(text: str) -> str:
    tidy = " ".join(text.lower().split()).removeprefix("'")
    if len(tidy) > _LONGEST:
        raise BadCell(_NOT_A_TIME)
    return tidy


def _clock(text: str) -> float:
    parts = _CLOCK.fullmatch(text)
    if not parts or (parts["mark"] in (":", ".") and not parts["minutes"]):
        raise BadCell(_NOT_A_TIME)
    hours = int(parts["hours"])
    if parts["half"]:
        if hours > 12:
            raise BadCell(_NOT_A_TIME)
        hours = hours % 12 + 12 * (parts["half"] == "p")
    seconds = float((parts["seconds"] or "0").replace(",", "."))
    return 60 * hours + int(parts["minutes"] or 0) + seconds / 60


def _minutes(time: datetime.time) -> float:
    if time.tzinfo is not None:
        raise BadCell(_HAS_ZONE)
    # Excel holds fractions of a day, so 9:30 may come back a millisecond short.
    return 60 * time.hour + time.minute + round(time.second + time.microsecond / 1e6, 2) / 60


def _not_negative(minutes: float) -> float:
    if minutes < 0:
        raise BadCell("is negative")
    return minutes
