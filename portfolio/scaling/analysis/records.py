"""A study's figures. The public fields are the columns of its CSV files; None is an empty cell."""

from dataclasses import dataclass
from typing import Literal

from portfolio.scaling.experiment.ladder import Ladders

Reach = Literal["yes", "at_once", "no"]


@dataclass(frozen=True)
class RunRow:
    """One run of a study: a row of `runs.csv`."""

    instance: str
    portfolio: str
    workers: int
    seed: int
    time_limit: float
    cost: float
    unassigned: int
    reached: bool
    seconds: float
    primal_integral: float | None
    searching: float
    ray_start_seconds: float | None
    backend: str
    workers_lost: int
    simulated: bool


@dataclass(frozen=True)
class SummaryRow:
    """One worker count of one portfolio on one instance: a row of `summary.csv`."""

    instance: str
    portfolio: str
    workers: int
    cost: float | None
    cost_sd: float | None
    unassigned: float | None
    time_to_target: float | None
    time_to_target_low: float | None
    time_to_target_high: float | None
    speedup: float | None
    speedup_low: float | None
    speedup_high: float | None
    efficiency: float | None
    efficiency_low: float | None
    efficiency_high: float | None
    primal_integral: float | None
    primal_integral_sd: float | None
    searching: float
    ray_start_seconds: float | None
    target: float
    target_unassigned: float
    reached: Reach
    longest_limit: float
    seeds: int
    missed: int
    baseline_workers: int
    simulated: bool


@dataclass(frozen=True)
class Chapter:
    """What the reports say of one portfolio on one instance."""

    title: str
    rows: tuple[SummaryRow, ...]  # the baseline comes first
    ladders: Ladders
    time_limit: float
    facts: tuple[str, ...]
    notes: tuple[str, ...]

    @property
    def simulated(self) -> bool:
        return self.rows[0].simulated
