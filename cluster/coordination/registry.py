"""Who holds each rank, and what they have been asked.

Threads hold ranks while Ray starts, and stand in wherever an actor is missing.
"""

from collections import defaultdict, deque
from collections.abc import Callable, Mapping

from cluster.coordination.coordinator import Coordinator, Reply
from cluster.protocol.clock import Clock
from cluster.protocol.events import Answered, Backend, Collapsed, Joined, Lost, Remark, Unplaced
from cluster.protocol.messages import Answer, MalformedAnswer, Task
from cluster.protocol.outcome import BackendName, Listener
from strategies.framework.strategy import Strategy


class Registry:
    def __init__(
        self,
        coordinator: Coordinator,
        threads: Backend,
        clock: Clock,
        listener: Listener,
        warn: Callable[[str], None],
        most_threads: int | None,
    ) -> None:
        """With `most_threads` None the run must be repeatable, so a rank keeps its first worker."""
        self.coordinator, self.threads, self.clock = coordinator, threads, clock
        self.listener, self.warn, self.most_threads = listener, warn, most_threads
        self.holders: list[Backend | None] = [None] * coordinator.schedule.ranks
        self.unanswered: dict[tuple[Backend, int], deque[Task]] = defaultdict(deque)
        self.heard: dict[int, float] = {}  # when each rank's holder began its oldest task
        self.losses: dict[int, int] = defaultdict(int)  # by rank
        self.turnaround = 0.0  # the seconds that a task has lately taken
        self.actor_answered = False

    def start_threads(self) -> None:
        """In the empty ranks, as far as the cores go."""
        for rank, holder in enumerate(self.holders):
            if holder is None:
                self._stand_in(rank)

    def queued(self, rank: int) -> deque[Task]:
        holder = self.holders[rank]
        return deque() if holder is None else self.unanswered[holder, rank]

    def send(self, rank: int, task: Task) -> None:
        holder = self.holders[rank]
        assert holder is not None
        if not self.queued(rank):
            self.heard[rank] = self.clock.now()
        self.queued(rank).append(task)
        holder.send(rank, task.pack())

    def is_waiting(self) -> bool:
        return any(self.unanswered.values())

    def awaits_any(self, tickets: Mapping[int, int]) -> bool:
        """Whether an answer may still come for one of these tickets, which are by rank."""
        return any(
            task.ticket == tickets.get(rank)
            for (_, rank), tasks in self.unanswered.items()
            for task in tasks
        )

    def activity(self) -> tuple[tuple[BackendName, Strategy | None], ...]:
        return tuple(
            (
                "threads" if holder is self.threads else "ray",
                self.coordinator.tallies[tasks[0].member].strategy if tasks else None,
            )
            for rank, holder in enumerate(self.holders)
            for tasks in [self.queued(rank)]
        )

    def collect(self, event: Answered) -> Reply | None:
        """The answer with its task; None if it is repeated, malformed or no longer wanted."""
        backend, rank = event.backend, event.rank
        tasks = self.unanswered.get((backend, rank))
        if not tasks:
            return None
        try:
            answer = Answer.unpack(event.answer)
            if answer.ticket > tasks[0].ticket:
                raise MalformedAnswer("it is not for the oldest task")
        except MalformedAnswer as error:
            # The worker may prune with a plan that was in this answer, which would spoil a proof.
            self.dismiss(backend, rank, f"its answer was malformed: {error}")
            return None
        if answer.ticket < tasks[0].ticket:
            return None
        if backend is self.holders[rank]:
            since, self.heard[rank] = self.heard[rank], self.clock.now()
            self.turnaround += (self.heard[rank] - since - self.turnaround) / 4
        self.actor_answered |= backend is not self.threads
        return Reply(rank, tasks.popleft(), answer)

    def dismiss_silent(self, patience: float) -> None:
        """Patience doubles with each loss, in case a slice is merely slow."""
        for rank, holder in enumerate(self.holders):
            if holder is not None and holder is not self.threads and self.queued(rank):
                waited = self.clock.now() - self.heard[rank]
                if waited > patience * 2 ** min(self.losses[rank], 20):
                    self.dismiss(holder, rank, f"it gave no answer for {waited:.0f} s")

    def dismiss(self, backend: Backend, rank: int, cause: str) -> None:
        backend.replace(rank)
        self._lose(backend, rank, cause)

    def handle(self, event: Joined | Lost | Unplaced | Remark | Collapsed) -> None:
        match event:
            case Joined(backend, rank):
                self._welcome(backend, rank)
            case Lost(backend, rank, cause):
                self._lose(backend, rank, cause)
            case Remark(_, message):
                self.warn(message)
            case Unplaced(_, ranks, cause):
                self.warn(cause)
                for rank in ranks:
                    if rank < len(self.holders) and self.holders[rank] is None:
                        self._stand_in(rank)
            case Collapsed(backend, cause):
                self.warn(f"going on without Ray: {cause}")
                for rank in range(len(self.holders)):
                    self._fall_back(backend, rank)

    def _welcome(self, backend: Backend, rank: int) -> None:
        while rank >= len(self.holders):
            self.holders.append(None)
            self.coordinator.schedule.add_rank()
        if self.holders[rank] is self.threads:
            if self.most_threads is None and not self.losses[rank]:
                return
            self.threads.replace(rank)  # frees its memory; it still answers what it was asked
        self._hand_over(rank, backend)
        if all(holder is backend for holder in self.holders):
            self.listener.note("Ray is up: every worker is now an actor")

    def _lose(self, backend: Backend, rank: int, cause: str) -> None:
        self.warn(f"worker {rank} was lost, and its work is handed out again: {cause}")
        self.losses[rank] += 1
        if rank < len(self.holders):
            self._fall_back(backend, rank)

    def _fall_back(self, backend: Backend, rank: int) -> None:
        self.unanswered.pop((backend, rank), None)
        if self.holders[rank] in (backend, None):
            self._hand_over(rank, None)
            self._stand_in(rank)

    def _stand_in(self, rank: int) -> None:
        if self.most_threads is None or self.holders.count(self.threads) < self.most_threads:
            self._hand_over(rank, self.threads)

    def _hand_over(self, rank: int, backend: Backend | None) -> None:
        self.holders[rank] = backend
        self.coordinator.vacate(rank)
