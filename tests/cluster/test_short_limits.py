"""A time limit that start-up has used up still leaves a little search."""

from dataclasses import replace
from pathlib import Path
from types import SimpleNamespace

import pytest

import portfolio as pf
from cluster.coordination import pace
from cluster.protocol.messages import Answer
from portfolio.api import solving
from portfolio.api.options import make_settings
from strategies.lns.lns import LNS
from tests.brute import optimum, random_instance
from tests.days import short_routes, solve

CASE = Path(__file__).parents[3] / "shared/data/cases/depot_is_third_node.vrp"


@pytest.fixture
def patient(monkeypatch):
    """However slow the machine, the least work gets done."""
    monkeypatch.setattr(pace, "_GRACE_SECONDS", 600)


@pytest.mark.parametrize("workers", [1, 2])
def test_a_small_day_gets_its_optimum(patient, workers):
    first_plans_beaten = 0
    for seed in range(8):
        instance = random_instance(seed, clients=7)
        history = solve(instance, time_limit=1e-6, workers=workers).history
        assert (history[-1].unassigned, history[-1].cost) == optimum(instance)
        first_plans_beaten += len(history) > 1
    assert first_plans_beaten


@pytest.mark.skipif(not CASE.exists(), reason="needs the reference data")
@pytest.mark.parametrize("limit", [1e-6, 0.06, 2])
def test_the_reference_case_gets_its_optimum_with_any_limit(patient, limit):
    assert pf.solve(pf.read(CASE), time_limit=limit).cost == 371


def test_each_worker_of_a_team_does_the_least_work_and_no_more(patient):
    (tally,) = solve(short_routes(400), [LNS()], time_limit=1e-6).tallies
    assert 2 * 5e6 <= tally.work < 2 * 6e6 and tally.improvements


@pytest.mark.parametrize(
    ("seconds", "work", "goes_on"), [(0.01, 1000, True), (0.01, 5_000_000, False), (1, 1000, False)]
)
def test_only_a_worker_that_has_hardly_searched_works_overtime(seconds, work, goes_on):
    clock = SimpleNamespace(now=lambda: 0.0)
    timed = pace.TimePace(clock, deadline=2, clients=10, cooled=0)
    timed.count(0, timed.budget(0, []), Answer(1, seconds=seconds, work=work))
    clock.now = lambda: 2.0
    assert (timed.budget(0, []) is not None) == goes_on


@pytest.mark.parametrize(
    ("startup", "seconds", "is_told"), [(1.2, 2, True), (0.8, 2, False), (1.2, 1.3, False)]
)
def test_start_up_is_blamed_if_it_took_most_of_a_limit_that_ended_the_search(
    startup, seconds, is_told
):
    problem = pf.Problem(coordinates=[(0, 0), (1, 1), (2, 0)])
    outcome = solve(problem._instance, [LNS()], work_limit=0.01)
    outcome = replace(outcome, startup_seconds=startup, seconds=seconds)
    summary = str(solving._result(problem, outcome, make_settings(0.0, time_limit=2), None))
    assert ("starting up took" in summary) == is_told
    assert ("took 1.2 s, and the time limit is 2 s" in summary) == is_told
