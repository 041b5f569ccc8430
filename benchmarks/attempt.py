"""What a peer's process is asked to do, and where it leaves its plan."""

import json
import time
from dataclasses import dataclass, field
from pathlib import Path

from benchmarks.peers import Routes
from portfolio.files.output import write_text


@dataclass
class Attempt:
    file: str
    output: Path
    began: float
    time_limit: float
    seed: int
    threads: int
    objective: str = "cost"
    history: list[tuple[float, float]] = field(default_factory=list)

    @property
    def seconds_left(self) -> float:
        return self.began + self.time_limit - time.monotonic()

    def is_better(self, cost: float) -> bool:
        return not self.history or cost < self.history[-1][1]

    def found(self, cost: float) -> None:
        """Note a complete plan's cost, in the peer's own units."""
        if self.is_better(cost):
            self.history.append((time.monotonic() - self.began, cost))

    def hand_in(self, routes: Routes) -> None:
        """The plan of the last cost noted. It stays if the process is ended later."""
        lines = (f"Route #{k}: {' '.join(map(str, r))}\n" for k, r in sorted(routes.items()) if r)
        write_text(self.output.with_suffix(".history"), json.dumps(self.history))
        write_text(self.output, "".join(lines))
