"""The time of a run, and the events that it waits for."""

import time
from queue import Empty, SimpleQueue
from typing import Protocol

from cluster.protocol.events import Event, Events


class Clock(Protocol):
    def now(self) -> float:
        """Seconds since the run began."""

    def next_event(self, timeout: float) -> Event | None: ...


class WallClock:
    def __init__(self, began: float) -> None:
        self.began = began  # by time.monotonic()
        self.events: Events = SimpleQueue()

    def now(self) -> float:
        return time.monotonic() - self.began

    def next_event(self, timeout: float) -> Event | None:
        try:
            return self.events.get(timeout=timeout)
        except Empty:
            return None
