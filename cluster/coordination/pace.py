"""Cuts a run into slices, by the clock or by counted work."""

import math
from collections import defaultdict
from collections.abc import Sequence
from typing import Protocol

from cluster.protocol.clock import Clock
from cluster.protocol.messages import Answer, Budget

_SLICES = 100  # at least, so that annealing cools in small steps
_ROUNDS = 30  # fewer for teams, which wait some milliseconds between any two
_SHORTEST_SECONDS, _LONGEST_SECONDS = 0.01, 0.25
_SECONDS_A_CLIENT, _LONGEST_FOR_SIZE = 2e-5, 0.5
_LONGEST_WORK = 15_000_000
_GRACE_SECONDS = 0.5  # for the last answers to arrive
# However short the limit, a worker searches for about 50 ms. This fits into the grace.
_LEAST_WORK, _LEAST_WORK_SLICES = 5_000_000, 10


def cooled_by(passed: float, start: float) -> float:
    """How far the cooling has come when a part of the run has passed."""
    return start + (1 - start) * passed


class Pace(Protocol):
    # In lockstep, all ranks get one task, and the answers are read in the order of the ranks.
    lockstep: bool
    longest_round: float  # with twice the usual turnaround: when a round leaves its stragglers
    patience: float  # seconds until a silent actor is given up

    def budget(self, rank: int, queued: Sequence[Budget]) -> Budget | None:
        """The slice to follow those queued for a rank; None when the rank has had its all."""

    def count(self, rank: int, budget: Budget, answer: Answer) -> float:
        """Take note of an answer; return the fraction of its budget that it used."""

    def progress(self) -> float: ...

    def overdue(self) -> bool: ...


class TimePace:
    lockstep = False

    def __init__(
        self, clock: Clock, deadline: float, clients: int, cooled: float, in_teams: bool = False
    ) -> None:
        """The slices' progress runs from `cooled` to 1."""
        self.clock, self.start, self.deadline, self.cooled = clock, clock.now(), deadline, cooled
        self.length = max(deadline - self.start, 1e-9)
        count = _ROUNDS if in_teams else _SLICES
        usual = min(max(self.length / count, _SHORTEST_SECONDS), _LONGEST_SECONDS)
        # Each better plan is sent and checked whole, which must stay a small part of a slice.
        for_size = min(clients * _SECONDS_A_CLIENT, self.length / 10, _LONGEST_FOR_SIZE)
        self.slice = max(usual, for_size)
        self.longest_round, self.patience = 0.1 + self.slice, 2 + 4 * self.slice
        self.work_done: dict[int, int] = defaultdict(int)  # by rank
        self.seconds_searched: dict[int, float] = defaultdict(float)

    def budget(self, rank: int, queued: Sequence[Budget]) -> Budget | None:
        begins = self.clock.now() + sum(budget.seconds or 0 for budget in queued)
        seconds = min(self.slice, self.deadline - begins)
        if seconds < _SHORTEST_SECONDS / 2:
            return None if queued else self._overtime(rank)
        passed = (begins + seconds - self.start) / self.length
        return Budget(cooled_by(passed, self.cooled), seconds=seconds)

    def _overtime(self, rank: int) -> Budget | None:
        """Counted, so that a busy machine does as much. But users' slow code has had its time."""
        done, work = self.work_done[rank], _LEAST_WORK // _LEAST_WORK_SLICES
        if done >= _LEAST_WORK or self.seconds_searched[rank] > _GRACE_SECONDS:
            return None
        return Budget(cooled_by(min((done + work) / _LEAST_WORK, 1), self.cooled), work=work)

    def count(self, rank: int, budget: Budget, answer: Answer) -> float:
        self.work_done[rank] += max(answer.work, 1)
        self.seconds_searched[rank] += answer.seconds
        return answer.work / budget.work if budget.work else answer.seconds / (budget.seconds or 1)

    def progress(self) -> float:
        return min((self.clock.now() - self.start) / self.length, 1)

    def overdue(self) -> bool:
        return self.clock.now() > max(self.deadline, self.start) + _GRACE_SECONDS


class WorkPace:
    lockstep = True
    longest_round = math.inf
    patience = 30.0  # long, since a loss changes the plan

    def __init__(self, work: int, ranks: int, cooled: float, in_teams: bool = False) -> None:
        self.work, self.done, self.cooled = work, [0] * ranks, cooled
        self.slice = min(work // (_ROUNDS if in_teams else _SLICES) + 1, _LONGEST_WORK)

    def budget(self, rank: int, queued: Sequence[Budget]) -> Budget | None:
        work = min(self.slice, self.work - self.done[rank])
        passed = (self.done[rank] + work) / self.work
        return Budget(cooled_by(passed, self.cooled), work=work) if work > 0 else None

    def count(self, rank: int, budget: Budget, answer: Answer) -> float:
        self.done[rank] += max(answer.work, 1)
        return answer.work / (budget.work or 1)

    def progress(self) -> float:
        return min(sum(self.done) / (self.work * len(self.done)), 1)

    def overdue(self) -> bool:
        return False
