"""What a run reports, while it goes on and when it has ended. Costs are in the user's units."""

from dataclasses import dataclass
from typing import Literal

from engine.presolve.reasons import Explanation
from engine.problem.plan import Routes
from strategies.framework.strategy import Strategy

BackendName = Literal["ray", "threads"]


@dataclass(frozen=True)
class Origin:
    """Stands in the history, in place of a strategy, for a plan from outside the run."""

    name: str

    def __str__(self) -> str:
        return self.name


@dataclass(frozen=True)
class Improvement:
    """A plan that became the incumbent."""

    seconds: float
    cost: float
    unassigned: int
    strategy: Strategy | Origin
    worker: int
    vehicles: int = 0  # 0 unless the objective counts them


@dataclass
class Tally:
    """What one member of the portfolio did."""

    strategy: Strategy
    seconds: float = 0.0
    work: int = 0
    steps: int = 0
    improvements: int = 0
    gain: float = 0.0  # cost saved, among plans that differ in nothing else

    def count(self, seconds: float, work: int, steps: int) -> None:
        self.seconds += seconds
        self.work += work
        self.steps += steps


@dataclass(frozen=True)
class Snapshot:
    """The run at one moment."""

    seconds: float
    progress: float  # from 0 to 1
    best: Improvement
    ranks: tuple[tuple[BackendName, Strategy | None], ...]  # who holds each rank, and what it runs


@dataclass(frozen=True)
class Outcome:
    routes: Routes  # by vehicle number from 1; verified by the checker
    repaired_start: Routes | None
    explanations: dict[int, Explanation]  # one for each client that is not served
    optimal: bool  # proven: no plan serves more clients, or as many at less cost
    infeasible: bool  # proven: no plan serves every required client
    tallies: tuple[Tally, ...]
    history: tuple[Improvement, ...]
    backend: BackendName  # "ray" only if an actor answered
    workers: int
    seconds: float
    searching: float  # the share of the workers' seconds that went into search
    ray_start_seconds: float  # not among `seconds`; 0 unless the run waited for its actors
    workers_lost: int
    interrupted: bool  # by KeyboardInterrupt or by the stop event
    notes: tuple[str, ...]  # for the summary
    failure: str | None  # the traceback of a strategy or a constraint that raised
    startup_seconds: float = 0.0  # of `seconds`, those before the search could begin


class Listener:
    """Hears a run on the thread that called it. This one stays silent."""

    def note(self, message: str) -> None:
        """Something that the user would want to know: compiling, actors joined, a fallback."""

    def update(self, snapshot: Snapshot) -> None:
        """Called after the first plan, then about ten times a second."""
