"""Stop times and great circles in a random mix of all rules, against brute force."""

import math

import numpy as np
import pytest

from cluster.coordination.verification import Verifier
from engine.checker import check, schedule
from engine.model.numbering import numbered
from engine.moves.table import insertion_table
from engine.presolve import matrices
from engine.presolve.reach import find_reach
from engine.presolve.reasons import is_infeasible
from engine.presolve.root import build_model
from engine.state.state import State
from strategies.framework.search import Slice
from strategies.lns.lns import LNS
from tests import brute
from tests.brute_rules import drive
from tests.brute_stops import random_stop_instance
from tests.states import shake
from tests.strategies.exact.test_complete import prove

SEEDS = 40


@pytest.fixture(params=["matrix", "coordinates"])
def either_kind_of_road(request, monkeypatch):
    if request.param == "coordinates":
        monkeypatch.setattr(matrices, "MOST_LOCATIONS_IN_MATRIX", 0)


def test_the_checker_judges_and_times_routes_as_brute_force_does():
    valid = []
    for seed in range(SEEDS):
        instance, random = random_stop_instance(seed), np.random.default_rng(seed)
        truck = instance.fleet.type_of(1)
        for _ in range(0 if instance.first_stops else 12):
            route = random.permutation(brute.clients_of(instance))[: random.integers(1, 4)].tolist()
            cost = brute.route_cost(instance, route)
            valid.append(cost < math.inf)
            assert valid[-1] == (not check(instance, [route]).faults), (seed, route)
            if valid[-1]:
                timed, trip = schedule(instance, route), drive(instance, route, truck, truck.end)
                found = timed.cost, timed.departure, timed.return_time
                assert found == pytest.approx((cost, trip.departure, trip.end)), (seed, route)
    assert min(valid.count(True), valid.count(False)) > 60


def test_root_propagation_rules_out_only_what_brute_force_does():
    ruled_out = 0
    for seed in range(SEEDS):
        instance = random_stop_instance(seed)
        reach, servable = find_reach(instance), brute.servable(instance)
        starts = [(vehicle, instance.first_stops.get(vehicle, ())) for vehicle in range(1, 16)]
        for client in set(brute.clients_of(instance)).difference(*instance.first_stops.values()):
            assert reach.possible[client] or client not in servable, (seed, client)
            ruled_out += not reach.possible[client]
            alone = min(
                brute.route_cost(instance, (*stops, client), vehicle)
                - brute.route_cost(instance, stops, vehicle)
                for vehicle, stops in starts
            )
            assert reach.alone_cost[client] == pytest.approx(alone), (seed, client)
        assert not is_infeasible(instance, reach) or brute.optimum(instance)[0] > 0, seed
    assert ruled_out > 20


def test_the_table_holds_exactly_the_insertions_that_brute_force_allows(either_kind_of_road):
    outcomes = []
    for seed in range(SEEDS):
        instance = random_stop_instance(seed, 8)
        state = State(model := build_model(instance))
        shake(state, np.random.default_rng(seed), moves=3 + seed % 5)
        table = insertion_table(state)
        for (row, column), possible in np.ndenumerate(table.possible):
            client, truck, at = table.requests[row], table.routes[column], table.positions[column]
            vehicle, route = int(model.fleet.vehicle[truck]), state.route(truck)
            locked = instance.first_stops.get(vehicle, ())
            added = brute.route_cost(instance, (*locked, *route[:at], client, *route[at:]), vehicle)
            added -= brute.route_cost(instance, (*locked, *route), vehicle)
            added -= 0 if instance.is_required[client] else instance.prizes[client]
            assert possible == (added < math.inf), seed
            if possible:
                assert table.costs[row, column] / model.units.cost == pytest.approx(added, abs=1e-3)
            outcomes.append(possible)
    assert min(outcomes.count(True), outcomes.count(False)) > 100


def test_a_proof_gives_the_optimum_of_brute_force(either_kind_of_road):
    proofs = 0
    for seed in range(SEEDS):
        instance = random_stop_instance(seed)
        model = build_model(instance)
        if len(model.requests.ids):
            plan, proven = prove(model)
            Verifier(instance, model).verify(plan)
            score = brute.plan_score(instance, numbered(instance, model, plan.routes, {}))
            assert score == pytest.approx(brute.optimum(instance)), seed
            proofs += proven
    assert proofs > 0.7 * SEEDS


def test_searched_plans_keep_every_rule(either_kind_of_road):
    shared = 0
    for seed in range(SEEDS // 5):
        instance = random_stop_instance(seed, 30)
        model = build_model(instance)
        if len(model.requests.ids):
            plan = LNS()._start(model, seed).advance(Slice(100_000)).plan
            Verifier(instance, model).verify(plan)
            routes = numbered(instance, model, plan.routes, {})
            assert brute.plan_score(instance, routes)[1] < math.inf, seed
            shared += sum((np.diff(instance.places[list(each)]) == 0).sum() for each in routes)
    assert shared > 10
