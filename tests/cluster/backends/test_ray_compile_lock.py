"""Actors that meet a cold cache on one node: one compiles, and the others load its work."""

import os
import signal
import subprocess
import sys

import pytest

from tests.cluster.backends.ray_support import PATIENCE, ROOT

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs Linux or macOS")

PROGRAM = """
import sys
from engine.numba_support import jit, kernel_cache

@jit.entry
def double(number: int) -> int:
    return 2 * number

heard = []

def on_compile():
    if not heard:
        heard.append(True)
        print("busy", flush=True)
        if "holds" in sys.argv:
            sys.stdin.read()

if "impatient" in sys.argv:
    kernel_cache._TRIES = 2
jit.load_entries([__name__], on_compile)
print("compiled" if "numba" in sys.modules else "loaded", double(21))
"""


@pytest.fixture
def start(tmp_path):
    """Starts a process, and returns when it holds the lock or waits for it."""
    script, processes = tmp_path / "program.py", []
    script.write_text(PROGRAM)
    environment = {**os.environ, "NUMBA_CACHE_DIR": str(tmp_path), "PYTHONPATH": str(ROOT)}

    def start(manner):
        pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
        command = [sys.executable, script, manner]
        processes.append(subprocess.Popen(command, env=environment, text=True, **pipes))
        assert processes[-1].stdout.readline() == "busy\n"
        return processes[-1]

    yield start
    for process in processes:
        with process:
            process.kill()


def output(process):
    return process.communicate(timeout=PATIENCE)[0]


def test_one_process_compiles_while_the_others_wait_or_are_interrupted(start):
    holder, waiter, interrupted = start("holds"), start("waits"), start("waits")
    interrupted.send_signal(signal.SIGINT)
    assert interrupted.wait(PATIENCE) == -signal.SIGINT
    assert output(holder) == "compiled 42\n"
    assert output(waiter) == "loaded 42\n"


@pytest.mark.parametrize("fate, manner", [("SIGKILL", "waits"), ("SIGSTOP", "impatient")])
def test_a_killed_or_frozen_holder_stops_nobody(start, fate, manner):
    start("holds").send_signal(getattr(signal, fate))
    assert output(start(manner)) == "compiled 42\n"
