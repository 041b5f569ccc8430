import time
from dataclasses import astuple
from types import SimpleNamespace

import pytest

from cluster import calibration, run
from cluster.backends import simulation
from cluster.backends.speeds import Speeds
from cluster.coordination.schedule import Schedule
from cluster.protocol.events import Answered
from cluster.protocol.outcome import Tally
from cluster.settings import Settings
from engine.checker import check
from strategies.construction.greedy import Greedy
from strategies.lns.lns import LNS
from strategies.tree.lds import LDS
from tests.days import INSTANCE, short_routes, solve

SLOW_WORKERS = 20_000  # units a second: a hundred virtual seconds are soon over


@pytest.fixture(autouse=True)
def only_counted_work_and_messages_take_time(monkeypatch):
    def from_zero(briefing, speeds, now, cores):
        return simulation.Simulation(briefing, speeds, 0.0, cores)

    monkeypatch.setattr(simulation, "time", SimpleNamespace(thread_time=lambda: 0.0))
    monkeypatch.setattr(run, "Simulation", from_zero)


def simulate(instance, workers, round_trip=0.0, message=0.0):
    speeds = Speeds(SLOW_WORKERS, round_trip, message)
    return solve(instance, [LNS()], workers=workers, time_limit=15, simulation=speeds)


@pytest.mark.parametrize("instance", [INSTANCE, short_routes(400)], ids=["alone", "in regions"])
def test_each_simulated_worker_does_the_work_that_its_time_allows(instance):
    outcome = simulate(instance, workers=5)
    assert outcome.seconds == pytest.approx(15, abs=0.3)
    assert 0.9 < outcome.tallies[0].work / (5 * 15 * SLOW_WORKERS) < 1.03
    assert check(instance, outcome.routes).cost == outcome.history[-1].cost


def test_slow_messages_cost_a_team_its_time_but_not_workers_on_their_own():
    # A team's slice lasts 0.25 s, so a round that waits as long again for messages is half idle.
    assert 0.35 < simulate(short_routes(400), 2, round_trip=0.25).searching < 0.55
    assert simulate(INSTANCE, 2, round_trip=0.1).searching > 0.85


def test_a_coordinator_can_serve_only_so_many_messages():
    outcome = simulate(INSTANCE, workers=30, round_trip=0.02, message=0.02)
    assert outcome.searching < 1.1 * 0.15 / (30 * 0.02)


def test_speeds_are_measured_as_they_are(monkeypatch):
    """On a stand-in backend, where a message takes 1 ms to send and 4 ms more to be answered."""
    clock = SimpleNamespace(now=0.0, monotonic=time.monotonic, perf_counter=lambda: clock.now)

    class Wire:
        def __init__(self):
            self.due = []

        def send(self, rank, task):
            clock.now += 0.001
            self.due.append(clock.now + 0.004)

        def get(self, timeout):
            clock.now = max(clock.now, self.due.pop(0))
            return Answered(self, 0, b"")

        def close(self):
            pass

    tallies = [Tally(LNS(), seconds=1.5, work=500), Tally(LDS(), seconds=0.5, work=100)]
    monkeypatch.setattr(calibration, "search", lambda *_: SimpleNamespace(tallies=tallies))
    monkeypatch.setattr(calibration, "time", clock)
    monkeypatch.setattr(calibration, "SimpleQueue", Wire)
    monkeypatch.setattr(calibration, "ThreadBackend", lambda briefing, wire: wire)
    settings = Settings(1, "threads", None, 0, 1.0, None, 0.0)
    speeds = calibration.measure_speeds(INSTANCE, None, settings)
    assert astuple(speeds) == pytest.approx((300, 0.005, 0.001), rel=0.03)


def test_parts_that_end_at_once_get_no_more_rounds_than_their_share(monkeypatch):
    members, parts = [LNS(share=98), LDS(share=2)], []
    finish = Schedule.finish
    monkeypatch.setattr(Schedule, "finish", lambda *given: (parts.append(given), finish(*given)))
    monkeypatch.setattr(LDS, "_start", lambda _, model, seed: Greedy()._start(model, seed))
    solve(short_routes(400), members, time_limit=15, simulation=Speeds(2_000_000, 0, 0))
    assert 0 < len(parts) < 10  # of 49, in about 100 rounds of two ranks
