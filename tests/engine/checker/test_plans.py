"""The checker against sums worked out beforehand and against brute force."""

import itertools
import math
import random
from collections import defaultdict

import numpy as np
import pytest

from engine.checker import check, schedule
from tests import brute

LINE = [(0, 0), (10, 0), (20, 0), (30, 0)]


def on_a_line(time_windows=None, service=0, **keywords):
    if time_windows is not None:
        keywords["window_opens"], keywords["window_closes"] = np.transpose(time_windows)
    return brute.make_instance(4, coordinates=LINE, service_times=[0, *[service] * 3], **keywords)


def fits(quantities, goods, bins, capacity):
    """Whether the checker passes one truck with these orders. Its bins are then verified."""
    instance = brute.make_instance(
        len(quantities) + 1,
        coordinates=np.zeros((len(quantities) + 1, 2)),
        demands=[0, *quantities],
        goods_types=[0, *np.unique(goods, return_inverse=True)[1]],
        compartments=bins,
        compartment_capacity=capacity,
    )
    route = range(1, len(quantities) + 1)
    if check(instance, [route]).faults:
        return False
    contents = defaultdict(list)
    for stop, quantity, kind in zip(
        schedule(instance, route).stops, quantities, goods, strict=True
    ):
        assert (stop.compartment is None) == (quantity == 0)
        if quantity:
            contents[stop.compartment].append((quantity, kind))
    assert set(contents) <= set(range(1, bins + 1))
    for orders in contents.values():
        assert math.fsum(quantity for quantity, _ in orders) <= capacity * (1 + 2e-9)
        assert len({kind for _, kind in orders}) == 1
    return True


def test_empty_routes_and_unserved_clients_are_no_faults():
    verdict = check(on_a_line(vehicles=2), [[], [3, 1], []])
    assert (verdict.cost, verdict.faults, verdict.unserved) == (60, (), (2,))
    assert check(on_a_line(), []).unserved == (1, 2, 3)


def test_the_cost_is_free_of_float_dust():
    instance = brute.make_instance(2, costs=[[0, 0.1], [0.2, 0]])
    assert check(instance, [[1]]).cost == schedule(instance, [1]).cost == 0.3


def test_every_broken_rule_is_listed_with_its_numbers():
    instance = on_a_line(
        demands=[0, 6, 6, 1],
        compartment_capacity=10,
        vehicles=1,
        time_windows=[(0, 55), (0, 50), (0, 15), (0, 50)],
    )
    assert check(instance, [[1, 0, 2], [9, 3, 1]]).faults == (
        "vehicle 2 is beyond the fleet of 1",
        "vehicle 1 lists the depot, node 0, as a stop",
        "vehicle 2 visits unknown stop 9: the nodes are 0 to 3",
        "client 1 is visited twice, by vehicle 1 and vehicle 2",
        "vehicle 1 is late at client 2: it arrives at 20 and the window closes at 15",
        "vehicle 1 is overloaded: its load is 12 and its capacity 10",
        "vehicle 2 is late at the depot: it arrives at 60 and the window closes at 55",
    )


@pytest.mark.parametrize("stop", [-1, 4, 10**30, 1.5, math.nan, "2", None, [2], True])
def test_a_garbage_stop_is_one_fault(stop):
    verdict = check(on_a_line(), [[3, stop]])
    assert verdict.cost == 60 and len(verdict.faults) == 1 and "unknown stop" in verdict.faults[0]


@pytest.mark.parametrize("matrix", ["costs", "travel_times"])
def test_either_matrix_closes_a_road_in_one_direction(matrix):
    roads = {"costs": np.ones((3, 3)), "travel_times": np.ones((3, 3))}
    roads[matrix][1, 2] = math.inf
    instance = brute.make_instance(3, **roads, window_closes=[9] * 3)
    assert check(instance, [[2, 1]]).faults == ()
    fault = "vehicle 1 takes the closed road from client 1 to client 2"
    assert check(instance, [[1, 2]]).faults == (fault,)


@pytest.mark.parametrize("epoch", [0, 1_800_000_000])
def test_waiting_and_service_count_and_one_second_late_is_late(epoch):
    def faults(closes):
        windows = np.array([(5, 500), (40, 50), (0, closes), (0, 500)]) + epoch
        return check(on_a_line(time_windows=windows, service=7), [[1, 2]]).faults

    assert not faults(57) and len(faults(56)) == 1


