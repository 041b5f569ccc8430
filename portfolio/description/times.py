"""Times as users give them: plain numbers, or clock times and timedeltas, which become minutes."""

import datetime
import math
import re
from typing import Any

import numpy as np

from portfolio.common.errors import ArgumentError, excerpt
from portfolio.common.limits import HUGE
from portfolio.description.validation import is_number, shown

Time = float | str | datetime.time | datetime.timedelta
Window = tuple[Time | None, Time | None]

_CLOCK = re.compile(r"\s*([0-9]{1,4}):([0-5][0-9])(?::([0-5][0-9]))?\s*")
_MINUTE = np.timedelta64(1, "m")


class Clock:
    """Turns times into numbers, and remembers whether any was a clock time or a timedelta."""

    def __init__(self, *, is_used: bool = False) -> None:
        self.is_used = is_used

    def time(self, argument: str, value: Any) -> float:
        number = self._number(argument, value)
        if not (is_number(number) and number >= 0):
            wanted = "a number of 0 or more, a time such as '09:30' or a timedelta"
            raise ArgumentError(argument, f"must be {wanted}, not {shown(value)}")
        return math.inf if number >= HUGE else float(number)

    def limit(self, argument: str, value: Any) -> float:
        return math.inf if value is None else self.time(argument, value)

    def window(self, argument: str, window: Any) -> tuple[float, float]:
        if window is None:
            return 0.0, math.inf
        if not isinstance(window, tuple) or len(window) != 2:
            raise ArgumentError(argument, f"needs a start and an end, not {shown(window)}")
        opens = 0.0 if window[0] is None else self.time(argument, window[0])
        closes = self.limit(argument, window[1])
        if opens == math.inf:
            raise ArgumentError(argument, f"opens too late; the limit is {HUGE:g}")
        if closes < opens:
            advice = "; past midnight, count on: '26:00'" if self.is_used else ""
            cause = f"ends at {window[1]}, before it opens at {window[0]}{advice}"
            raise ArgumentError(argument, cause)
        return opens, closes

    def array(self, argument: str, values: Any) -> Any:
        """The same shape with minutes for clock times. Anything else is left to validation."""
        try:
            given = np.asarray(values)
        except ValueError:
            return values
        if given.ndim == 0:
            return self._number(argument, values)
        if given.dtype.kind == "m":
            self.is_used = True
            return given / _MINUTE
        if given.dtype.kind not in "OU":
            return given
        cells = np.array(values, dtype=object)
        for index in np.ndindex(cells.shape):
            cells[index] = self._number(argument, cells[index], index)
        return cells

    def windows(self, argument: str, values: Any) -> Any:
        """As `array`, where None stands for no window or for an open end."""
        if isinstance(values, list | tuple):
            values = [(0, math.inf) if row is None else row for row in values]
        cells = self.array(argument, values)
        if isinstance(cells, np.ndarray) and cells.dtype == object and cells.shape[1:] == (2,):
            for column, default in enumerate((0, math.inf)):
                cells[[each is None for each in cells[:, column]], column] = default
        return cells

    def _number(self, argument: str, value: Any, index: tuple[int, ...] = ()) -> Any:
        if isinstance(value, str) and ":" in value:
            if not (parts := _CLOCK.fullmatch(value)):
                cause = f"{excerpt(value)} is not a time such as '09:30' or '17:45:30'"
                raise ArgumentError(argument, cause, index)
            minutes = 60 * int(parts[1]) + int(parts[2]) + int(parts[3] or 0) / 60
        elif isinstance(value, datetime.time):
            if value.tzinfo is not None:
                raise ArgumentError(argument, f"{value} has a time zone; give local times", index)
            minutes = 60 * value.hour + value.minute + (value.second + value.microsecond / 1e6) / 60
        elif isinstance(value, datetime.timedelta):
            minutes = value.total_seconds() / 60
        elif isinstance(value, np.timedelta64):
            minutes = float(value / _MINUTE)
        else:
            return value
        self.is_used = True
        return minutes
