"""Runs against a backend that fails in chosen ways. test_ray_*.py do the same with real Ray."""

import itertools
import logging
from collections import Counter
from dataclasses import replace
from threading import Event

import msgpack
import pytest

from cluster import run
from cluster.coordination.pace import WorkPace
from cluster.protocol.clock import WallClock
from cluster.protocol.events import Answered, Collapsed, Joined, Lost, Unplaced
from cluster.protocol.messages import Answer, Briefing, MalformedAnswer, Task
from cluster.protocol.outcome import Listener
from cluster.workers.worker import Worker
from engine.checker import check
from engine.problem.plan import Plan, Score
from strategies.exact.complete import Complete
from strategies.lns.lns import LNS
from tests.brute import optimum, random_instance
from tests.days import INSTANCE, Notes, short_routes, solve


class Actors:
    """Seat 0's third task meets `fault`. A replacement joins at once."""

    fault = None

    def __init__(self, briefing, ranks, events, address, grows):
        self.briefing, self.events = Briefing.unpack(briefing), events
        self.workers, self.tasks, self.replaced = {}, Counter(), 0
        type(self).latest = self
        self.start(ranks)

    def start(self, ranks):
        for rank in range(ranks):
            self.hire(rank)

    def hire(self, rank):
        self.workers[rank] = Worker(self.briefing, rank, itertools.count().__next__)  # short slices
        self.events.put(Joined(self, rank))

    def send(self, rank, task):
        self.tasks[rank] += 1
        if rank in self.workers:
            answer = self.workers[rank].run(task)
            is_hit = self.fault and (rank, self.tasks[rank]) == (0, 3)
            self.fault(answer) if is_hit else self.answer(rank, answer)

    def answer(self, rank, packed):
        self.events.put(Answered(self, rank, packed))

    def replace(self, rank):
        self.replaced += 1
        self.hire(rank)

    def close(self):
        pass


class Killed(Actors):
    def fault(self, _):
        self.events.put(Lost(self, 0, "it was killed"))
        self.hire(0)


class Frozen(Actors):
    def fault(self, _):
        del self.workers[0]


class Garbled(Actors):
    def fault(self, answer):
        self.answer(0, answer[:-3])


class Lying(Actors):
    def fault(self, answer):
        lie = replace(Answer.unpack(answer), plan=Plan(((1, 1),), Score(0, 1)))
        self.answer(0, lie.pack())


class Stuttering(Actors):
    def answer(self, rank, packed):
        for _ in range(2):
            super().answer(rank, packed)


class EventClock(WallClock):
    """Only events and waits in vain move it, so a slow machine misses no deadline."""

    seconds = 0.0

    def now(self):
        return self.seconds

    def next_event(self, timeout):
        event = super().next_event(timeout / 10)
        self.seconds += timeout if event is None else 0.01
        return event


@pytest.fixture
def on(monkeypatch):
    monkeypatch.setattr(run, "WallClock", EventClock)
    monkeypatch.setattr(WorkPace, "patience", 0.3)

    def solve_on(backend, *arguments, **options):
        monkeypatch.setattr(run, "start_backend", backend)
        return solve(*arguments, backend="ray", **options)

    return solve_on


@pytest.mark.parametrize("instance", [INSTANCE, short_routes(400)], ids=["alone", "in regions"])
@pytest.mark.parametrize(
    ("backend", "words"),
    [(Killed, "killed"), (Frozen, "no answer"), (Garbled, "malformed"), (Lying, "the check")],
)
def test_a_fault_costs_one_worker_who_is_replaced(on, backend, words, instance):
    listener = Notes()
    outcome = on(backend, instance, [LNS()], listener, work_limit=2)
    assert outcome.workers_lost == 1 and words in outcome.notes[0]
    tasks = backend.latest.tasks
    assert tasks[0] > 0.8 * tasks[1] > 20 and listener.snapshots[-1].progress == 1
    verdict = check(instance, outcome.routes)
    assert not verdict.faults and verdict.cost == outcome.history[-1].cost


def test_the_summary_gets_one_line_of_a_long_error_and_the_log_gets_all(on, caplog):
    class Wordy(Actors):
        def fault(self, _):
            self.events.put(Lost(self, 0, "ActorDiedError: it died.\n\tpid: 7\nPerhaps of hunger."))
            self.hire(0)

    listener = Notes()
    with caplog.at_level(logging.INFO, "portfolio"):
        (note,) = on(Wordy, members=[LNS()], listener=listener, work_limit=1).notes
    assert note == "worker 0 was lost, and its work is handed out again: ActorDiedError: it died."
    assert caplog.messages == [f"{note}\n\tpid: 7\nPerhaps of hunger."]
    assert caplog.messages[0] in listener.notes


