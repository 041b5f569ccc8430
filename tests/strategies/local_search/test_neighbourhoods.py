import numpy as np
import pytest

from engine.numba_support.jit import entry
from engine.presolve.root import build_model
from engine.problem.plan import Plan, Score
from engine.state.state import State
from strategies.framework.search import Slice
from strategies.local_search import neighbourhood as local_search
from strategies.local_search.cp_neighbourhood import CPNeighbourhood
from strategies.local_search.descent import Descent
from strategies.local_search.neighbourhood import LocalSearch
from tests.brute import BY_VEHICLE, MONOTONE, make_instance, plan_score, random_instance
from tests.moves import cycles, local_moves, moves_from, swaps
from tests.states import routes_of, shake

improve_at = entry(local_search.improve_at)
with_and_without_a_constraint = pytest.mark.parametrize(
    "constraints", [(), (MONOTONE,), (BY_VEHICLE,)], ids=["plain", "monotone", "by vehicle"]
)


def poor_plan(seed, constraints, clients=12):
    roomy = {"compartment_capacity": 40.0} if seed % 2 else {}
    instance = random_instance(seed, clients, constraints=constraints, **roomy)
    state = State(build_model(instance))
    shake(state, np.random.default_rng(seed), moves=25)
    return instance, state


@with_and_without_a_constraint
@pytest.mark.parametrize("inline", [True, False])
def test_the_move_at_a_client_is_the_best_that_enumeration_finds(constraints, inline):
    moved = 0
    for seed in range(40):
        instance, state = poor_plan(seed, constraints)
        search = LocalSearch(state.model.requests.ids, inline)
        for client in state.model.requests.ids[
            state.visited_by[state.model.requests.ids] >= 0
        ].tolist():
            routes, truck = routes_of(state), state.visited_by[client]
            neighbours = [routes, *moves_from(routes, truck, routes[truck].index(client))]
            moved += improve_at(state, search, client)
            best = min(plan_score(instance, plan) for plan in neighbours)
            assert plan_score(instance, routes_of(state)) == best == (best[0], state.cost)
    assert moved > 30


@with_and_without_a_constraint
@pytest.mark.parametrize("move", ["swap", "chain"])
def test_branch_and_bound_makes_the_best_move_that_enumeration_finds(constraints, move):
    moved = 0
    for seed in range(30):
        instance, state = poor_plan(seed, constraints, clients=10)
        routes = routes_of(state)
        start = Plan(tuple(routes), Score(*plan_score(instance, routes)))
        search = CPNeighbourhood(move, choice="best")._start(state.model, 0)
        while not (finding := search.advance(Slice(1, start))).steps and not finding.finished:
            pass
        neighbours = [routes, *(swaps(routes) if move == "swap" else cycles(routes, 4))]
        best = min(plan_score(instance, plan) for plan in neighbours)
        assert plan_score(instance, routes_of(search.state)) == best
        moved += finding.steps
    assert moved > 10


def test_a_descent_ends_at_a_local_optimum_and_lin_kernighan_gets_past_some():
    totals = {}
    for chains in (False, True):
        for seed in range(6):
            places = np.random.default_rng(seed).integers(0, 1000, (40, 2))
            instance = make_instance(40, coordinates=places, vehicles=1)
            start = (tuple(range(1, 40)),)
            turn = Slice(10**9, Plan(start, Score(*plan_score(instance, start))))
            finding = Descent(lin_kernighan=False)._start(build_model(instance), 0).advance(turn)
            if chains:
                turn = Slice(10**9, finding.plan)
                further = Descent()._start(build_model(instance), 0).advance(turn)
                finding = further if further.plan else finding
            plan = finding.plan
            assert finding.finished and plan.score == plan_score(instance, plan.routes)
            if seed == 0:
                assert (
                    min(plan_score(instance, near) for near in local_moves(plan.routes))
                    >= plan.score
                )
            totals[chains] = totals.get(chains, 0) + plan.score.cost
    assert totals[True] < totals[False]
