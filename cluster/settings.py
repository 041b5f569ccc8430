"""How a run is to be carried out."""

import os
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from cluster.backends.actors import caller_has_ray, cluster_cpus
from cluster.backends.speeds import Speeds
from cluster.protocol.outcome import BackendName
from engine.model.numbering import ByVehicle
from engine.problem.plan import Objective

# Starting Ray and its actors takes a few seconds of processor time from the search.
_SHORTEST_RAY_SECONDS = 20
_WORK_PER_SECOND = 100  # in millions


@dataclass(frozen=True)
class Settings:
    workers: int | None
    backend: Literal["auto", "ray", "threads"]
    address: str | None
    seed: int
    time_limit: float | None  # exactly one of the two limits is set
    work_limit: float | None  # in millions, for each worker
    began: float  # by time.monotonic()
    objective: Objective = "cost"
    start: ByVehicle | None = None  # may be partial, and may break any rule
    checkpoint: Path | None = None
    resume: bool = False
    simulation: Speeds | None = None  # run on a virtual clock, at these speeds
    waits_for_actors: bool = False  # the clock stands still while Ray starts

    @property
    def seconds(self) -> float:
        """The time limit, or about what the work limit takes."""
        return self.time_limit or (self.work_limit or 0) / _WORK_PER_SECOND

    @property
    def work(self) -> float:
        """The work limit, or about what fits into the time limit."""
        return self.seconds * _WORK_PER_SECOND * 1e6

    @property
    def attaches(self) -> bool:
        return self.backend != "threads" and (self.address is not None or caller_has_ray())

    def chosen_backend(self) -> BackendName:
        if self.simulation is not None:
            return "threads"
        if self.backend != "auto":
            return self.backend
        return "ray" if self.attaches or self.seconds >= _SHORTEST_RAY_SECONDS else "threads"

    def chosen_workers(self) -> int:
        if self.workers is not None:
            return self.workers
        return max(cluster_cpus(self.address), 1) if self.attaches else usable_cores()


def usable_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1
