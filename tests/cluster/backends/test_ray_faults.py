"""Whole runs on two local nodes, with a fault in each.

A test's `script` is a generator. It yields what it waits for, and goes on once that holds.
"""

import math
import signal
import sys
import threading
import time
from queue import SimpleQueue

import psutil
import pytest

import portfolio as pf
from cluster import run as runs
from cluster.backends.actors import start_backend
from cluster.backends.actors.reporter import Reporter
from cluster.coordination.registry import Registry
from cluster.coordination.teams import team_size
from cluster.protocol.clock import WallClock
from cluster.protocol.events import Collapsed
from cluster.protocol.outcome import Listener
from engine.presolve.root import build_model
from engine.problem.plan import Shape
from portfolio.api.options import make_settings
from portfolio.api.solving import run_search
from portfolio.writers.generator import generate_text
from tests.cluster.backends.ray_support import ECHO, PATIENCE, events_until, local_nodes, wait_until

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs Linux or macOS")

TIME_LIMIT = 10_000  # never reached by waiting: a script sets the clock forward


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
        self.answers = {}  # by rank, from its latest actor
        self.joins = 0
        self.notes = []
        self.skipped = 0.0  # seconds that the run's clock is ahead
        self.minds_silence = False  # until a script says so, an actor may be as slow as it likes
        self.late_updates = 0  # since the run should have ended

    def skip_to(self, seconds):
        self.skipped += seconds - self.snapshot.seconds

    def overhear(self, report):
        if report.kind == "joined":
            self.answers[report.rank] = 0
            self.joins += 1
        elif report.kind == "answered":
            self.answers[report.rank] += 1

    def at_work(self, ranks, joins):
        """A condition: so many actors have joined in all, and each rank's latest is answering."""
        return lambda: (
            (len(self.answers), self.joins) == (ranks, joins)
            and min(self.answers.values()) >= 2
            and self.holders() == ["ray"] * ranks
        )

    def holders(self):
        return [rank[0] for rank in self.snapshot.ranks]

    def note(self, message):
        self.notes.append(message)

    def update(self, snapshot):
        self.snapshot = snapshot
        self.late_updates += self.stop.is_set() or snapshot.seconds > TIME_LIMIT + 1
        assert self.late_updates <= 2, "the run goes on"  # one in its loop, and the closing one
        self.give_up_at = min(self.give_up_at, time.monotonic() + PATIENCE)
        assert time.monotonic() < self.give_up_at, (self.notes, self.answers)
        while self.awaited is not None and self.awaited():
            self.before = self.before or snapshot.best
            self.awaited = next(self.script, None)
            self.give_up_at = math.inf

    def run(self, script, **options):
        """Checks what every run owes: a valid plan on time, no worse than before the fault."""
        self.script, self.awaited, self.before = script, next(script), None
        self.give_up_at = math.inf  # the search may have to be compiled first
        settings = make_settings(
            time.monotonic(), time_limit=TIME_LIMIT, address=self.nodes.address, **options
        )
        result = run_search(self.problem, None, settings, self, self.stop)
        assert self.awaited is None, (self.notes, self.answers)
        routes = [[stop.client for stop in route.stops] for route in result.routes]
        model = build_model(self.problem._instance)
        assert team_size(model, Shape(500, len(routes), 0), ranks=3) >= 3  # regions were in play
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
    now, dismiss = WallClock.now, Registry.dismiss_silent
    monkeypatch.setattr(WallClock, "now", lambda clock: now(clock) + watch.skipped)
    monkeypatch.setattr(
        Registry, "dismiss_silent", lambda *given: watch.minds_silence and dismiss(*given)
    )
    monkeypatch.setattr(runs, "usable_cores", lambda: 2)
    return watch


@pytest.mark.parametrize("fault", ["SIGKILL", "SIGSTOP"])
def test_a_killed_or_frozen_actor_is_replaced(watch, nodes, fault):
    def script():
        yield watch.at_work(ranks=2, joins=2)
        (actor,) = nodes.second.actors()
        actor.send_signal(getattr(signal, fault))
        watch.minds_silence = fault == "SIGSTOP"
        yield lambda: "threads" in watch.holders()
        watch.minds_silence = False
        yield watch.at_work(ranks=2, joins=3)
        yield lambda: not actor.is_running()
        watch.stop.set()

    result = watch.run(script(), workers=2)
    assert result.run.workers_lost == 1
    (line,) = (line for line in str(result).splitlines() if "was lost" in line)
    assert ("ActorDiedError" if fault == "SIGKILL" else "no answer") in line and "\\n" not in line


def test_a_run_ends_on_time_while_an_actor_is_frozen(watch, nodes):
    def script():
        yield watch.at_work(ranks=2, joins=2)
        (actor,) = nodes.second.actors()
        actor.suspend()
        yield lambda: actor.status() == psutil.STATUS_STOPPED
        answers = sum(watch.answers.values())
        yield lambda: sum(watch.answers.values()) > answers + 4  # so the frozen one owes an answer
        watch.skip_to(TIME_LIMIT - 1)

    run = watch.run(script(), workers=2).run
    assert run.seconds > TIME_LIMIT and (run.workers_lost, run.interrupted) == (0, False)


def test_a_node_is_added_and_then_removed(watch, nodes):
    def script():
        yield watch.at_work(ranks=2, joins=2)
        added = []
        threading.Thread(target=lambda: added.append(nodes.add(1))).start()
        yield watch.at_work(ranks=3, joins=3)
        yield lambda: added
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
        yield watch.at_work(ranks=2, joins=2)
        nodes.kill_all()
        watch.minds_silence = True
        yield lambda: watch.holders() == ["threads"] * 2
        watch.skip_to(TIME_LIMIT - 2 * PATIENCE)  # where annealing is cold, and so improves
        yield lambda: watch.snapshot.best.seconds > TIME_LIMIT - 2 * PATIENCE
        watch.skip_to(TIME_LIMIT - 0.5)

    # It hears nothing from any actor, so only the silence can tell it.
    idle = start_backend(b"", 0, events, address=nodes.address, worker=ECHO)
    try:
        run = watch.run(script(), workers=2).run
        assert "Ray has not answered" in events_until(events, Collapsed)[-1].cause
    finally:
        idle.close()
    assert run.seconds > TIME_LIMIT - 1 and not run.interrupted
