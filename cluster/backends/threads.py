"""Workers on threads of this process. The kernels release the GIL, so they run side by side."""

from concurrent.futures import ThreadPoolExecutor

from cluster.protocol.events import Answered, Events
from cluster.protocol.messages import Briefing
from cluster.workers.worker import Worker


class ThreadBackend:
    """Ready for any rank at once; a rank's thread starts with its first task."""

    def __init__(self, briefing: Briefing, events: Events) -> None:
        self.briefing, self.events = briefing, events
        self.ranks: dict[int, tuple[ThreadPoolExecutor, Worker]] = {}

    def send(self, rank: int, task: bytes) -> None:
        if rank not in self.ranks:
            thread = ThreadPoolExecutor(1, f"portfolio-worker-{rank}")
            self.ranks[rank] = thread, Worker(self.briefing, rank)
        thread, worker = self.ranks[rank]
        thread.submit(lambda: self.events.put(Answered(self, rank, worker.run(task))))

    def replace(self, rank: int) -> None:
        """A thread cannot be ended, so the old worker still answers its tasks."""
        if rank in self.ranks:
            thread, _ = self.ranks[rank]
            self.ranks[rank] = thread, Worker(self.briefing, rank)

    def close(self) -> None:
        for wait in (False, True):
            for thread, _ in self.ranks.values():
                thread.shutdown(wait, cancel_futures=True)
