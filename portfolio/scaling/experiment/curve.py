"""Mean quality against time, and where it crosses a target."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate
from statistics import fmean

from portfolio.scaling.experiment.quality import Quality, mean_quality
from portfolio.scaling.experiment.trial import Ladder

_INSTANT = 1e-6  # seconds; zero has no logarithm
_FARTHEST_GUESS = 2.0  # as a factor in time, beyond either end of the ladder


@dataclass(frozen=True)
class Curve:
    """A point for each rung, from the shortest up. It never gets worse with time."""

    seconds: tuple[float, ...]
    qualities: tuple[Quality, ...]

    def first_to_reach(self, target: Quality) -> int | None:
        return next((rung for rung, each in enumerate(self.qualities) if each <= target), None)

    def crossing(self, target: Quality) -> float | None:
        """The time to the target. If the shortest rung reaches it, that is an upper bound."""
        rung = self.first_to_reach(target)
        if rung is None:
            return None
        if rung == 0:
            return self.seconds[0]
        worse, better = self.qualities[rung - 1 : rung + 1]
        if worse.unserved == better.unserved:
            way = (worse.cost - target.cost) / (worse.cost - better.cost)
        elif worse.unserved > target.unserved:
            way = (worse.unserved - target.unserved) / (worse.unserved - better.unserved)
        else:
            way = 1.0  # costs say nothing across different numbers of clients
        return self.seconds[rung - 1] * (self.seconds[rung] / self.seconds[rung - 1]) ** way

    def extended_crossing(self, target: Quality) -> float:
        """As `crossing`, but looks a little past the ends; 0 or infinity if that is not enough."""
        rung = self.first_to_reach(target)
        if rung:
            return self.crossing(target) or 0.0
        end, out_of_sight = (-1, math.inf) if rung is None else (0, 0.0)
        first, last = self.qualities[0], self.qualities[-1]
        if first == last or not first.unserved == last.unserved == target.unserved:
            return out_of_sight
        log_time_a_cost = math.log(self.seconds[-1] / self.seconds[0]) / (first.cost - last.cost)
        step = (self.qualities[end].cost - target.cost) * log_time_a_cost
        if abs(step) > math.log(_FARTHEST_GUESS):
            return out_of_sight
        return self.seconds[end] * math.exp(step)


def fit_curve(ladder: Ladder, seeds: Sequence[int] | None = None) -> Curve:
    """The curve of all seeds, or of those at the given places, which may repeat."""
    rungs = [
        trials if seeds is None else [trials[place] for place in seeds]
        for _, trials in sorted(ladder.items())
    ]
    seconds = (max(fmean(each.time_taken for each in rung), _INSTANT) for rung in rungs)
    means = [mean_quality(each.quality for each in rung) for rung in rungs]
    return Curve(tuple(accumulate(seconds, max)), _never_worsening(means))


def _never_worsening(means: Sequence[Quality]) -> tuple[Quality, ...]:
    """Isotonic regression: neighbours in the wrong order are pooled until none are left."""
    pools: list[list[Quality]] = []
    for mean in means:
        pools.append([mean])
        while len(pools) > 1 and mean_quality(pools[-2]) < mean_quality(pools[-1]):
            pools[-2:] = [pools[-2] + pools[-1]]
    return tuple(mean_quality(pool) for pool in pools for _ in pool)
