"""Reach and the reasons for unserved clients: proofs against brute force, and their wording."""

import itertools
import math
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest

from engine.presolve.reach import find_reach
from engine.presolve.reasons import Explanation, explain, is_infeasible
from engine.problem.constraint import RouteConstraint
from engine.problem.vehicles import Bin, TruckType
from engine.problem.wording import Wording
from engine.rules.framework import ways as reach_paths
from engine.rules.framework.ways import direct_is_fastest
from engine.rules.goods import bin_rooms as reach_bins
from tests import brute
from tests.brute_rules import drive

LINE = [(0, 0), (10, 0), (20, 0), (30, 0)]
VAN = TruckType(count=2, start=0, end=0, capacity=(100,))
CRANE = frozenset({"crane"})


def van(**changes):
    return replace(VAN, **changes)


def on_a_line(*fleet, **given):
    return brute.make_instance(4, coordinates=LINE, rounding="exact", fleet=fleet or [VAN], **given)


def closing(*roads):
    costs = 1 - np.eye(4)
    costs[tuple(np.transpose(roads))] = math.inf
    return brute.make_instance(4, costs=costs)


def free_clients(instance):
    return set(brute.clients_of(instance)).difference(*instance.first_stops.values())


def assert_times_are_bounded(instance, reach, route, truck):
    arrivals = drive(instance, route, truck, truck.end).arrivals
    for client, arrival in zip(route, arrivals, strict=False):
        done = max(arrival, instance.window_opens[client]) + instance.service_times[client]
        assert reach.earliest_arrival[client] <= arrival + 1e-9
        assert reach.latest_leave[client] >= done - 1e-9


@pytest.mark.parametrize("shared_paths", [False, True])
def test_no_proof_is_false_on_random_mixes_of_all_rules(shared_paths, monkeypatch):
    if shared_paths:
        monkeypatch.setattr(reach_paths, "_STEPS_FOR_PATHS", 0)
    proofs, detours, unservable, infeasible = Counter(), 0, 0, 0
    for seed in range(250 * shared_paths, 250 * shared_paths + 250):
        instance = brute.random_fleet_instance(seed, clients=5)
        reach, servable = find_reach(instance), brute.servable(instance)
        assert set(np.flatnonzero(reach.possible)) <= free_clients(instance)
        for client in free_clients(instance):
            obstacle = explain(instance, reach, client)
            assert obstacle.proven == (not reach.possible[client])
            assert not (obstacle.proven and client in servable), (seed, client)
            proofs[obstacle.reason] += obstacle.proven
            unservable += client not in servable
            detours += client in servable and not reach.alone[client]
        for vehicle, routes in brute.routes_by_vehicle(instance).items():
            for route in itertools.islice(routes, 30):
                assert_times_are_bounded(instance, reach, route, instance.fleet.type_of(vehicle))
        if is_infeasible(instance, reach):
            assert brute.optimum(instance)[0] > 0, seed
            infeasible += 1
    assert all(proofs[each] > 5 for each in ("capacity", "time_window", "skills", "route_limit"))
    assert proofs.total() > 0.8 * unservable and detours > 10 and infeasible > 30


def test_serving_a_client_alone_and_its_cost_equal_brute_force():
    for seed in range(500, 800):
        instance = brute.random_fleet_instance(seed)
        reach = find_reach(instance)
        starts = [(v, instance.first_stops.get(v, ())) for v in range(1, 16)]
        for client in free_clients(instance):
            cost = min(
                brute.route_cost(instance, (*stops, client), vehicle)
                - brute.route_cost(instance, stops, vehicle)
                for vehicle, stops in starts
            )
            assert reach.alone[client] == (cost < math.inf), (seed, client)
            assert reach.alone_cost[client] == pytest.approx(cost), (seed, client)


