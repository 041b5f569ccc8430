"""How a run is to be carried out."""

import os
from dataclasses import dataclass
from typing import Literal

from cluster.outcome import Backend
from cluster.ray_backend import caller_has_ray, cluster_cpus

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

    @property
    def attaches(self) -> bool:
        return self.backend != "threads" and (self.address is not None or caller_has_ray())

    def chosen_backend(self) -> Backend:
        if self.backend != "auto":
            return self.backend
        seconds = self.time_limit or (self.work_limit or 0) / _WORK_PER_SECOND
        return "ray" if self.attaches or seconds >= _SHORTEST_RAY_SECONDS else "threads"

    def chosen_workers(self) -> int:
        if self.workers is not None:
            return self.workers
        return max(cluster_cpus(self.address), 1) if self.attaches else usable_cores()


def usable_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1
