"""The checker against brute force, on random mixes of all rules."""

import itertools
import math
import random
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest

from engine.checker import check, schedule
from engine.problem.shipment import Shipment
from engine.problem.vehicles import Bin, TruckType
from tests import brute, brute_requests, brute_trips
from tests.brute_both_ways import random_both_ways_instance
from tests.brute_rules import _leaves_place

KINDS_OF_FAULT = (
    "late at",
    "are released",
    "overloaded",
    "cannot pack",
    "trips, and its limit",
    "allowed to reload",
    "as a stop",
    "without picking",
    "before picking",
    "does not deliver",
    "for at least",
    "before it has delivered",
    "delivers nothing",
    "are alternatives",
)


def random_plan(instance, chance):
    """Short routes, most of which keep first stops and shipments, so that many are valid."""
    routes = {vehicle: list(stops) for vehicle, stops in instance.first_stops.items()}
    options = list(itertools.chain(*brute_requests.requests_of(instance)))
    pickups = {each.pickup for each in instance.shipments}
    drivers = [chance.randint(1, instance.fleet.size or 4) for _ in range(2)]
    for nodes in chance.sample(options, chance.randint(1, min(len(options), 4))):
        owner = next((k for k, route in routes.items() if nodes & set(route)), None)
        vehicle = owner or chance.choice(drivers)
        route, at = routes.setdefault(vehicle, []), len(instance.first_stops.get(vehicle, ()))
        ends = sorted(nodes - set(route), key=lambda node: node not in pickups)
        for node in chance.choices([ends, ends[::-1], ends[:1], ends[1:]], [40, 1, 1, 1])[0]:
            route.insert(at := chance.randint(at, len(route)), node)
            at += 1
    for vehicle, route in routes.items():
        while chance.random() < (0.5 if instance.fleet.type_of(vehicle).reload_depots else 0.02):
            route.insert(chance.randint(0, len(route)), chance.choice(instance.depots))
    return routes


def assert_schedule_keeps_the_rules(instance, route, vehicle):
    timed, truck = schedule(instance, route, vehicle), instance.fleet.type_of(vehicle)
    journey = brute_trips.drive(instance, route, truck)
    assert timed.cost == pytest.approx(brute_trips.route_cost(instance, route, vehicle))
    assert (timed.departure, timed.return_time) == pytest.approx((journey.departure, journey.end))
    assert [stop.client for stop in timed.stops] == list(route)
    assert_times_are_kept(instance, timed, truck)

    cargoes = brute_trips.cargoes(instance, route)
    nothing = np.zeros(len(truck.capacity))
    loads = [tuple(sum((np.array(each.amount) for each in cargo), nothing)) for cargo in cargoes]
    assert [timed.departure_loads, *(stop.loads for stop in timed.stops)] == loads
    assert timed.loads == tuple(np.max(loads, axis=0))
    at = {stop.client: stop for stop in timed.stops}
    for cargo in cargoes:
        contents = {}
        for parcel in cargo:
            stop = at[parcel.node]
            number = stop.return_compartment if parcel.kind == "return" else stop.compartment
            if parcel.amount[0]:
                contents.setdefault(number, []).append(parcel)
        assert set(contents) <= set(range(1, max(len(truck.bins), 1) + 1))
        for number, parcels in contents.items() if truck.bins else ():
            assert brute_trips.bin_holds(instance, truck.bins[number - 1], parcels)
    for pickup, delivery, _, longest in instance.shipments:
        if delivery in at:
            assert at[delivery].compartment == at[pickup].compartment
            ride = at[delivery].start - at[pickup].start - instance.service_times[pickup]
            assert ride <= longest + 1e-6


def assert_times_are_kept(instance, timed, truck):
    route = [stop.client for stop in timed.stops]
    here, left, trip_left = truck.start, timed.departure, timed.departure
    for stop, following in zip(timed.stops, [*route[1:], truck.start], strict=True):
        node = stop.client
        assert stop.arrival == pytest.approx(left + instance.travel_time(here, node) / truck.speed)
        assert max(stop.arrival, instance.window_opens[node]) <= stop.start + 1e-6
        assert stop.start <= instance.window_closes[node] + 1e-6
        if node in instance.depots:
            assert stop.leave >= stop.start + truck.reload_time - 1e-6
            trip_left = stop.leave
        else:
            stay = instance.stop_time * _leaves_place(instance, node, following)
            assert stop.leave == pytest.approx(stop.start + instance.service_times[node] + stay)
            assert (
                instance.release_times is None or instance.release_times[node] <= trip_left + 1e-6
            )
        here, left = node, stop.leave
    home = 0 if truck.end is None else instance.travel_time(here, truck.end) / truck.speed
    assert left + home <= timed.return_time + 1e-6


