"""For the Ray backend's tests: a stand-in worker, a cluster, and ways to watch its processes."""

import json
import os
import signal
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from pathlib import Path

import msgpack
import psutil

from cluster.backends.actors import recipe
from cluster.backends.actors.sweep import sweep
from cluster.protocol.events import Answered, Joined, Unplaced

ROOT = Path(__file__).parents[3]
ECHO = "tests.cluster.backends.ray_support:Echo"
PATIENCE = 90


class Echo:
    """Answers with the task and with facts about its process."""

    def __init__(self, briefing, rank):
        import engine

        self.facts = {
            "briefing_size": len(briefing),
            "rank": rank,
            "pid": os.getpid(),
            "raylet": os.getppid(),
            "nice": os.nice(0),
            "engine": engine.__file__,
        }

    def run(self, task):
        print("noise from an actor", flush=True)
        if task == b"fail":
            raise ValueError("a bug in a strategy")
        if task == b"die":
            os.kill(os.getpid(), signal.SIGKILL)
        return msgpack.packb({**self.facts, "task": task})


def take(events, kind):
    event = events.get(timeout=PATIENCE)
    assert isinstance(event, kind), event
    return event


def events_until(events, kind):
    heard = [events.get(timeout=PATIENCE)]
    while not isinstance(heard[-1], kind):
        heard.append(events.get(timeout=PATIENCE))
    return heard


def await_ranks(events, ranks):
    assert {take(events, Joined).rank for _ in range(ranks)} == set(range(ranks))


def ask(backend, events, rank, task=b"hello"):
    backend.send(rank, task)
    return msgpack.unpackb(take(events, Answered).answer)


def replace_frozen(backend, events, rank):
    frozen = psutil.Process(ask(backend, events, rank)["pid"])
    frozen.suspend()
    backend.send(rank, b"never answered")
    backend.replace(rank)
    backend.send(rank, b"too early for the next")
    while isinstance(event := events.get(timeout=PATIENCE), Unplaced):
        pass  # the frozen one keeps its CPU for a while
    assert event == Joined(backend, rank)
    facts = ask(backend, events, rank)
    assert facts["task"] == b"hello"
    assert facts["pid"] != frozen.pid
    wait_until(lambda: not frozen.is_running())


def wait_until(condition):
    deadline = time.monotonic() + PATIENCE
    while not (value := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.02)
    return value


def launcher_of(driver):
    def is_launcher(process):
        with suppress(psutil.Error):
            return "cluster.backends.actors.launcher" in process.cmdline()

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


def keep_nodes():
    """The program that holds a cluster's nodes. It starts one for each line that it reads."""
    from ray.cluster_utils import Cluster

    recipe.leave_out_services()
    cluster = Cluster(shutdown_at_exit=False)
    for line in sys.stdin:
        cpus, variables = json.loads(line)
        before = dict(os.environ)
        os.environ.update(variables)
        node = cluster.add_node(
            num_cpus=cpus,
            num_gpus=0,
            resources={"TPU": 0},
            object_store_memory=100 * 2**20,
            include_dashboard=False,
        )
        os.environ.update(before)
        pids = {name: each[0].process.pid for name, each in node.all_processes.items()}
        print(json.dumps([cluster.address, node.node_id, pids]), flush=True)
    os.killpg(0, signal.SIGKILL)  # the tests were killed


class Node:
    def __init__(self, identity, pids):
        self.id, self.pids, self.raylet = identity, pids, psutil.Process(pids["raylet"])

    def actors(self):
        found = []
        for child in self.raylet.children():
            with suppress(psutil.Error):
                if "".join(child.cmdline()).startswith("ray::PortfolioWorker"):
                    found.append(child)
        return found

    def signal(self, number):
        """To all its processes, as when the machine loses its power or its network."""
        own = [psutil.Process(pid) for pid in self.pids.values()]
        for process in [*own, *self.raylet.children(recursive=True)]:
            with suppress(psutil.Error):
                process.send_signal(number)


class Nodes:
    def __init__(self, keeper):
        self.keeper, self.address = keeper, None

    def add(self, cpus, **variables):
        print(json.dumps([cpus, variables]), file=self.keeper.stdin, flush=True)
        self.address, identity, pids = json.loads(self.keeper.stdout.readline())
        return Node(identity, pids)

    def kill_all(self):
        os.killpg(self.keeper.pid, signal.SIGKILL)


@contextmanager
def local_nodes(patch):
    """A cluster on loopback, as yet without nodes. `patch` gets the settings to attach to it."""
    folder = recipe.make_folder()
    environment = {**recipe.environment(), "RAY_TMPDIR": str(folder)}
    for name in (name for name in environment if name.startswith("RAY_")):
        patch.setenv(name, environment[name])
    patch.chdir(folder)  # Ray would put the checkout on every node's import path
    program = "from tests.cluster.backends.ray_support import keep_nodes; keep_nodes()"
    pipe = subprocess.PIPE
    with subprocess.Popen(
        [sys.executable, "-P", "-c", program],
        env=environment,
        stdin=pipe,
        stdout=pipe,
        text=True,
        start_new_session=True,
    ) as keeper:
        try:
            yield Nodes(keeper)
        finally:
            patch.undo()
            sweep(keeper.pid, folder, keeper.wait)
