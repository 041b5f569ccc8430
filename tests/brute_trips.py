"""Routes with shipments, returns, reloads and release times, judged slowly by their definitions."""

import itertools
import math
from functools import lru_cache
from typing import NamedTuple

from tests.brute_rules import DUST, _leaves_place, _tables


class Parcel(NamedTuple):
    kind: str  # "demand", "return" or "shipment"
    node: int  # of a shipment: its pickup
    amount: tuple[float, ...]


class Journey(NamedTuple):
    distance: float
    working_time: float
    departure: float  # the latest that does not delay the end
    end: float


def trips_of(instance, route):
    trips = [[]]
    for stop in route:
        if stop in instance.depots:
            trips.append([])
        else:
            trips[-1].append(stop)
    return trips


def route_cost(instance, route, vehicle=1):
    """Infinite if the route breaks a rule."""
    route = tuple(route)
    if not may_drive(instance, route, vehicle):
        return math.inf
    return cost_on(instance, route, instance.fleet.type_of(vehicle)) if route else 0


def may_drive(instance, route, vehicle):
    """The rules that tell vehicles of one type apart."""
    first_stops = instance.first_stops.get(vehicle, ())
    owners = {stop: owner for owner, stops in instance.first_stops.items() for stop in stops}
    if route[: len(first_stops)] != first_stops:
        return False
    return not route or (
        instance.fleet.type_index(vehicle) is not None
        and all(instance.locks.get(stop, vehicle) == vehicle for stop in route)
        and all(owners.get(stop, vehicle) == vehicle for stop in route)
        and all(constraint(route, vehicle) for constraint in instance.constraints)
    )


def cost_on(instance, route, truck):
    locked = set(itertools.chain(*instance.first_stops.values()))
    for pickup, delivery, *_ in instance.shipments:
        if pickup in route and delivery not in route and pickup not in locked:
            return math.inf
    if not may_begin(instance, route, truck):
        return math.inf
    journey = drive(instance, route, truck)
    if journey is None:
        return math.inf
    duration = journey.end - journey.departure
    return truck.fixed_cost + truck.distance_cost * journey.distance + truck.time_cost * duration


@lru_cache(maxsize=16)
def may_begin(instance, route, truck):
    """The rules apart from time and distance that no later stop can mend."""
    trips = trips_of(instance, route)
    clients = list(itertools.chain(*trips))
    return (
        all(stop in truck.reload_depots for stop in route if stop in instance.depots)
        and len(trips) <= (truck.max_trips or math.inf)
        and (truck.max_stops is None or len(clients) <= truck.max_stops)
        and (truck.allowed_clients is None or set(clients) <= truck.allowed_clients)
        and all(instance.skills.get(client, frozenset()) <= truck.skills for client in clients)
        and all(len(set(group) & set(clients)) <= 1 for group in instance.alternatives)
        and all(
            each.pickup in route[: route.index(each.delivery)]
            for each in instance.shipments
            if each.delivery in route
        )
        and all(_delivers_first(instance, trip) for trip in trips)
        and _holds(instance, cargoes(instance, route), truck)
    )


def _delivers_first(instance, trip):
    if not instance.deliveries_first or instance.pickups is None:
        return True
    has_delivered = has_collected = False
    for client in trip:
        if instance.demands[client].any():
            if has_collected:
                return False
            has_delivered = True
        if instance.pickups[client].any():
            if instance.never_only_collects and not has_delivered:
                return False
            has_collected = True
    return True


def cargoes(instance, route):
    """The parcels on board at the departure and after each stop."""
    trips = iter(trips_of(instance, route))
    aboard, found = set(), []
    for stop in (instance.depots[0], *route):
        if stop in instance.depots:
            aboard = {each for each in aboard if each.kind == "shipment"}
            aboard |= {_parcel("demand", client, instance.demands) for client in next(trips)}
        else:
            aboard = aboard - {_parcel("demand", stop, instance.demands)}
            if instance.pickups is not None:
                aboard.add(_parcel("return", stop, instance.pickups))
            for pickup, delivery, amount, _ in instance.shipments:
                if stop in (pickup, delivery):
                    aboard ^= {Parcel("shipment", pickup, amount)}
        found.append(aboard)
    return found


