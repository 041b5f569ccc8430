"""A plan as strategies and workers exchange it."""

from dataclasses import dataclass
from typing import NamedTuple


class Score(NamedTuple):
    """The objective z. Lower is better: clients unserved first, then cost in the model's units."""

    unserved: int
    cost: int


@dataclass(frozen=True)
class Plan:
    """The clients of each truck that leaves the depot, in visiting order."""

    routes: tuple[tuple[int, ...], ...]
    score: Score
