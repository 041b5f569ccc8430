"""Discrepancy-based search: LDS, DDS and credit search (§2.2.5), and DISCREPANCY (§3.4.3)."""

from dataclasses import dataclass

from engine.model.constants import UNBOUNDED
from strategies.framework.strategy import parameter
from strategies.tree.discrepancies import COUNT, NEAR_TIES, RANK_SUM, Limit
from strategies.tree.parts import MOST_DISCREPANCIES, TreeStrategy
from strategies.tree.tuning import BETA, BETA_NEW_ROUTE

_DISCREPANCIES = "the most times that a path leaves the best branch"
_WIDTH = "how many of a client's best trucks are branches"
_WIDEST = 1000


@dataclass(frozen=True)
class LDS(TreeStrategy):
    """Backtrack over the greedy insertions, leaving the best branch only a few times."""

    name = "lds"
    discrepancies: int = parameter(3, _DISCREPANCIES)
    width: int = parameter(2, _WIDTH, kw_only=True)

    def __post_init__(self) -> None:
        super().__post_init__()
        self._require_whole("discrepancies", 0, MOST_DISCREPANCIES)
        self._require_whole("width", 2, _WIDEST)

    def _limit(self) -> Limit:
        return Limit(kind=COUNT, budget=self.discrepancies, width=self.width, deepest=UNBOUNDED)


@dataclass(frozen=True)
class DDS(LDS):
    """Like lds, but leave the best branch only near the root, where the heuristic knows least."""

    name = "dds"
    discrepancies: int = parameter(5, _DISCREPANCIES)
    depth: int = parameter(20, "only the first this many clients may leave the best branch")

    def __post_init__(self) -> None:
        super().__post_init__()
        self._require_whole("depth", 0, 1_000_000)

    def _limit(self) -> Limit:
        return Limit(kind=COUNT, budget=self.discrepancies, width=self.width, deepest=self.depth)


@dataclass(frozen=True)
class Credit(TreeStrategy):
    """Like lds, but a path pays for each branch by its rank: 1 for the second, 2 for the third."""

    name = "credit"
    credit: int = parameter(3, "the most that a path may pay")

    def __post_init__(self) -> None:
        super().__post_init__()
        self._require_whole("credit", 0, MOST_DISCREPANCIES)

    def _limit(self) -> Limit:
        return Limit(kind=RANK_SUM, budget=self.credit, width=self.credit + 1, deepest=UNBOUNDED)


@dataclass(frozen=True)
class Discrepancy(TreeStrategy):
    """Like lds, but branch only at near ties, with a wider margin for opening a new route."""

    name = "discrepancy"
    discrepancies: int = parameter(4, _DISCREPANCIES)
    beta: float = parameter(BETA, "another route may cost this many times the best", kw_only=True)
    beta_new_route: float = parameter(BETA_NEW_ROUTE, "the same for a new route", kw_only=True)

    def __post_init__(self) -> None:
        super().__post_init__()
        self._require_whole("discrepancies", 0, MOST_DISCREPANCIES)
        self._require_number("beta", 1)
        self._require_number("beta_new_route", 1)

    def _limit(self) -> Limit:
        return Limit(
            kind=NEAR_TIES,
            budget=self.discrepancies,
            width=2,
            deepest=UNBOUNDED,
            beta=self.beta,
            beta_new_route=self.beta_new_route,
        )
