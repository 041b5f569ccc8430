import numpy as np
import pytest

from engine.checker import check
from engine.presolve.root import build_model
from strategies.construction.greedy import greedy_plan
from strategies.exact.complete import Complete
from strategies.framework.search import Slice
from tests.brute import (
    BY_VEHICLE,
    FINAL,
    MONOTONE,
    make_instance,
    optimum,
    plan_score,
    random_instance,
)


def prove(model, work=10**12):
    """The best plan of three workers that share the parts and the bound; whether it is proven."""
    searches, best, proven = [Complete()._start(model, 0) for _ in range(3)], None, True
    for part in range(Complete()._parts(model)):
        while True:
            finding = searches[part % 3].advance(Slice(work, best, part=part))
            best = finding.plan or best
            if finding.finished:
                break
        proven &= finding.exhausted
    return best, proven


@pytest.mark.parametrize(
    "constraints",
    [(), (MONOTONE,), (FINAL,), (BY_VEHICLE,), (MONOTONE, FINAL)],
    ids=["plain", "monotone", "final", "by vehicle", "two"],
)
def test_complete_search_finds_the_optimum_of_brute_force(constraints):
    served_all = 0
    for seed in range(25 if constraints else 120):
        instance = random_instance(seed, clients=4 + seed % 3, constraints=constraints)
        model = build_model(instance)
        if len(model.requests.ids):
            plan, proven = prove(model, work=300 if seed % 2 else 10**12)
            assert proven and plan.score == plan_score(instance, plan.routes) == optimum(instance)
            served_all += plan.score.unserved == 0
    assert served_all > 3


def test_one_truck_and_no_other_rule_gives_the_shortest_tour():
    for seed in range(4):
        costs = np.random.default_rng(seed).integers(1, 99, (8, 8)) * (1 - np.eye(8))
        instance = make_instance(8, costs=costs, vehicles=1)
        assert prove(build_model(instance))[0].score == optimum(instance)


@pytest.mark.parametrize("rule", ["load", "time"])
def test_a_plan_that_hangs_on_less_than_the_rounding_voids_the_proof(rule):
    """Eleven elevenths make a whole, but not once each has been rounded up."""
    parts, nodes = [0, *[4 / 11] * 11, 4], 13
    rules = {
        "load": {"demands": parts, "compartment_capacity": 4},
        "time": {"service_times": parts, "window_closes": [1004] * nodes},
    }[rule]
    costs = np.tril(np.full((nodes, nodes), np.inf), -1)  # one order is possible
    costs[0, 1:], costs[1:, 0] = 1000, 0
    instance = make_instance(nodes, costs=costs, vehicles=2, **rules)
    assert check(instance, [range(1, 12), [12]]).faults == ()
    assert not prove(build_model(instance))[1]


def test_on_a_large_instance_it_improves_a_few_routes_at_a_time_and_proves_nothing():
    instance = random_instance(3, clients=80, vehicles=None)
    model = build_model(instance)
    finding = Complete()._start(model, 0).advance(Slice(5_000_000))
    assert (
        finding.plan.score == plan_score(instance, finding.plan.routes) < greedy_plan(model).score
    )
    assert not finding.exhausted