@pytest.mark.parametrize(
    ("instance", "reason", "message"),
    [
        (on_a_line(demands=[0, 1, 1, 130]), "capacity", "needs 130; a truck holds 100"),
        (
            on_a_line(van(bins=(Bin(30), Bin(70))), demands=[0, 1, 1, 80]),
            "capacity",
            "needs 80; the largest bin holds 70",
        ),
        (
            on_a_line(
                van(bins=(Bin(30, frozenset({0})),)),
                demands=[0, 1, 1, 5],
                goods_types=[0, 0, 0, 1],
                wording=Wording(goods=("bread", "ice")),
            ),
            "capacity",
            "needs 5; no bin takes ice",
        ),
        (
            on_a_line(
                van(capacity=(500,)),
                van(skills=CRANE),
                van(skills=CRANE, capacity=(60,)),
                demands=[0, 1, 1, 130],
                skills={3: CRANE},
            ),
            "capacity",
            "needs 130; of the vehicles that have the skills, the largest truck holds 100",
        ),
        (
            on_a_line(
                van(capacity=(9, 2)),
                van(capacity=(2, 9)),
                demands=[[0, 0], [1, 1], [1, 1], [5, 5]],
                wording=Wording(dimensions=("weight", "volume")),
            ),
            "capacity",
            "needs 5 in volume; of the vehicles that can take its weight, "
            "the largest truck holds 2",
        ),
        (
            on_a_line(demands=[0, 70, 1, 40], first_stops={2: (1,)}, locks={3: 2}),
            "capacity",
            "it is locked to vehicle 2: needs 40; "
            "locked first stops leave room for at most 30 in a truck",
        ),
        (
            on_a_line(
                van(earliest_start=535),
                van(earliest_start=535, speed=0.5),
                window_closes=[999, 999, 999, 540],
                wording=Wording(has_clock=True),
            ),
            "time_window",
            "its window closes at 09:00; the earliest arrival is 09:25",
        ),
        (
            on_a_line(window_closes=[59, 99, 99, 99]),
            "time_window",
            "its service ends at 30 at the earliest, "
            "but the truck must leave by 29 to be back when the depot closes",
        ),
        (
            closing((0, 3), (1, 3), (2, 3)),
            "unreachable",
            "no truck can get there from the depot by open roads",
        ),
        (
            closing((3, 0), (3, 1), (3, 2)),
            "unreachable",
            "no truck can get back to the depot by open roads",
        ),
        (on_a_line(skills={3: CRANE}), "skills", "needs the skill crane, which no vehicle has"),
        (
            on_a_line(van(allowed_clients=frozenset({1, 2}))),
            "skills",
            "no vehicle is allowed to visit it",
        ),
        (
            on_a_line(van(max_distance=50)),
            "route_limit",
            "a route with it covers a distance of at least 60; the limit is 50",
        ),
        (
            on_a_line(van(max_duration=50), van(max_duration=25, end=None)),
            "route_limit",
            "for the vehicle that comes closest, a route with it lasts at least 30; "
            "the limit is 25",
        ),
        (
            on_a_line(constraints=(RouteConstraint(lambda stops, _: 3 not in stops, True),)),
            "constraint",
            "<lambda> allows no route with it",
        ),
        (on_a_line(van(count=0)), "fleet", "there is no vehicle"),
    ],
)
def test_a_proven_reason_has_its_numbers(instance, reason, message):
    reach = find_reach(instance)
    assert explain(instance, reach, 3) == Explanation(reason, message, proven=True)
    assert is_infeasible(instance, reach)


@pytest.mark.parametrize(
    ("instance", "reason", "words"),
    [
        (on_a_line(), "fleet", "a truck could serve it, but none was found with room and time"),
        (on_a_line(prizes=[0, 9, 9, 61]), "fleet", "a truck could serve it"),
        (on_a_line(locks={3: 2}), "fleet", "locked to vehicle 2"),
        (
            on_a_line(van(fixed_cost=15), prizes=[0, 9, 9, 61]),
            "optional",
            "its prize is 61; serving it alone would cost 75",
        ),
        (closing((0, 3)), "unreachable", "the direct road is closed"),
        (
            on_a_line(constraints=(RouteConstraint(lambda stops, _: len(stops) > 1, False),)),
            "constraint",
            "bars it alone",
        ),
    ],
)
def test_a_reason_without_a_proof_says_so(instance, reason, words):
    reach = find_reach(instance)
    obstacle = explain(instance, reach, 3)
    assert (obstacle.reason, obstacle.proven) == (reason, False) and words in obstacle.message
    assert not is_infeasible(instance, reach)


@pytest.mark.parametrize(
    ("truck", "given"),
    [
        (van(count=1), {"demands": [0, 40, 40, 40]}),
        (van(max_stops=1), {}),
        (van(), {"demands": [0, 60, 60, 0], "locks": {1: 2, 2: 2}}),
        (van(bins=(Bin(100),)), {"demands": [0, 1, 1, 1], "goods_types": [0, 0, 1, 2]}),
        (van(), {"demands": [0, 1, 101, 1]}),
    ],
)
def test_only_required_clients_make_a_day_infeasible(truck, given):
    for prize, expected in ((math.inf, True), (5, False)):
        instance = on_a_line(truck, prizes=[0, math.inf, prize, math.inf], **given)
        assert is_infeasible(instance, find_reach(instance)) == expected


def test_a_slow_truck_gains_more_from_rounding_than_a_short_service_costs():
    def day(speed):
        return brute.make_instance(
            3,
            coordinates=[(0, 0), (1.4, 0), (2.8, 0)],
            service_times=[0, 1, 1],
            window_closes=[99, 99, 5],
            fleet=[van(speed=speed)],
        )

    assert direct_is_fastest(day(1)) and not direct_is_fastest(day(0.5))
    reach = find_reach(day(0.5))
    assert reach.possible[2] and not reach.alone[2]


def test_first_stops_with_too_many_packings_to_list_prove_nothing(monkeypatch):
    # Only 5 + 3 + 2 in one bin leaves the other free for the last client.
    instance = brute.make_instance(
        5,
        costs=np.zeros((5, 5)),
        fleet=[van(count=1, bins=(Bin(10), Bin(12)))],
        demands=[0, 5, 3, 2, 12],
        first_stops={1: (1, 2, 3)},
    )
    assert find_reach(instance).alone[4]
    monkeypatch.setattr(reach_bins, "_MOST_FILLINGS", 1)
    reach = find_reach(instance)
    assert reach.possible[4] and not reach.alone[4]
    assert "no room was found" in explain(instance, reach, 4).message
