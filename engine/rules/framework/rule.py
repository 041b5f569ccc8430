"""What a rule is. Each is a subclass in a module of its own, and a line in the dispatcher's list.

The class speaks for the rule before the search, in the user's numbers. An object is the rule's
record in a model, and a search has a copy of it with room for what it caches. Its methods that
take `routes` are compiled, each when a model first needs it, and called by pointer.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar, Self

import numpy as np
from numpy.typing import NDArray

from engine.model.constants import NOWHERE
from engine.model.model import Model, Units
from engine.numba_support.structs import Int32s, PythonOnly, Struct
from engine.problem.instance import Instance
from engine.problem.kinds import Kind
from engine.problem.vehicles import TruckType
from engine.routes.slots import RouteSlots
from engine.rules.framework.hurdles import Hurdle
from engine.rules.framework.outset import Legs, Outset
from engine.rules.framework.ways import Values

CountedTrucks = list[tuple[TruckType, float]]
Options = dict[int, list[tuple[int, ...]]]  # by request: the nodes of each way to serve it


def by_trips(trucks: CountedTrucks, clients: list[int]) -> CountedTrucks:
    """How often each truck can be filled for these clients."""
    return [(truck, count * min(truck.trips, len(clients))) for truck, count in trucks]


@dataclass(frozen=True)
class Site:
    """What a rule's record is built from."""

    instance: Instance
    kinds: Sequence[Kind]
    model: Model  # without rules; its trucks have not yet driven their first stops
    carried: NDArray[np.bool_]  # by node: it is a request or a first stop

    @property
    def trucks(self) -> list[TruckType]:
        """By kind."""
        return [kind.type for kind in self.kinds]

    @property
    def pickups(self) -> NDArray[np.intp]:
        """By visit: the pickup of a shipment's delivery, even among first stops; else NOWHERE."""
        pickups = np.full(self.model.visit_count, NOWHERE)
        for each in self.instance.shipments:
            pickups[each.delivery] = each.pickup
        return pickups

    @property
    def is_depot(self) -> NDArray[np.bool_]:
        """By visit."""
        return self.model.visits.request == NOWHERE


class Rule(Struct):
    # Traits: what the rest of the engine may assume. The defaults assume the least.
    depends_on_order: ClassVar[bool] = True  # of the stops; else a reordering does not ask it
    survives_removal: PythonOnly = False  # a route that keeps it does so with fewer requests too
    # A route's beginning that breaks it cannot be mended by later stops, nor its price lowered.
    # Only under such rules does `complete` claim a proof.
    judges_beginnings: ClassVar[bool] = False
    directs: ClassVar[bool] = False  # a route that keeps it rarely does so backwards
    prices: bool  # it adds to a route's cost, and does not only refuse
    bends: bool  # it lets a truck be overloaded while that has a price
    bars_overloading: bool

    hurdles: ClassVar[tuple[type[Hurdle], ...]] = ()

    @classmethod
    def build(cls, site: Site) -> list[Self]:
        """The records that a model needs: none if the problem does not use the rule."""
        return []

    @classmethod
    def times(cls, instance: Instance) -> list[float]:
        """Its times, which should scale to whole numbers. With any, the model keeps a clock."""
        return []

    @classmethod
    def form_requests(cls, instance: Instance, options: Options) -> None:
        """Enter those that are more than one client."""

    @classmethod
    def adjust_legs(cls, outset: Outset, legs: Legs) -> Legs:
        """Where it knows of stops that must lie on the way to a client, or on from it."""
        return legs

    @classmethod
    def price_alone(cls, outset: Outset, legs: Legs) -> Values | float:
        """By node: what the rule adds to a truck's cost if it serves that client alone."""
        return 0.0

    @classmethod
    def overwhelms(cls, instance: Instance, clients: list[int], trucks: CountedTrucks) -> bool:
        """True only with a proof that so many of each truck cannot serve all these clients."""
        return False

    def idle_price(self, model: Model, kind: int) -> int:
        """Its price for a truck that drives only its first stops."""
        return 0

    def relaxed(self, units: Units) -> Self:
        """A record that allows all that holds in the user's numbers, whatever rounding did."""
        return self

    def for_search(self, model: Model) -> Self:
        """The record of a search that begins with empty routes."""
        return self


class AssignmentRule(Rule):
    """About which requests share a truck, in whatever order. Asked once for a route, and first.

    It answers with an overload: 0 if the rule holds, and UNBOUNDED if not. While overloading has
    a price, one that `bends` gives the load that is too much instead.
    """

    depends_on_order = False
    survives_removal = judges_beginnings = True

    def overload_with(self, routes: RouteSlots, request: int, route: int) -> int:
        raise NotImplementedError

    def overload_of(self, routes: RouteSlots, kind: int, stops: Int32s, count: int) -> int:
        """Of a truck that serves the first `count` stops."""
        raise NotImplementedError

    def recount(self, routes: RouteSlots, route: int) -> int:
        """A route has changed; returns its overload. Only a rule that caches needs this."""
        return 0


class WalkedRule(Rule):
    """Needs the whole route. Asked last, and only about a route that would otherwise win."""

    def walk(self, routes: RouteSlots, kind: int, stops: Int32s, start: int, end: int) -> int:
        """The price of `stops[start:end]` as a route, never below 0; UNBOUNDED to refuse it."""
        raise NotImplementedError
