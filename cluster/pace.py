"""Cuts a run into slices, by the clock or by counted work."""

import time
from collections.abc import Iterable
from typing import Protocol

from cluster.messages import Answer, Budget

_SLICES = 100  # at least, so that annealing cools in small steps
_SHORTEST_SECONDS, _LONGEST_SECONDS = 0.01, 0.15
_SECONDS_A_CLIENT, _LONGEST_FOR_SIZE = 2e-5, 0.5
_LONGEST_WORK = 15_000_000
_GRACE_SECONDS = 0.5  # for the last answers to arrive


class Pace(Protocol):
    # In lockstep, all seats get one order, and the answers are read in the order of the seats.
    lockstep: bool

    def budget(self, seat: int, queued: Iterable[Budget]) -> Budget | None:
        """The slice to follow those queued for a seat; None when the seat has had its all."""

    def count(self, seat: int, budget: Budget, answer: Answer) -> float:
        """Take note of an answer; return the fraction of its budget that it used."""

    def progress(self) -> float: ...

    def overdue(self) -> bool: ...


class TimePace:
    lockstep = False

    def __init__(self, deadline: float, clients: int) -> None:
        self.start, self.deadline = time.monotonic(), deadline
        self.length = max(deadline - self.start, 1e-9)
        usual = min(max(self.length / _SLICES, _SHORTEST_SECONDS), _LONGEST_SECONDS)
        # Each better plan is sent and checked whole, which must stay a small part of a slice.
        for_size = min(clients * _SECONDS_A_CLIENT, self.length / 10, _LONGEST_FOR_SIZE)
        self.slice = max(usual, for_size)

    def budget(self, seat: int, queued: Iterable[Budget]) -> Budget | None:
        begins = time.monotonic() + sum(budget.seconds or 0 for budget in queued)
        seconds = min(self.slice, self.deadline - begins)
        if seconds < _SHORTEST_SECONDS / 2:
            return None
        return Budget((begins + seconds - self.start) / self.length, seconds=seconds)

    def count(self, seat: int, budget: Budget, answer: Answer) -> float:
        return answer.seconds / (budget.seconds or 1)

    def progress(self) -> float:
        return min((time.monotonic() - self.start) / self.length, 1)

    def overdue(self) -> bool:
        return time.monotonic() > self.deadline + _GRACE_SECONDS


class WorkPace:
    lockstep = True

    def __init__(self, work: int, seats: int) -> None:
        self.work, self.done = work, [0] * seats
        self.slice = min(work // _SLICES + 1, _LONGEST_WORK)

    def budget(self, seat: int, queued: Iterable[Budget]) -> Budget | None:
        work = min(self.slice, self.work - self.done[seat])
        return Budget((self.done[seat] + work) / self.work, work=work) if work > 0 else None

    def count(self, seat: int, budget: Budget, answer: Answer) -> float:
        self.done[seat] += max(answer.work, 1)
        return answer.work / (budget.work or 1)

    def progress(self) -> float:
        return min(sum(self.done) / (self.work * len(self.done)), 1)

    def overdue(self) -> bool:
        return False