def _parcel(kind, node, amounts):
    return Parcel(kind, node, tuple(amounts[node].tolist()))


def _holds(instance, cargoes, truck):
    return all(
        sum(parcel.amount[dimension] for parcel in cargo) <= most + DUST
        for cargo in cargoes
        for dimension, most in enumerate(truck.capacity)
    ) and (not truck.bins or _can_stow(instance, cargoes, truck.bins))


def _can_stow(instance, cargoes, bins):
    """Keeps every way to have the parcels on board in the bins, from one stop to the next."""
    ways, before = {(frozenset(),) * len(bins)}, set()
    for cargo in cargoes:
        ways = {tuple(held & cargo for held in way) for way in ways}
        for parcel in (each for each in cargo - before if each.amount[0]):
            ways = {
                (*way[:at], way[at] | {parcel}, *way[at + 1 :])
                for way in ways
                for at in range(len(bins))
                if bin_holds(instance, bins[at], way[at] | {parcel})
            }
        before = cargo
    return bool(ways)


def bin_holds(instance, compartment, parcels):
    goods = {int(instance.goods_types[each.node]) for each in parcels}
    return (
        len(goods) <= 1
        and (compartment.goods is None or goods <= compartment.goods)
        and sum(each.amount[0] for each in parcels) <= compartment.capacity + DUST
    )


def drive(instance, route, truck, goes_on=False):
    """None if no schedule keeps every limit. A route that `goes_on` ends with its last service.

    Node k of the way has two moments: 2k, when its service starts, and 2k + 1, when it is left.
    """
    costs, times, opens, closes, service = _tables(instance)
    way = [truck.start, *route, *([] if goes_on or truck.end is None else [truck.end])]
    earliest = [bound for node in way for bound in (opens[node], -math.inf)]
    latest = [bound for node in way for bound in (closes[node], math.inf)]
    earliest[1], latest[1] = max(truck.earliest_start, opens[truck.start]), closes[truck.start]
    latest[-1] = truck.latest_end
    gaps, distance = [], 0  # each gap: one moment, another, and the least time between them
    trips = iter(trips_of(instance, route))
    for at, node in enumerate(way):
        if node in instance.depots and at <= len(route) and instance.release_times is not None:
            releases = instance.release_times[next(trips)].tolist()
            earliest[2 * at + 1] = max([earliest[2 * at + 1], *releases])
        if at:
            distance += costs[way[at - 1]][node]
            gaps.append((2 * at - 1, 2 * at, times[way[at - 1]][node] / truck.speed))
            stay = truck.reload_time if node in instance.depots and at <= len(route) else 0
            following = way[at + 1] if at + 1 < len(way) else node if goes_on else truck.start
            stay += service[node] + instance.stop_time * _leaves_place(instance, node, following)
            gaps.append((2 * at, 2 * at + 1, stay))
    working_time = sum(gap for _, _, gap in gaps)
    if math.isinf(distance + working_time):
        return None
    for pickup, delivery, _, longest in instance.shipments:
        if pickup in way and delivery in way:
            gaps.append(
                (2 * way.index(delivery), 2 * way.index(pickup), -longest - service[pickup])
            )

    earliest = _least_solution(earliest, gaps)
    if earliest is None or any(a > b + DUST for a, b in zip(earliest, latest, strict=True)):
        return None
    end = latest[-1] = earliest[-1]
    backwards = [(second, first, gap) for first, second, gap in reversed(gaps)]
    departure = -_least_solution([-each for each in latest], backwards)[1]
    within_limits = (
        end - departure <= truck.max_duration + DUST
        and working_time <= truck.max_working_time + DUST
        and distance <= truck.max_distance + DUST
    )
    return Journey(distance, working_time, departure, end) if within_limits else None


def _least_solution(moments, gaps):
    """By Bellman and Ford. None if the gaps push each other on for ever."""
    for _ in moments:
        is_settled = True
        for first, second, gap in gaps:
            if moments[first] + gap > moments[second] + 1e-12:
                moments[second], is_settled = moments[first] + gap, False
        if is_settled:
            return moments
    return None
