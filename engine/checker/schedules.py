"""The times, loads and bins along a valid route."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from engine.checker.cargo import Item, items_of, loads_by_leg
from engine.checker.measures import DrivenRoute, Measures
from engine.checker.numbers import tidy
from engine.checker.ride_times import keep_ride_times
from engine.checker.shipments import Ride, rides_of
from engine.checker.stowage import stow, stretches
from engine.problem.instance import Instance
from engine.problem.vehicles import Bin


@dataclass(frozen=True)
class ScheduledStop:
    client: int  # of a reload: the depot
    arrival: float
    start: float
    compartment: int | None  # from 1, of its demand or its shipment; None for a quantity of zero
    leave: float  # after its service, and any stop time or wait for the next trip's release
    loads: tuple[float, ...]  # aboard when it leaves, by dimension
    return_compartment: int | None


@dataclass(frozen=True)
class RouteSchedule:
    cost: float  # the full price: fixed, by distance and by time
    distance: float
    duration: float
    loads: tuple[float, ...]  # the most aboard at any time, by dimension
    departure: float
    return_time: float  # of an open route: when it leaves its last stop
    stops: tuple[ScheduledStop, ...]
    departure_loads: tuple[float, ...]


def schedule(instance: Instance, route: Sequence[int], vehicle: int = 1) -> RouteSchedule:
    """The truck leaves as late as saves it any waiting, and serves as early as the rules allow."""
    truck = instance.fleet.type_of(vehicle)
    if not len(route):
        idle = max(truck.earliest_start, float(instance.window_opens[truck.start]))
        nothing = (0.0,) * len(truck.capacity)
        return RouteSchedule(0.0, 0.0, 0.0, nothing, idle, idle, (), nothing)
    measures = Measures(instance, [(truck, tuple(route))])
    (laid_out,) = measures.routes
    rides = rides_of(instance, laid_out.stops)
    items = items_of(instance, laid_out, rides)
    bins = _bins_by_stop(items, truck.bins)
    loads = [tuple(map(tidy, each)) for each in loads_by_leg(laid_out, items).tolist()]
    departure, end = measures.shift(laid_out)
    stops = tuple(
        ScheduledStop(
            client=int(route[place]),
            arrival=tidy(arrival),
            start=tidy(start),
            compartment=bins.get((place, False)),
            leave=tidy(leave),
            loads=loads[place + 1],
            return_compartment=bins.get((place, True)),
        )
        for place, (arrival, start, leave) in enumerate(
            _times(measures, laid_out, rides, departure)
        )
    )
    distance = measures.distance(laid_out)
    return RouteSchedule(
        cost=tidy(laid_out.price(distance, end - departure)),
        distance=tidy(distance),
        duration=tidy(end - departure),
        loads=tuple(map(max, zip(*loads, strict=True))),
        departure=tidy(departure),
        return_time=tidy(end),
        stops=stops,
        departure_loads=loads[0],
    )


def _bins_by_stop(items: list[Item], bins: tuple[Bin, ...]) -> dict[tuple[int, bool], int]:
    """By a stop's place, and whether it is for the returns."""
    numbers: dict[tuple[int, bool], int] = {}
    for stretch in stretches(items):
        stowed = stow(stretch, bins) if bins else dict.fromkeys(stretch, 1)
        if stowed is None:
            raise ValueError("the route's goods do not fit its bins")
        numbers |= {(at, item.is_return): stowed[item] for item in stretch for at in item.places}
    return numbers


def _times(
    measures: Measures, route: DrivenRoute, rides: list[Ride], departure: float
) -> Iterator[tuple[float, float, float]]:
    """Each stop's arrival, start of service and leave."""
    times, opens, _, stays = measures.timing
    postponed, _ = keep_ride_times(measures, route, rides, departure, tolerance=0.0)
    releases = dict(zip(route.reloads, measures.releases(route)[1:], strict=True))
    leave = departure
    for place in range(len(route.stops)):
        arrival = leave + times[place] / route.truck.speed
        start = max(arrival, (postponed or opens)[place])
        leave = max(start + stays[place], releases.get(place, -math.inf))
        yield arrival, start, leave
