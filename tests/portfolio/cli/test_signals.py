"""Signals and closed pipes, on the real process."""

import json
import os
import signal
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import pytest

import portfolio as pf

PORTFOLIO = [sys.executable, "-m", "portfolio"]


@contextmanager
def solving(file):
    flags = ["--time-limit=600", "--workers=1", "--backend=threads", "--output=a.json"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen([*PORTFOLIO, "solve", file, *flags], **pipes) as process:
        try:
            yield process
        finally:
            process.kill()


def ending(process):
    _, errors = process.communicate(timeout=300)
    assert "Traceback" not in errors
    return process.returncode


@pytest.mark.parametrize(
    ("signals", "code"), [([signal.SIGINT, signal.SIGINT], 130), ([signal.SIGTERM], 143)]
)
def test_a_signal_writes_the_best_plan_so_far(command, signals, code):
    command("generate --clients 60 --output own.vrp")
    with solving("own.vrp") as process:
        next(line for line in process.stderr if " cost " in line)
        for each in signals:
            process.send_signal(each)
        assert ending(process) == code
    assert json.loads(Path("a.json").read_text())["run"]["interrupted"]
    assert not pf.check(pf.read("own.vrp"), "a.json").violations


def test_a_signal_during_reading_still_gives_a_plan(command):
    command("solve day.vrp --work-limit 0.1 --backend threads")  # fills the compile cache
    os.mkfifo("slow.vrp")
    with solving("slow.vrp") as process:
        with Path("slow.vrp").open("w") as pipe:  # opens when the command starts reading
            process.send_signal(signal.SIGTERM)
            pipe.write(Path("day.vrp").read_text())
        assert ending(process) == 143
    assert not pf.check(pf.read("day.vrp"), "a.json").violations


def test_a_signal_during_compiling_ends_the_command_without_a_plan(folder, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(folder / "empty cache"))
    with solving("day.vrp") as process:
        assert "compiling" in process.stderr.readline()
        process.send_signal(signal.SIGTERM)
        assert ending(process) == 143
    assert not Path("a.json").exists()


def test_a_second_signal_ends_a_read_that_never_would(folder):
    os.mkfifo("slow.vrp")
    with solving("slow.vrp") as process, Path("slow.vrp").open("w"):
        process.send_signal(signal.SIGINT)
        process.send_signal(signal.SIGTERM)
        assert ending(process) in (130, 143)
    assert not Path("a.json").exists()


def test_a_signal_that_interrupts_no_read_of_a_silent_pipe_is_heard(folder):
    """Another thread takes the signal, so only a look between two waits finds it."""
    os.mkfifo("slow.vrp")
    code = """
import signal, threading, time
from portfolio.files.text import read_text
def interrupt():
    with open("slow.vrp", "w"):
        time.sleep(0.2)
        signal.pthread_kill(threading.get_ident(), signal.SIGTERM)
        time.sleep(600)
signal.signal(signal.SIGTERM, lambda *_: exit(7))
threading.Thread(target=interrupt, daemon=True).start()
read_text("slow.vrp")
"""
    assert subprocess.run([sys.executable, "-c", code], timeout=60).returncode == 7


@pytest.fixture
def closed_pipe():
    reader, writer = os.pipe()
    os.close(reader)
    yield writer
    os.close(writer)


def test_a_closed_pipe_ends_a_command_quietly(closed_pipe):
    done = subprocess.run([*PORTFOLIO, "generate"], stdout=closed_pipe, stderr=subprocess.PIPE)
    assert (done.returncode, done.stderr) == (141, b"")


def test_closed_pipes_cost_neither_the_plan_nor_the_exit_code(folder, closed_pipe):
    line = ["solve", "day.vrp", "--work-limit=0.5", "--backend=threads", "--output=a.sol"]
    done = subprocess.run([*PORTFOLIO, *line], stdout=closed_pipe, stderr=closed_pipe)
    assert done.returncode == 3 and Path("a.sol").read_text().endswith("Cost 46\n")
