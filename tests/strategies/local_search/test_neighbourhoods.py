from itertools import permutations, product

import numpy as np
import pytest

from engine.numba_support.jit import entry
from engine.presolve.root import build_model
from engine.problem.plan import Plan, Score
from engine.state.state import State
from strategies.construction.greedy import greedy_plan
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


def exchanges(routes):
    """Every crossing before a stop, and every swap into any two positions."""
    for (a, one), (b, other) in permutations(enumerate(map(tuple, routes)), 2):
        for i, j in product(range(len(one)), range(len(other))):
            pairs = [(one[: i + 1] + other[j:], other[:j] + one[i + 1 :])]
            rest, others = one[:i] + one[i + 1 :], other[:j] + other[j + 1 :]
            pairs += [
                ((*rest[:p], other[j], *rest[p:]), (*others[:q], one[i], *others[q:]))
                for p, q in product(range(len(one)), range(len(other)))
            ]
            for first, second in pairs:
                yield [{a: first, b: second}.get(at, route) for at, route in enumerate(routes)]


@with_and_without_a_constraint
def test_no_crossing_or_swap_improves_the_plan_that_a_descent_leaves(constraints):
    improvable = 0
    for seed in range(20):
        places = np.random.default_rng(seed).integers(0, 1000, (10, 2))
        instance = make_instance(
            10,
            coordinates=places,
            demands=[0, *[1] * 9],
            compartment_capacity=3,
            vehicles=3,
            constraints=constraints,
        )
        model = build_model(instance)
        start = greedy_plan(model)
        search = Descent()._start(model, 0)
        assert search.advance(Slice(10**9, start)).finished
        routes = routes_of(search.state)
        score = plan_score(instance, routes)
        assert score[1] == search.state.cost
        assert all(plan_score(instance, near) >= score for near in exchanges(routes))
        improvable += any(plan_score(instance, n) < start.score for n in exchanges(start.routes))
    assert improvable > 3
