"""Whole runs under the rules of real fleets."""

import dataclasses
import math

import numpy as np
import pytest

from cluster.coordination.verification import Verifier
from engine.presolve.root import build_model
from engine.problem.vehicles import Fleet, TruckType
from strategies.exact.complete import Complete
from strategies.framework.search import Slice
from strategies.lns.lns import LNS
from tests.brute import make_instance, optimum, plan_score, random_fleet_instance
from tests.days import short_routes, solve


def in_awkward_numbers(instance, random):
    """Nothing scales exactly any more, and no limit is met exactly."""

    def more(value):
        return value * (1 + random.random(np.shape(value)) / 100) + 1e-3

    def less(value):
        return None if value is None else value * (1 - random.random(np.shape(value)) / 100)

    wider = ("latest_end", "max_duration", "max_working_time", "max_distance", "speed")
    types = tuple(
        dataclasses.replace(
            each,
            **{name: more(getattr(each, name)) for name in wider},
            **{name: less(getattr(each, name)) for name in ("distance_cost", "time_cost")},
        )
        for each in instance.fleet.types
    )
    smaller = ("demands", "service_times", "costs", "travel_times", "prizes")
    return dataclasses.replace(
        instance,
        fleet=Fleet(types),
        window_closes=more(instance.window_closes),
        first_stops={},
        **{name: less(getattr(instance, name)) for name in smaller},
    )


def test_rounding_inside_costs_neither_a_rule_nor_the_optimum():
    proven = 0
    for seed in range(50):
        instance = in_awkward_numbers(random_fleet_instance(seed, 5), np.random.default_rng(seed))
        outcome = solve(instance, [Complete()], workers=1, work_limit=10**9)
        assert outcome.workers_lost == 0
        assert plan_score(instance, outcome.routes) == pytest.approx(optimum(instance), 1e-5), seed
        proven += outcome.optimal
    assert proven > 35


@pytest.mark.parametrize(
    "rules",
    [
        {"distance_cost": 0.0},
        {"distance_cost": 0.0, "time_cost": 1e6},
        {"distance_cost": 1e6, "fixed_cost": 1e12},
        {"distance_cost": 1e-9},
        {"speed": 1e-3, "time_cost": 0.1},
        {"speed": 1e3, "max_duration": 3.0},
        {"capacity": (0.0,)},
        {"capacity": (math.inf,), "max_stops": 1},
    ],
    ids=str,
)
def test_extreme_trucks_beside_ordinary_ones(rules):
    usual = TruckType(1, 0, 0, (3.0,))
    day = short_routes(6, fleet=[usual, dataclasses.replace(usual, count=2, **rules)])
    outcome = solve(day, work_limit=20)
    assert outcome.workers_lost == 0
    assert plan_score(day, outcome.routes) == pytest.approx(optimum(day), 1e-5)


@pytest.mark.parametrize(("prize", "served"), [(31, 40), (29, 0)])
def test_a_far_group_is_served_only_if_all_its_prizes_pay_for_the_truck(prize, served):
    """The truck and its way cost 1,200. The search starts from the wrong answer."""
    day = make_instance(
        41,
        coordinates=[[0, 0]] + [[100, 0]] * 40,
        fleet=[TruckType(None, 0, 0, (math.inf,), fixed_cost=1000)],
        prizes=[0] + [prize] * 40,
    )
    model = build_model(day)
    wrong = Verifier(day, model).appraise(() if served else (tuple(range(1, 41)),)).plan
    found = LNS()._start(model, 0).advance(Slice(2_000_000, wrong, progress=1)).plan
    assert sum(map(len, found.routes)) == served


def test_teams_on_ray_and_on_threads_agree_under_all_rules():
    vans = TruckType(30, 0, None, (4.0,), fixed_cost=300, speed=1.5, max_duration=900)
    lorries = TruckType(None, 0, 0, (12.0,), fixed_cost=900, distance_cost=1.3, time_cost=0.1)
    prizes = [math.inf if node % 5 else 60 for node in range(601)]
    day = short_routes(600, fleet=[vans, lorries], prizes=prizes, first_stops={31: (7, 9)})
    threads, ray = (solve(day, work_limit=4, backend=each) for each in ("threads", "ray"))
    assert threads.routes == ray.routes and ray.workers_lost == 0
    assert plan_score(day, ray.routes) == pytest.approx((0, ray.history[-1].cost))
    assert ray.routes[30][:2] == (7, 9)
