"""The orders' time windows, on one clock that starts at the first day's midnight."""

import datetime
from collections.abc import Sequence
from typing import NamedTuple

from portfolio.common.errors import InputError
from portfolio.tables.cells.bare_times import (
    HHMM,
    MINUTES,
    UNCLEAR,
    bare_numbers,
    on_the_clock,
    shift_reading,
    window_reading,
)
from portfolio.tables.cells.times import DATE_ALONE, DAY, Date, Moment, Span, clock_text, from_hhmm
from portfolio.tables.columns.table import Table
from portfolio.tables.grids.faults import quoted
from portfolio.tables.grids.rows import Row

Minutes = tuple[float | None, float | None]

RELEASE = "release_time"


class Slot(NamedTuple):
    """Where a span stands."""

    row: Row
    whole: str  # the meaning of a column that holds both its ends, such as "window"


Spans = dict[Slot, Span]


def shifts_on_the_clock(shifts: Sequence[Span], notes: list[str]) -> list[Span]:
    """With their bare numbers read as times of day, where they are no minutes."""
    reading = shift_reading(shifts)
    settled = []
    for shift in shifts:
        start, end = (each and on_the_clock(each, reading) for each in shift)
        if (start is None, end is None) != (shift[0] is None, shift[1] is None):
            raise InputError("a shift may be in hours or in minutes; write it as 07:00-17:00")
        settled.append((start, end))
    if reading != MINUTES:
        notes.append(f"in the shifts, {_example(max(bare_numbers(shifts)), reading)}")
    return settled


def windows_on_the_clock(
    table: Table, spans: Spans, shifts: Sequence[Span], *, has_clock: bool
) -> Spans:
    """Likewise. `has_clock` is false where nothing but a speed suggests times of day."""
    reading = window_reading(spans.values(), shifts, has_clock=has_clock)
    for row, meaning, moment in _moments(table, spans):
        if on_the_clock(moment, reading) is None:
            cause = _unclear(moment.minutes, reading)
            table.fault(row, meaning, f"{quoted(table.cell(row, meaning))} {cause}")
    numbers = bare_numbers(spans.values()) - {0}
    if numbers and (reading != MINUTES or any(end and end.is_clock for _, end in shifts)):
        table.notes.append(f"in the windows, {_example(max(numbers), reading)}")
    return {
        slot: (start and on_the_clock(start, reading), end and on_the_clock(end, reading))
        for slot, (start, end) in spans.items()
    }


def windows_in_minutes(
    table: Table, spans: Spans, shifts: Sequence[Span], *, is_clock: bool
) -> dict[tuple[int, str], Minutes]:
    """By row number and meaning."""
    days = _days(table, spans)
    night = _night(shifts) if is_clock else None
    dated = [each for _, of, each in _moments(table, spans) if each.date and of != RELEASE]
    # When every dated window is in the small hours, a night shift began the day before.
    is_next_day = (
        night
        and dated
        and all(
            each.form != DATE_ALONE and each.minutes + DAY * days.get(each.date, 0) < night[0]
            for each in dated
        )
    )

    def minutes(moment: Moment | None) -> float | None:
        if moment is None or moment.date is None:
            return moment and moment.minutes
        return moment.minutes + DAY * (days.get(moment.date, 0) + bool(is_next_day))

    windows = {}
    for slot, span in spans.items():
        opens, closes = map(minutes, span)
        if night and not any(each and each.date for each in span):
            opens, closes = _at_night(opens, closes, *night)
        if closes == 0 and not opens and span[1] and span[1].is_clock and not span[1].date:
            closes = DAY  # until 00:00
        if opens is not None and closes is not None and closes < opens:
            if is_clock and closes == 0:  # 18:00-00:00
                closes = max(DAY, opens)
            else:
                cause = _backwards(opens, closes, is_clock)
                table.fault(slot.row, meaning_of(table, slot, 1), cause)
                opens = closes = None
        windows[slot.row.number, slot.whole] = (opens, closes)
    return windows


