"""One finished run of a study, and the runs that share a time limit."""

from dataclasses import dataclass
from typing import NamedTuple

from portfolio.scaling.experiment.quality import Quality


class Case(NamedTuple):
    """An instance and a portfolio, by their places in the design."""

    instance: int
    portfolio: int


class Moment(NamedTuple):
    """A plan became the best of its run."""

    seconds: float
    unserved: int
    cost: float


@dataclass(frozen=True)
class Trial:
    workers: int
    time_limit: float
    seed: int
    seconds: float
    searching: float
    ray_start_seconds: float
    backend: str
    workers_lost: int
    history: tuple[Moment, ...]  # below the full time limit, only the first plan and the last

    @property
    def quality(self) -> Quality:
        return Quality(self.history[-1].unserved, self.history[-1].cost)

    @property
    def time_taken(self) -> float:
        """The limit, unless the run ended sooner, or its plan came later."""
        return max(min(self.time_limit, self.seconds), self.history[-1].seconds)


Ladder = dict[float, tuple[Trial, ...]]  # a worker count's runs: by time limit, one for each seed
