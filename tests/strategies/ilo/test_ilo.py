import itertools

import numpy as np
import pytest

from engine.checker import check
from engine.presolve.root import build_model
from strategies.construction.greedy import greedy_plan
from strategies.framework.search import Slice
from strategies.ilo.ilo import ILO
from tests.brute import make_instance, random_instance, route_cost


def first_plan(strategy, model):
    search = strategy._start(model, 0)
    while (plan := search.advance(Slice(1)).plan) is None:
        pass
    return plan


def test_an_ejection_places_a_client_that_greedy_insertion_cannot():
    """Greedy pairs the two far 4s, and then 6 and 6 need a truck each."""
    instance = make_instance(
        5,
        coordinates=[[0, 0], [100, 0], [99, 0], [20, 0], [10, 0]],
        demands=[0, 4, 4, 6, 6],
        compartment_capacity=10,
        vehicles=2,
    )
    model = build_model(instance)
    assert greedy_plan(model).score.unserved == 1
    assert first_plan(ILO(chain_length=0), model).score.unserved == 1
    verdict = check(instance, first_plan(ILO(), model).routes)
    assert (verdict.faults, verdict.unserved) == ((), ())


@pytest.mark.parametrize(("chain_length", "unserved"), [(1, 1), (2, 0)])
def test_a_chain_is_as_long_as_it_needs_to_be(chain_length, unserved):
    """The trucks hold 50+31, 68+20 and 79. The 45 must eject the 31, and that the 20."""
    instance = make_instance(
        7,
        coordinates=[[0, 0], [90, 0], [89, 0], [0, 80], [0, 79], [-70, 0], [1, 0]],
        demands=[0, 50, 31, 68, 20, 79, 45],
        compartment_capacity=100,
        vehicles=3,
    )
    plan = first_plan(ILO(chain_length=chain_length), build_model(instance))
    assert len(check(instance, plan.routes).unserved) == unserved


def test_an_ejection_also_mends_an_insertion_that_fits_only_badly():
    """The last client's neighbours fill their truck, but one of them suits the other as well."""
    instance = make_instance(
        5,
        coordinates=[[0, 0], [100, 0], [70, 70], [0, 98], [97, 0]],
        demands=[0, 1, 1, 1, 1],
        compartment_capacity=2,
    )
    model = build_model(instance)
    assert {frozenset(r) for r in greedy_plan(model).routes} == {
        frozenset({1, 2}),
        frozenset({3, 4}),
    }
    assert sorted(map(sorted, first_plan(ILO(), model).routes)) == [[1, 4], [2, 3]]


def test_short_routes_are_in_their_best_order():
    compared = 0
    for seed in range(60):
        instance = random_instance(seed, clients=6, vehicles=1, demands=np.zeros(7))
        model = build_model(instance)
        if model.requests.needs_detour.any():
            continue
        plan = first_plan(ILO(), model)
        if plan.score.unserved == 0:
            (route,) = plan.routes
            orders = itertools.permutations(route)
            assert plan.score.cost == min(route_cost(instance, order) for order in orders)
            compared += 1
    assert compared > 10
