"""Progress for a log file."""

from cluster.protocol.outcome import Improvement, Listener, Snapshot
from portfolio.common.display import amount, counted, tell

SHORTEST_PAUSE = 1.0
LONGEST_PAUSE = 60.0


class Lines(Listener):
    """A line for a better plan, at most once a second and less often as the run grows long."""

    def __init__(self) -> None:
        self._best: Improvement | None = None
        self._shown: Improvement | None = None
        self._next_line_at = 0.0

    def note(self, message: str) -> None:
        tell(message)

    def update(self, snapshot: Snapshot) -> None:
        self._best = snapshot.best
        if self._best != self._shown and snapshot.seconds >= self._next_line_at:
            self._show(self._best)
            pause = min(max(snapshot.seconds / 10, SHORTEST_PAUSE), LONGEST_PAUSE)
            self._next_line_at = snapshot.seconds + pause

    def close(self) -> None:
        if self._best is not None and self._best != self._shown:
            self._show(self._best)

    def _show(self, best: Improvement) -> None:
        self._shown = best
        unserved = f", {best.unassigned} not served" if best.unassigned else ""
        trucks = f" with {counted(best.vehicles, 'truck')}" if best.vehicles else ""
        tell(
            f"{best.seconds:6.1f} s  cost {amount(best.cost)}{trucks}{unserved}"
            f"  by {best.strategy} on worker {best.worker}"
        )
