"""Numbers as a planner reads them, in the units of their problem."""

import math

from engine.problem.instance import Instance
from portfolio.problem.data import ProblemData
from portfolio.problem.measures import (
    clock_text,
    distance_text,
    distance_unit,
    hours_text,
)

DAY = 24 * 60


def number(value: float, decimals: int = 2) -> str:
    if 0 < abs(value) < 1:
        return f"{value:.{decimals + 1}g}"
    return f"{value:,.{decimals}f}".rstrip("0").rstrip(".")


def moment(instance: Instance, time: float) -> str:
    """A clock time after the next midnight reads "01:30 +1"."""
    if not instance.wording.has_clock:
        return number(time, 1)
    days, minutes = divmod(round(time), DAY)
    return clock_text(minutes) + (f"\N{NO-BREAK SPACE}{days:+}" if days else "")


def period(instance: Instance, start: float, end: float) -> str:
    if end == math.inf:
        return f"from {moment(instance, start)}"
    first, last = moment(instance, start), moment(instance, end)
    return first if first == last else f"{first}–{last}"


def duration(instance: Instance, length: float) -> str:
    if not instance.wording.has_clock:
        return number(length, 1)
    return hours_text(length) if round(length) >= 60 else f"{round(length)} min"


def distance(problem: ProblemData, length: float) -> str:
    return distance_text(problem, length) if distance_unit(problem) else number(length)
