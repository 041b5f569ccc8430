import time

import pytest

from cluster.calibration import measure_speeds
from cluster.rota import Rota
from cluster.settings import Settings
from cluster.speeds import Speeds
from engine.checker import check
from strategies.construction.greedy import Greedy
from strategies.lns.lns import LNS
from strategies.tree.lds import LDS
from tests.brute import random_instance
from tests.days import INSTANCE, short_routes, solve

SLOW_WORKERS = 20_000  # units a second: a hundred virtual seconds are soon over


def simulate(instance, workers, round_trip=0.0, message=0.0):
    speeds = Speeds(SLOW_WORKERS, round_trip, message)
    return solve(instance, [LNS()], workers=workers, time_limit=15, simulation=speeds)


@pytest.mark.parametrize("instance", [INSTANCE, short_routes(400)], ids=["alone", "in regions"])
def test_each_simulated_worker_does_the_work_that_its_time_allows(instance):
    outcome = simulate(instance, workers=5)
    assert outcome.seconds == pytest.approx(15, abs=0.6)
    assert 0.7 < outcome.tallies[0].work / (5 * 15 * SLOW_WORKERS) < 1.03
    assert check(instance, outcome.routes).cost == outcome.history[-1].cost


def test_slow_messages_cost_a_team_its_time_but_not_workers_on_their_own():
    # A team's slice lasts 0.25 s, so a round that waits as long again for messages is half idle.
    assert 0.35 < simulate(short_routes(400), 2, round_trip=0.25).searching < 0.55
    assert simulate(INSTANCE, 2, round_trip=0.1).searching > 0.85


def test_a_coordinator_can_serve_only_so_many_messages():
    outcome = simulate(INSTANCE, workers=30, round_trip=0.02, message=0.02)
    assert outcome.searching < 1.1 * 0.15 / (30 * 0.02)


def test_measured_speeds_are_positive():
    settings = Settings(1, "threads", None, 0, 1.0, None, time.monotonic())
    assert min(vars(measure_speeds(random_instance(1), None, settings)).values()) > 0


def test_parts_that_end_at_once_get_no_more_rounds_than_their_share(monkeypatch):
    members, parts = [LNS(share=98), LDS(share=2)], []
    finish = Rota.finish
    monkeypatch.setattr(Rota, "finish", lambda *given: (parts.append(given), finish(*given)))
    monkeypatch.setattr(LDS, "_start", lambda _, model, seed: Greedy()._start(model, seed))
    solve(short_routes(400), members, time_limit=15, simulation=Speeds(2_000_000, 0, 0))
    assert 0 < len(parts) < 10  # of 49, in about 100 rounds of two seats
