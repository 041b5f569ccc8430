"""A running strategy, which works in slices of counted work."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Protocol

from engine.problem.plan import Plan


@dataclass(frozen=True)
class Slice:
    """One turn of a search."""

    work: int  # stop soon after this many units, a unit being about one position tested
    incumbent: Plan | None = None  # its score is the bound z*
    progress: float = 0.0  # how much of the run has passed, from 0 to 1
    part: int = 0  # which part of a shared tree to search
    # A timed slice comes in several turns. These are the parts of it at this one's start and end.
    span: tuple[float, float] = (0.0, 1.0)
    pool: tuple[Plan, ...] = ()  # the plans that have entered the run's pool since its last turn


@dataclass(frozen=True)
class Finding:
    """What came of a slice."""

    plan: Plan | None  # only a plan that beats z*
    work: int
    steps: int  # tree nodes, insertions or moves: whatever the strategy repeats
    finished: bool = False  # this search, or this part of the tree, has nothing more to try
    exhausted: bool = False  # proven: the part holds no plan below z*
    pool: tuple[Plan, ...] = ()  # plans for the run's pool, which need not beat z*


class Search(Protocol):
    """A running strategy. It keeps its place between slices and owns its random stream."""

    def advance(self, turn: Slice) -> Finding: ...

    def learn_from(self, earlier: Search) -> None:
        """Take over what a search of the same strategy has learnt in another region."""

    def current_plan(self) -> Plan | None:
        """End the search. If it accepts worse plans too, return the one that it holds."""