def _example(number: float, reading: str) -> str:
    moment = on_the_clock(Moment(number, is_clock=False), reading)
    how = "minutes since midnight" if reading == MINUTES else "hours and minutes"
    return f"bare numbers are read as {how}" + (
        f": {number:g} is {clock_text(moment.minutes)}" if moment else ""
    )


def _unclear(number: float, reading: str) -> str:
    if reading == UNCLEAR:
        return (
            f"may be {clock_text(from_hhmm(number) or 0)} or {number:g} minutes since midnight; "
            "write a time such as 9:30, or add (hhmm) or (min) to the header"
        )
    if reading == HHMM:
        return "is not a time such as 830 for 8:30, as the others are"
    return "may be hours, minutes or a part of a day; write a time such as 9:30"


def _moments(table: Table, spans: Spans) -> list[tuple[Row, str, Moment]]:
    return [
        (slot.row, meaning_of(table, slot, end), moment)
        for slot, span in spans.items()
        for end, moment in enumerate(span)
        if moment
    ]


def meaning_of(table: Table, slot: Slot, end: int) -> str:
    """That of the column which holds the start or the end."""
    apart = slot.whole + ("_start", "_end")[end]
    return slot.whole if table.cell(slot.row, apart) is None else apart


def _days(table: Table, spans: Spans) -> dict[Date | None, int]:
    """Each date's days since the first window's, or else since the last release.

    01/02/2024 is refused only where its reading matters.
    """
    dated = [
        (row, meaning, each.date) for row, meaning, each in _moments(table, spans) if each.date
    ]
    dates = {date for _, _, date in dated}
    of_windows = {date for _, meaning, date in dated if meaning != RELEASE}
    readings = [{each: _ordinal(each, day_first) for each in dates} for day_first in (True, False)]
    offsets: list[dict[Date | None, int]] = []
    for reading in readings:
        if dates and all(reading.values()):
            first = min(map(reading.__getitem__, of_windows), default=max(reading.values()))
            offsets.append({date: max(day - first, -1) for date, day in reading.items()})
    if offsets and offsets[0] == offsets[-1]:
        if len(of_windows) > 1:
            days = max(offsets[0][each] for each in of_windows) + 1
            table.notes.append(f"the windows span {days} days; times count on from the first")
        return offsets[0]
    unreal = {each for each in dates if not any(reading[each] for reading in readings)}
    for row, meaning, date in dated:
        cell = quoted(table.cell(row, meaning))
        if date in unreal:
            table.fault(row, meaning, f"{cell} has a date that does not exist")
        elif not unreal and readings[0][date] != readings[1][date]:
            cause = "may have the day or the month first; write dates as 2024-07-05"
            table.fault(row, meaning, f"{cell} {cause}")
    return {}


def _ordinal(date: Date, day_first: bool) -> int:
    """0 for a date that does not exist."""
    first, second, third = date
    if first > 31:
        year, month, day = date
    else:
        year = third + 2000 * (third < 100)
        day, month = (first, second) if day_first else (second, first)
    try:
        return datetime.date(year, month, day).toordinal()
    except ValueError:
        return 0


def _night(shifts: Sequence[Span]) -> tuple[float, float] | None:
    """The fleet's first start and last end, if that is past midnight."""
    ends = [end.minutes for _, end in shifts if end]
    if not ends or max(ends) <= DAY:
        return None
    return min(start.minutes if start else 0.0 for start, _ in shifts), max(ends)


def _at_night(opens: float | None, closes: float | None, begins: float, ends: float) -> Minutes:
    """Under a shift of 22:00-06:00, both 23:00-01:00 and 02:00-03:00 end on the next day."""
    if opens is not None and closes is not None and closes < opens:
        return opens, closes + DAY
    last = opens if closes is None else closes
    if last is not None and last < begins and (opens or 0) + DAY <= ends:
        return None if opens is None else opens + DAY, None if closes is None else closes + DAY
    return opens, closes


def _backwards(opens: float, closes: float, is_clock: bool) -> str:
    if not is_clock:
        return f"the window ends at {closes:g}, before it opens at {opens:g}"
    return (
        f"the window ends at {clock_text(closes)}, before it opens at {clock_text(opens)}; if it "
        f"passes midnight, write {clock_text(closes + DAY)} or give a shift that does too"
    )
