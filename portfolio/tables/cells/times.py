"""Times of day and lengths of time, as spreadsheets hold them. All become minutes."""

import datetime
import re
from typing import NamedTuple

from portfolio.description.source import Cell
from portfolio.tables.cells.folding import unaccented
from portfolio.tables.cells.languages import said
from portfolio.tables.cells.numbers import read_number
from portfolio.tables.cells.units import (
    DURATION,
    MINUTE,
    MM_SS,
    Unit,
    factor,
    split_unit,
    unit_named,
)
from portfolio.tables.grids.faults import BadCell

DAY, NOON = 24 * 60, 12 * 60

# A date as written: its three numbers, in an order that only the whole column can tell.
Date = tuple[int, int, int]

# How a time was written, where that says something about its neighbours.
AM_PM, EITHER_HALF, PADDED, DATE_ALONE = "am or pm", "either half", "padded", "date alone"
POINTED, IN_UNIT = "h.mm", "in a stated unit"  # of bare numbers


def any_of(*concepts: str) -> str:
    """A pattern for the words of these concepts, the longest first."""
    return "|".join(map(re.escape, sorted(said(*concepts), key=len, reverse=True)))


_OCLOCK = any_of("o'clock")
_CLOCK = re.compile(
    r"(?:ore )?(?P<hours>[0-9]{1,3})"
    r"(?:(?:[:.]| ?(?:h|u|uhr) ?)(?P<minutes>[0-5][0-9])"
    r"(?::(?P<seconds>[0-5][0-9](?:[.,][0-9]{1,9})?))?)?"
    rf" ?(?:(?P<half>[ap])\.? ?m|{_OCLOCK})?\.?"
)
_WITHOUT_COLON = re.compile(rf"^([0-9]{{1,2}})([0-5][0-9])(?= ?(?:[ap]\.? ?m|{_OCLOCK}))")
_NOON = re.compile(rf"(?:12(?::00)? ?)?(?:({any_of('noon')})|{any_of('midnight')})")
_DATE = re.compile(r"([0-9]{1,4})([-/.])([0-9]{1,2})\2([0-9]{1,4})(?:(?:t|,? )(.+))?")
_ZONED = re.compile(r".*:[0-9.]+ ?(?:z|utc|[-+][0-9]{2}:?[0-9]{2})")
_HOURS_AND_MINUTES = re.compile(r"([0-9]{1,3}) ?([a-z]+)\.? ?([0-9]{1,2}) ?([a-z]+)\.?")
_EXCEL_DAY_ZERO = datetime.date(1899, 12, 31)
_LONGEST = 100
_NOT_A_TIME = "is not a time such as 9:30, 9:30 AM or 2024-07-05 09:30, nor a number of minutes"
HAS_ZONE = "has a time zone; give the local time without one"


class Moment(NamedTuple):
    minutes: float  # since midnight
    is_clock: bool = True  # and not a number
    date: Date | None = None
    form: str = ""

    @property
    def is_bare(self) -> bool:
        """A number whose meaning is yet to be found."""
        return not self.is_clock and self.form != IN_UNIT


Span = tuple[Moment | None, Moment | None]


def read_moment(cell: Cell, decimal: str | None) -> Moment:
    if isinstance(cell, datetime.datetime):
        minutes = _minutes(cell.timetz())
        if cell.year <= 1900:  # how Excel holds 26:00 in a cell that shows 2:00
            return Moment(minutes + DAY * max(0, (cell.date() - _EXCEL_DAY_ZERO).days))
        return Moment(minutes, date=(cell.year, cell.month, cell.day))
    if isinstance(cell, datetime.date):
        return Moment(0, date=(cell.year, cell.month, cell.day), form=DATE_ALONE)
    if isinstance(cell, datetime.time):
        return Moment(_minutes(cell))
    if isinstance(cell, datetime.timedelta):
        return Moment(_not_negative(cell.total_seconds() / 60))
    if isinstance(cell, str):
        text = tidy_time(cell)
        if (dated := _DATE.fullmatch(text)) and (dated[5] or _has_year(dated)):
            if _ZONED.fullmatch(text):
                raise BadCell(HAS_ZONE)
            moment = _clock(dated[5]) if dated[5] else Moment(0, form=DATE_ALONE)
            return moment._replace(date=(int(dated[1]), int(dated[3]), int(dated[4])))
        if re.fullmatch(r"0[0-9]{3}", text):  # nobody pads a number of minutes
            return _clock(f"{text[:2]}:{text[2:]}")._replace(form=PADDED)
        if re.search(r"[:a-df-z]", text) and not text.startswith("="):
            return _clock(text)
        if re.fullmatch(r"[0-9]{1,2}[.,][0-5][0-9]", text):
            return Moment(read_number(text, decimal), is_clock=False, form=POINTED)
    return Moment(_not_negative(read_number(cell, decimal)), is_clock=False)


