"""Attaching to a Ray that somebody else started.

The programs below run in processes of their own, so that pytest's never connects to a Ray.
"""

import os
import signal
import socket
import subprocess
import sys
import threading
from pathlib import Path
from queue import SimpleQueue

import psutil
import pytest

from cluster.backends.actors import (
    ClusterError,
    caller_has_ray,
    cluster_cpus,
    recipe,
    start_backend,
)
from cluster.backends.actors.sweep import sweep
from cluster.protocol.events import Collapsed
from tests.cluster.backends.ray_support import (
    ECHO,
    PATIENCE,
    ask,
    await_ranks,
    plant_shadows,
    replace_frozen,
    take,
    wait_until,
)

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs Linux or macOS")


def program(function, *arguments):
    module = "tests.cluster.backends.test_ray_attached"
    code = f"from {module} import {function} as main; main(*{arguments!r})"
    return [sys.executable, "-P", "-c", code]


def use_a_backend(address, while_open=lambda: None):
    events = SimpleQueue()
    backend = start_backend(b"briefing", 2, events, address=address, worker=ECHO)
    await_ranks(events, 2)
    actors = [ask(backend, events, rank)["pid"] for rank in (0, 1)]
    while_open()
    backend.close()
    wait_until(lambda: not any(psutil.pid_exists(actor) for actor in actors))
    assert events.empty()


def owner(folder):
    """Starts Ray, uses it through us, lets a guest do so too, and shuts it down under a backend."""
    import ray

    import portfolio as pf

    assert not caller_has_ray()
    recipe.start_ray(Path(folder), cpus=3, briefing_bytes=0)
    assert caller_has_ray()
    assert cluster_cpus(None) == 3

    @ray.remote
    class Bystander:
        def pid(self):
            return os.getpid()

    bystander = Bystander.remote()
    pid = ray.get(bystander.pid.remote())
    use_a_backend(None)
    problem = pf.Problem(costs=[[0, 1, 2], [2, 0, 1], [1, 2, 0]])
    assert pf.solve(problem, work_limit=1, workers=2).run.backend == "ray"
    subprocess.run(program("guest", ray.get_runtime_context().gcs_address), check=True)
    assert ray.get(bystander.pid.remote()) == pid

    events = SimpleQueue()
    backend = start_backend(b"", 1, events, worker=ECHO)
    await_ranks(events, 1)
    replace_frozen(backend, events, 0)
    ray.shutdown()
    backend.send(0, b"too late")
    assert "shut down" in take(events, Collapsed).cause


def guest(address):
    """Attaches by address, and finds its process as it was at every stage."""
    os.environ.pop("PYTHONBREAKPOINT", None)
    environment = dict(os.environ)
    signals = []
    signal.signal(signal.SIGTERM, lambda number, _: signals.append(number))

    def assert_untouched():
        assert dict(os.environ) == environment
        assert not caller_has_ray()
        signals.clear()
        signal.raise_signal(signal.SIGTERM)
        assert signals == [signal.SIGTERM]

    assert cluster_cpus(address) == 3
    assert_untouched()
    use_a_backend(address, while_open=assert_untouched)
    assert_untouched()
    assert "ray" not in sys.modules  # which would end this process if the cluster died


def test_attaching_ends_our_actors_and_nothing_else(tmp_path):
    plant_shadows(tmp_path)
    (tmp_path / "msgpack.py").unlink()  # Ray's own imports are the affair of whoever started it
    folder = recipe.make_folder()
    process = subprocess.Popen(
        program("owner", str(folder)),
        env=recipe.environment(),
        cwd=tmp_path,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        start_new_session=True,
    )
    try:
        output, _ = process.communicate(timeout=2 * PATIENCE)
    finally:
        sweep(process.pid, folder, process.wait)
    assert (process.returncode, output) == (0, "")


@pytest.fixture
def port():
    """A loopback port of our own that refuses connections until it is told to listen."""
    with socket.socket() as port:
        port.bind(("127.0.0.1", 0))
        yield port


@pytest.mark.parametrize("scheme", ["", "ray://"])
def test_a_closed_port_is_refused_by_name(port, scheme):
    address = f"{scheme}127.0.0.1:{port.getsockname()[1]}"
    with pytest.raises(ClusterError, match=f"no Ray cluster answers at {address}"):
        start_backend(b"", 1, SimpleQueue(), address=address)
    with pytest.raises(ClusterError, match=f"no Ray cluster answers at {address}"):
        cluster_cpus(address)


def test_a_web_server_is_not_taken_for_ray(port):
    def answer():
        with port.accept()[0] as connection:
            connection.sendall(b"HTTP/1.1 400 Bad Request\r\n\r\n")

    port.listen()
    threading.Thread(target=answer, daemon=True).start()
    with pytest.raises(ClusterError, match="is not a Ray cluster"):
        cluster_cpus(f"127.0.0.1:{port.getsockname()[1]}")


@pytest.mark.parametrize("address", ["local", "", "127.0.0.1", "127.0.0.1:x", "http://127.0.0.1:1"])
def test_what_is_no_address_is_refused(address):
    with pytest.raises(ClusterError, match="is not a Ray address"):
        start_backend(b"", 1, SimpleQueue(), address=address)


def test_auto_tries_the_port_of_the_cluster_it_finds(port, monkeypatch):
    monkeypatch.setenv("RAY_ADDRESS", f"127.0.0.1:{port.getsockname()[1]}")
    events = SimpleQueue()
    start_backend(b"", 1, events, address="auto")
    assert "no Ray cluster answers at 127.0.0.1" in take(events, Collapsed).cause


def test_counting_cpus_never_starts_a_ray():
    with pytest.raises(ClusterError, match="no address was given"):
        cluster_cpus(None)