def test_verdicts_and_schedules_equal_brute_force():
    chance, valid, seen = random.Random(0), [], Counter()
    for seed in range(500):
        instance = random_both_ways_instance(seed, 7)
        for _ in range(12):
            routes = random_plan(instance, chance)
            verdict = check(instance, list(routes.values()), list(routes))
            unserved, cost = brute_requests.plan_score(instance, routes)
            valid.append(cost < math.inf)
            assert valid[-1] == (not verdict.faults), (seed, routes)
            seen.update(kind for kind in KINDS_OF_FAULT if kind in "".join(verdict.faults))
            if valid[-1]:
                assert (len(verdict.unserved), verdict.cost) == pytest.approx((unserved, cost))
                for vehicle, route in routes.items():
                    if route:
                        assert_schedule_keeps_the_rules(instance, tuple(route), vehicle)
    assert 0.15 < sum(valid) / len(valid) < 0.75
    assert min(seen[kind] for kind in KINDS_OF_FAULT) > 10, seen


def random_order(shipments, others, chance):
    route = chance.sample(
        stops := [*(end for s in shipments for end in s[:2]), *others], len(stops)
    )
    for each in shipments:
        first, second = sorted(map(route.index, each[:2]))
        route[first], route[second] = each[:2]
    return tuple(route)


def test_bins_that_are_emptied_and_filled_again_equal_brute_force():
    chance, valid = random.Random(1), []
    for _ in range(500):
        takes = [frozenset({0}) if chance.random() < 0.1 else None for _ in range(3)]
        bins = tuple(map(Bin, chance.choices([8, 8, 11], k=chance.randint(2, 3)), takes))
        shipments = tuple(Shipment(k, k + 4, (chance.randint(0, 7),)) for k in range(1, 5))
        goods = chance.choices([0, 1, 2], [6, 2, 1], k=8)
        instance = brute.make_instance(
            13,
            coordinates=np.zeros((13, 2)),
            fleet=[TruckType(1, 0, 0, (math.inf,), bins, reload_depots=(0,))],
            goods_types=[0, *goods[:4], *goods],
            demands=[0] * 9 + chance.choices([0, 2, 3, 5], k=4),
            pickups=[[0]] * 9 + chance.choices([[0], [0], [2], [4]], k=4),
            shipments=shipments,
        )
        route = random_order(shipments, [0, *range(9, 13)], chance)
        valid.append(brute_trips.route_cost(instance, route) < math.inf)
        assert valid[-1] == (not check(instance, [route]).faults)
        if valid[-1]:
            assert_schedule_keeps_the_rules(instance, route, 1)
    assert 125 < sum(valid) < 375


def test_ride_times_that_hang_on_each_other_equal_brute_force():
    chance, valid, postponed = random.Random(2), [], 0
    for _ in range(1000):
        shipments = tuple(Shipment(k, k + 3, (0,), chance.randint(10, 45)) for k in range(1, 4))
        route = random_order(shipments, [0, 7], chance)
        opens, closes = np.zeros(8), np.full(8, math.inf)
        for place, node in enumerate(route):
            if node:
                opens[node] = chance.randint(0, 14 * place)
                closes[node] = 14 * place + chance.randint(5, 45)
        instance = brute.make_instance(
            8,
            coordinates=[(chance.randint(0, 3), 0) for _ in range(8)],
            fleet=[TruckType(1, 0, 0, (1,), time_cost=1, reload_depots=(0,), reload_time=2)],
            window_opens=opens,
            window_closes=closes,
            service_times=[0, *chance.choices([0, 2], k=7)],
            release_times=[0] * 7 + [chance.randint(0, 40)],
            shipments=shipments,
            stop_time=chance.choice([0, 1]),
        )
        valid.append(brute_trips.route_cost(instance, route) < math.inf)
        assert valid[-1] == (not check(instance, [route]).faults)
        if valid[-1]:
            assert_schedule_keeps_the_rules(instance, route, 1)
            unlimited = schedule(replace(instance, shipments=()), route)
            postponed += schedule(instance, route).stops != unlimited.stops
    assert 250 < sum(valid) < 850 and postponed > 30


def test_the_two_brute_forces_agree_where_goods_go_one_way():
    for seed in range(60):
        instance = brute.random_fleet_instance(seed, 4)
        assert brute_requests.optimum(instance) == pytest.approx(brute.optimum(instance)), seed
        assert brute_requests.servable(instance) == brute.servable(instance), seed


def test_brute_force_lists_every_route_that_the_checker_accepts():
    routes_found = 0
    for seed in range(25):
        instance = random_both_ways_instance(seed, 3, reloads=True)
        instance = replace(instance, first_stops={}, locks={}, constraints=())
        truck, vehicle = instance.fleet.types[0], next(instance.fleet.vehicles_of(0))
        stops = [*brute.clients_of(instance), *truck.reload_depots]
        accepted = {
            route
            for length in range(1, 6)
            for route in itertools.product(stops, repeat=length)
            if all(trips := brute_trips.trips_of(instance, route))
            if sum(map(len, trips)) == len(set(itertools.chain(*trips)))
            if not check(instance, [route], [vehicle]).faults
        }
        assert set(brute_requests.feasible_routes(instance, truck)) == accepted, seed
        routes_found += len(accepted)
    assert routes_found > 60
