"""Whole runs on two local nodes, with a fault in each.

A test's `script` is a generator. It yields what it waits for, and goes on once that holds.
"""

import signal
import sys
import threading
import time
from dataclasses import replace
from queue import SimpleQueue

import pytest

import portfolio as pf
from cluster.crew import Collapsed
from cluster.outcome import Listener
from cluster.ray_backend import start_crew
from cluster.ray_backend.reporter import Reporter
from cluster.teams import team_size
from engine.presolve.root import build_model
from engine.problem.plan import Shape
from portfolio.generator import generate_text
from portfolio.options import make_settings
from portfolio.solving import run_search
from tests.cluster.ray_support import ECHO, PATIENCE, events_until, local_nodes, wait_until

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs Linux or macOS")

GRACE_SECONDS = 3


@pytest.fixture(scope="module")
def problem(tmp_path_factory):
    file = tmp_path_factory.mktemp("instance") / "day.vrp"
    file.write_text(generate_text(500, seed=1))
    return pf.read(file)


@pytest.fixture(scope="module")
def nodes():
    with local_nodes(pytest.MonkeyPatch()) as nodes:
        nodes.head, nodes.second = nodes.add(1), nodes.add(1)
        yield nodes


class Watch(Listener):
    def __init__(self, problem, nodes):
        self.problem, self.nodes = problem, nodes
        self.stop = threading.Event()
        self.answers = {}  # by seat, from its latest actor
        self.joins = 0
        self.notes = []

    def overhear(self, report):
        if report.kind == "joined":
            self.answers[report.seat] = 0
            self.joins += 1
        elif report.kind == "answered":
            self.answers[report.seat] += 1

    def at_work(self, seats, joins):
        """A condition: so many actors have joined in all, and each seat's latest is answering."""
        return lambda: (
            (len(self.answers), self.joins) == (seats, joins)
            and min(self.answers.values()) >= 2
            and self.holders() == ["ray"] * seats
        )

    def holders(self):
        return [seat[0] for seat in self.snapshot.seats]

    def note(self, message):
        self.notes.append(message)

    def update(self, snapshot):
        self.snapshot = snapshot
        while self.awaited is not None and self.awaited():
            self.before = self.before or snapshot.best
            self.awaited = next(self.script, None)
            if self.awaited is None:
                self.ended = time.monotonic()

    def run(self, script, time_limit=PATIENCE, **options):
        """Checks what every run owes: a valid plan on time, no worse than before the fault."""
        self.script, self.awaited, self.before = script, next(script), None
        settings = make_settings(
            time.monotonic(), time_limit=time_limit, address=self.nodes.address, **options
        )
        # On a busy machine the actors' start alone can outlast a short limit.
        settings = replace(settings, waits_for_actors=time_limit < PATIENCE)
        result = run_search(self.problem, None, settings, self, self.stop)
        assert self.awaited is None, (self.notes, self.answers)
        assert result.run.seconds < time_limit + GRACE_SECONDS
        assert not self.stop.is_set() or time.monotonic() < self.ended + GRACE_SECONDS
        routes = [[stop.client for stop in route.stops] for route in result.routes]
        model = build_model(self.problem._instance)
        assert team_size(model, Shape(500, len(routes), 0), seats=3) >= 3  # regions were in play
        check = pf.check(self.problem, routes)
        assert check.ok
        assert check.cost == pytest.approx(result.cost)
        assert result.cost <= self.before.cost
        assert result.run.backend == "ray"
        return result


@pytest.fixture
def watch(problem, nodes, monkeypatch):
    wait_until(lambda: not nodes.head.actors() and not nodes.second.actors())
    watch, report = Watch(problem, nodes), Reporter.report
    monkeypatch.setattr(
        Reporter, "report", lambda self, news: (watch.overhear(news), report(self, news))
    )
    return watch


@pytest.mark.parametrize("fault", ["SIGKILL", "SIGSTOP"])
def test_a_killed_or_frozen_actor_is_replaced(watch, nodes, fault):
    def script():
        yield watch.at_work(seats=2, joins=2)
        (actor,) = nodes.second.actors()
        actor.send_signal(getattr(signal, fault))
        yield lambda: "threads" in watch.holders()
        yield watch.at_work(seats=2, joins=3)
        assert not actor.is_running()
        watch.stop.set()

    assert watch.run(script(), workers=2).run.workers_lost == 1


def test_a_run_ends_on_time_while_an_actor_is_frozen(watch, nodes):
    def script():
        yield watch.at_work(seats=2, joins=2)
        yield lambda: watch.snapshot.seconds > 6.5  # too late for the actor to be given up
        nodes.second.actors()[0].send_signal(signal.SIGSTOP)

    assert watch.run(script(), time_limit=8, workers=2).run.seconds > 7.9


def test_a_node_is_added_and_then_removed(watch, nodes):
    def script():
        yield watch.at_work(seats=2, joins=2)
        added = []
        threading.Thread(target=lambda: added.append(nodes.add(1))).start()
        yield watch.at_work(seats=3, joins=3)
        assert len(added[0].actors()) == 1
        added[0].signal(signal.SIGKILL)
        yield lambda: any("3 workers were asked for" in note for note in watch.notes)
        answers = sum(watch.answers.values())
        yield lambda: sum(watch.answers.values()) > answers + 4
        watch.stop.set()

    run = watch.run(script()).run
    assert (run.workers, run.workers_lost) == (3, 1)


def test_when_all_of_ray_dies_the_run_ends_on_time_on_threads(watch, nodes):
    """The last of this file, since it leaves no cluster."""
    events = SimpleQueue()

    def script():
        yield watch.at_work(seats=2, joins=2)
        nodes.kill_all()
        yield lambda: sum("was lost" in note for note in watch.notes) == 2
        lost_at = watch.snapshot.seconds
        yield lambda: watch.snapshot.best.seconds > lost_at

    # It hears nothing from any actor, so only the silence can tell it.
    idle = start_crew(b"", 0, events, address=nodes.address, worker=ECHO)
    try:
        run = watch.run(script(), time_limit=15, workers=2).run
        assert "Ray has not answered" in events_until(events, Collapsed)[-1].cause
    finally:
        idle.close()
    assert run.workers_lost == 2
    assert run.seconds > 14
