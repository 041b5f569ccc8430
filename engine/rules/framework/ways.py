"""Lower bounds on the way to each client and on from it, without the triangle inequality."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.problem.instance import ROUNDING_STEPS, Instance

Values = NDArray[np.float64]
Mask = NDArray[np.bool_]
# "clock" counts waiting and keeps to the windows; "work" is driving and service alone.
Measure = Literal["clock", "work", "distance"]

_DUST = 1e-12  # the relative error that sums of floats may carry
_MOST_NODES_FOR_PATHS = 5_000  # from coordinates; shortest paths take quadratic time
_STEPS_FOR_PATHS = 1e7  # roads looked at for one measure in one direction
_STEPS_A_NODE = 2_000  # what numpy's calls cost, in roads


class Source(NamedTuple):
    """Where a way begins or, looking backwards, ends. Backwards, the clock is negated."""

    node: int | None  # None: the end of an open route, which is anywhere
    label: float
    speed: float


def at_most(value: Values | float, limit: Values | float) -> Mask:
    return np.less_equal(value, limit * (1 + _DUST * np.sign(limit)))


@dataclass(frozen=True)
class Ways:
    """The ways in one measure from sources to every node, or backwards from every node to them."""

    instance: Instance
    measure: Measure
    backwards: bool

    def direct(self, source: Source) -> Values:
        instance, nodes = self.instance, np.arange(self.instance.nodes)
        if source.node is None:
            return self.trivial(source)
        ends = (nodes, source.node) if self.backwards else (source.node, nodes)
        costs = instance.cost(*ends)
        times = costs if instance.travel_times is None else instance.travel_time(*ends)
        length = costs if self.measure == "distance" else times / source.speed
        if instance.stop_time and self.measure != "distance":
            length = length + instance.stop_before(*ends)
        closed = np.isinf(costs + times)
        # A closed road misses even an infinite deadline.
        return np.where(closed, np.inf, source.label + np.where(closed, 0, length))

    def trivial(self, source: Source) -> Values:
        labels = np.full(self.instance.nodes, source.label)
        if self.backwards and self.measure != "distance":
            # Wherever a route ends, it has to leave the client's place first.
            return labels + self.instance.stop_time * self.instance.is_client
        return labels

    def shortest(self, sources: Sequence[Source], usable: Mask) -> Callable[[Source], Values]:
        """Bounds by way of usable clients. Too many sources share one bound, which is weaker."""
        instance = self.instance
        if instance.costs is None and instance.nodes > _MOST_NODES_FOR_PATHS:
            return self.trivial
        placed = {source for source in sources if source.node is not None}
        if len(placed) * instance.nodes * (instance.nodes + _STEPS_A_NODE) <= _STEPS_FOR_PATHS:
            found = {source: self._dijkstra([source], usable) for source in placed}
        else:
            found = dict.fromkeys(placed, self._dijkstra(list(placed), usable)) if placed else {}
        return lambda source: np.maximum(found.get(source, -np.inf), self.trivial(source))

    def _dijkstra(self, sources: list[Source], usable: Mask) -> Values:
        speed = max(source.speed for source in sources)
        labels, waiting = self.direct(sources[0]), usable.copy()
        for source in sources[1:]:
            np.minimum(labels, self.direct(source), out=labels)
        while True:
            candidates = np.where(waiting, labels, np.inf)
            node = int(candidates.argmin())
            if candidates[node] == np.inf:
                return labels
            waiting[node] = False
            if (label := self._past(node, labels[node])) < np.inf:
                np.minimum(labels, self.direct(Source(node, label, speed)), out=labels)

    def _past(self, node: int, label: float) -> float:
        """The label on the other side of a client's service; infinite if its window is missed."""
        instance = self.instance
        if self.measure == "distance":
            return label
        service = instance.service_times[node]
        if self.measure == "work":
            return label + service
        opens, closes = instance.window_opens[node], instance.window_closes[node]
        if self.backwards:
            in_time = at_most(opens + service, -label)
            return max(label + service, -closes) if in_time else np.inf
        return max(label, opens) + service if at_most(label, closes) else np.inf


def rounding_gain(instance: Instance) -> float:
    """The most that a stop on the way can take off a rounded straight line."""
    if instance.rounding in ("exact", "ceil"):
        return 0.0
    return 1 / ROUNDING_STEPS[instance.rounding][0]


def direct_is_fastest(instance: Instance) -> bool:
    """True when geometry shows that a stop on the way saves no vehicle any time."""
    if instance.costs is not None or instance.travel_times is not None:
        return False
    slowest = min([1.0, *(each.speed for each in instance.fleet.types)])
    service = np.append(
        instance.service_times[instance.is_client], [t for _, t in instance.reloads]
    )
    return bool((service >= rounding_gain(instance) / slowest).all())


def direct_is_shortest(instance: Instance) -> bool:
    return instance.costs is instance.travel_times is None and not rounding_gain(instance)
