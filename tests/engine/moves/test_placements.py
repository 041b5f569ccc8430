"""The verbs on requests of several visits, and on routes of several trips."""

import itertools
import math

import numpy as np
import pytest

from cluster.coordination.verification import Verifier
from engine.model.constants import NOWHERE
from engine.model.numbering import as_nodes, whole_routes
from engine.moves.basic import insert
from engine.moves.table import insertion_table, placement_at
from engine.presolve.root import build_model
from engine.state.state import State
from engine.state.trail import restore, save
from strategies.construction.greedy import greedy_plan
from strategies.construction.mending import mended_plan
from strategies.framework.search import Slice
from strategies.framework.strategy import Strategy
from strategies.ilo.guided import GuidedSearch, shortfall
from tests.brute_trips import route_cost, trips_of
from tests.states import insert_at_random, portrait, remove_at_random, shake
from tests.strategies.test_both_ways import day, long_day, true_score


def true_cost(instance, model, truck, visits):
    vehicle = int(model.fleet.vehicle[truck])
    route = (*instance.first_stops.get(vehicle, ()), *as_nodes(model, visits))
    return route_cost(instance, route, vehicle) if all(trips_of(instance, route)) else math.inf


def completions(model, route, lead, at):
    """Every route in which the option's first new stop has this position."""
    head, tail, sequel = route[:at], route[at:], int(model.visits.sequel[lead])
    if sequel != NOWHERE:
        return [(*head, lead, *tail[:k], sequel, *tail[k:]) for k in range(len(tail) + 1)]
    reloads = range(model.visits.first_reload, model.visit_count)
    middles = [(lead,), *itertools.chain(*(((r, lead), (lead, r)) for r in reloads))]
    return [(*head, *middle, *tail) for middle in middles]


def test_an_entry_of_the_table_is_the_cheapest_way_to_complete_its_option():
    checked = pairs = reloads = 0
    for seed in range(300):
        instance, model = day(seed, 12, seed % 2 == 0)
        if instance.costs is not None or instance.travel_times is not None or instance.constraints:
            continue  # a second visit goes only where it would fit without the first
        shake(state := State(model), np.random.default_rng(seed), moves=2 + seed % 9)
        table = insertion_table(state)
        for (row, column), possible in np.ndenumerate(table.possible):
            lead, truck = int(table.requests[row]), int(table.routes[column])
            at = int(table.positions[column])
            routes = completions(model, state.route(truck), lead, at)
            least = min(true_cost(instance, model, truck, each) for each in routes)
            assert possible == (least < math.inf), seed
            if possible:
                before, size = state.cost, state.size[truck]
                save(state)
                insert(state, lead, truck, placement_at(state, lead, truck, at))
                assert state.cost - before == table.costs[row, column]
                cost = true_cost(instance, model, truck, state.route(truck))
                assert cost == pytest.approx(least, rel=1e-5), seed
                is_pair = model.visits.sequel[lead] != NOWHERE
                checked, pairs = checked + 1, pairs + is_pair
                reloads += not is_pair and state.size[truck] == size + 2
                restore(state)
    assert checked > 500 and pairs > 100 and reloads > 10


def test_every_route_holds_after_any_move_and_restoring_undoes_it():
    for seed in range(35, 75):
        (instance, model), random = long_day(seed), np.random.default_rng(seed)
        if instance.constraints:
            continue
        shake(state := State(model), random, moves=12)
        before = portrait(state)
        save(state)
        for move in [remove_at_random, insert_at_random, insert_at_random] * 4:
            move(state, random)
            assert Verifier(instance, model).appraise(state.routes()).plan.score.cost == state.cost
        restore(state)
        assert portrait(state) == before, seed


def test_any_stops_are_mended_and_a_valid_plan_stays_as_good():
    for seed in range(35, 75):
        (instance, model), random = long_day(seed), np.random.default_rng(seed)
        plan = greedy_plan(model)
        assert mended_plan(model, whole_routes(model, plan.routes)).score <= plan.score, seed
        stops = random.permutation([*range(instance.nodes), *instance.depots * 3])
        routes = np.array_split(stops, min(model.fleet.size, 3))
        true_score(instance, model, mended_plan(model, dict(enumerate(map(list, routes)))), seed)


def test_ejecting_whole_requests_places_more_and_spares_vehicles():
    gains = 0
    for seed in range(35, 95):
        instance = long_day(seed)[0]
        model = build_model(instance, objective="vehicles")
        first = greedy_plan(model)
        if any(shortfall(model, first)) and (
            plan := GuidedSearch(model, seed).advance(Slice(300_000, first)).plan
        ):
            Verifier(instance, model).verify(plan)
            gains += shortfall(model, plan) < shortfall(model, first)
    assert gains > 15


class CheapestFirst(Strategy):
    def search(self, state):
        while len(state.open_clients) and (table := state.insertions()).costs.min() < np.inf:
            row, column = np.unravel_index(table.costs.argmin(), table.costs.shape)
            state.insert(table.clients[row], table.vehicles[column], table.positions[column])
            assert table.clients[row] in state.routes[table.vehicles[column]]
        state.report()
        yield


def test_a_strategy_in_python_needs_to_know_of_none_of_this():
    served = 0
    for seed in range(35, 55):
        instance, model = long_day(seed)
        plan = CheapestFirst()._start(model, seed).advance(Slice(10**9)).plan
        true_score(instance, model, plan, seed)
        served += sum(map(len, plan.routes))
    assert served > 200
