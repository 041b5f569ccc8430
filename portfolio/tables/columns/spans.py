"""Windows and shifts from their columns: one that holds both ends, or one for each end."""

import datetime
from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import lru_cache, partial

from portfolio.description.source import Cell
from portfolio.tables.cells.bare_times import HHMM, on_the_clock
from portfolio.tables.cells.labels import text_of
from portfolio.tables.cells.spans import looks_like_time, read_span, with_halves
from portfolio.tables.cells.times import (
    AM_PM,
    DATE_ALONE,
    DAY,
    HAS_ZONE,
    IN_UNIT,
    Moment,
    Span,
    read_moment,
)
from portfolio.tables.cells.units import CLOCK, DURATION, HOUR, MINUTE, Unit, factor
from portfolio.tables.columns.table import Table
from portfolio.tables.columns.units import unit_of
from portfolio.tables.grids.faults import BadCell, quoted
from portfolio.tables.grids.rows import Row

Spans = dict[Row, Span]


def read_spans(table: Table, whole: str, start: str, end: str) -> Spans:
    _part_shared_header(table, whole, start, end)
    wholes, starts, ends = (
        table.read(meaning, _reader(side, unit_of(table, meaning, DURATION)))
        for side, meaning in ((None, whole), (0, start), (1, end))
    )
    spans: Spans = {}
    for row, both, first, last in zip(table.rows, wholes, starts, ends, strict=True):
        apart = _joined(table, row, (start, end), first or (None, None), last or (None, None))
        if both and any(both) and any(apart):
            table.fault(row, whole, "is given twice, since other columns hold its start or end")
        spans[row] = both if both and any(both) else apart
    return _with_whole_days(table, spans, end)


def read_starts(table: Table, meaning: str) -> Spans:
    """Times as spans without an end, for the rows that have one."""
    unit = unit_of(table, meaning, DURATION)
    starts = table.read(meaning, lambda cell, decimal: _in_unit(read_moment(cell, decimal), unit))
    return {row: (start, None) for row, start in zip(table.rows, starts, strict=True) if start}


def _part_shared_header(table: Table, whole: str, start: str, end: str) -> None:
    """One header may stand over two columns, the start and the end."""
    if whole in table.columns and not table.columns.keys() & {start, end}:
        at = table.columns[whole]
        if at + 1 in table.unread() and not table.headers[at + 1].strip():
            pairs = ((row.cell(at), row.cell(at + 1)) for row in table.rows)
            if any(_is_one_time(first) and _is_one_time(last) for first, last in pairs):
                table.rename(at + 1, f"{table.title(whole)} (end)")
                table.columns[start], table.columns[end] = table.columns.pop(whole), at + 1


def _is_one_time(cell: Cell) -> bool:
    with suppress(BadCell):
        return looks_like_time(cell) and read_moment(cell, ".").is_clock
    return False


def _reader(side: int | None, unit: Unit | None) -> Callable[[Cell, str | None], Span]:
    """Thousands of orders share a few windows."""
    return lru_cache(typed=True)(partial(_cell_span, side, unit))


def _cell_span(side: int | None, unit: Unit | None, cell: Cell, decimal: str | None) -> Span:
    """The column of one end may say "any", or hold both ends, as a cell merged over both does."""
    if side is None:
        first, last = read_span(cell, decimal)
    else:
        try:
            moment = read_moment(cell, decimal)
            first, last = (None, moment) if side else (moment, None)
        except BadCell as error:
            if error.args == (HAS_ZONE,):
                raise
            try:
                first, last = read_span(cell, decimal)
            except BadCell:
                raise error from None
    return _in_unit(first, unit), _in_unit(last, unit)


def _in_unit(moment: Moment | None, unit: Unit | None) -> Moment | None:
    if moment is None or moment.is_clock or unit is None:
        return moment
    number = moment.minutes
    if unit == HOUR or unit.kind == CLOCK:
        # "Hora inicio" may stand above 8.30 or 830 as well as above 8.5.
        is_hours = number % 0.25 == 0 if unit == HOUR else number % 1 == 0
        if is_hours and number <= (48 if unit == HOUR else 24):
            return Moment(60 * number, is_clock=False, form=IN_UNIT)
    elif unit.kind == DURATION:
        return Moment(number * factor(unit, MINUTE), is_clock=False, form=IN_UNIT)
    if unit.kind == CLOCK and number > 24:
        if (clock := on_the_clock(moment, HHMM)) is None:
            raise BadCell("is not a time such as 830 for 8:30")
        return clock
    return moment


def _joined(table: Table, row: Row, meanings: tuple[str, str], first: Span, last: Span) -> Span:
    if first != last and ((first[0] and last[0]) or (first[1] and last[1])):
        table.fault(row, meanings[1], "is given twice, since one of its columns holds a span")
    start, end = first[0] or last[0], last[1] or first[1]
    written = table.cell(row, meanings[0])
    if start is None or end is None or text_of(written).strip().startswith("0"):
        return start, end
    with suppress(BadCell):
        halved = with_halves(start, end)
        if halved[0] and halved[0].minutes > start.minutes and end.form == AM_PM:
            cause = "may be in the morning or the afternoon; add am or pm, as its end has"
            table.fault(row, meanings[0], f"{quoted(written)} {cause}")
        elif end.minutes < start.minutes and halved[1] and halved[1].minutes > start.minutes:
            return start, halved[1]
    return start, end


def _with_whole_days(table: Table, spans: Spans, end: str) -> Spans:
    """A date without a time lasts until its midnight."""
    are_dates = _are_all_dates(spans.values(), (table.cell(row, end) for row in table.rows))
    changed = {
        row: (first, last._replace(minutes=DAY, form=DATE_ALONE))
        for row, (first, last) in spans.items()
        if last and last.date and (are_dates or last.form == DATE_ALONE)
    }
    if changed:
        table.notes.append(f"{table.name}: a date without a time of day lasts until 24:00")
    return spans | changed


def _are_all_dates(spans: Iterable[Span], ends: Iterable[Cell]) -> bool:
    """Frames and databases hold a date as its first moment, 00:00."""
    dated = [[each for each in span if each and each.date] for span in spans]
    if any(each.minutes for span in dated for each in span):
        return False
    is_typed = any(isinstance(each, datetime.datetime) for each in ends)
    return is_typed or all(span[0].date == span[-1].date for span in dated if span)
