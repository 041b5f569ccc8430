import subprocess
import sys

import pytest

import portfolio as pf
from cluster.checkpoints.checkpoint import read_checkpoint
from engine.problem.fingerprint import fingerprint
from portfolio.writers.generator import generate_text
from tests.cluster.backends.ray_support import (
    ROOT,
    await_process,
    launcher_of,
    living_in_session,
    wait_until,
)

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs Linux or macOS")

# Told to, it stops for good when it has written half of a checkpoint that is not its first.
DRIVER = """
import itertools, os, sys, threading
from cluster.checkpoints import saving
from portfolio.cli import main

def stall(descriptor, writes=itertools.count()):
    if next(writes):
        os.ftruncate(descriptor, os.fstat(descriptor).st_size // 2)
        print("half written", file=sys.stderr, flush=True)
        threading.Event().wait()

if sys.argv.pop(1) == "writing":
    os.fsync = stall
saving._INTERVAL_SECONDS = 0
main()
"""


def test_whenever_the_driver_is_killed_its_checkpoint_opens_and_ray_is_gone(tmp_path):
    file, path = tmp_path / "day.vrp", tmp_path / "day.checkpoint"
    file.write_text(generate_text(500, seed=1))
    problem = pf.read(file)
    costs = [pf.solve(problem, pf.Greedy(), work_limit=1, workers=1, backend="threads").cost]

    def saved_cost():
        verdict = pf.check(problem, read_checkpoint(path, fingerprint(problem._instance)).routes)
        assert verdict.ok
        return verdict.cost

    flags = ["--backend=ray", "--time-limit=3600", f"--checkpoint={path}", "--resume"]
    for moment, workers in [("starting", 1), ("searching", 2), ("writing", 1)]:
        command = [sys.executable, "-c", DRIVER, moment, "solve", file, f"--workers={workers}"]
        pipes = {"stderr": subprocess.PIPE, "text": True}
        with subprocess.Popen([*command, *flags], cwd=ROOT, **pipes) as driver:
            try:
                session = launcher_of(driver.pid).pid
                await_process(session, "gcs_server")
                wait_until(path.exists)
                if moment == "searching":
                    news = (line for line in driver.stderr if "Ray" in line)
                    assert "Ray is up" in next(news)
                    wait_until(lambda: saved_cost() < costs[0])
                elif moment == "writing":
                    assert any("half written" in line for line in driver.stderr)
            finally:
                driver.kill()
        wait_until(lambda session=session: not living_in_session(session))
        costs.append(saved_cost())
    assert costs == sorted(costs, reverse=True) and costs[-1] < costs[0]
