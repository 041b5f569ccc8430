"""`pf.solve` and `pf.Portfolio`, as a script meets them."""

import _thread
import logging
import math
import os
import signal
from contextlib import nullcontext
from dataclasses import FrozenInstanceError, dataclass
from pathlib import Path

import numpy as np
import pytest

import portfolio as pf
from cluster.protocol.outcome import Listener
from portfolio.api.options import make_settings
from strategies.framework.strategy import Strategy

QUICK = {"work_limit": 0.5, "workers": 1, "backend": "threads"}


@pytest.fixture
def problem():
    return pf.read(Path(__file__).parents[1] / "samples" / "day.vrp")


def test_every_public_name_loads():
    assert all(getattr(pf, name) for name in pf.__all__)
    assert not hasattr(pf, "nonsense")


def test_solve_finds_the_best_plan_and_explains_the_rest(problem):
    result = pf.solve(problem, **QUICK)
    assert (result.status, result.cost) == ("infeasible", 46)
    assert sorted([stop.client for stop in route.stops] for route in result.routes) == [[1, 2], [3]]
    assert [(each.client, each.reason) for each in result.unassigned] == [(4, "capacity")]


@pytest.mark.parametrize("wrap", [lambda one: one, lambda one: [one], pf.Portfolio])
def test_a_portfolio_may_be_one_strategy_or_a_list(problem, wrap):
    result = pf.solve(problem, wrap(pf.LNS(radius=30)), **QUICK)
    assert 30 in [each.parameters["radius"] for each in result.strategies if each.name == "lns"]


def test_a_portfolio_is_a_frozen_sequence():
    team = pf.Portfolio(pf.LNS(radius=radius) for radius in (10, 30))
    assert list(team) == [pf.LNS(radius=10), pf.LNS(radius=30)]
    assert {team} == {pf.Portfolio(team)}
    with pytest.raises(FrozenInstanceError):
        team._members = ()


@pytest.mark.parametrize(
    ("members", "complaint"),
    [([], "at least one"), ("lns", "not 'lns'"), ([pf.LNS], r"LNS\(\), with"), (7, "not 7")],
)
def test_a_portfolio_refuses_what_is_no_strategy(members, complaint):
    with pytest.raises(pf.InputError, match=complaint):
        pf.Portfolio(members)


@pytest.mark.parametrize(
    "settings",
    [
        {"time_limit": 0},
        {"time_limit": math.nan},
        {"time_limit": math.inf},
        {"time_limit": "30"},
        {"work_limit": -1},
        {"time_limit": 1, "work_limit": 1},
        {"workers": 0},
        {"workers": 1.5},
        {"workers": True},
        {"backend": "dask"},
        {"address": ""},
        {"address": "auto", "backend": "threads"},
        {"seed": -1},
        {"seed": 2**64},
    ],
    ids=str,
)
def test_bad_settings_are_refused_by_name(problem, settings):
    with pytest.raises(pf.InputError, match=next(iter(settings))):
        pf.solve(problem, **settings)


def test_a_path_is_no_problem():
    with pytest.raises(pf.InputError, match=r"read\(path\)"):
        pf.solve("day.vrp")


def test_exactly_one_limit_is_set_and_numpy_numbers_become_plain():
    assert make_settings(0.0).time_limit == 30
    settings = make_settings(0.0, work_limit=np.float32(2), seed=np.int64(3))
    assert (settings.time_limit, settings.work_limit, type(settings.seed)) == (None, 2, int)


def test_the_library_is_silent_and_leaves_the_process_as_it_was(problem, capfd):
    def state():
        handlers = [signal.getsignal(each) for each in (signal.SIGINT, signal.SIGTERM)]
        return handlers, dict(os.environ), list(logging.root.handlers), logging.root.level

    before = state()
    pf.solve(problem, **QUICK)
    assert state() == before
    assert capfd.readouterr() == ("", "")


def test_progress_goes_to_standard_error_when_asked(problem, capfd):
    pf.solve(problem, quiet=False, **QUICK)
    printed = capfd.readouterr()
    assert printed.out == "" and "by greedy" in printed.err


def test_ctrl_c_raises_with_the_best_plan_so_far(problem, monkeypatch):
    class Impatient(Listener):
        pressed = False

        def update(self, snapshot):
            if not self.pressed:
                self.pressed = True
                _thread.interrupt_main()

    monkeypatch.setattr("portfolio.api.solving.progress", lambda *_, **__: nullcontext(Impatient()))
    with pytest.raises(KeyboardInterrupt) as caught:
        pf.solve(problem, pf.LNS(), time_limit=60, workers=1, backend="threads")
    assert isinstance(caught.value, pf.Interrupted)
    assert caught.value.result.run.interrupted and caught.value.result.routes


@dataclass(frozen=True)
class Faulty(Strategy):
    name = "faulty"

    def _start(self, model, seed):
        return self

    def advance(self, turn):
        raise ZeroDivisionError("a slip")


def test_a_bug_in_a_strategy_is_raised_with_the_plan_so_far(problem):
    with pytest.raises(RuntimeError, match="ZeroDivisionError: a slip") as caught:
        pf.solve(problem, Faulty(), **QUICK)
    assert caught.value.result.routes


def test_chosen_clients_must_be_clients():
    problem = pf.Problem(coordinates=[(0, 0), (1, 1), (2, 0)])
    with pytest.raises(pf.InputError, match="0 is not a client"):
        pf.solve(problem, pf.LNS(clients=[0, 1]), work_limit=1)
