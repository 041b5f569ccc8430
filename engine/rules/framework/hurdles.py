"""The hurdles that a kind of vehicle must clear, in order, to serve a client."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from enum import IntEnum, auto
from typing import NamedTuple

import numpy as np

from engine.problem.instance import Instance
from engine.problem.kinds import Kind
from engine.rules.framework.ways import Mask, Measure, Source, Values, at_most
from engine.rules.goods.bin_rooms import largest_orders


class Hurdle(IntEnum):
    FLEET = 0  # there is no vehicle at all
    LOCK = auto()
    SKILLS = auto()
    ALLOWED = auto()
    BIN = auto()
    CAPACITY = auto()
    CONSTRAINT = auto()
    SHIFT = auto()  # it begins after the depot has closed, or ends before the depot opens
    WAY_THERE = auto()
    WAY_BACK = auto()
    WINDOW = auto()
    DEPOT_CLOSES = auto()
    SHIFT_ENDS = auto()
    STOPS = auto()
    DISTANCE = auto()
    WORKING_TIME = auto()
    DURATION = auto()
    CLEARED = auto()


class Trial(NamedTuple):
    """One hurdle for every node at once."""

    hurdle: Hurdle
    clears: Mask | bool
    need: Values | float = 0.0
    limit: Values | float = 0.0
    dimension: int = 0  # of load


@dataclass(frozen=True)
class Legs:
    """By node: a route's figures up to it, first stops included, and from it to the end."""

    arrival: Values
    leave: Values  # the latest end of service that still makes the route's end in time
    work_there: Values
    work_back: Values
    distance_there: Values
    distance_back: Values


Way = Callable[[Measure, bool, Source], Values]  # the flag says "backwards"


class Candidate:
    """A kind of vehicle, as it stands when it has served its first stops."""

    def __init__(self, instance: Instance, kind: Kind) -> None:
        self.instance, self.kind, self.truck = instance, kind, kind.type
        truck, opens, closes = kind.type, instance.window_opens, instance.window_closes
        self.place, self.work, self.distance = truck.start, 0.0, 0.0
        self.clock = max(truck.earliest_start, float(opens[truck.start]))
        self.last_departure = float(closes[truck.start])
        self.end_opens = 0.0 if truck.end is None else float(opens[truck.end])
        self.end_closes = np.inf if truck.end is None else float(closes[truck.end])
        self.deadline = min(self.end_closes, truck.latest_end)
        self.has_shift = bool(
            at_most(self.clock, self.last_departure) & at_most(self.end_opens, self.deadline)
        )
        for stop in kind.first_stops:
            drive = float(instance.travel_time(self.place, stop)) / truck.speed
            drive += float(instance.stop_before(self.place, stop))
            service = float(instance.service_times[stop])
            self.last_departure = min(self.last_departure, closes[stop] - self.work - drive)
            self.clock = max(self.clock + drive, float(opens[stop])) + service
            self.work += drive + service
            self.distance += float(instance.cost(self.place, stop))
            self.place = stop
        self.bin_rooms = largest_orders(instance, kind) if truck.bins else None

    def source(self, measure: Measure, backwards: bool) -> Source:
        speed = 1.0 if measure == "distance" else self.truck.speed
        if backwards:
            return Source(self.truck.end, -self.deadline if measure == "clock" else 0.0, speed)
        label = {"clock": self.clock, "work": self.work, "distance": self.distance}[measure]
        return Source(self.place, label, speed)

    def legs(self, way: Way) -> Legs:
        def along(measure: Measure, backwards: bool) -> Values:
            return way(measure, backwards, self.source(measure, backwards))

        return Legs(
            along("clock", False),
            -along("clock", True),
            along("work", False),
            along("work", True),
            along("distance", False),
            along("distance", True),
        )

    def order_trials(self, hopeful: bool) -> Iterator[Trial]:
        """The hurdles that do not depend on the way. `hopeful` gives the benefit of any doubt."""
        instance, truck, may_serve = self.instance, self.truck, self.kind.may_serve
        if instance.locks:
            elsewhere = [each for each, to in instance.locks.items() if to != self.kind.vehicles[0]]
            yield Trial(Hurdle.LOCK, self._all_but(elsewhere))
        if instance.skills:
            unskilled = [each for each, needs in instance.skills.items() if needs - truck.skills]
            yield Trial(Hurdle.SKILLS, self._all_but(unskilled))
        yield Trial(Hurdle.ALLOWED, may_serve)
        if self.bin_rooms is not None:
            quantity, room = instance.demands[:, 0], self.bin_rooms[hopeful][instance.goods_types]
            # Comparing loads rather than what is left keeps the dust in proportion.
            aboard = instance.demands[list(self.kind.first_stops), 0].sum()
            yield Trial(Hurdle.BIN, at_most(quantity + aboard, room + aboard), quantity, room)
        loads = instance.demands[list(self.kind.first_stops)].sum(axis=0)
        for dimension, (load, capacity) in enumerate(zip(loads, truck.capacity, strict=True)):
            demand = instance.demands[:, dimension]
            fits = at_most(demand + load, capacity)
            yield Trial(Hurdle.CAPACITY, fits, demand, capacity - load, dimension)

    def way_trials(self, legs: Legs) -> Iterator[Trial]:
        instance, truck = self.instance, self.truck
        closes = instance.window_closes
        yield Trial(Hurdle.SHIFT, self.has_shift)
        yield Trial(Hurdle.WAY_THERE, legs.arrival < np.inf)
        yield Trial(Hurdle.WAY_BACK, legs.leave > -np.inf)
        yield Trial(Hurdle.WINDOW, at_most(legs.arrival, closes), legs.arrival, closes)
        done = self._done(legs)
        hurdle = Hurdle.SHIFT_ENDS if truck.latest_end < self.end_closes else Hurdle.DEPOT_CLOSES
        yield Trial(hurdle, at_most(done, legs.leave), done, legs.leave)
        if truck.max_stops is not None:
            stops = len(self.kind.first_stops) + 1
            yield Trial(Hurdle.STOPS, stops <= truck.max_stops, stops, truck.max_stops)
        if (limit := truck.max_distance) < np.inf:
            distance = legs.distance_there + legs.distance_back
            yield Trial(Hurdle.DISTANCE, at_most(distance, limit), distance, limit)
        if (limit := truck.max_working_time) < np.inf:
            work = self._work(legs)
            yield Trial(Hurdle.WORKING_TIME, at_most(work, limit), work, limit)
        if (limit := truck.max_duration) < np.inf:
            duration, clock = self._duration(legs), np.where(done < np.inf, done, 0)
            # A difference of two clock readings carries their dust.
            yield Trial(Hurdle.DURATION, at_most(duration + clock, limit + clock), duration, limit)

    def added_cost(self, legs: Legs) -> Values:
        """What each client adds to the cost of the first stops. Only for those that it reaches."""
        truck = self.truck
        with np.errstate(invalid="ignore"):
            cost = truck.distance_cost * (legs.distance_there + legs.distance_back)
            if truck.time_cost:
                cost += truck.time_cost * self._duration(legs)
        if not self.kind.first_stops:
            return cost + truck.fixed_cost
        back = legs.work_back[self.place]
        end = max(self.clock + back, self.end_opens)
        duration = max(self.work + back, end - self.last_departure)
        distance = self.distance + legs.distance_back[self.place]
        return cost - truck.distance_cost * distance - truck.time_cost * duration

    def _done(self, legs: Legs) -> Values:
        return np.maximum(legs.arrival, self.instance.window_opens) + self.instance.service_times

    def _work(self, legs: Legs) -> Values:
        return legs.work_there + self.instance.service_times + legs.work_back

    def _duration(self, legs: Legs) -> Values:
        end = np.maximum(self._done(legs) + legs.work_back, self.end_opens)
        with np.errstate(invalid="ignore"):  # a closed road and no deadline; fmin and fmax skip it
            departure = np.fmin(self.last_departure, self.instance.window_closes - legs.work_there)
            return np.fmax(self._work(legs), end - departure)

    def _all_but(self, nodes: list[int]) -> Mask:
        mask = np.ones(self.instance.nodes, np.bool_)
        mask[nodes] = False
        return mask


