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
from cluster.protocol.messages import Answer, Briefing, Budget, Order
from cluster.workers.worker import Worker


@dataclass
class _Seat:
    worker: Worker
    free_at: float = 0.0
    setup: float = 0.0  # of its last slice; a real worker takes this out of the slice's time
    slices: deque[Future[tuple[float, bytes]]] = field(default_factory=deque)


class Simulation:
    """Both the clock and the crew of a run. Only the thread that made it may call it."""

    def __init__(self, briefing: Briefing, speeds: Speeds, now: float, cores: int) -> None:
        self.briefing, self.speeds = briefing, speeds
        self.latency = max(speeds.round_trip_seconds - speeds.message_seconds, 0) / 2
        self.ahead = now - time.thread_time()  # of this thread's processor time
        self.seats: dict[int, _Seat] = {}
        self.cores = ThreadPoolExecutor(cores, "portfolio-simulation")

    def now(self) -> float:
        return time.thread_time() + self.ahead

    def next_event(self, timeout: float) -> Answered | None:
        now = self.now()
        heads = [(seat.slices[0].result(), n) for n, seat in self.seats.items() if seat.slices]
        (arrival, answer), number = min(heads, default=((float("inf"), b""), 0))
        if arrival > now + timeout:
            self.ahead = now + timeout - time.thread_time()
            return None
        self.seats[number].slices.popleft()
        self.ahead = max(now, arrival) + self.speeds.message_seconds / 2 - time.thread_time()
        return Answered(self, number, answer)

    def send(self, seat: int, order: bytes) -> None:
        sent = self.now() + self.speeds.message_seconds / 2
        if seat not in self.seats:
            self.seats[seat] = _Seat(Worker(self.briefing, seat, time.thread_time))
        own = self.seats[seat]
        earlier = own.slices[-1] if own.slices else None
        own.slices.append(self.cores.submit(self._run, own, order, sent + self.latency, earlier))
        self.ahead = sent - time.thread_time()

    def replace(self, seat: int) -> None:
        self.seats.pop(seat, None)

    def close(self) -> None:
        self.cores.shutdown(cancel_futures=True)

    def _run(
        self,
        seat: _Seat,
        packed: bytes,
        arrival: float,
        earlier: Future[tuple[float, bytes]] | None,
    ) -> tuple[float, bytes]:
        """When the answer reaches the driver, and the answer."""
        if earlier is not None:
            earlier.result()  # it was submitted first, so it has a thread
        order, rate = Order.unpack(packed), self.speeds.work_per_second
        if order.budget.seconds is not None:
            work = max(int((order.budget.seconds - seat.setup) * rate), 1)
            packed = replace(order, budget=Budget(order.budget.progress, work=work)).pack()
        began = time.thread_time()
        reply = seat.worker.run(packed)
        took, answer = time.thread_time() - began, Answer.unpack(reply)
        seat.setup, searched = took - answer.seconds, answer.work / rate
        seat.free_at = max(seat.free_at, arrival) + seat.setup + searched
        return seat.free_at + self.latency, replace(answer, seconds=searched).pack()
