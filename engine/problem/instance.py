"""The problem of §3.1 in the user's own numbers."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from engine.problem.constraint import RouteConstraint
from engine.problem.places import number_places
from engine.problem.sphere import great_circle
from engine.problem.vehicles import Fleet
from engine.problem.wording import Wording

Rounding = Literal["round", "dimacs", "exact", "ceil", "floor"]

# A rounded distance is floor(distance × steps + offset) / steps.
ROUNDING_STEPS: dict[str, tuple[int, float]] = {
    "round": (1, 0.5),
    "dimacs": (10, 1e-9),
    "ceil": (1, 1 - 1e-9),
    "floor": (1, 1e-9),
}


@dataclass(frozen=True, eq=False)
class Instance:
    """Validated data, indexed by node. Every node that is no depot is a client.

    Infinity stands for a closed road, no deadline or no capacity. A road is closed when its cost
    or its time is infinite. Diagonals are zero, and so are a depot's demands and service time.
    A plan costs what its routes cost, and the prizes of the optional clients that it leaves out.
    """

    depots: tuple[int, ...]  # rising; every type's start and end is among them
    fleet: Fleet
    demands: NDArray[np.float64]  # n × load dimensions
    goods_types: NDArray[np.int64]  # from 0, without gaps; all 0 when goods may mix
    window_opens: NDArray[np.float64]
    window_closes: NDArray[np.float64]
    service_times: NDArray[np.float64]
    coordinates: NDArray[np.float64] | None  # n × 2
    rounding: Rounding  # applies to distances from coordinates
    costs: NDArray[np.float64] | None  # None: the rounded distance between the coordinates
    travel_times: NDArray[np.float64] | None  # at speed 1; None: time equals cost
    prizes: NDArray[np.float64] | None = None  # infinite for a required client; None: all are
    skills: Mapping[int, frozenset[str]] = field(default_factory=dict)  # what a client needs
    locks: Mapping[int, int] = field(default_factory=dict)  # the only vehicle for a client
    # By vehicle: the clients that its route begins with. They make a valid route by themselves.
    first_stops: Mapping[int, tuple[int, ...]] = field(default_factory=dict)
    constraints: tuple[RouteConstraint, ...] = ()
    wording: Wording = field(default_factory=Wording)
    geographic: bool = False  # coordinates are latitude and longitude, and distances kilometres
    stop_time: float = 0.0  # once for each visit to a place, after its last service; at any speed
    pickups: NDArray[np.float64] | None = None  # like `demands`: what rides to the route's end

    @property
    def nodes(self) -> int:
        return len(self.demands)

    @cached_property
    def is_client(self) -> NDArray[np.bool_]:
        return ~np.isin(np.arange(self.nodes), self.depots)

    @cached_property
    def is_required(self) -> NDArray[np.bool_]:
        return self.is_client if self.prizes is None else self.is_client & np.isinf(self.prizes)

    @property
    def has_great_circles(self) -> bool:
        return self.geographic and self.costs is None

    @cached_property
    def places(self) -> NDArray[np.intp]:
        """By node: a number that the clients at one place share. Each depot has its own."""
        matrices = [each for each in (self.costs, self.travel_times) if each is not None]
        return number_places(self.is_client, self.coordinates, matrices)

    def straight_line(self, origins: ArrayLike, destinations: ArrayLike) -> NDArray[np.float64]:
        """The unrounded distance between coordinates; the two index arrays broadcast."""
        assert self.coordinates is not None
        origins, destinations = np.asarray(origins), np.asarray(destinations)
        if self.geographic:
            return great_circle(self.coordinates[origins], self.coordinates[destinations])
        x, y = self.coordinates.T
        east, north = x[origins] - x[destinations], y[origins] - y[destinations]
        return np.sqrt(east * east + north * north)

    def cost(self, origins: ArrayLike, destinations: ArrayLike) -> NDArray[np.float64]:
        """The cost of each road; the two index arrays broadcast."""
        origins, destinations = np.asarray(origins), np.asarray(destinations)
        if self.costs is not None:
            return self.costs[origins, destinations]
        distance = self.straight_line(origins, destinations)
        if self.rounding == "exact":
            return distance
        steps, offset = ROUNDING_STEPS[self.rounding]
        return np.floor(distance * steps + offset) / steps

    def travel_time(self, origins: ArrayLike, destinations: ArrayLike) -> NDArray[np.float64]:
        """The time of each road; the two index arrays broadcast."""
        if self.travel_times is None:
            return self.cost(origins, destinations)
        return self.travel_times[np.asarray(origins), np.asarray(destinations)]

    def stop_before(self, origins: ArrayLike, destinations: ArrayLike) -> NDArray[np.float64]:
        """The stop time that is spent before each road: when it leaves a client's place.

        No way by other clients avoids it, so it keeps the triangle inequality.
        """
        origins, destinations = np.asarray(origins), np.asarray(destinations)
        if not self.stop_time:
            return np.zeros(np.broadcast(origins, destinations).shape)
        moves_on = self.places[origins] != self.places[destinations]
        return self.stop_time * (self.is_client[origins] & moves_on)
