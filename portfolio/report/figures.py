"""Numbers as a planner reads them, in the units of their problem."""

import math

from engine.instance import Instance
from portfolio.measures import clock_text, distance_unit, is_straight_line
from portfolio.problem import Problem

DAY = 1440


def number(value: float, decimals: int = 2) -> str:
    if 0 < abs(value) < 1:
        return f"{value:.{decimals + 1}g}"
    return f"{value:,.{decimals}f}".rstrip("0").rstrip(".")


def several(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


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
    hours, minutes = divmod(round(length), 60)
    return f"{hours:,} h {minutes:02} min" if hours else f"{minutes} min"


def distance(problem: Problem, length: float) -> str:
    unit = distance_unit(problem)
    return f"{length:,.1f} {unit}" if unit else number(length)


def distance_basis(problem: Problem) -> str:
    return "in straight lines" if is_straight_line(problem) else "by the matrix"