@pytest.mark.parametrize(
    ("first_closes", "departure", "times"),
    [(500, 75, [(85, 85), (100, 100)]), (60, 50, [(60, 60), (75, 100)])],
)
def test_a_truck_leaves_late_enough_to_save_all_the_waiting_it_can(first_closes, departure, times):
    windows = [(0, 500), (40, first_closes), (100, 110), (0, 500)]
    instance = on_a_line(time_windows=windows, service=5, demands=[0, 2, 0, 1])
    timed = schedule(instance, [1, 2])
    assert (timed.departure, timed.return_time, timed.duration) == (departure, 125, 125 - departure)
    assert (timed.cost, timed.distance, timed.loads) == (40, 40, (2,))
    assert [(stop.arrival, stop.start) for stop in timed.stops] == times
    assert [(stop.client, stop.compartment) for stop in timed.stops] == [(1, 1), (2, None)]


@pytest.mark.parametrize(
    ("quantities", "goods", "bins", "capacity", "expected"),
    [
        ([60, 60, 60], "aaa", 2, 100, False),
        ([0.1, 0.2], "aa", 1, 0.3, True),
        ([0.1, 0.2000001], "aa", 1, 0.3, False),
        ([1, 1, 1], "abc", 2, 100, False),
        ([1, 1, 0], "abc", 2, 100, True),
        ([1, 1], "ab", 1, 100, False),
        ([40, 40, 30, 30, 30, 30], "aaaaaa", 2, 100, True),
        ([1, 10**9], "aa", 1, 10**9, False),
        ([1, 10**9 - 1], "aa", 1, 10**9, True),
        ([5, 5], "ab", 2, math.inf, True),
    ],
)
def test_packing(quantities, goods, bins, capacity, expected):
    assert fits(quantities, list(goods), bins, capacity) == expected


@pytest.mark.parametrize("unit", [1, 0.1, math.pi / 7])
def test_packing_equals_brute_force_on_tight_loads(unit):
    chance = random.Random(1)
    answers = []
    for _ in range(400):
        bins, low = chance.randint(1, 4), chance.choice([0, 10, 20])
        quantities = [chance.randint(low, 40) for _ in range(chance.randint(2, 10))]
        goods = [int(chance.random() < 0.1) for _ in quantities]
        capacity = sum(quantities) // bins + chance.randint(1, 5)
        answers.append(brute.fits_bins(zip(quantities, goods, strict=True), bins, capacity))
        scaled = [quantity * unit for quantity in quantities]
        assert fits(scaled, goods, bins, capacity * unit) == answers[-1], (quantities, capacity)
    assert 100 < sum(answers) < 300


@pytest.mark.parametrize(
    ("bins", "orders", "capacity", "unit"),
    [(2, 60, 5000, 1), (2, 60, 10**7, 1), (4, 30, 10**5, 0.01), (2, 2500, 10**6, 1)],
)
def test_a_load_that_fills_every_bin_to_the_brim_is_packed(bins, orders, capacity, unit):
    chance = random.Random(2)
    quantities = []
    for _ in range(bins):
        cuts = [0, *sorted(chance.sample(range(1, capacity), orders - 1)), capacity]
        quantities += [(end - start) * unit for start, end in itertools.pairwise(cuts)]
    assert fits(quantities, [1] * len(quantities), bins, capacity * unit)


def test_long_loads_that_just_cannot_be_packed_are_refuted():
    chance = random.Random(3)
    even = [2 * chance.randint(1, 500) for _ in range(150)]
    even.append(6 - sum(even) % 4)  # so that half the total is odd
    assert not fits(even, [1] * 151, 2, sum(even) // 2)
    alike = [chance.uniform(1, 1.001) for _ in range(101)]
    assert not fits(alike, [1] * 101, 2, 50.9)


def test_many_nearly_full_bins_of_fine_grained_orders_are_packed():
    random = np.random.default_rng(0)
    demands = np.concatenate([random.dirichlet([3, 3, 3]) * 99 for _ in range(24)])
    instance = brute.make_instance(
        73,
        coordinates=np.zeros((73, 2)),
        demands=[0, *demands],
        compartments=24,
        compartment_capacity=100,
    )
    bins = [stop.compartment for stop in schedule(instance, range(1, 73)).stops]
    assert max(bins) <= 24 and np.bincount(bins, demands).max() <= 100
