"""A plan as strategies and workers exchange it."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

Routes = tuple[tuple[int, ...], ...]
# What counts once as many required clients as possible are served. Cost comes last in each.
Objective = Literal["cost", "vehicles"]


class Score(NamedTuple):
    """The objective z, the lower the better: required clients unserved, then the scaled cost."""

    unserved: int
    cost: int


class Shape(NamedTuple):
    stops: int
    routes: int
    driving: int  # the routes' cost, less the fixed part


@dataclass(frozen=True)
class Plan:
    """The clients of each truck, in visiting order. A truck that stays home may be listed too."""

    routes: Routes
    score: Score
