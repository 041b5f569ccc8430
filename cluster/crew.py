"""What the run loop asks of a backend.

A run has a fixed number of seats. A crew brings workers for them and reports, from any thread,
by putting events on the run's queue.
"""

from __future__ import annotations

from dataclasses import dataclass
from queue import SimpleQueue
from typing import Protocol


class Crew(Protocol):
    def send(self, seat: int, order: bytes) -> None:
        """Queue an order without blocking. A seat answers its orders in the order sent."""

    def close(self) -> None:
        """End all that the crew started, promptly and at any stage. May be called twice."""


@dataclass(frozen=True)
class Joined:
    """The crew's worker for this seat is ready for orders."""

    crew: Crew
    seat: int


@dataclass(frozen=True)
class Answered:
    crew: Crew
    seat: int
    answer: bytes


@dataclass(frozen=True)
class Lost:
    """The worker is gone, and its open orders will never be answered."""

    crew: Crew
    seat: int
    cause: str


@dataclass(frozen=True)
class Collapsed:
    """The crew could not start, or has lost all its workers for good."""

    crew: Crew
    cause: str


Event = Joined | Answered | Lost | Collapsed
Events = SimpleQueue[Event]
