"""A backend on a cluster of several local nodes, some of which come late, are unfit or die."""

import shutil
import signal
import sys
from collections import Counter
from queue import SimpleQueue

import msgpack
import pytest

from cluster.backends.actors import ClusterError, cluster_cpus, start_backend
from cluster.protocol.events import Answered, Collapsed, Joined, Lost, Remark, Unplaced
from cluster.protocol.import_path import OUR_PACKAGES
from tests.cluster.backends.ray_support import (
    ECHO,
    PATIENCE,
    ROOT,
    ask,
    await_ranks,
    events_until,
    local_nodes,
    take,
    wait_until,
)

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs Linux or macOS")

# Every process of a node runs this first. It hides our packages, wherever they are on the path.
HIDER = f"""
from importlib.machinery import PathFinder
find = PathFinder.find_spec
PathFinder.find_spec = lambda name, *rest: None if name in {OUR_PACKAGES} else find(name, *rest)
"""


@pytest.fixture(scope="class")
def nodes():
    with local_nodes(pytest.MonkeyPatch()) as nodes:
        yield nodes


@pytest.fixture(scope="class")
def pair(nodes):
    return nodes.add(2), nodes.add(2)


@pytest.fixture(scope="class")
def unfit(nodes, tmp_path_factory):
    """A head without CPUs, a node without our package, and one with other sources."""
    hider, copy = tmp_path_factory.mktemp("hider"), tmp_path_factory.mktemp("copy")
    (hider / "sitecustomize.py").write_text(HIDER)
    for package in OUR_PACKAGES:
        shutil.copytree(ROOT / package, copy / package)
    with (copy / "cluster" / "messages.py").open("a") as source:
        source.write("# changed\n")
    return nodes.add(0), nodes.add(2, PYTHONPATH=str(hider)), nodes.add(1, PYTHONPATH=str(copy))


@pytest.fixture
def start(nodes):
    backends = []

    def start(ranks, **options):
        events = SimpleQueue()
        backends.append(
            start_backend(b"", ranks, events, address=nodes.address, worker=ECHO, **options)
        )
        return backends[-1], events

    yield start
    for backend in backends:
        backend.close()


class TestFitNodes:
    def test_actors_spread_wait_for_room_and_move_when_their_node_dies(self, pair, nodes, start):
        first, events = start(2)
        await_ranks(events, 2)
        homes = {ask(first, events, rank)["raylet"] for rank in (0, 1)}
        assert homes == {node.raylet.pid for node in pair}

        second, events = start(3)
        *joined, unplaced = events_until(events, Unplaced)
        assert "3 workers were asked for, but the cluster has 2 free CPUs" in unplaced.cause
        assert sorted([*(event.rank for event in joined), *unplaced.ranks]) == [0, 1, 2]

        (rank,), late = unplaced.ranks, nodes.add(1)
        assert take(events, Joined).rank == rank
        assert ask(second, events, rank)["raylet"] == late.raylet.pid

        late.signal(signal.SIGKILL)
        second.send(rank, b"never answered")
        assert take(events, Lost).rank == rank
        first.close()
        assert events_until(events, Joined)[-1].rank == rank
        assert ask(second, events, rank)["raylet"] in homes

        second.close()
        wait_until(lambda: not any(node.actors() for node in pair))

    def test_a_wrong_token_is_refused(self, pair, nodes, monkeypatch):
        monkeypatch.setenv("RAY_AUTH_TOKEN", "not the cluster's")
        with pytest.raises(ClusterError, match=r"(?s)could not attach.*RAY_AUTH_TOKEN"):
            cluster_cpus(nodes.address)


class TestUnfitNodes:
    def test_each_is_named_once_and_with_no_other_the_backend_collapses(self, unfit, start):
        _, events = start(3)
        heard = events_until(events, Collapsed)
        remarks = [event.message for event in heard if isinstance(event, Remark)]
        missing, different = sorted(remarks, key=lambda remark: "other sources" in remark)
        assert unfit[1].id[:8] in missing
        assert "portfolio-search is missing; install" in missing
        assert unfit[2].id[:8] in different
        assert "other sources" in different
        assert "no node of the cluster can run a worker" in heard[-1].cause

    def test_a_fit_node_works_on_until_the_drivers_own_node_dies(self, unfit, nodes, start):
        fit = nodes.add(1)
        backend, events = start(4)
        heard = []
        while not Counter(map(type, heard)) >= Counter([Joined, Remark, Remark, Unplaced]):
            heard.append(events.get(timeout=PATIENCE))
        (rank,) = (event.rank for event in heard if isinstance(event, Joined))
        backend.send(rank, b"hello")
        answer = events_until(events, Answered)[-1].answer
        assert msgpack.unpackb(answer)["raylet"] == fit.raylet.pid
        unfit[0].raylet.kill()
        assert not any(isinstance(event, Remark) for event in events_until(events, Collapsed))
