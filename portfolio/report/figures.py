"""Numbers as a planner reads them, in the units of their problem."""

import math

from engine.instance import Instance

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
    return f"{minutes // 60:02}:{minutes % 60:02}" + (f"\N{NO-BREAK SPACE}{days:+}" if days else "")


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


def distance(instance: Instance, length: float) -> str:
    """A matrix does not say what its unit is."""
    is_km = instance.geographic and instance.costs is None
    return f"{number(length, 1)} km" if is_km else number(length)


def distance_basis(instance: Instance) -> str:
    return "in straight lines" if instance.costs is None else "by the matrix"
