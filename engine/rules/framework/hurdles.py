"""How a rule shows that no route can serve a client, and says so (§3.2.1).

Each kind of vehicle runs the hurdles of all rules in order, for every client at once. The reason
that users hear is the hurdle that stopped the kinds which got furthest.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import ClassVar, NamedTuple

from engine.problem.instance import Instance
from engine.rules.framework.outset import Legs, Outset
from engine.rules.framework.ways import Mask, Measure, Values

NO_DETOUR = "no route by way of other clients was found"


class Trial(NamedTuple):
    """One hurdle for every node at once."""

    clears: Mask | bool
    need: Values | float = 0.0
    limit: Values | float = 0.0
    dimension: int = 0  # of load
    at_best: "Trial | None" = None  # with the benefit of the doubt, if there is any doubt


@dataclass(frozen=True)
class Miss:
    """The nearest miss at a hurdle, and the phrases that its sentence is made with."""

    client: int
    need: float
    limit: float
    dimension: int
    lock: int | None
    among: str  # names the vehicles that it is about, if others fell at earlier hurdles
    nearest: str  # says whose figures these are, if they differ from vehicle to vehicle
    depot: str

    @property
    def nobody_can(self) -> str:
        return "that vehicle cannot" if self.lock else f"{self.among}no truck can"

    def past_limit(self, route_does: str, limit: str) -> str:
        return f"{self.nearest}a route with it {route_does}; the limit is {limit}"


class Hurdle:
    reason: ClassVar[str]  # as results give it
    survivors: ClassVar[str] = ""  # goes on from "the vehicles that"
    # The measures in which a way by other clients might clear it; none if it needs no way.
    ways: ClassVar[tuple[Measure, ...]] = ()

    def __init__(self, instance: Instance) -> None:
        self.instance, self.wording = instance, instance.wording

    def trials(self, outset: Outset, legs: Legs) -> Iterable[Trial]:
        raise NotImplementedError

    def sentence(self, miss: Miss) -> str:
        """Why no route serves the client."""
        raise NotImplementedError

    def doubt(self, miss: Miss) -> str:
        """Why none serves it alone, when there is no proof that none serves it at all."""
        return f"by the direct road, {self.verdict(miss)}, and {NO_DETOUR}"

    def verdict(self, miss: Miss) -> str:
        locked = f"it is locked to vehicle {miss.lock}: " if miss.lock else ""
        return locked + self.sentence(miss)
