"""Which member of the portfolio each rank runs next."""

from collections import deque
from collections.abc import Sequence


def divide(shares: Sequence[float], ranks: int) -> list[dict[int, float]]:
    """For each rank, its members and their weights.

    A search builds on its own earlier slices, so a member stays in its ranks. One that is due
    several ranks gets a copy in each; the others are fitted in where there is most room.
    """
    dues = [share * ranks / sum(shares) for share in shares]
    copies = [max(round(due), 1) for due in dues]

    def large_copies() -> int:
        return sum(count for due, count in zip(dues, copies, strict=True) if due >= max(dues) / 4)

    # A rank that held only minor members would give them far more than their due.
    while large_copies() < ranks:
        copies[max(range(len(dues)), key=lambda member: dues[member] / copies[member])] += 1

    weights: list[dict[int, float]] = [{} for _ in range(ranks)]
    for member in sorted(range(len(dues)), key=lambda member: -dues[member] / copies[member]):
        emptiest = sorted(weights, key=lambda rank: sum(rank.values()))
        for rank in emptiest[: copies[member]]:
            rank[member] = dues[member] / copies[member]
    return weights


class Schedule:
    """Takes turns by weight, and hands out each part of a finite search once."""

    def __init__(self, shares: Sequence[float], parts: Sequence[int | None], ranks: int) -> None:
        self.shares, self.weights = shares, divide(shares, ranks)
        self.spent = [dict.fromkeys(weights, 0.0) for weights in self.weights]
        self.waiting = {m: deque(range(n)) for m, n in enumerate(parts) if n is not None}
        self.held: list[dict[int, int]] = [{} for _ in range(ranks)]
        self.resting: set[tuple[int, int]] = set()  # ranks and members that wait for a new plan

    @property
    def ranks(self) -> int:
        return len(self.weights)

    def add_rank(self) -> None:
        """It has no members of its own, so it helps the weightiest."""
        self.weights.append({})
        self.spent.append({})
        self.held.append({})

    def next_turn(self, rank: int) -> tuple[int, int] | None:
        """A member and its part, charged as one whole slice; None if there is nothing to do."""
        weights, spent = self.weights[rank], self.spent[rank]
        ready = [member for member in sorted(weights) if self._has_work(rank, member)]
        if not ready:
            # Its own members have finished, so the rank helps the weightiest that has not.
            others = [member for member in range(len(self.shares)) if self._has_work(rank, member)]
            if not others:
                return None
            ready = [max(others, key=self.shares.__getitem__)]
            weights[ready[0]], spent[ready[0]] = self.shares[ready[0]] / sum(self.shares), 0.0
        member = min(ready, key=lambda member: spent[member] / weights[member])
        spent[member] += 1
        if member in self.waiting and member not in self.held[rank]:
            self.held[rank][member] = self.waiting[member].popleft()
        return member, self.held[rank].get(member, 0)

    def finish(self, rank: int, member: int, part: int, unused: float) -> None:
        """A part has ended with this fraction of its slice to spare."""
        self.spent[rank][member] -= unused
        if self.held[rank].get(member) == part:
            del self.held[rank][member]

    def charge(self, rank: int, member: int, turns: float) -> None:
        """As if the member had taken so many more."""
        if member in self.spent[rank]:
            self.spent[rank][member] += turns

    def vacate(self, rank: int) -> None:
        """The rank's worker has gone, and with it its place in the parts that it held."""
        for member, part in self.held[rank].items():
            self.waiting[member].appendleft(part)
        self.held[rank].clear()

    def _has_work(self, rank: int, member: int) -> bool:
        if member not in self.waiting:
            return (rank, member) not in self.resting
        return member in self.held[rank] or bool(self.waiting[member])
