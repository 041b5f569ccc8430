"""The checker's rules for mixed fleets, against brute force and sums worked out beforehand."""

import itertools
import math
import random
from collections import defaultdict
from dataclasses import replace

import pytest

from engine.checker import check, schedule
from engine.checker.bins import fill_bins
from engine.problem.vehicles import Bin, TruckType
from engine.problem.wording import Wording
from tests import brute
from tests.brute_rules import drive

LINE = [(0, 0), (10, 0), (20, 0), (30, 0)]
VAN = TruckType(count=2, start=0, end=0, capacity=(math.inf,))


def on_a_line(truck=None, **given):
    return brute.make_instance(4, coordinates=LINE, fleet=[replace(VAN, **truck or {})], **given)


def random_plan(instance, chance):
    """Short routes, most of which keep their first stops, so that many plans are valid."""
    routes = [[] for _ in range(instance.fleet.size or 8)]
    free = brute.clients_of(instance)
    for vehicle, stops in instance.first_stops.items():
        if vehicle <= len(routes) and chance.random() < 0.9:
            routes[vehicle - 1] += stops
            free = [client for client in free if client not in stops]
    drivers = chance.choices(routes, k=2)
    for client in chance.sample(free, chance.randint(0, min(len(free), 4))):
        chance.choice(drivers).append(client)
    return routes


def test_verdicts_equal_brute_force_on_random_mixes_of_all_rules():
    chance, valid = random.Random(0), []
    for seed in range(300):
        instance = brute.random_fleet_instance(seed)
        for _ in range(15):
            routes = random_plan(instance, chance)
            verdict, (unserved, cost) = check(instance, routes), brute.plan_score(instance, routes)
            valid.append(cost < math.inf)
            assert valid[-1] == (not verdict.faults), (seed, routes)
            assert len(verdict.unserved) == unserved
            assert not valid[-1] or verdict.cost == pytest.approx(cost), (seed, routes)
    assert 0.25 < sum(valid) / len(valid) < 0.75


def test_schedules_equal_brute_force_and_keep_every_window():
    delayed = 0
    for seed in range(150):
        instance = brute.random_fleet_instance(seed, clients=4)
        truck = instance.fleet.type_of(1)
        for route, cost in list(brute.feasible_routes(instance).items())[-4:]:
            timed, trip = schedule(instance, route), drive(instance, route, truck, truck.end)
            assert (timed.cost, timed.distance) == pytest.approx((cost, trip.distance))
            assert (timed.departure, timed.return_time) == pytest.approx((trip.departure, trip.end))
            assert timed.loads == tuple(instance.demands[list(route)].sum(axis=0))
            for stop in timed.stops:
                assert stop.start == max(stop.arrival, instance.window_opens[stop.client])
                assert stop.start <= instance.window_closes[stop.client]
            delayed += timed.stops[0].arrival > trip.arrivals[0] + 1
    assert delayed > 30


@pytest.mark.parametrize(
    ("truck", "given", "fault"),
    [
        ({"latest_end": 39}, {}, "ends its route at 40, and its shift ends at 39"),
        ({"max_duration": 79, "speed": 0.5}, {}, "is out for 80, and its limit is 79"),
        ({"max_working_time": 39}, {}, "drives and serves for 40, and its limit is 39"),
        ({"max_distance": 19, "end": None}, {}, "drives a distance of 20, and its limit is 19"),
        ({"max_stops": 1}, {}, "makes 2 stops, and its limit is 1"),
        ({"allowed_clients": frozenset({1})}, {}, "is not allowed to visit client 2"),
        ({}, {"skills": {2: frozenset({"crane"})}}, "lacks the skill crane, which client 2 needs"),
        ({}, {"locks": {2: 2, 3: 1}}, "visits client 2, which is locked to vehicle 2"),
        ({}, {"first_stops": {1: (2, 1)}}, "does not begin with its locked first stops 2, 1"),
        (
            {"earliest_start": 6, "end": 3},
            {"window_closes": [5, 99, 99, 99]},
            "cannot leave depot 0: its shift starts at 6 and the window closes at 5",
        ),
        (
            {"capacity": (9, 3)},
            {"demands": [[0, 0], [1, 2], [1, 2], [0, 0]]},
            "is overloaded in dimension 2: its load is 4 and its capacity 3",
        ),
        (
            {"bins": (Bin(9, frozenset({1})), Bin(4))},
            {"demands": [0, 5, 2, 0], "goods_types": [0, 0, 1, 0]},
            "cannot pack its load of 7 into 2 bins of 9 (for type 2), 4: "
            "it carries 2 goods types (5 of type 1; 2 of type 2)",
        ),
    ],
)
def test_each_fault_has_its_numbers(truck, given, fault):
    assert check(on_a_line(truck, **given), [[1, 2]]).faults == (f"vehicle 1 {fault}",)


