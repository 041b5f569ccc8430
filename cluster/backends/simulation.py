"""More workers than cores: the real coordinator and workers, on a virtual clock.

A slice lasts as long as its counted work takes at the measured speed. The Python around it, the
coordinator's included, lasts as long as the processor time that it really takes. Messages take the
measured times of a real backend.
"""

import time
from collections import deque
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass, field, replace

from cluster.backends.speeds import Speeds
from cluster.protocol.events import Answered
from cluster.protocol.messages import Answer, Briefing, Budget, Task
from cluster.workers.worker import Worker


@dataclass
class _Seat:
    worker: Worker
    free_at: float = 0.0
    setup: float = 0.0  # of its last slice; a real worker takes this out of the slice's time
    slices: deque[Future[tuple[float, bytes]]] = field(default_factory=deque)


class Simulation:
    """Both the clock and the backend of a run. Only the thread that made it may call it."""

    def __init__(self, briefing: Briefing, speeds: Speeds, now: float, cores: int) -> None:
        self.briefing, self.speeds = briefing, speeds
        self.latency = max(speeds.round_trip_seconds - speeds.message_seconds, 0) / 2
        self.ahead = now - time.thread_time()  # of this thread's processor time
        self.ranks: dict[int, _Seat] = {}
        self.cores = ThreadPoolExecutor(cores, "portfolio-simulation")

    def now(self) -> float:
        return time.thread_time() + self.ahead

    def next_event(self, timeout: float) -> Answered | None:
        now = self.now()
        heads = [(rank.slices[0].result(), n) for n, rank in self.ranks.items() if rank.slices]
        (arrival, answer), number = min(heads, default=((float("inf"), b""), 0))
        if arrival > now + timeout:
            self.ahead = now + timeout - time.thread_time()
            return None
        self.ranks[number].slices.popleft()
        self.ahead = max(now, arrival) + self.speeds.message_seconds / 2 - time.thread_time()
        return Answered(self, number, answer)

    def send(self, rank: int, task: bytes) -> None:
        sent = self.now() + self.speeds.message_seconds / 2
        if rank not in self.ranks:
            self.ranks[rank] = _Seat(Worker(self.briefing, rank, time.thread_time))
        own = self.ranks[rank]
        earlier = own.slices[-1] if own.slices else None
        own.slices.append(self.cores.submit(self._run, own, task, sent + self.latency, earlier))
        self.ahead = sent - time.thread_time()

    def replace(self, rank: int) -> None:
        self.ranks.pop(rank, None)

    def close(self) -> None:
        self.cores.shutdown(cancel_futures=True)

    def _run(
        self,
        rank: _Seat,
        packed: bytes,
        arrival: float,
        earlier: Future[tuple[float, bytes]] | None,
    ) -> tuple[float, bytes]:
        """When the answer reaches the driver, and the answer."""
        if earlier is not None:
            earlier.result()  # it was submitted first, so it has a thread
        task, rate = Task.unpack(packed), self.speeds.work_per_second
        if task.budget.seconds is not None:
            work = max(int((task.budget.seconds - rank.setup) * rate), 1)
            packed = replace(task, budget=Budget(task.budget.progress, work=work)).pack()
        began = time.thread_time()
        reply = rank.worker.run(packed)
        took, answer = time.thread_time() - began, Answer.unpack(reply)
        rank.setup, searched = took - answer.seconds, answer.work / rate
        rank.free_at = max(rank.free_at, arrival) + rank.setup + searched
        return rank.free_at + self.latency, replace(answer, seconds=searched).pack()