def read_duration(cell: Cell, decimal: str | None, unit: Unit = MINUTE) -> Moment:
    """`unit` is that of a bare number."""
    if isinstance(cell, str):
        text = tidy_time(cell)
        both = _HOURS_AND_MINUTES.fullmatch(text)
        parts = [both.group(1, 2), both.group(3, 4)] if both else [split_unit(text)]
        known = [(number, own) for number, name in parts if (own := unit_named(name, DURATION))]
        if len(known) == len(parts) and ":" not in text and not text.endswith("uhr"):
            lengths = (read_number(number, decimal) * factor(own, MINUTE) for number, own in known)
            return Moment(_not_negative(sum(lengths)))
        if unit == MM_SS and text.count(":") == 1:
            return Moment(_clock(text).minutes / 60)
    moment = read_moment(cell, decimal)
    if moment.date is not None:
        raise BadCell("is a date, not a length of time such as 25 or 0:25")
    if moment.form == PADDED and moment.minutes >= 60:
        raise BadCell("may be hours and minutes, or minutes alone; write it as 1:30 or 90")
    if moment.is_clock:
        return Moment(moment.minutes)
    return moment._replace(minutes=moment.minutes * factor(unit, MINUTE))


def from_hhmm(number: float) -> float | None:
    """The minutes of 830 as 8:30, if it can be read so."""
    hours, minutes = divmod(number, 100)
    return 60 * hours + minutes if number % 1 == 0 and minutes < 60 and hours < 48 else None


def clock_text(minutes: float) -> str:
    return f"{int(minutes // 60):02}:{int(minutes % 60):02}"


def tidy_time(text: str) -> str:
    tidy = " ".join(text.split()).removeprefix("'")
    if len(tidy) > _LONGEST:
        raise BadCell(_NOT_A_TIME)
    return unaccented(tidy).replace("\u2019", "'")


def _has_year(dated: re.Match[str]) -> bool:
    """1.250.000 is a number, and 8.30.00 a time."""
    return len(dated[1]) == 4 or len(dated[4]) == 4 or (dated[2] != "." and len(dated[4]) == 2)


def _clock(text: str) -> Moment:
    if named := _NOON.fullmatch(text):
        return Moment(NOON if named[1] else 0, form=AM_PM)
    parts = _CLOCK.fullmatch(_WITHOUT_COLON.sub(r"\1:\2", text))
    if not parts:
        raise BadCell(_NOT_A_TIME)
    hours = int(parts["hours"])
    form = EITHER_HALF if 1 <= hours <= 12 else ""
    if parts["half"]:
        if hours > 12:
            raise BadCell(_NOT_A_TIME)
        hours, form = hours % 12 + 12 * (parts["half"] == "p"), AM_PM
    seconds = float((parts["seconds"] or "0").replace(",", "."))
    return Moment(60 * hours + int(parts["minutes"] or 0) + seconds / 60, form=form)


def _minutes(time: datetime.time) -> float:
    if time.tzinfo is not None:
        raise BadCell(HAS_ZONE)
    # Excel holds fractions of a day, so 9:30 may come back a millisecond short.
    return 60 * time.hour + time.minute + round(time.second + time.microsecond / 1e6, 2) / 60


def _not_negative(minutes: float) -> float:
    if minutes < 0:
        raise BadCell("is negative")
    return minutes
