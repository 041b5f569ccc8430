"""What a problem's distances and times are measured in, as every output words it."""

from portfolio.common.display import amount
from portfolio.problem.data import ProblemData


def is_straight_line(problem: ProblemData) -> bool:
    return problem._instance.costs is None


def distance_basis(problem: ProblemData) -> str:
    return "in straight lines" if is_straight_line(problem) else "by the matrix"


def distance_unit(problem: ProblemData) -> str | None:
    """None where only the user knows it."""
    return "km" if problem._instance.geographic and not problem._costs_are_minutes else None


def distance_text(problem: ProblemData, distance: float) -> str:
    unit = distance_unit(problem)
    return amount(distance) if unit is None else f"{distance:,.1f} {unit}"


def duration_text(problem: ProblemData, duration: float) -> str:
    return hours_text(duration) if problem._instance.wording.has_clock else amount(duration)


def hours_text(minutes: float) -> str:
    return "{:,} h {:02} min".format(*divmod(round(minutes), 60))


def clock_text(minutes: float) -> str:
    """To the minute. Hours count on past midnight, so that later times sort later."""
    return "{:02}:{:02}".format(*divmod(round(minutes), 60))
