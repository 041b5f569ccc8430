"""Our own local Ray: what it does while it runs, and that nothing of it stays."""

import ipaddress
import os
import signal
import subprocess
import sys
import tempfile
from pathlib import Path
from queue import SimpleQueue
from types import SimpleNamespace

import msgpack
import psutil
import pytest

import engine
from cluster.backends.actors import recipe, start_backend
from cluster.protocol.events import Answered, Collapsed, Joined, Lost, Remark
from tests.cluster.backends.ray_support import (
    ECHO,
    ROOT,
    ask,
    await_process,
    await_ranks,
    launcher_of,
    living_in_session,
    plant_shadows,
    replace_frozen,
    take,
    wait_until,
)

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs Linux or macOS")

LARGE_BRIEFING = 120 * 2**20  # more than the object store's spare room


@pytest.fixture
def start():
    backends = []

    def start(ranks, worker=ECHO):
        events = SimpleQueue()
        backends.append(start_backend(b"briefing", ranks, events, worker=worker))
        return backends[-1], events, launcher_of(os.getpid())

    yield start
    for backend in backends:
        backend.close()


@pytest.fixture(scope="class")
def running(tmp_path_factory):
    """One Ray for several tests, started from a home and with settings that are all in its way."""
    home = tmp_path_factory.mktemp("home")
    plant_shadows(home)
    long_temp = home / ("long" * 30)
    long_temp.mkdir()
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(home)
        patch.syspath_prepend(home)
        patch.setattr(tempfile, "tempdir", None)
        patch.setenv("TMPDIR", str(long_temp))
        patch.setenv("HOME", str(home))
        patch.setenv("PYTHONPATH", ".")
        patch.setenv("RAY_ADDRESS", "127.0.0.1:1")
        patch.setenv("RAY_worker_niceness", "15")
        before = dict(os.environ), signal.getsignal(signal.SIGTERM)
        events = SimpleQueue()
        backend = start_backend(bytes(LARGE_BRIEFING), 2, events, worker=ECHO)
        try:
            await_ranks(events, 2)
            after = dict(os.environ), signal.getsignal(signal.SIGTERM)
            patch.undo()
            yield SimpleNamespace(
                backend=backend,
                events=events,
                home=home,
                untouched=before == after,
                processes=living_in_session(launcher_of(os.getpid()).pid),
            )
        finally:
            backend.close()


class TestWhileRunning:
    def test_each_rank_answers_in_task_from_its_own_process(self, running):
        tasks = [bytes(2**20), b"small", b"", bytes(2**19), b"last"]
        for task in tasks:
            for rank in (0, 1):
                running.backend.send(rank, task)
        answers = {0: [], 1: []}
        for _ in range(2 * len(tasks)):
            event = take(running.events, Answered)
            assert event.backend is running.backend
            answers[event.rank].append(msgpack.unpackb(event.answer))
        for rank, given in answers.items():
            assert [answer["task"] for answer in given] == tasks
            assert (given[0]["rank"], given[0]["briefing_size"]) == (rank, LARGE_BRIEFING)
        assert len({os.getpid(), answers[0][0]["pid"], answers[1][0]["pid"]}) == 3

    def test_every_socket_is_on_loopback(self, running):
        sockets = [one for process in running.processes for one in process.net_connections()]
        assert any(one.status == psutil.CONN_LISTEN for one in sockets)
        for end in (end for one in sockets for end in (one.laddr, one.raddr) if end):
            assert ipaddress.ip_address(end.ip.removeprefix("::ffff:")).is_loopback

    def test_no_api_server_or_monitor_was_started(self, running):
        commands = " ".join(word for process in running.processes for word in process.cmdline())
        assert "gcs_server" in commands
        assert "dashboard.py" not in commands
        assert "monitor.py" not in commands
        # Its log would show one that has already come and gone.
        (logs,) = Path(launcher_of(os.getpid()).cwd()).glob("session_latest/logs")
        assert not list(logs.glob("dashboard.*"))

    def test_a_users_files_and_settings_do_not_reach_the_actors(self, running):
        facts = ask(running.backend, running.events, 0)
        assert facts["engine"] == engine.__file__
        assert facts["nice"] == os.nice(0)

    def test_the_callers_process_and_home_are_left_alone(self, running):
        assert running.untouched
        assert not (running.home / ".ray").exists()