@pytest.mark.parametrize("backend", [Killed, Frozen, Garbled])
def test_a_proof_survives_a_lost_worker(on, backend):
    for seed in range(3):
        instance = random_instance(seed, clients=7)
        outcome = on(backend, instance, [Complete()], work_limit=10**9)
        best = outcome.history[-1]
        assert outcome.workers_lost == 1 and outcome.optimal
        assert (best.unassigned, best.cost) == optimum(instance)


def test_repeated_answers_change_nothing(on):
    day = short_routes(400)
    outcome = on(Stuttering, day, work_limit=2)
    assert (outcome.routes, outcome.workers_lost) == (solve(day, work_limit=2).routes, 0)


def test_a_team_goes_on_while_one_of_it_is_frozen(on):
    class CountingFrozen(Frozen):
        def replace(self, rank):
            self.rounds_before_replacing = self.tasks[1]
            stop.set()

    stop = Event()
    on(CountingFrozen, short_routes(400), [LNS()], stop=stop, time_limit=600)
    assert CountingFrozen.latest.rounds_before_replacing > 6


def test_threads_finish_the_run_when_ray_dies(on):
    class Dying(Actors):
        def fault(self, _):
            self.events.put(Collapsed(self, "its head node is gone"))

    listener = Notes()
    outcome = on(Dying, short_routes(400), [LNS()], listener, work_limit=2)
    assert "head node" in outcome.notes[0] and listener.snapshots[-1].progress == 1
    assert {backend for backend, _ in listener.snapshots[-1].ranks} == {"threads"}


def test_too_few_cpus_do_not_change_a_repeatable_plan(on):
    class Cramped(Actors):
        def start(self, ranks):
            self.hire(0)
            self.events.put(Unplaced(self, (1,), "there is one CPU"))

        def fault(self, answer):
            self.hire(1)
            self.answer(0, answer)

    outcome = on(Cramped, work_limit=2)
    assert outcome.notes == ("there is one CPU",) and outcome.routes == solve(work_limit=2).routes


def test_a_worker_who_comes_late_gets_regions(on):
    class Growing(Actors):
        def fault(self, answer):
            self.hire(1)
            self.answer(0, answer)

        def send(self, rank, task):
            if rank == 1 and Task.unpack(task).region:
                stop.set()
            super().send(rank, task)

    stop, members = Event(), [LNS(region=200)]  # or so long a run would keep a pool instead
    outcome = on(Growing, short_routes(400), members, stop=stop, workers=1, time_limit=600)
    assert stop.is_set() and outcome.workers == 2


def test_threads_search_while_ray_is_still_starting(on):
    class Slow(Actors):
        def start(self, ranks):
            pass

    class StopOnImprovement(Listener):
        pressed = False

        def update(self, snapshot):
            if snapshot.best.strategy == LNS() and not self.pressed:
                self.pressed = True
                raise KeyboardInterrupt

    outcome = on(Slow, members=[LNS()], listener=StopOnImprovement(), time_limit=10**6)
    assert outcome.interrupted and outcome.backend == "threads"
    assert outcome.history[-1].cost < outcome.history[0].cost


@pytest.mark.parametrize(
    "change",
    [
        {"ticket": "1"},
        {"seconds": float("nan")},
        {"seconds": None},
        {"work": -1},
        {"exhausted": 1},
        {"failure": 3},
        {"plan": 5},
        {"plan": []},
        {"plan": [[[1.5]], 0, 1]},
        {"plan": [[1], 0, 1]},
        {"plan": [[[1]], 0, None]},
        {"pool": [None]},
        {"pool": [[[1], 0, 1]]},
        {"surplus": 1},
    ],
)
def test_an_answer_of_the_wrong_shape_is_malformed(change):
    sound = msgpack.unpackb(Answer(1, Plan(((1,),), Score(0, 1))).pack())
    assert Answer.unpack(msgpack.packb(sound)).plan.routes == ((1,),)
    with pytest.raises(MalformedAnswer):
        Answer.unpack(msgpack.packb(sound | change))
