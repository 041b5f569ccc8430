"""A backend on the Ray that the calling program is connected to. It ends only its own actors."""

from __future__ import annotations

import threading

from cluster.backends.actors.reporter import Reporter
from cluster.backends.pool.messages import Job
from cluster.backends.pool.pool import ActorPool
from cluster.protocol.events import Events

# A call to Ray cannot be interrupted. A thread that outlasts this wait tidies up afterwards.
_PATIENCE_SECONDS = 0.5


class AttachedBackend:
    def __init__(self, job: Job, events: Events) -> None:
        self._reporter = Reporter(self, events)
        self._pool = ActorPool(job, self._reporter.report)
        self._thread = threading.Thread(target=self._pool.serve, name="ray-pool", daemon=True)
        self._thread.start()

    def send(self, rank: int, task: bytes) -> None:
        self._pool.send(rank, task)

    def replace(self, rank: int) -> None:
        self._reporter.mute(rank)
        self._pool.replace(rank)

    def close(self) -> None:
        if not self._reporter.closed:
            self._reporter.closed = True
            self._pool.stop()
            self._thread.join(_PATIENCE_SECONDS)
