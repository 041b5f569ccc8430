"""Every strategy runs on a region as it does on a whole problem."""

from dataclasses import dataclass, replace

import numpy as np
import pytest

from cluster.coordination.verification import Verifier
from engine.decomposition.borders import divide
from engine.decomposition.regions import merged
from engine.presolve.root import build_model
from strategies.catalogue import STRATEGIES
from strategies.construction.greedy import greedy_plan
from strategies.exact.complete import Complete
from strategies.framework.search import Slice
from strategies.framework.strategy import Strategy
from strategies.regional import start_search
from tests.brute import BY_VEHICLE, FINAL, MONOTONE, plan_score, random_instance
from tests.days import short_routes

RULES = [(), (MONOTONE,), (FINAL,), (BY_VEHICLE,)]


@dataclass(frozen=True)
class Reinsert(Strategy):
    def search(self, state):
        state.load_best()
        for client in state.clients.tolist():
            assert set(state.neighbours(client)) <= set(state.clients)
            state.remove(client)
            table = state.insertions()
            costs = table.costs[table.clients == client][0]
            if costs.min() < np.inf:
                state.insert(
                    client, table.vehicles[costs.argmin()], table.positions[costs.argmin()]
                )
            state.report()
            yield


@pytest.mark.parametrize("kind", [*STRATEGIES.values(), Reinsert])
def test_what_a_strategy_makes_of_disjoint_regions_merges_into_a_sound_plan(kind):
    for seed in range(8):
        instance = random_instance(seed, 45, constraints=RULES[seed % 4])
        model = build_model(instance)
        first, changes = Verifier(instance, model).verify(greedy_plan(model)), []
        routes, random = first.plan.routes, np.random.default_rng(seed)
        for region in divide(model, routes, first.route_costs, 3, random):
            search = kind()._start(region.model(model), seed)
            better = search.advance(Slice(100_000, region.plan, progress=0.3)).plan
            assert better is None or better.score < region.plan.score
            changes.append((region, search.current_plan() or better or region.plan))
        plan = merged(first.plan, changes)
        assert plan_score(instance, plan.routes) == plan.score


@pytest.mark.parametrize("kind", [*STRATEGIES.values(), Reinsert])
def test_with_a_region_size_a_strategy_improves_the_best_plan(kind):
    improved = 0
    for instance in (short_routes(150, 4), random_instance(1, 45, constraints=(BY_VEHICLE,))):
        model = build_model(instance)
        first = greedy_plan(model)
        plan = start_search(kind(region=12), model, 1).advance(Slice(3_000_000, first)).plan
        assert plan is None or plan_score(instance, plan.routes) == plan.score < first.score
        improved += plan is not None
    assert improved or kind.name == "greedy"  # which made the plan


def test_a_region_size_is_a_whole_number():
    with pytest.raises(ValueError, match="complete: region must be a whole number from 0"):
        replace(Complete(), region=-1)
