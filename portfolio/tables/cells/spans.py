"""A span of time in one cell: "07:00-17:00", "9-11am", "before 10:00", "von 8 bis 12 Uhr"."""

import datetime
import re
from collections.abc import Iterator
from contextlib import suppress

from portfolio.description.source import Cell
from portfolio.tables.cells.languages import said
from portfolio.tables.cells.times import (
    AM_PM,
    DATE_ALONE,
    DAY,
    EITHER_HALF,
    HAS_ZONE,
    NOON,
    PADDED,
    Moment,
    Span,
    any_of,
    from_hhmm,
    read_duration,
    read_moment,
    tidy_time,
)
from portfolio.tables.grids.faults import BadCell

_ARTICLES = rf"(?: (?:{any_of('of')}|a|as|alle|ao))*"
_OPENING = re.compile(rf"(?:{any_of('from', 'between')}){_ARTICLES} (.+)")
_BEFORE = re.compile(rf"(?:(?:{any_of('before', 'to', 'latest')}){_ARTICLES} |<=? ?|≤ ?)(.+)")
_AFTER = re.compile(
    rf"(?:(?:{any_of('after', 'from', 'earliest')}){_ARTICLES} |>=? ?|≥ ?)(.+)"
    r"|(.+?) ?(?:\+|onwards|or later)"
)
_AT = re.compile(r"(?:a|as|alle|al) ")  # "à 10h" is at ten, and no end of a span
_MARKS = re.compile(rf" (?:{any_of('to', 'and')}){_ARTICLES} | ?(?:[-\u2013\u2014|~]|\.\.) ?")
_SHORT_HALVES = re.compile(r"^([0-9:]+[ap])( ?- ?[0-9:]+[ap])$")  # 8a-5p
_HOUR_ALONE = re.compile(r"[0-9]{1,2}(?:\.[0-5][0-9])?")
# The only words that a time or a span may begin with.
_FIRST_WORD = re.compile(
    rf"(?:{any_of('from', 'between', 'before', 'to', 'latest', 'after', 'earliest')}"
    rf"|{any_of('noon', 'midnight')}|ore)(?![a-z])"
)
_TWO_SPANS = re.compile(r"[-\u2013].*[0-9].*(?:[,;/&+]| and ).*[0-9].*[-\u2013]")


def read_span(cell: Cell, decimal: str | None) -> Span:
    """Either end may be left open. A date alone is that whole day."""
    if isinstance(cell, str):
        text = _SHORT_HALVES.sub(r"\1m\2m", tidy_time(cell))
        if text.rstrip(".") in said("any"):
            return None, None
        if not _is_date(text) and (span := _in_words(text, decimal)):
            return span
        if _TWO_SPANS.search(text) and not _is_date(text[:10]):
            raise BadCell("holds several spans of time, but only one can be planned")
    if _is_date(cell):
        day = read_moment(cell, decimal)
        return day, day
    raise BadCell("is not a span of time such as 07:00-17:00, 9-11am or before 10:00")


def with_halves(start: Moment, end: Moment) -> Span:
    """An "am" or "pm" on one side gives the other the half of the day that is nearest."""
    if start.form == AM_PM and end.form == EITHER_HALF and start.date == end.date:
        return start, _nearest(end, start, 1)
    if start.form == EITHER_HALF and end.form == AM_PM and start.date == end.date:
        if end.minutes == 0:
            raise BadCell("may start in the morning or in the evening; add am or pm to its start")
        return _nearest(start, end, -1), end
    return start, end


def is_span(cell: Cell) -> bool:
    with suppress(BadCell):
        return any(read_span(cell, ".")) and looks_like_time(cell)
    return False


def looks_like_time(cell: Cell) -> bool:
    """Whether it is a time of day, a span or a length of time by its form alone."""
    if isinstance(cell, datetime.datetime):
        return cell.time() != datetime.time()
    if not isinstance(cell, str):
        return isinstance(cell, datetime.time | datetime.timedelta)
    if not re.search("[0-9]", cell):
        return False
    with suppress(BadCell):
        text = tidy_time(cell)
        if "a" <= text[:1] <= "z" and not _FIRST_WORD.match(text):
            return False  # which spares most text three slow attempts
        moment = read_moment(cell, ".")
        return moment.is_clock and moment.form not in (PADDED, DATE_ALONE)  # or a postcode
    with suppress(BadCell):
        ends = [each for each in read_span(cell, ".") if each]
        are_hhmm = len(ends) == 2 and all(
            each.minutes % 5 == 0 and 500 <= each.minutes <= 2400 for each in ends
        )
        return are_hhmm or any(each.is_clock for each in ends) or cell.count(".") == 2
    with suppress(BadCell):
        return read_duration(cell, ".").is_clock and not re.search("[0-9] ?[mdsMDS]$", cell)
    return False


def _in_words(text: str, decimal: str | None) -> Span | None:
    opening = _OPENING.fullmatch(text)
    faults = []
    for first, second in _halves(opening[1] if opening else text):
        try:
            return _both_ends(first, second, decimal)
        except BadCell as error:  # a date has hyphens too, so another mark may be the right one
            faults.append(error)
    if (before := _BEFORE.fullmatch(text)) and not _AT.match(text):
        with suppress(BadCell):
            end = read_moment(before[1], decimal)
            is_midnight = end.form == AM_PM and end.minutes == 0 and not end.date
            return None, Moment(DAY) if is_midnight else end
    if after := _AFTER.fullmatch(text):
        with suppress(BadCell):
            return read_moment(after[1] or after[2], decimal), None
    if faults and (len(_MARKS.findall(text)) == 1 or faults[-1].args == (HAS_ZONE,)):
        raise faults[-1]
    return None


def _halves(text: str) -> Iterator[tuple[str, str]]:
    for mark in _MARKS.finditer(text):
        yield text[: mark.start()].strip(), text[mark.end() :].strip()


def _both_ends(first: str, second: str, decimal: str | None) -> Span:
    start, end = (read_moment(each, decimal) if each else None for each in (first, second))
    if start is None or end is None:
        return start, end
    start, end = _like(end, start, first), _like(start, end, second)
    if start.date and not end.date:
        if re.search("[0-9]t[0-9]", first):  # 2024-07-05T09:30-05:00
            raise BadCell(HAS_ZONE)
        if not end.is_clock or start.form == DATE_ALONE:
            raise BadCell("is not a span of time such as 2024-07-05 09:00-12:00")
        end = end._replace(date=start.date)
    return with_halves(start, end)


def _like(other: Moment, moment: Moment, text: str) -> Moment:
    """In "8-12 Uhr" and "0800-1200", one end shows how to read the bare number at the other."""
    if moment.is_clock or not other.is_clock:
        return moment
    if _HOUR_ALONE.fullmatch(text) and moment.minutes <= 24:
        return read_moment(f"{text}h", None)
    if other.form == PADDED or re.fullmatch("[0-9]{3,4}", text):
        minutes = from_hhmm(moment.minutes)
        if minutes is not None:
            return Moment(minutes, form=EITHER_HALF * (60 <= minutes < NOON + 60))
        if other.form == PADDED:
            raise BadCell("is not a span of time such as 0800-1230")
    return moment


def _nearest(moment: Moment, other: Moment, direction: int) -> Moment:
    choices = (moment.minutes % NOON, moment.minutes % NOON + NOON)
    best = min(choices, key=lambda each: direction * (each - other.minutes) % DAY or DAY)
    return moment._replace(minutes=best, form=AM_PM)


def _is_date(cell: Cell) -> bool:
    with suppress(BadCell):
        return read_moment(cell, ".").form == DATE_ALONE
    return False
