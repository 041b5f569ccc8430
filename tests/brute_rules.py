"""What one route costs and whether it is valid, spelt out slowly."""

import itertools
import math
from functools import lru_cache
from typing import NamedTuple

from engine.problem.vehicles import Bin

DUST = 1e-9  # a speed of 1.5 makes thirds
ROUNDINGS = {
    "round": lambda length: math.floor(length + 0.5),
    "dimacs": lambda length: math.floor(length * 10 + DUST) / 10,
    "ceil": lambda length: math.ceil(length - DUST),
    "floor": lambda length: math.floor(length + DUST),
    "exact": float,
}


class Trip(NamedTuple):
    distance: float
    working_time: float
    departure: float  # the latest that does not delay the end
    end: float
    arrivals: list[float]  # at each stop, after the earliest departure


def clients_of(instance):
    return [node for node in range(instance.nodes) if node not in instance.depots]


def fits_bins(items, bins, capacity):
    """Whether (quantity, goods) items fit so many equal bins."""
    return fits_these_bins(items, [Bin(capacity)] * bins)


def fits_these_bins(items, bins):
    """Tries every bin for every (quantity, goods) item."""
    fillings = {tuple((bins.index(each), 0, -1) for each in bins)}
    for quantity, goods in items:
        if quantity > 0:
            fillings = {
                tuple(sorted((*filling[:at], (shape, load + quantity, goods), *filling[at + 1 :])))
                for filling in fillings
                for at, (shape, load, held) in enumerate(filling)
                if held in (-1, goods)
                and load + quantity <= bins[shape].capacity + DUST
                and (bins[shape].goods is None or goods in bins[shape].goods)
            }
    return bool(fillings)


def route_cost(instance, route, vehicle=1):
    """Infinite if the route breaks a rule."""
    first_stops = instance.first_stops.get(vehicle, ())
    if tuple(route[: len(first_stops)]) != first_stops:
        return math.inf
    if not route:
        return 0
    if not may_carry(instance, frozenset(route), vehicle):
        return math.inf
    if not all(constraint(route, vehicle) for constraint in instance.constraints):
        return math.inf
    truck = instance.fleet.type_of(vehicle)
    trip = drive(instance, route, truck, truck.end)
    if trip is None:
        return math.inf
    duration = trip.end - trip.departure
    return truck.fixed_cost + truck.distance_cost * trip.distance + truck.time_cost * duration


@lru_cache(maxsize=4096)
def may_carry(instance, clients, vehicle):
    """The rules that do not depend on the order of the stops."""
    if instance.fleet.type_index(vehicle) is None:
        return False
    truck = instance.fleet.type_of(vehicle)
    owners = {client: owner for owner, stops in instance.first_stops.items() for client in stops}
    loads = instance.demands[list(clients)].sum(axis=0)
    items = [(instance.demands[client, 0], instance.goods_types[client]) for client in clients]
    return (
        all(instance.locks.get(client, vehicle) == vehicle for client in clients)
        and all(owners.get(client, vehicle) == vehicle for client in clients)
        and all(
            skill in truck.skills for each in clients for skill in instance.skills.get(each, ())
        )
        and (truck.allowed_clients is None or clients <= truck.allowed_clients)
        and (truck.max_stops is None or len(clients) <= truck.max_stops)
        and all(load <= most + DUST for load, most in zip(loads, truck.capacity, strict=True))
        and (not truck.bins or fits_these_bins(items, truck.bins))
    )


def drive(instance, route, truck, end):
    """The trip through the stops and on to `end`, if any. None if it breaks a limit."""
    costs, times, opens, closes, service = _tables(instance)
    roads = list(itertools.pairwise([truck.start, *route, *([] if end is None else [end])]))

    def leg(here, there):
        stop = instance.stop_time if _leaves_place(instance, here, there) else 0
        return stop + times[here][there] / truck.speed

    clock = max(opens[truck.start], truck.earliest_start)
    if clock > closes[truck.start]:
        return None
    distance, working_time, arrivals = 0, 0, []
    for here, there in roads:
        arrivals.append(clock + leg(here, there))
        start = max(arrivals[-1], opens[there])
        distance += costs[here][there]
        if math.isinf(start + distance) or start > closes[there] + DUST:
            return None
        working_time += leg(here, there) + service[there]
        clock = start + service[there]
    latest = clock
    for here, there in reversed(roads):
        latest = min(latest - service[there], closes[there]) - leg(here, there)
    departure = min(latest, closes[truck.start])
    if end is None and route:
        clock, working_time = clock + instance.stop_time, working_time + instance.stop_time
    within_limits = (
        clock <= truck.latest_end + DUST
        and clock - departure <= truck.max_duration + DUST
        and working_time <= truck.max_working_time + DUST
        and distance <= truck.max_distance + DUST
    )
    return Trip(distance, working_time, departure, clock, arrivals) if within_limits else None


def _leaves_place(instance, here, there):
    if not instance.stop_time or here in instance.depots:
        return False
    return there in instance.depots or there not in _at_the_place_of(instance, here)


@lru_cache(maxsize=256)
def _at_the_place_of(instance, client):
    clients = clients_of(instance)
    if instance.coordinates is not None:
        places = instance.coordinates.tolist()
        return {other for other in clients if places[other] == places[client]}
    costs, times, *_ = _tables(instance)
    together = {client}
    for _, one, other in itertools.product(clients, repeat=3):
        roads = costs[one][other], costs[other][one], times[one][other], times[other][one]
        if one in together and not any(roads):
            together.add(other)
    return together


def kilometres(one, other):
    """Vincenty's formula for a sphere, which is neither the haversine nor a chord."""
    a, b, turn = map(math.radians, (one[0], other[0], other[1] - one[1]))
    east = math.cos(b) * math.sin(turn)
    north = math.cos(a) * math.sin(b) - math.sin(a) * math.cos(b) * math.cos(turn)
    up = math.sin(a) * math.sin(b) + math.cos(a) * math.cos(b) * math.cos(turn)
    return 6371.0088 * math.atan2(math.hypot(east, north), up)


@lru_cache(maxsize=16)
def _tables(instance):
    if instance.costs is None:
        places, rounded = instance.coordinates.tolist(), ROUNDINGS[instance.rounding]
        line = kilometres if instance.geographic else math.dist
        costs = [[rounded(line(a, b)) for b in places] for a in places]
    else:
        costs = instance.costs.tolist()
    times = costs if instance.travel_times is None else instance.travel_times.tolist()
    by_node = instance.window_opens, instance.window_closes, instance.service_times
    return costs, times, *(values.tolist() for values in by_node)
