"""Who holds each seat, and what they have been asked.

Threads hold seats while Ray starts, and stand in wherever an actor is missing.
"""

from collections import defaultdict, deque
from collections.abc import Callable, Mapping

from cluster.coordination.coordinator import Coordinator, Reply
from cluster.protocol.clock import Clock
from cluster.protocol.events import Answered, Collapsed, Crew, Joined, Lost, Remark, Unplaced
from cluster.protocol.messages import Answer, MalformedAnswer, Order
from cluster.protocol.outcome import Backend, Listener
from strategies.framework.strategy import Strategy


class Seating:
    def __init__(
        self,
        coordinator: Coordinator,
        threads: Crew,
        clock: Clock,
        listener: Listener,
        warn: Callable[[str], None],
        most_threads: int | None,
    ) -> None:
        """With `most_threads` None the run must be repeatable, so a seat keeps its first worker."""
        self.coordinator, self.threads, self.clock = coordinator, threads, clock
        self.listener, self.warn, self.most_threads = listener, warn, most_threads
        self.holders: list[Crew | None] = [None] * coordinator.rota.seats
        self.unanswered: dict[tuple[Crew, int], deque[Order]] = defaultdict(deque)
        self.heard: dict[int, float] = {}  # when each seat's holder began its oldest order
        self.losses: dict[int, int] = defaultdict(int)  # by seat
        self.turnaround = 0.0  # the seconds that an order has lately taken
        self.actor_answered = False

    def seat_threads(self) -> None:
        """In the empty seats, as far as the cores go."""
        for seat, holder in enumerate(self.holders):
            if holder is None:
                self._stand_in(seat)

    def queued(self, seat: int) -> deque[Order]:
        holder = self.holders[seat]
        return deque() if holder is None else self.unanswered[holder, seat]

    def send(self, seat: int, order: Order) -> None:
        holder = self.holders[seat]
        assert holder is not None
        if not self.queued(seat):
            self.heard[seat] = self.clock.now()
        self.queued(seat).append(order)
        holder.send(seat, order.pack())

    def is_waiting(self) -> bool:
        return any(self.unanswered.values())

    def awaits_any(self, tickets: Mapping[int, int]) -> bool:
        """Whether an answer may still come for one of these tickets, which are by seat."""
        return any(
            order.ticket == tickets.get(seat)
            for (_, seat), orders in self.unanswered.items()
            for order in orders
        )

    def activity(self) -> tuple[tuple[Backend, Strategy | None], ...]:
        return tuple(
            (
                "threads" if holder is self.threads else "ray",
                self.coordinator.tallies[orders[0].member].strategy if orders else None,
            )
            for seat, holder in enumerate(self.holders)
            for orders in [self.queued(seat)]
        )

    def collect(self, event: Answered) -> Reply | None:
        """The answer with its order; None if it is repeated, malformed or no longer wanted."""
        crew, seat = event.crew, event.seat
        orders = self.unanswered.get((crew, seat))
        if not orders:
            return None
        try:
            answer = Answer.unpack(event.answer)
            if answer.ticket > orders[0].ticket:
                raise MalformedAnswer("it is not for the oldest order")
        except MalformedAnswer as error:
            # The worker may prune with a plan that was in this answer, which would spoil a proof.
            self.dismiss(crew, seat, f"its answer was malformed: {error}")
            return None
        if answer.ticket < orders[0].ticket:
            return None
        if crew is self.holders[seat]:
            since, self.heard[seat] = self.heard[seat], self.clock.now()
            self.turnaround += (self.heard[seat] - since - self.turnaround) / 4
        self.actor_answered |= crew is not self.threads
        return Reply(seat, orders.popleft(), answer)

    def dismiss_silent(self, patience: float) -> None:
        """Patience doubles with each loss, in case a slice is merely slow."""
        for seat, holder in enumerate(self.holders):
            if holder is not None and holder is not self.threads and self.queued(seat):
                waited = self.clock.now() - self.heard[seat]
                if waited > patience * 2 ** min(self.losses[seat], 20):
                    self.dismiss(holder, seat, f"it gave no answer for {waited:.0f} s")

    def dismiss(self, crew: Crew, seat: int, cause: str) -> None:
        crew.replace(seat)
        self._lose(crew, seat, cause)

    def handle(self, event: Joined | Lost | Unplaced | Remark | Collapsed) -> None:
        match event:
            case Joined(crew, seat):
                self._welcome(crew, seat)
            case Lost(crew, seat, cause):
                self._lose(crew, seat, cause)
            case Remark(_, message):
                self.warn(message)
            case Unplaced(_, seats, cause):
                self.warn(cause)
                for seat in seats:
                    if seat < len(self.holders) and self.holders[seat] is None:
                        self._stand_in(seat)
            case Collapsed(crew, cause):
                self.warn(f"going on without Ray: {cause}")
                for seat in range(len(self.holders)):
                    self._fall_back(crew, seat)

    def _welcome(self, crew: Crew, seat: int) -> None:
        while seat >= len(self.holders):
            self.holders.append(None)
            self.coordinator.rota.add_seat()
        if self.holders[seat] is self.threads:
            if self.most_threads is None and not self.losses[seat]:
                return
            self.threads.replace(seat)  # frees its memory; it still answers what it was asked
        self._hand_over(seat, crew)
        if all(holder is crew for holder in self.holders):
            self.listener.note("Ray is up: every worker is now an actor")

    def _lose(self, crew: Crew, seat: int, cause: str) -> None:
        self.warn(f"worker {seat} was lost, and its work is handed out again: {cause}")
        self.losses[seat] += 1
        if seat < len(self.holders):
            self._fall_back(crew, seat)

    def _fall_back(self, crew: Crew, seat: int) -> None:
        self.unanswered.pop((crew, seat), None)
        if self.holders[seat] in (crew, None):
            self._hand_over(seat, None)
            self._stand_in(seat)

    def _stand_in(self, seat: int) -> None:
        if self.most_threads is None or self.holders.count(self.threads) < self.most_threads:
            self._hand_over(seat, self.threads)

    def _hand_over(self, seat: int, crew: Crew | None) -> None:
        self.holders[seat] = crew
        self.coordinator.vacate(seat)
