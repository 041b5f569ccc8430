"""The fleet in the user's own numbers."""

import math
from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, count


@dataclass(frozen=True)
class Bin:
    """A compartment. It holds one type of goods at a time, measured in the first dimension."""

    capacity: float
    goods: frozenset[int] | None = None  # the types that it takes; None for all


@dataclass(frozen=True)
class TruckType:
    """A route costs `fixed_cost + distance_cost × distance + time_cost × duration`.

    Its distance is the sum of its roads' costs. Its duration runs from the latest departure that
    does not delay its end. A truck that serves nobody costs nothing and breaks no rule.
    """

    count: int | None  # None: as many as it takes
    start: int
    end: int | None  # None: the route ends when its last client has been served
    capacity: tuple[float, ...]  # by load dimension, for the whole truck
    bins: tuple[Bin, ...] = ()  # without any, goods may mix
    fixed_cost: float = 0.0
    distance_cost: float = 1.0
    time_cost: float = 0.0
    speed: float = 1.0  # travel times are divided by it
    earliest_start: float = 0.0  # the windows of `start` and `end` apply as well
    latest_end: float = math.inf
    max_duration: float = math.inf
    max_working_time: float = math.inf  # driving and service, without waiting
    max_distance: float = math.inf
    max_stops: int | None = None  # reloads do not count
    skills: frozenset[str] = frozenset()
    allowed_clients: frozenset[int] | None = None  # None for all
    name: str = ""
    reload_depots: tuple[int, ...] = ()  # where it unloads its returns and loads for another trip
    reload_time: float = 0.0  # a service like any other: it begins within the depot's window
    max_trips: int | None = None

    @property
    def trips(self) -> float:
        """The most that it may make."""
        return (self.max_trips or math.inf) if self.reload_depots else 1


@dataclass(frozen=True)
class Fleet:
    """Vehicles count from 1: the limited types in their order, then the unlimited ones in turn.

    So no vehicle's number depends on the day's orders.
    """

    types: tuple[TruckType, ...]

    @property
    def size(self) -> int | None:
        """None when it has no end."""
        return None if self._unlimited else self._ends[-1]

    def type_index(self, vehicle: int) -> int | None:
        """None if there is no such vehicle."""
        beyond = vehicle - self._ends[-1]
        if beyond > 0:
            return self._unlimited[(beyond - 1) % len(self._unlimited)] if self._unlimited else None
        return bisect_left(self._ends, vehicle) if vehicle >= 1 else None

    def type_of(self, vehicle: int) -> TruckType:
        index = self.type_index(vehicle)
        if index is None:
            raise IndexError(f"there is no vehicle {vehicle}")
        return self.types[index]

    def vehicles_of(self, index: int) -> Iterator[int]:
        """The numbers of one type's vehicles, rising."""
        if (limit := self.types[index].count) is not None:
            return iter(range(self._ends[index] - limit + 1, self._ends[index] + 1))
        return count(self._ends[-1] + 1 + self._unlimited.index(index), len(self._unlimited))

    @cached_property
    def _ends(self) -> list[int]:
        return list(accumulate(each.count or 0 for each in self.types))

    @cached_property
    def _unlimited(self) -> list[int]:
        return [index for index, each in enumerate(self.types) if each.count is None]
