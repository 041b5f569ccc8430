"""What a log and a terminal are shown."""

import io
import re
import sys

import pytest

import portfolio as pf
from cluster.protocol.outcome import Improvement, Snapshot
from portfolio.api.options import make_settings
from portfolio.progress import progress


class Terminal(io.StringIO):
    def isatty(self):
        return True


def snapshot(seconds, cost, actors=1):
    best = Improvement(seconds, cost, 0, pf.ILO(), 1)
    seats = (("threads", pf.GRASP()), *[("ray", pf.LNS())] * actors)
    return Snapshot(seconds, seconds / 30, best, seats)


def on_terminal(monkeypatch, columns, picture):
    monkeypatch.setattr(sys, "stderr", Terminal())
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setenv("COLUMNS", str(columns))
    monkeypatch.setenv("LINES", "24")
    with progress(make_settings(0.0), quiet=False) as listener:
        listener.update(picture)
        drawn = sys.stderr.getvalue()
    assert "\x1b[?25h" in sys.stderr.getvalue()  # the cursor is back
    return re.sub(r"\x1b\[[?\d;]*[a-zA-Z]", "", drawn).splitlines()


def test_a_log_gets_few_plain_lines_and_ends_on_the_best_plan(capsys):
    with progress(make_settings(0.0), quiet=False) as listener:
        listener.note("a note\x1b[2J")
        for tick in range(50):
            listener.update(snapshot(tick / 10, 1000 - tick))
    log = capsys.readouterr().err
    assert re.findall(r"cost (\d+)", log) == ["1000", "990", "980", "970", "960", "951"]
    assert "a note" in log and "\x1b" not in log


def test_a_terminal_shows_the_best_plan_the_time_left_and_each_worker(monkeypatch):
    picture = "\n".join(on_terminal(monkeypatch, 80, snapshot(12, 1650.8)))
    for part in ("18 s left", "1650.8", "by ilo", "0 thread    grasp", "1 Ray actor lns"):
        assert part in picture


@pytest.mark.parametrize("columns", [12, 24, 200])
def test_the_picture_fits_a_narrow_terminal_and_many_workers(monkeypatch, columns):
    lines = on_terminal(monkeypatch, columns, snapshot(12, 1650.8, actors=63))
    assert max(map(len, lines)) <= columns and len(lines) <= 13
