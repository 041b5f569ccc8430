"""What the run loop asks of a backend.

A run has numbered ranks. A backend brings workers for them and reports, from any thread, by putting
events on the run's queue.
"""

from __future__ import annotations

from dataclasses import dataclass
from queue import SimpleQueue
from typing import Protocol


class Backend(Protocol):
    def send(self, rank: int, task: bytes) -> None:
        """Queue a task without blocking. A rank answers its tasks in the order sent."""

    def replace(self, rank: int) -> None:
        """End the rank's worker without blocking, and bring another. No `Lost` follows."""

    def close(self) -> None:
        """End all that the backend started, promptly and at any stage. May be called twice."""


@dataclass(frozen=True)
class Joined:
    """The backend's worker for this rank is ready for tasks. A growing backend adds ranks."""

    backend: Backend
    rank: int


@dataclass(frozen=True)
class Answered:
    backend: Backend
    rank: int
    answer: bytes


@dataclass(frozen=True)
class Lost:
    """The worker is gone, and its open tasks will never be answered. Another may join."""

    backend: Backend
    rank: int
    cause: str


@dataclass(frozen=True)
class Unplaced:
    """There is no room for these ranks' workers. They join if room is made."""

    backend: Backend
    ranks: tuple[int, ...]
    cause: str


@dataclass(frozen=True)
class Remark:
    """Something that the user should know, such as a node that cannot be used."""

    backend: Backend
    message: str


@dataclass(frozen=True)
class Collapsed:
    """The backend could not start, or has lost all its workers for good."""

    backend: Backend
    cause: str


Event = Joined | Answered | Lost | Unplaced | Remark | Collapsed
Events = SimpleQueue[Event]
