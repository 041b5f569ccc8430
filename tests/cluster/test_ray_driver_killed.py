import random
import signal
import subprocess
import sys
import time

import pytest

import portfolio as pf
from cluster.checkpoint import fingerprint, read_checkpoint
from portfolio.generator import generate_text
from tests.cluster.ray_support import ROOT, launcher_of, living_in_session, wait_until

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs Linux or macOS")

# With no pause between checkpoints, a kill is likely to meet one half written.
DRIVER = """
import sys
from cluster import dispatcher, saving
from portfolio.cli import main
saving._INTERVAL_SECONDS, dispatcher._TICK_SECONDS = 0, 0.002
main(sys.argv[1:])
"""


def test_whenever_the_driver_is_killed_its_checkpoint_opens_and_ray_is_gone(tmp_path):
    file, path = tmp_path / "day.vrp", tmp_path / "day.checkpoint"
    file.write_text(generate_text(500, seed=1))
    problem, moments, costs = pf.read(file), random.Random(1), []
    flags = ["--backend=ray", "--time-limit=90", f"--checkpoint={path}", "--resume", "--quiet"]
    for second in range(0, 6, 2):  # from Ray's start to its actors at work
        command = [
            sys.executable,
            "-c",
            DRIVER,
            "solve",
            file,
            *flags,
            f"--workers={1 + second % 4 // 2}",
        ]
        with subprocess.Popen(command, cwd=ROOT) as driver:
            try:
                session = launcher_of(driver.pid).pid
                wait_until(path.exists)
                time.sleep(moments.uniform(second, second + 2))
            finally:
                driver.send_signal(signal.SIGKILL)
        wait_until(lambda session=session: not living_in_session(session))
        verdict = pf.check(problem, read_checkpoint(path, fingerprint(problem._instance)).routes)
        assert verdict.ok
        costs.append(verdict.cost)
    assert costs == sorted(costs, reverse=True) and costs[-1] < costs[0]
