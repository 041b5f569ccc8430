"""Local search as post-optimisation (§3.5.1, §3.5.2, §3.6.1)."""

from dataclasses import dataclass
from typing import Literal

from engine.model.model import Model
from strategies.framework.search import Search
from strategies.framework.strategy import Strategy, parameter
from strategies.local_search.improving import ImprovingSearch
from strategies.local_search.neighbourhood import LocalSearch, begin_descent, descend


@dataclass(frozen=True, kw_only=True)
class Descent(Strategy):
    """Improve the best plan by 2-opt, 3-opt, node transfer, Lin-Kernighan, 2-opt* and SWAP*."""

    name = "descent"
    checks: Literal["inlined", "at_end"] = parameter(
        "inlined", "inlined: inside the loops; at_end: of each finished neighbour", kw_only=True
    )
    lin_kernighan: bool = parameter(True, "also try chains of reversals", kw_only=True)

    def __post_init__(self) -> None:
        super().__post_init__()
        self._require_choice("checks", "inlined", "at_end")
        self._require_flag("lin_kernighan")

    def _start(self, model: Model, seed: int) -> Search:
        return _DescentSearch(self, model)


class _DescentSearch(ImprovingSearch):
    def __init__(self, strategy: Descent, model: Model) -> None:
        super().__init__(model)
        inline = strategy.checks == "inlined"
        self.search = LocalSearch(
            model.requests.ids, inline, strategy.lin_kernighan, exchanges=True
        )

    def begin(self) -> None:
        begin_descent(self.search, 0, len(self.search.requests))

    def improve(self, work: int) -> int:
        self.search.moves = 0
        self.finished = descend(self.state, self.search, work)
        return self.search.moves
