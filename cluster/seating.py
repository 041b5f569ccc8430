"""Who holds each seat, and what they have been asked.

Threads hold the seats while Ray starts, and take back any seat whose actor is lost.
"""

from collections import defaultdict, deque

from cluster.coordinator import Coordinator
from cluster.crew import Collapsed, Crew, Joined, Lost
from cluster.messages import Order
from cluster.outcome import Backend, Listener
from cluster.threads import ThreadCrew
from strategies.base import Strategy


class Seating:
    def __init__(
        self, coordinator: Coordinator, threads: ThreadCrew, listener: Listener, local_seats: int
    ) -> None:
        """Threads start in the first `local_seats`; the others wait for their actors."""
        self.coordinator, self.threads, self.listener = coordinator, threads, listener
        seats = len(coordinator.told)
        self.holders: list[Crew | None] = [
            threads if seat < local_seats else None for seat in range(seats)
        ]
        self.unanswered: dict[tuple[Crew, int], deque[Order]] = defaultdict(deque)
        self.lost = 0

    def queued(self, seat: int) -> deque[Order]:
        holder = self.holders[seat]
        return deque() if holder is None else self.unanswered[holder, seat]

    def send(self, seat: int, order: Order) -> None:
        holder = self.holders[seat]
        assert holder is not None
        self.unanswered[holder, seat].append(order)
        holder.send(seat, order.pack())

    def is_waiting(self) -> bool:
        return any(self.unanswered.values())

    def activity(self) -> tuple[tuple[Backend, Strategy | None], ...]:
        return tuple(
            (
                "threads" if holder is self.threads else "ray",
                self.coordinator.tallies[orders[0].member].strategy if orders else None,
            )
            for seat, holder in enumerate(self.holders)
            for orders in [self.queued(seat)]
        )

    def handle(self, event: Joined | Lost | Collapsed) -> None:
        if isinstance(event, Joined):
            self.threads.release(event.seat)
            self._hand_over(event.seat, event.crew)
            if all(holder is event.crew for holder in self.holders):
                self.listener.note("Ray is up: every worker is now an actor")
        elif isinstance(event, Lost):
            self.lost += 1
            self.listener.note(f"a thread stands in for actor {event.seat}: {event.cause}")
            self._fall_back(event.crew, event.seat)
        else:
            self.listener.note(f"going on without Ray: {event.cause}")
            for seat in range(len(self.holders)):
                self._fall_back(event.crew, seat)

    def _fall_back(self, crew: Crew, seat: int) -> None:
        self.unanswered.pop((crew, seat), None)
        if self.holders[seat] is not self.threads:
            self._hand_over(seat, self.threads)

    def _hand_over(self, seat: int, crew: Crew) -> None:
        self.holders[seat] = crew
        self.coordinator.vacate(seat)
