import time
from threading import Event

import pytest

from cluster import run
from cluster.crew import Answered, Collapsed, Joined, Lost
from cluster.outcome import Listener
from cluster.settings import Settings
from cluster.worker import from_briefing
from engine.checker import check
from strategies.complete import Complete
from strategies.cp_neighbourhood import CPNeighbourhood
from strategies.descent import Descent
from strategies.grasp import GRASP
from strategies.lds import LDS
from strategies.lns import LNS
from tests.brute import make_instance, optimum, random_instance

INSTANCE = random_instance(3, 60, vehicles=None)


class Notes(Listener):
    def __init__(self):
        self.notes, self.snapshots = [], []

    def note(self, message):
        self.notes.append(message)

    def update(self, snapshot):
        self.snapshots.append(snapshot)


def solve(instance=INSTANCE, members=None, listener=None, backend="threads", seed=0, **limit):
    limits = {"time_limit": None, "work_limit": None} | limit
    settings = Settings(2, backend, None, seed, began=time.monotonic(), **limits)
    return run.search(instance, members, settings, listener or Listener(), Event())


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
        outcome = solve(instance, work_limit=10**9)
        best = outcome.history[-1]
        assert (best.unassigned, best.cost) == optimum(instance)
        assert outcome.optimal and outcome.infeasible == (best.unassigned > 0)


def test_nothing_is_proven_by_a_search_that_was_cut_short_or_is_not_exact():
    instance = random_instance(3, clients=25, vehicles=None)
    assert not solve(instance, [Complete()], work_limit=0.05).optimal
    assert not solve(random_instance(3, clients=5), [LDS(5, width=5)], work_limit=10**9).optimal


def test_a_run_of_descents_ends_at_a_plan_that_none_of_them_improves():
    outcome = solve(members=[Descent(), CPNeighbourhood()], work_limit=10**9)
    assert all(tally.improvements > 0 for tally in outcome.tallies)


def test_a_work_limit_gives_one_plan_on_threads_and_on_ray():
    on_threads, on_ray = solve(work_limit=5), solve(work_limit=5, backend="ray")
    assert (on_threads.backend, on_ray.backend) == ("threads", "ray")
    assert on_threads.routes == on_ray.routes != solve(work_limit=5, seed=1).routes


def test_a_run_ends_when_its_tree_is_exhausted():
    outcome = solve(members=[LDS(1)], work_limit=10**9)
    assert outcome.history[-1].strategy == LDS(1)


def test_with_no_client_to_serve_there_is_nothing_to_search():
    instance = make_instance(
        2, coordinates=[[0, 0], [1, 1]], demands=[0, 5], compartment_capacity=1
    )
    outcome = solve(instance, work_limit=10**9)
    assert (outcome.routes, outcome.infeasible, list(outcome.obstacles)) == ((), True, [1])


def test_a_bug_in_a_strategy_ends_the_run_with_its_traceback_and_a_plan():
    class Faulty(GRASP):
        def _start(self, model, seed):
            return 1 / 0

    outcome = solve(members=[Faulty(), LNS()], work_limit=10**9)
    assert "ZeroDivisionError" in outcome.failure
    assert check(INSTANCE, outcome.routes).faults == ()


class FailingCrew:
    """Each actor answers three orders and is then lost."""

    def __init__(self, briefing, seats, events, address):
        self.events, self.orders = events, [0] * seats
        self.workers = [from_briefing(briefing, seat) for seat in range(seats)]
        for seat in range(seats):
            events.put(Joined(self, seat))

    def send(self, seat, order):
        self.orders[seat] += 1
        if self.orders[seat] <= 3:
            self.events.put(Answered(self, seat, self.workers[seat].run(order)))
        elif self.orders[seat] == 4:
            self.events.put(Lost(self, seat, "it was killed"))

    def close(self):
        pass


class StillbornCrew(FailingCrew):
    def __init__(self, briefing, seats, events, address):
        events.put(Collapsed(self, "no room for it"))


@pytest.mark.parametrize(
    ("crew", "lost", "words"), [(FailingCrew, 2, "killed"), (StillbornCrew, 0, "no room")]
)
def test_threads_finish_the_run_when_ray_fails(crew, lost, words, monkeypatch):
    monkeypatch.setattr(run, "start_crew", crew)
    listener = Notes()
    outcome = solve(members=[LNS()], listener=listener, backend="ray", work_limit=2)
    assert outcome.workers_lost == lost
    assert words in listener.notes[-1]
    assert listener.snapshots[-1].progress == 1


def test_threads_search_while_ray_is_still_starting(monkeypatch):
    class SlowCrew(FailingCrew):
        def __init__(self, briefing, seats, events, address):
            pass

    class StopOnImprovement(Listener):
        pressed = False

        def update(self, snapshot):
            if snapshot.best.strategy == LNS() and not self.pressed:
                self.pressed = True
                raise KeyboardInterrupt

    monkeypatch.setattr(run, "start_crew", SlowCrew)
    outcome = solve(members=[LNS()], listener=StopOnImprovement(), backend="ray", time_limit=60)
    assert outcome.interrupted and outcome.backend == "threads"
    assert outcome.history[-1].cost < outcome.history[0].cost
