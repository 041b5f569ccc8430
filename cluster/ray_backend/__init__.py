"""Workers as Ray actors, on a private local Ray or on a cluster that is already running.

Importing this package does not import Ray.
"""

from __future__ import annotations

from cluster.crew import Crew, Events
from cluster.ray_backend.address import ClusterError, check_address
from cluster.ray_backend.connection import caller_has_ray, cluster_cpus

__all__ = ["ClusterError", "caller_has_ray", "cluster_cpus", "start_crew"]


def start_crew(
    briefing: bytes,
    seats: int,
    events: Events,
    *,
    address: str | None = None,
    worker: str = "cluster.worker:from_briefing",
    grows: bool = False,
) -> Crew:
    """Bring an actor for each seat in the background, each made by `worker(briefing, seat)`.

    A crew that `grows` adds a seat for each CPU that an attached cluster gains.
    Raises `ClusterError` if no Ray answers at `address`. Every other failure is an event.
    """
    # Imported here, so that a run on threads starts sooner.
    from cluster.ray_backend.attached import AttachedCrew
    from cluster.ray_backend.launched import LaunchedCrew
    from cluster.ray_backend.messages import Job

    if address not in (None, "auto"):
        check_address(address)
    job = Job(briefing, seats, worker, grows, address)
    return AttachedCrew(job, events) if caller_has_ray() else LaunchedCrew(job, events)
