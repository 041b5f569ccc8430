"""A plan as strategies and workers exchange it."""

from dataclasses import dataclass
from typing import NamedTuple

Routes = tuple[tuple[int, ...], ...]


class Score(NamedTuple):
    """The objective z. Lower is better: clients unserved first, then cost in the model's units."""

    unserved: int
    cost: int


@dataclass(frozen=True)
class Plan:
    """The clients of each truck, in visiting order. A truck that stays home may be listed too."""

    routes: Routes
    score: Score