def test_a_lost_or_frozen_actor_is_replaced_and_the_rest_work_on(start, capfd):
    backend, events, launcher = start(2)
    folder = Path(launcher.cwd())
    await_ranks(events, 2)
    bystander = ask(backend, events, 1)["pid"]
    for task, cause in [(b"die", "ActorDiedError"), (b"fail", "a bug in a strategy")]:
        ask(backend, events, 0)
        backend.send(0, task)
        backend.send(0, b"a second task in flight")
        lost = take(events, Lost)
        assert lost.rank == 0
        assert cause in lost.cause.splitlines()[0]  # the line that the summary shows
        backend.send(0, b"too early for the next")
        assert take(events, Joined).rank == 0
    replace_frozen(backend, events, 0)
    assert ask(backend, events, 1)["pid"] == bystander
    os.kill(bystander, signal.SIGSTOP)
    backend.close()
    backend.close()
    assert not living_in_session(launcher.pid)
    assert not folder.exists()
    assert events.empty()
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize("stage", [None, "gcs_server", "raylet"])
def test_closing_in_mid_start_leaves_nothing(start, stage):
    backend, _, launcher = start(1)
    folder = Path(launcher.cwd())
    if stage:
        await_process(launcher.pid, stage)
    backend.close()
    assert not living_in_session(launcher.pid)
    assert not folder.exists()


DRIVER = f"""
import queue, sys
from cluster.backends.actors import start_backend
events = queue.SimpleQueue()
backend = start_backend(b"", 1, events, worker={ECHO!r})
print(type(events.get()).__name__, flush=True)
sys.stdin.read()
"""


@pytest.mark.parametrize("stage", ["gcs_server", "joined"])
def test_a_killed_driver_leaves_nothing(stage):
    command = [sys.executable, "-c", DRIVER]
    pipe = subprocess.PIPE
    with subprocess.Popen(command, cwd=ROOT, stdin=pipe, stdout=pipe, text=True) as driver:
        launcher = launcher_of(driver.pid)
        folder = Path(launcher.cwd())
        if stage == "joined":
            assert driver.stdout.readline() == "Joined\n"
        else:
            await_process(launcher.pid, stage)
        driver.kill()
    wait_until(lambda: not folder.exists())
    assert not living_in_session(launcher.pid)


def test_a_worker_that_cannot_be_made_collapses_the_backend(start):
    _, events, _ = start(1, worker="no_such_module:factory")
    assert "no_such_module" in take(events, Lost).cause
    remark = take(events, Remark).message
    assert "3 actors in a row failed to start" in remark
    assert "no_such_module" in remark
    assert "no node" in take(events, Collapsed).cause


def test_a_launcher_that_dies_collapses_the_backend_with_its_output(start):
    _, events, launcher = start(1)
    folder = Path(launcher.cwd())
    await_process(launcher.pid, "gcs_server")
    (folder / "launcher.log").write_text("its last words")
    launcher.kill()
    assert "its last words" in take(events, Collapsed).cause
    wait_until(lambda: not folder.exists())
    assert not living_in_session(launcher.pid)


def test_a_launcher_that_cannot_run_collapses_the_backend(monkeypatch, tmp_path):
    folder = tmp_path / "ray"
    folder.mkdir()
    monkeypatch.setattr(recipe, "make_folder", lambda: folder)
    monkeypatch.setattr(sys, "executable", str(tmp_path / "no-python"))
    events = SimpleQueue()
    start_backend(b"", 1, events).close()
    assert "no-python" in take(events, Collapsed).cause
    assert not folder.exists()


def test_windows_gets_a_clear_cause(monkeypatch):
    monkeypatch.setattr(sys, "platform", "win32")
    events = SimpleQueue()
    start_backend(b"", 1, events).close()
    assert "Linux or macOS" in take(events, Collapsed).cause


def test_importing_the_backend_loads_neither_ray_nor_numba():
    code = "import sys, cluster.backends.actors; print({'ray', 'numba'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True) == "set()\n"
