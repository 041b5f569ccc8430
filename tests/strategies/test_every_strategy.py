import math
from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from engine.checker import check
from engine.presolve.root import build_model
from engine.problem.plan import Plan, Score
from strategies.catalogue import STRATEGIES as CATALOGUE
from strategies.construction.greedy import Greedy, greedy_plan
from strategies.framework.search import Slice
from strategies.ilo.ilo import ILO
from strategies.lns.lns import LNS
from strategies.local_search.grasp import GRASP
from strategies.tree.lds import LDS
from tests.brute import BY_VEHICLE, FINAL, MONOTONE, make_instance, plan_score, random_instance

STRATEGIES = [
    *(strategy() for strategy in CATALOGUE.values()),
    Greedy("dynamic"),
    *(GRASP(0.5, alpha_rule=rule) for rule in ("reactive", "falling")),
    LDS(improve_leaves=True, improve_every=3),
    LNS(20, acceptance="improving"),
    *(LNS(fragment=fragment) for fragment in ("radius", "routes", "goods", "clients", "related")),
    *(LNS(repair=repair) for repair in ("grasp", "lds", "dds", "credit", "discrepancy")),
    CATALOGUE["cp_neighbourhood"]("swap", choice="best"),
    CATALOGUE["descent"](checks="at_end"),
]
each_strategy = pytest.mark.parametrize("strategy", STRATEGIES, ids=str)


@cache
def shared_day(seed, constraints):
    """All strategies search the same models, as they do in a run."""
    instance = random_instance(seed, clients=1 + seed * 7 % 30, constraints=constraints)
    return instance, build_model(instance)


@each_strategy
@pytest.mark.parametrize("constraints", [(), (MONOTONE,), (FINAL, BY_VEHICLE)], ids=len)
def test_plans_are_feasible_and_priced_right(strategy, constraints):
    checked = 0
    for seed in range(8 if constraints else 50):
        instance, model = shared_day(seed, constraints)
        if len(model.requests.ids):
            search = strategy._start(model, seed)
            if plan := search.advance(Slice(500_000 if constraints else 100_000)).plan:
                assert plan.score == plan_score(instance, plan.routes)
                assert check(instance, plan.routes).faults == ()
                checked += 1
    assert checked >= 4


@each_strategy
def test_only_plans_below_the_bound_are_reported(strategy):
    model = build_model(random_instance(3, clients=30, vehicles=None))
    unbeatable = Plan(greedy_plan(model).routes, Score(0, 1))
    assert strategy._start(model, 0).advance(Slice(100_000, unbeatable)).plan is None


def in_slices(strategy, model):
    """What each of many short slices finds."""
    search, findings = strategy._start(model, 5), []
    while len(findings) < 300 and not (findings and findings[-1].finished):
        findings.append(search.advance(Slice(200)))
    return findings


@each_strategy
def test_slices_resume_where_they_stopped_and_a_seed_repeats(strategy):
    model = build_model(random_instance(3, clients=70, vehicles=None))
    findings = in_slices(strategy, model)
    assert findings == in_slices(strategy, model)
    if getattr(strategy, "acceptance", None) == "annealing":
        strategy = replace(strategy, temperature=0)  # or else each slice would set its own
        findings = in_slices(strategy, model)
    best = [each.plan for each in findings if each.plan][-1]
    at_once = strategy._start(model, 5).advance(Slice(sum(each.work for each in findings)))
    assert at_once.plan.score == best.score and best.score.unserved == model.requests.excluded


@pytest.mark.parametrize("strategy", [Greedy(), GRASP(), LNS(), ILO()], ids=str)
def test_a_one_way_ring_is_served_though_no_client_can_be_alone(strategy):
    costs = np.full((7, 7), math.inf)
    np.fill_diagonal(costs, 0)
    ring = [0, 4, 2, 6, 1, 5, 3]
    costs[ring, np.roll(ring, -1)] = 5
    model = build_model(make_instance(7, costs=costs, vehicles=1))
    assert strategy._start(model, 0).advance(Slice(10_000)).plan.routes == (tuple(ring[1:]),)


def test_dynamic_priority_prefers_the_client_far_from_the_routes():
    """One truck takes two of the three. Client 3 is nearer to the depot than 2, but not to 1."""
    places = [[0, 0], [100, 0], [99, 0], [0, 50]]
    instance = make_instance(
        4, coordinates=places, demands=[0, 1, 1, 1], compartment_capacity=2, vehicles=1
    )
    model = build_model(instance)
    for priority, served in (("static", [1, 2]), ("dynamic", [1, 3])):
        plan = Greedy(priority)._start(model, 0).advance(Slice(10_000)).plan
        assert sorted(plan.routes[0]) == served


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: GRASP(alpha=1.5), "grasp: alpha must be a number from 0 to 1, not 1.5"),
        (lambda: GRASP(alpha=math.nan), "alpha"),
        (lambda: LDS(discrepancies=2.5), "discrepancies must be a whole number"),
        (lambda: LNS(radius=-1), "radius"),
        (lambda: LNS(acceptance="always"), "'annealing' or 'improving'"),
        (lambda: LNS(5, fragment="strings"), "takes no radius"),
        (lambda: LNS(clients="3 x"), "a list of clients"),
        (lambda: LDS(improve_leaves=1), "true or false"),
        (lambda: ILO(share=0), "share"),
        (lambda: Greedy(priority=True), "priority"),
    ],
)
def test_bad_parameters_are_refused_by_name(make, words):
    with pytest.raises(ValueError, match=words):
        make()
