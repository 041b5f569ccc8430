"""The problem of §3.1 in the user's own numbers."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from engine.problem.constraint import RouteConstraint
from engine.problem.places import number_places
from engine.problem.shipment import Shipment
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
    A plan costs what its routes cost, and the prize of each optional request that it leaves out.
    A depot among a route's stops is a reload, which ends one trip and begins the next.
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
    pickups: NDArray[np.float64] | None = None  # like `demands`: returns, for the trip's end
    deliveries_first: bool = False  # on a trip, no demand is delivered after a stop with returns
    never_only_collects: bool = False  # with that: a trip takes no returns until it has delivered
    shipments: tuple[Shipment, ...] = ()
    # Groups with one prize, of which one member at most is served: clients, or shipments' pickups.
    alternatives: tuple[tuple[int, ...], ...] = ()
    release_times: NDArray[np.float64] | None = None  # a client's trip leaves its depot no earlier

    @property
    def nodes(self) -> int:
        return len(self.demands)

    @cached_property
    def is_client(self) -> NDArray[np.bool_]:
        return ~np.isin(np.arange(self.nodes), self.depots)

    @cached_property
    def is_required(self) -> NDArray[np.bool_]:
        if self.prizes is None:
            return self.is_client
        is_aboard = np.isin(self.request_of, [each.delivery for each in self.aboard])
        return self.is_client & (np.isinf(self.prizes) | is_aboard)

    @cached_property
    def is_first_stop(self) -> NDArray[np.bool_]:
        return np.isin(np.arange(self.nodes), list(chain(*self.first_stops.values())))

    @cached_property
    def reloads(self) -> tuple[tuple[int, float], ...]:
        """Each depot at which some truck may reload, with each time that this takes there."""
        trucks = [each for each in self.fleet.types if each.trips > 1]
        return tuple(sorted({(d, each.reload_time) for each in trucks for d in each.reload_depots}))

    @cached_property
    def aboard(self) -> tuple[Shipment, ...]:
        """The shipments that locked first stops pick up and do not deliver."""
        locked = self.is_first_stop
        return tuple(s for s in self.shipments if locked[s.pickup] and not locked[s.delivery])

    @cached_property
    def request_of(self) -> NDArray[np.intp]:
        """By node: the node that stands for all that is served or left out with it.

        That is a shipment's pickup, or its delivery once it is aboard; and a group's first member,
        or the one that first stops have chosen.
        """
        requests = np.arange(self.nodes)
        for group in self.alternatives:
            requests[list(group)] = max(group, key=lambda member: self.is_first_stop[member])
        for each in self.shipments:
            requests[each.delivery] = requests[each.pickup]
        renamed = np.arange(self.nodes)
        for each in self.aboard:
            renamed[each.pickup] = each.delivery
        return renamed[requests]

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
