"""The times in the orders' rows: windows and services at either end, releases and longest rides."""

from collections.abc import Iterator, Sequence
from functools import partial

from portfolio.common.errors import excerpt
from portfolio.tables.cells.times import Moment, Span, read_duration
from portfolio.tables.columns.shipment_spellings import PICKUP, end_named
from portfolio.tables.columns.spans import read_spans, read_starts
from portfolio.tables.columns.table import Table
from portfolio.tables.columns.units import duration_unit
from portfolio.tables.grids.rows import Row
from portfolio.tables.orders.calls import Call
from portfolio.tables.orders.windows import (
    RELEASE,
    Minutes,
    Slot,
    meaning_of,
    windows_in_minutes,
    windows_on_the_clock,
)

RIDE = "max_ride_time"


class Times:
    def __init__(self, table: Table, *, has_pickups: bool) -> None:
        """Before the depots take their own rows, whose windows are their opening hours."""
        self._table, self._ends = table, ("", PICKUP) if has_pickups else ("",)
        self.spans: dict[Slot, Span] = {}
        for whole in (f"{end}window" for end in self._ends):
            spans = read_spans(table, whole, f"{whole}_start", f"{whole}_end")
            self.spans |= {Slot(row, whole): span for row, span in spans.items()}
        self.spans |= {
            Slot(row, RELEASE): span for row, span in read_starts(table, RELEASE).items()
        }
        self.is_clock = False
        self.rides: list[Moment | None] = []
        self._services: dict[str, list[Moment | None]] = {}
        self._windows: dict[tuple[int, str], Minutes] = {}

    def read_lengths(self) -> None:
        """After they have."""
        self._services = {end: self._lengths(f"{end}service_time") for end in self._ends}
        self.rides = self._lengths(RIDE)
        if PICKUP in self._ends:
            self._note_plain_headers()

    def lengths(self) -> Iterator[Moment]:
        return (
            each for column in (*self._services.values(), self.rides) for each in column if each
        )

    def settle(self, shifts: Sequence[Span], *, is_clock: bool, has_clock: bool) -> None:
        """Put the windows on the shifts' clock."""
        table, spans, self.is_clock = self._table, self.spans, is_clock
        if is_clock:
            spans = windows_on_the_clock(table, spans, shifts, has_clock=has_clock)
        self._windows = windows_in_minutes(table, spans, shifts, is_clock=is_clock)

    def hours(self, row: Row) -> Minutes:
        return self._windows[row.number, "window"]

    def window(self, call: Call) -> Minutes:
        return self._windows[call.row.number, f"{call.end}window"]

    def opening(self, call: Call) -> str:
        """The meaning of the column in which its window opens."""
        return meaning_of(self._table, Slot(call.row, f"{call.end}window"), 0)

    def release(self, call: Call) -> float | None:
        """Goods of an earlier day are there from the start."""
        time = self._windows.get((call.row.number, RELEASE), (None, None))[0]
        return time if time and time > 0 else None

    def service(self, call: Call) -> float:
        length = self._services[call.end][call.at]
        return length.minutes if length else 0

    def ride(self, call: Call) -> float | None:
        length = self.rides[call.at]
        return length.minutes if length else None

    def _lengths(self, meaning: str) -> list[Moment | None]:
        unit = duration_unit(self._table, meaning)
        return self._table.read(meaning, partial(read_duration, unit=unit))

    def _note_plain_headers(self) -> None:
        """A "Ready time" or a "Service" may have been meant for the pickup."""
        table = self._table
        for meanings in (("window", "window_start"), ("service_time",)):
            if any(PICKUP + each in table.columns for each in meanings):
                continue
            for meaning in (each for each in meanings if each in table.columns):
                if not end_named(title := table.title(meaning)):
                    advice = f"--column {PICKUP}{meaning}=HEADER names the pickups' own"
                    table.notes.append(f"{excerpt(title)} holds for the deliveries; {advice}")