def test_faults_use_the_users_own_ids_names_and_clock():
    instance = on_a_line(
        {"earliest_start": 545, "capacity": (9, 3)},
        window_closes=[999, 999, 540, 999],
        demands=[[0, 0], [0, 0], [1, 4], [0, 0]],
        wording=Wording(("yard", "a", "bakery", "c"), ("weight", "volume"), has_clock=True),
    )
    assert check(instance, [[2, 0]]).faults == (
        "vehicle 1 lists the depot, yard, as a stop",
        "vehicle 1 is late at client bakery: it arrives at 09:25 and the window closes at 09:00",
        "vehicle 1 is overloaded in volume: its load is 4 and its capacity 3",
    )


def test_first_stops_bind_a_vehicle_that_the_plan_leaves_out():
    verdict = check(on_a_line(first_stops={2: (3,)}), [[1, 2]])
    assert verdict.faults == ("vehicle 2 does not begin with its locked first stop 3",)


def test_skipped_clients_cost_their_prizes_and_idle_trucks_nothing():
    prices = {"count": 5000, "fixed_cost": 100, "distance_cost": 2, "time_cost": 3, "speed": 2}
    instance = on_a_line(prices, prizes=[0, 1, 7, math.inf])
    verdict = check(instance, [[]] * 4999 + [[1]])
    assert (verdict.cost, verdict.unserved, verdict.skipped) == (100 + 40 + 30 + 7, (3,), (2,))


def test_a_vehicle_beyond_a_mixed_fleet_has_no_price():
    instance = brute.make_instance(4, coordinates=LINE, fleet=[VAN, replace(VAN, speed=2)])
    verdict = check(instance, [[1]], vehicles=[5])
    assert (verdict.cost, verdict.faults) == (math.inf, ("vehicle 5 is beyond the fleet of 4",))


@pytest.mark.parametrize(
    "limit", ["latest_end", "max_duration", "max_working_time", "max_distance", "window"]
)
def test_the_tolerance_is_an_absolute_slack(limit):
    window = {"window_closes": [19.99, 99, 99, 99]}
    instance = on_a_line(**window) if limit == "window" else on_a_line({limit: 19.99})
    faults = [len(check(instance, [[1]], tolerance=slack).faults) for slack in (0.02, 0.005, 0)]
    assert faults == [0, 1, 1]


def test_a_duration_to_the_brim_passes_on_a_clock_of_epoch_seconds():
    def faults(limit):
        truck = {"earliest_start": 1_800_000_000, "max_duration": limit}
        return check(on_a_line(truck, service_times=[0, 0.7, 0, 0]), [[1]]).faults

    assert not faults(20.7) and faults(20.69)


def packs(quantities, goods, bins):
    """Whether the checker finds a packing, which is then verified."""
    numbers = fill_bins(tuple(quantities), tuple(goods), tuple(bins))
    if numbers is None:
        return False
    contents = defaultdict(list)
    for number, quantity, kind in zip(numbers, quantities, goods, strict=True):
        assert (number == 0) == (quantity == 0)
        if quantity:
            contents[number - 1].append((quantity, kind))
    for place, orders in contents.items():
        (kind,) = {kind for _, kind in orders}
        assert place >= 0 and (bins[place].goods is None or kind in bins[place].goods)
        assert math.fsum(quantity for quantity, _ in orders) <= bins[place].capacity * (1 + 2e-9)
    return True


@pytest.mark.parametrize("unit", [1, 0.1, math.pi / 7])
def test_packing_into_unlike_bins_equals_brute_force_on_tight_loads(unit):
    chance, answers = random.Random(1), []
    for _ in range(400):
        sizes = chance.choices([20, 30, 30, 45, 70], k=chance.randint(1, 5))
        takes = [frozenset({chance.randrange(2)}) if chance.random() < 0.2 else None for _ in sizes]
        quantities = []
        while sum(quantities) < 0.8 * sum(sizes) - 10:
            quantities.append(chance.choice([0, *range(8, 32)]))
        goods = chance.choices([0, 1, 2], [8, 2, 1], k=len(quantities))
        bins = list(map(Bin, sizes, takes))
        answers.append(brute.fits_these_bins(zip(quantities, goods, strict=True), bins))
        scaled = [replace(each, capacity=each.capacity * unit) for each in bins]
        assert packs([each * unit for each in quantities], goods, scaled) == answers[-1]
    assert 100 < sum(answers) < 300


@pytest.mark.parametrize(("goods_count", "bin_count", "orders"), [(1, 3, 40), (4, 12, 3)])
def test_unlike_bins_are_filled_to_the_brim(goods_count, bin_count, orders):
    chance = random.Random(2)
    sizes, quantities, goods = chance.sample(range(1000, 5000), bin_count), [], []
    for place, size in enumerate(sizes):
        cuts = [0, *sorted(chance.sample(range(1, size), orders - 1)), size]
        quantities += [end - start for start, end in itertools.pairwise(cuts)]
        goods += [place % goods_count] * orders
    assert packs(quantities, goods, list(map(Bin, sizes)))
    assert not packs([*quantities, 1], [*goods, 0], list(map(Bin, sizes)))
