import dataclasses

import numpy as np
import pytest

from cluster.coordination.verification import Verifier
from engine.decomposition.borders import divide
from engine.presolve.root import build_model
from strategies.construction.greedy import greedy_plan
from strategies.framework.search import Slice
from strategies.lns.lns import LNS
from tests.brute import BY_VEHICLE, random_instance, route_cost
from tests.days import short_routes


def regions_of(instance, count, seed, plan=None):
    model = build_model(instance)
    first = Verifier(instance, model).verify(plan or greedy_plan(model))
    random = np.random.default_rng(seed)
    return model, first, divide(model, first.plan.routes, first.route_costs, count, random)


@pytest.mark.parametrize("constraints", [(), (BY_VEHICLE,)])
def test_regions_share_out_every_client_and_no_truck_twice(constraints):
    for seed in range(25):
        instance = random_instance(seed, 60, constraints=constraints)
        model, first, regions = regions_of(instance, 1 + seed % 7, seed)
        trucks = [truck for region in regions for truck in region.trucks]
        assert sorted(trucks) == list(range(model.fleet.size))
        assert (
            sorted(c for each in regions for c in each.requests(model))
            == model.requests.ids.tolist()
        )
        for region in regions:
            driven = zip(region.routes, region.trucks, strict=False)
            assert region.score.cost == sum(
                route_cost(instance, r, truck + 1) for r, truck in driven
            )
        assert len(regions) == min(1 + seed % 7, sum(map(bool, first.plan.routes)))


def test_from_a_matrix_alone_regions_are_even_compact_and_ever_new():
    on_map = short_routes(800)
    nodes = np.arange(on_map.nodes)
    costs = on_map.cost(nodes[:, None], nodes)
    instance = dataclasses.replace(on_map, costs=costs, coordinates=None)
    untangled = LNS(acceptance="improving")._start(build_model(instance), 0).advance(Slice(10**7))
    together = np.zeros(on_map.nodes)
    for seed in range(100):
        model, _, regions = regions_of(instance, 4, seed, untangled.plan)
        assert all(180 <= len(region.requests(model)) <= 220 for region in regions)
        home = np.zeros(on_map.nodes, int)
        for number, region in enumerate(regions, 1):
            home[region.requests(model)] = number
        with_nearest = home == home[model.requests.neighbours[: len(home), 0]]
        assert with_nearest.mean() > 0.85  # a quarter, if routes were dealt at random
        together += with_nearest
    assert together[1:].min() >= 10  # each client meets its nearest in one round of ten
