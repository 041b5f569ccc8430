"""How far any kind of vehicle gets over the hurdles, for each client."""

from collections.abc import Iterable

import numpy as np

from engine.rules.framework.hurdles import Hurdle, Trial
from engine.rules.framework.ways import Mask

NO_VEHICLE = -1


class Furthest:
    """By node: the hurdle at which the last kind falls, with the figures of the nearest miss."""

    def __init__(self, hurdles: list[Hurdle], runners: Mask) -> None:
        self.hurdles, self.runners, nodes = hurdles, runners, len(runners)
        self.place = np.full(nodes, NO_VEHICLE)  # among the hurdles
        self.dimension = np.zeros(nodes, np.int64)
        self.need, self.limit = np.zeros(nodes), np.zeros(nodes)
        self.fallen_at = np.zeros((len(hurdles), nodes), np.bool_)  # some kind
        self.dimensions_differ = np.zeros(nodes, np.bool_)  # some kind falls at an earlier one

    @property
    def cleared(self) -> Mask:
        return self.place == len(self.hurdles)

    def hurdles_met(self, nodes: Mask | list[int]) -> list[Hurdle]:
        """Those that stop some kind at one of the nodes."""
        return [self.hurdles[at] for at in np.flatnonzero(self.fallen_at[:, nodes].any(axis=1))]

    def enter(self, trials: Iterable[tuple[Hurdle, Trial]]) -> Mask:
        """Run one more kind through its trials. Tells where it clears them all."""
        running, placed = self.runners.copy(), [(self.hurdles.index(h), t) for h, t in trials]
        for place, trial in sorted(placed, key=lambda each: each[0]):
            falls = np.flatnonzero(running & np.logical_not(trial.clears))
            if len(falls):
                running[falls], self.fallen_at[place, falls] = False, True
                self._record(place, trial, falls[self.place[falls] <= place])
        self.place[running] = len(self.hurdles)
        return running

    def _record(self, place: int, trial: Trial, nodes: np.ndarray) -> None:
        need, limit = (
            np.broadcast_to(each, self.need.shape)[nodes] for each in (trial.need, trial.limit)
        )
        level, before = self.place[nodes] == place, self.dimension[nodes]
        self.dimensions_differ[nodes] = level & (
            self.dimensions_differ[nodes] | (before != trial.dimension)
        )
        nearer = need - limit < self.need[nodes] - self.limit[nodes]
        better = ~level | (before < trial.dimension) | ((before == trial.dimension) & nearer)
        nodes = nodes[better]
        self.place[nodes], self.dimension[nodes] = place, trial.dimension
        self.need[nodes], self.limit[nodes] = need[better], limit[better]
