"""A stand-in worker for the Ray backend's tests, and ways to watch Ray's processes."""

import os
import signal
import time
from contextlib import suppress
from pathlib import Path

import msgpack
import psutil

from cluster.crew import Answered, Joined

ROOT = Path(__file__).parents[2]
ECHO = "tests.cluster.ray_support:Echo"
PATIENCE = 90


class Echo:
    """Answers with the order and with facts about its process."""

    def __init__(self, briefing, seat):
        import engine

        self.facts = {
            "briefing_size": len(briefing),
            "seat": seat,
            "pid": os.getpid(),
            "nice": os.nice(0),
            "engine": engine.__file__,
        }

    def run(self, order):
        print("noise from an actor", flush=True)
        if order == b"fail":
            raise ValueError("a bug in a strategy")
        if order == b"die":
            os.kill(os.getpid(), signal.SIGKILL)
        return msgpack.packb({**self.facts, "order": order})


def take(events, kind):
    event = events.get(timeout=PATIENCE)
    assert isinstance(event, kind), event
    return event


def await_seats(events, seats):
    assert {take(events, Joined).seat for _ in range(seats)} == set(range(seats))


def ask(crew, events, seat, order=b"hello"):
    crew.send(seat, order)
    return msgpack.unpackb(take(events, Answered).answer)


def wait_until(condition):
    deadline = time.monotonic() + PATIENCE
    while not (value := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.02)
    return value


def launcher_of(driver):
    def is_launcher(process):
        with suppress(psutil.Error):
            return "cluster.ray_backend.launcher" in process.cmdline()

    (launcher,) = wait_until(lambda: list(filter(is_launcher, psutil.Process(driver).children())))
    return launcher


def living_in_session(session):
    """By session, since that also finds orphans and processes with a group of their own."""
    living = []
    for process in psutil.process_iter():
        with suppress(OSError, psutil.Error):
            if os.getsid(process.pid) == session and process.status() != psutil.STATUS_ZOMBIE:
                living.append(process)
    return living


def await_process(session, name):
    def has_appeared():
        with suppress(psutil.Error):
            return any(process.name() == name for process in living_in_session(session))

    wait_until(has_appeared)


def plant_shadows(folder):
    for name in ("engine", "cluster", "ray", "msgpack"):
        (folder / f"{name}.py").write_text(f"raise SystemExit('the user\\'s own {name}.py ran')")
