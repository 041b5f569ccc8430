"""Turns a pool's reports into a backend's events."""

from __future__ import annotations

from cluster.backends.pool.messages import Report
from cluster.protocol.events import Backend, Events


class Reporter:
    def __init__(self, backend: Backend, events: Events) -> None:
        self._backend, self._events = backend, events
        self._muted: set[int] = set()
        self._collapsed = self.closed = False

    def mute(self, rank: int) -> None:
        """Until the next actor joins: the pool may have reported before it heard of a `replace`."""
        self._muted.add(rank)

    def report(self, report: Report) -> None:
        if report.kind == "joined":
            self._muted.discard(report.rank)
        if not (self.closed or self._collapsed or report.rank in self._muted):
            self._collapsed |= report.kind == "collapsed"
            self._events.put(report.event_of(self._backend))
