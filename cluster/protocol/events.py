"""What the run loop asks of a backend.

A run has numbered seats. A crew brings workers for them and reports, from any thread, by putting
events on the run's queue.
"""

from __future__ import annotations

from dataclasses import dataclass
from queue import SimpleQueue
from typing import Protocol


class Crew(Protocol):
    def send(self, seat: int, order: bytes) -> None:
        """Queue an order without blocking. A seat answers its orders in the order sent."""

    def replace(self, seat: int) -> None:
        """End the seat's worker without blocking, and bring another. No `Lost` follows."""

    def close(self) -> None:
        """End all that the crew started, promptly and at any stage. May be called twice."""


@dataclass(frozen=True)
class Joined:
    """The crew's worker for this seat is ready for orders. A growing crew adds seats."""

    crew: Crew
    seat: int


@dataclass(frozen=True)
class Answered:
    crew: Crew
    seat: int
    answer: bytes


@dataclass(frozen=True)
class Lost:
    """The worker is gone, and its open orders will never be answered. Another may join."""

    crew: Crew
    seat: int
    cause: str


@dataclass(frozen=True)
class Unplaced:
    """There is no room for these seats' workers. They join if room is made."""

    crew: Crew
    seats: tuple[int, ...]
    cause: str


@dataclass(frozen=True)
class Remark:
    """Something that the user should know, such as a node that cannot be used."""

    crew: Crew
    message: str


@dataclass(frozen=True)
class Collapsed:
    """The crew could not start, or has lost all its workers for good."""

    crew: Crew
    cause: str


Event = Joined | Answered | Lost | Unplaced | Remark | Collapsed
Events = SimpleQueue[Event]
