"""The schedules of annealing LNS. Temperatures are in terms of the plan's mean road."""

import math
from dataclasses import dataclass

from engine.model.model import Model
from engine.problem.plan import Score, Shape

# From the start of a cooling to its end. Windows make plans harder to change: more heat.
_PLAIN = (1.0, 0.01)
_WITH_WINDOWS = (2.0, 0.04)
# So do long routes: past this many stops the heat grows with their length, up to a limit.
_SHORT_ROUTE, _MOST_FOR_LENGTH = 14, 6.0
_INDEPENDENT_UNTIL = 0.5
_LAG = 4.0
_SQUEEZE_UNTIL = 0.6
_OVERLOAD, _OVERLOAD_UNTIL = 0.04, 0.9
# A route that does not pay is soon given up, but one that would is hard to begin, and heat only
# ever destroys it. So prizes count for more at first.
_PRIZE_BONUS, _BONUS_UNTIL, _HEAT_WITH_PRIZES = 0.7, 0.8, 0.6


@dataclass(frozen=True)
class Cooling:
    model: Model
    heat: float | None  # a factor on the temperature; None accepts only improvements

    def temperature(self, plan: Shape, progress: float) -> float:
        model, served, routes = self.model, plan.served, max(plan.routes, 1)
        first, last = _WITH_WINDOWS if model.has_windows else _PLAIN
        for_length = min(max(served / routes / _SHORT_ROUTE, 1), _MOST_FOR_LENGTH)
        first, last = first * for_length, last * math.sqrt(for_length)
        heat = (self.heat or 0) * (_HEAT_WITH_PRIZES if model.has_prizes else 1)
        return heat * plan.driving / (served + routes) * first * (last / first) ** progress

    def sway(self, plan: Shape, progress: float) -> float:
        """How far a warm walk's cost moves to and fro, which grows as the root of its size."""
        return self.temperature(plan, progress) * math.sqrt(len(self.model.clients))

    def squeezes(self, progress: float) -> bool:
        """Whether a client that is hard to place may still push out easier ones."""
        return self.heat is not None and progress < _SQUEEZE_UNTIL

    def prize_bonus(self, progress: float) -> float:
        """The part by which prizes are raised."""
        return _PRIZE_BONUS * self._fading(progress, _BONUS_UNTIL)

    def overload(self, progress: float) -> float:
        """The part of all goods that may be overload, early in a slice."""
        return _OVERLOAD * self._fading(progress, _OVERLOAD_UNTIL)

    def is_behind(self, own: Score, shape: Shape, best: Score, progress: float) -> bool:
        """Whether a walk should leave its plan for the incumbent.

        While walks are hot their costs say little about where they will end, so they stay apart.
        """
        if own.unserved > best.unserved:
            return best.unserved == self.model.excluded or not self.squeezes(progress)
        if self.heat is not None and progress < _INDEPENDENT_UNTIL:
            return False
        lag = _LAG * self.sway(shape, progress)
        return own.unserved == best.unserved and own.cost > best.cost + lag

    def _fading(self, progress: float, until: float) -> float:
        return max(1 - progress / until, 0) if self.heat else 0
