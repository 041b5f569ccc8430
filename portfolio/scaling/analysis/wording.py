"""A study's figures as people read them, on the terminal and on the page."""

from collections.abc import Callable, Sequence

from portfolio.common.display import amount
from portfolio.scaling.analysis.records import SummaryRow
from portfolio.scaling.experiment.quality import Quality

_ABSENT = "-"

LEGEND = (
    "Brackets hold the middle 80% of a bootstrap over the seeds; ? lies beyond the ladder. "
    "Missed counts the longest runs that ended worse than the target; they are in every mean."
)


def duration(seconds: float) -> str:
    if seconds >= 7200:
        return f"{seconds / 3600:.1f} h"
    return f"{seconds / 60:.3g} min" if seconds >= 999 else f"{seconds:.3g} s"


def describe_quality(quality: Quality) -> str:
    unserved = f" with {amount(quality.unserved)} not served" if quality.unserved else ""
    return _cost(quality.cost) + unserved


def tables(rows: Sequence[SummaryRow]) -> list[list[list[str]]]:
    """How soon, and how good: two tables, each with a heading, so that each stays narrow."""
    soon: dict[str, Callable[[SummaryRow], str]] = {
        "Time to target": _time,
        "Speed-up": lambda row: _ranged(row.speedup, row.speedup_low, row.speedup_high, ".2f"),
        "Efficiency": lambda row: _ranged(
            row.efficiency, row.efficiency_low, row.efficiency_high, ".0%"
        ),
        "Missed": lambda row: f"{row.missed} of {row.seeds}",
    }
    good: dict[str, Callable[[SummaryRow], str]] = {
        "Final cost": _final_cost,
        "Primal integral": lambda row: _seconds(row.primal_integral),
        "Searching": lambda row: f"{row.searching:.0%}",
    }
    if rows[0].ray_start_seconds is not None:
        good["Ray's start"] = lambda row: _seconds(row.ray_start_seconds)
    workers = "Simulated workers" if rows[0].simulated else "Workers"
    return [
        [
            [workers, *columns],
            *([str(row.workers), *(cell(row) for cell in columns.values())] for row in rows),
        ]
        for columns in (soon, good)
    ]


def _cost(cost: float) -> str:
    return f"{cost:.1f}".removesuffix(".0") if cost >= 1000 else amount(cost)


def _seconds(seconds: float | None) -> str:
    return _ABSENT if seconds is None else duration(seconds)


def _time(row: SummaryRow) -> str:
    if row.time_to_target is None:
        return f"> {duration(row.longest_limit)}"
    if row.reached == "at_once":
        return f"<= {duration(row.time_to_target)}"
    digits = ".3g" if row.longest_limit < 999 else ".0f"
    ends = _range(row.time_to_target_low, row.time_to_target_high, digits)
    return f"{row.time_to_target:{digits}} s{ends}"


def _final_cost(row: SummaryRow) -> str:
    if row.cost is None:
        return _ABSENT
    deviation = "" if row.cost_sd is None else f" (sd {float(f'{row.cost_sd:.2g}'):.12g})"
    return describe_quality(Quality(row.unassigned or 0, row.cost)) + deviation


def _ranged(value: float | None, low: float | None, high: float | None, digits: str) -> str:
    return _ABSENT if value is None else f"{value:{digits}}{_range(low, high, digits)}"


def _range(low: float | None, high: float | None, digits: str) -> str:
    ends = ["?" if each is None else f"{each:{digits}}" for each in (low, high)]
    return "" if ends[0] == ends[1] != "?" or low is high is None else f" ({' to '.join(ends)})"
