"""The schedules of annealing LNS. Temperatures are in terms of the plan's mean arc."""

import math
from dataclasses import dataclass

from engine.model.model import Model, has_reloads
from engine.problem.plan import Score, Shape
from strategies.lns import tuning


@dataclass(frozen=True)
class Cooling:
    model: Model
    heat: float | None  # a factor on the temperature; None accepts only improvements

    def temperature(self, plan: Shape, progress: float) -> float:
        model, stops, routes = self.model, plan.stops, max(plan.routes, 1)
        first, last = tuning.TEMPERATURES_WITH_WINDOWS if model.has_windows else tuning.TEMPERATURES
        for_length = min(max(stops / routes / tuning.LONG_ROUTE, 1), tuning.MOST_HEAT_FOR_LENGTH)
        if not model.has_windows:
            first, last = first * for_length, last * math.sqrt(for_length)
        heat = (self.heat or 0) * (tuning.HEAT_WITH_PRIZES if model.requests.has_prizes else 1)
        heat *= tuning.HEAT_WITH_RELOADS if has_reloads(model) else 1
        return heat * plan.driving / (stops + routes) * first * (last / first) ** progress

    def sway(self, plan: Shape, progress: float) -> float:
        """How far a warm search's cost moves to and fro, which grows as the root of its size."""
        return self.temperature(plan, progress) * math.sqrt(len(self.model.requests.ids))

    def squeezes(self, progress: float) -> bool:
        """Whether a request that is hard to place may still push out easier ones."""
        return self.heat is not None and progress < tuning.SQUEEZE_UNTIL

    def prize_bonus(self, progress: float) -> float:
        """The part by which prizes are raised."""
        return tuning.PRIZE_BONUS * self._fading(progress, tuning.BONUS_UNTIL)

    def overload(self, progress: float) -> float:
        """The part of all goods that may be overload, early in a slice."""
        return tuning.OVERLOAD * self._fading(progress, tuning.OVERLOAD_UNTIL)

    def is_behind(self, own: Score, shape: Shape, best: Score, progress: float) -> bool:
        """Whether a search should leave its plan for the incumbent.

        While searches are hot their costs say little about where they will end, so they stay apart.
        """
        if own.unserved > best.unserved:
            return best.unserved == self.model.requests.excluded or not self.squeezes(progress)
        price = self.model.kinds.vehicle_price
        if price and own.unserved == best.unserved and own.cost > best.cost + price // 2:
            return True
        if self.heat is not None and progress < tuning.INDEPENDENT_UNTIL:
            return False
        lag = tuning.LAG * self.sway(shape, progress)
        return own.unserved == best.unserved and own.cost > best.cost + lag

    def _fading(self, progress: float, until: float) -> float:
        return max(1 - progress / until, 0) if self.heat else 0
