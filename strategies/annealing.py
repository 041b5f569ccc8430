"""The cooling schedule of annealing LNS, in terms of the plan's mean road."""

import math

from engine.state import State

# From the first slice to the last. Windows make plans harder to change, so they need more heat.
_PLAIN = (1.0, 0.01)
_WITH_WINDOWS = (2.0, 0.04)
# So do long routes: past this many stops the heat grows with their length, up to a limit.
_SHORT_ROUTE, _MOST_FOR_LENGTH = 14, 6.0
_INDEPENDENT_UNTIL = 0.5
_LAG = 4.0


def temperature(state: State, progress: float) -> float:
    served, routes = len(state.model.clients) - state.open_count, max(state.routes_used, 1)
    first, last = _WITH_WINDOWS if state.model.has_windows else _PLAIN
    for_length = min(max(served / routes / _SHORT_ROUTE, 1), _MOST_FOR_LENGTH)
    first, last = first * for_length, last * math.sqrt(for_length)
    return state.cost / (served + routes) * first * (last / first) ** progress


def tolerated_lag(state: State, heat: float, progress: float) -> float:
    """How far above the incumbent a walk may be without having fallen behind.

    A warm walk lies above its own best by an amount that grows as the root of its size. While
    walks are hot their costs say little about where they will end, so they stay independent.
    """
    if progress < _INDEPENDENT_UNTIL:
        return math.inf
    return _LAG * heat * math.sqrt(len(state.model.clients))
