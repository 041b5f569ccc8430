"""Workers as Ray actors, on a private local Ray or on a cluster that is already running.

Importing this package does not import Ray.
"""

from __future__ import annotations

from cluster.backends.actors.address import ClusterError, check_address
from cluster.backends.actors.connection import caller_has_ray, cluster_cpus
from cluster.protocol.events import Backend, Events

__all__ = ["ClusterError", "caller_has_ray", "cluster_cpus", "start_backend"]


def start_backend(
    briefing: bytes,
    ranks: int,
    events: Events,
    *,
    address: str | None = None,
    worker: str = "cluster.workers.worker:from_briefing",
    grows: bool = False,
) -> Backend:
    """Bring an actor for each rank in the background, each made by `worker(briefing, rank)`.

    A backend that `grows` adds a rank for each CPU that an attached cluster gains.
    Raises `ClusterError` if no Ray answers at `address`. Every other failure is an event.
    """
    # Imported here, so that a run on threads starts sooner.
    from cluster.backends.actors.attached import AttachedBackend
    from cluster.backends.actors.launched import LaunchedBackend
    from cluster.backends.pool.messages import Job

    if address not in (None, "auto"):
        check_address(address)
    job = Job(briefing, ranks, worker, grows, address)
    return AttachedBackend(job, events) if caller_has_ray() else LaunchedBackend(job, events)
