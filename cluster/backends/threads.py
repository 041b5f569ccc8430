"""Workers on threads of this process. The kernels release the GIL, so they run side by side."""

from concurrent.futures import ThreadPoolExecutor

from cluster.protocol.events import Answered, Events
from cluster.protocol.messages import Briefing
from cluster.workers.worker import Worker


class ThreadCrew:
    """Ready for any seat at once; a seat's thread starts with its first order."""

    def __init__(self, briefing: Briefing, events: Events) -> None:
        self.briefing, self.events = briefing, events
        self.seats: dict[int, tuple[ThreadPoolExecutor, Worker]] = {}

    def send(self, seat: int, order: bytes) -> None:
        if seat not in self.seats:
            thread = ThreadPoolExecutor(1, f"portfolio-worker-{seat}")
            self.seats[seat] = thread, Worker(self.briefing, seat)
        thread, worker = self.seats[seat]
        thread.submit(lambda: self.events.put(Answered(self, seat, worker.run(order))))

    def replace(self, seat: int) -> None:
        """A thread cannot be ended, so the old worker still answers its orders."""
        if seat in self.seats:
            thread, _ = self.seats[seat]
            self.seats[seat] = thread, Worker(self.briefing, seat)

    def close(self) -> None:
        for wait in (False, True):
            for thread, _ in self.seats.values():
                thread.shutdown(wait, cancel_futures=True)
