"""A crew on a Ray that is already running. It ends its own actors and nothing else."""

from __future__ import annotations

import threading

from cluster.crew import Events
from cluster.ray_backend.address import ClusterError
from cluster.ray_backend.connection import connected
from cluster.ray_backend.messages import Job, Report
from cluster.ray_backend.pool import ActorPool, describe

# Connecting cannot be interrupted. A thread that outlasts this wait tidies up when it gets through.
_PATIENCE_SECONDS = 2.0


class AttachedCrew:
    def __init__(self, job: Job, events: Events, address: str | None) -> None:
        self._events = events
        self._closed = False
        self._pool = ActorPool(self._report)
        self._thread = threading.Thread(
            target=self._run, args=(job, address), name="ray-pool", daemon=True
        )
        self._thread.start()

    def send(self, seat: int, order: bytes) -> None:
        self._pool.send(seat, order)

    def close(self) -> None:
        if not self._closed:
            self._closed = True
            self._pool.stop()
            self._thread.join(_PATIENCE_SECONDS)

    def _run(self, job: Job, address: str | None) -> None:
        try:
            with connected(address):
                if not self._closed:
                    self._work(job)
        except ClusterError as error:
            self._report(Report("collapsed", cause=str(error)))
        except Exception as error:
            self._report(Report("collapsed", cause=f"the Ray cluster failed: {describe(error)}"))

    def _work(self, job: Job) -> None:
        try:
            self._pool.hire(job)
            self._pool.serve()
        finally:
            self._pool.dismiss()

    def _report(self, report: Report) -> None:
        if not self._closed:
            self._events.put(report.event_of(self))
