"""Turns a pool's reports into a crew's events."""

from __future__ import annotations

from cluster.backends.pool.messages import Report
from cluster.protocol.events import Crew, Events


class Reporter:
    def __init__(self, crew: Crew, events: Events) -> None:
        self._crew, self._events = crew, events
        self._muted: set[int] = set()
        self._collapsed = self.closed = False

    def mute(self, seat: int) -> None:
        """Until the next actor joins: the pool may have reported before it heard of a `replace`."""
        self._muted.add(seat)

    def report(self, report: Report) -> None:
        if report.kind == "joined":
            self._muted.discard(report.seat)
        if not (self.closed or self._collapsed or report.seat in self._muted):
            self._collapsed |= report.kind == "collapsed"
            self._events.put(report.event_of(self._crew))
