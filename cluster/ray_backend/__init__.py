"""Workers as Ray actors, on a private local Ray or on a cluster that is already running.

Importing this package does not import Ray.
"""

from __future__ import annotations

from cluster.crew import Crew, Events
from cluster.ray_backend.address import ClusterError, check_address
from cluster.ray_backend.attached import AttachedCrew
from cluster.ray_backend.connection import caller_has_ray, connected
from cluster.ray_backend.local import LocalCrew
from cluster.ray_backend.messages import Job

__all__ = ["ClusterError", "caller_has_ray", "cluster_cpus", "start_crew"]


def start_crew(
    briefing: bytes,
    seats: int,
    events: Events,
    *,
    address: str | None = None,
    worker: str = "cluster.worker:from_briefing",
) -> Crew:
    """Bring an actor for each seat in the background, each made by `worker(briefing, seat)`.

    Raises `ClusterError` if no Ray answers at `address`. Every other failure is an event.
    """
    job = Job(briefing, seats, worker)
    if address is None and not caller_has_ray():
        return LocalCrew(job, events)
    if address not in (None, "auto"):
        check_address(address)
    return AttachedCrew(job, events, address)


def cluster_cpus(address: str | None) -> int:
    """The CPUs of the caller's Ray or of the one at `address`. May raise `ClusterError`."""
    with connected(address):
        import ray

        return int(ray.cluster_resources().get("CPU", 0))
