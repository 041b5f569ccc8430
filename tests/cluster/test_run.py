import pytest

from engine.checker import check
from engine.problem.constraint import RouteConstraint
from strategies.exact.complete import Complete
from strategies.lns.lns import LNS
from strategies.local_search.cp_neighbourhood import CPNeighbourhood
from strategies.local_search.descent import Descent
from strategies.local_search.grasp import GRASP
from strategies.tree.lds import LDS
from tests.brute import make_instance, optimum, random_instance
from tests.days import INSTANCE, Notes, short_routes, solve


def test_the_default_portfolio_runs_every_family_and_only_ever_improves():
    listener = Notes()
    outcome = solve(listener=listener, work_limit=20)
    assert {tally.strategy.name for tally in outcome.tallies} == {"grasp", "lds", "lns", "ilo"}
    assert all(tally.seconds > 0 for tally in outcome.tallies)
    scores = [(step.unassigned, step.cost) for step in outcome.history]
    assert scores == sorted(set(scores), reverse=True) and len(scores) > 2
    assert scores[-1][1] == check(INSTANCE, outcome.routes).cost
    assert listener.snapshots[-1].best == outcome.history[-1]


def test_the_default_portfolio_proves_the_optimum_of_tiny_instances_and_stops():
    for seed in range(40):
        instance = random_instance(seed, clients=6)
        # Only a proof ends an endless run. But its slices are long, and every member gets one.
        outcome = solve(instance, work_limit=10**9 if seed < 3 else 30)
        best = outcome.history[-1]
        assert (best.unassigned, best.cost) == optimum(instance)
        assert outcome.optimal and outcome.infeasible == (best.unassigned > 0)


def test_nothing_is_proven_by_a_search_that_was_cut_short_or_is_not_exact():
    instance = random_instance(3, clients=25, vehicles=None)
    assert not solve(instance, [Complete()], work_limit=0.05).optimal
    assert not solve(random_instance(3, clients=5), [LDS(5, width=5)], work_limit=10**9).optimal


def test_a_run_of_descents_ends_at_a_plan_that_none_of_them_improves():
    members = [CPNeighbourhood(), Descent()]
    outcome = solve(members=members, workers=1, work_limit=10**9)
    assert all(tally.improvements > 0 for tally in outcome.tallies)
    for member in members:
        again = solve(members=[member], start=dict(enumerate(outcome.routes, 1)), work_limit=10**9)
        assert again.history[-1].cost == outcome.history[-1].cost


@pytest.mark.parametrize("instance", [INSTANCE, short_routes(400)], ids=["alone", "in regions"])
def test_a_work_limit_gives_one_plan_on_threads_and_on_ray(instance):
    on_threads, on_ray = (solve(instance, work_limit=5, backend=b) for b in ("threads", "ray"))
    assert (on_threads.backend, on_ray.backend) == ("threads", "ray")
    assert on_threads.routes == on_ray.routes != solve(instance, work_limit=5, seed=1).routes


def test_workers_in_regions_beat_independent_ones_at_equal_work():
    day = short_routes(1000)
    shared, apart = (solve(day, [LNS(region=r)], workers=8, work_limit=4) for r in (None, 0))
    assert shared.history[-1].cost < 0.995 * apart.history[-1].cost


def test_a_run_ends_when_its_tree_is_exhausted():
    outcome = solve(members=[LDS(1)], work_limit=10**9)
    assert outcome.history[-1].strategy == LDS(1)


def test_with_no_client_to_serve_there_is_nothing_to_search():
    instance = make_instance(
        2, coordinates=[[0, 0], [1, 1]], demands=[0, 5], compartment_capacity=1
    )
    outcome = solve(instance, work_limit=10**9)
    assert (outcome.routes, outcome.infeasible, list(outcome.explanations)) == ((), True, [1])


def test_a_bug_in_a_strategy_ends_the_run_with_its_traceback_and_a_plan():
    class Faulty(GRASP):
        def _start(self, model, seed):
            return 1 / 0

    outcome = solve(members=[Faulty(), LNS()], work_limit=10**9)
    assert "ZeroDivisionError" in outcome.failure
    assert check(INSTANCE, outcome.routes).faults == ()


def test_a_constraint_that_raises_on_the_start_plan_ends_the_run_with_a_plan():
    def fussy(stops, vehicle):
        if len(stops) == 3:
            raise ValueError("three stops")
        return len(stops) < 2

    day = short_routes(6, constraints=(RouteConstraint(fussy, monotone=True),))
    outcome = solve(day, start={1: (1, 2, 3)}, work_limit=1)
    assert "three stops" in outcome.failure and len(outcome.routes) == 6


def test_routes_keep_the_vehicles_that_they_had_in_the_start_plan():
    day = short_routes(40)
    best = solve(day, work_limit=10).routes
    start = {3 * place + 2: route for place, route in enumerate(reversed(best))}
    routes = solve(day, start=start, work_limit=0.01).routes
    assert {vehicle: route for vehicle, route in enumerate(routes, 1) if route} == start