class Furthest:
    """By node: the hurdle at which the last kind falls, with the figures of the nearest miss."""

    def __init__(self, nodes: int) -> None:
        self.hurdle = np.full(nodes, Hurdle.FLEET, np.int64)
        self.dimension = np.zeros(nodes, np.int64)
        self.need, self.limit = np.zeros(nodes), np.zeros(nodes)
        self.fallen_at = np.zeros(nodes, np.int64)  # a bit for each hurdle that stops some kind
        self.dimensions_differ = np.zeros(nodes, np.bool_)  # some kind falls at an earlier one

    @property
    def cleared(self) -> Mask:
        return self.hurdle == Hurdle.CLEARED

    def hurdles_met(self, nodes: Mask) -> set[Hurdle]:
        """Those that stop some kind at one of the nodes."""
        bits = int(np.bitwise_or.reduce(self.fallen_at[nodes]))
        return {hurdle for hurdle in Hurdle if bits >> hurdle & 1}

    def enter(self, trials: list[Trial]) -> Mask:
        """Run one more kind through its trials. Tells where it clears them all."""
        running = np.ones(len(self.hurdle), np.bool_)
        for trial in trials:
            falls = np.flatnonzero(running & np.logical_not(trial.clears))
            if len(falls):
                running[falls] = False
                self.fallen_at[falls] |= 1 << trial.hurdle
                self._record(trial, falls[self.hurdle[falls] <= trial.hurdle])
        self.hurdle[running] = Hurdle.CLEARED
        return running

    def _record(self, trial: Trial, nodes: np.ndarray) -> None:
        need, limit = (
            np.broadcast_to(each, self.need.shape)[nodes] for each in (trial.need, trial.limit)
        )
        level, before = self.hurdle[nodes] == trial.hurdle, self.dimension[nodes]
        self.dimensions_differ[nodes] = level & (
            self.dimensions_differ[nodes] | (before != trial.dimension)
        )
        nearer = need - limit < self.need[nodes] - self.limit[nodes]
        better = ~level | (before < trial.dimension) | ((before == trial.dimension) & nearer)
        nodes = nodes[better]
        self.hurdle[nodes], self.dimension[nodes] = trial.hurdle, trial.dimension
        self.need[nodes], self.limit[nodes] = need[better], limit[better]
