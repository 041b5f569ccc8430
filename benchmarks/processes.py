"""Runs modules side by side under a time-out, and watches their memory."""

import re
import subprocess
import sys
import time
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import psutil

ROOT = Path(__file__).resolve().parent.parent
_WATCH_SECONDS = 0.25


@dataclass(frozen=True)
class Usage:
    seconds: float
    peak_megabytes: float  # resident, of the largest process
    timed_out: bool
    exit_codes: tuple[int, ...]


def run_together(modules: Sequence[Sequence[str]], timeout: float) -> Usage:
    began, peak = time.monotonic(), 0
    processes = [
        subprocess.Popen([sys.executable, "-m", *module], cwd=ROOT, stdout=subprocess.DEVNULL)
        for module in modules
    ]
    try:
        while running := [each for each in processes if each.poll() is None]:
            if time.monotonic() > began + timeout:
                break
            peak = max(peak, *(_family_peak(each.pid) for each in running))
            with suppress(subprocess.TimeoutExpired):
                running[0].wait(_WATCH_SECONDS)
        seconds = time.monotonic() - began
    finally:
        for process in processes:
            _end(process)
    return Usage(seconds, peak / 2**20, bool(running), tuple(p.returncode for p in processes))


def _family_peak(pid: int) -> int:
    peak = 0
    with suppress(psutil.Error):
        parent = psutil.Process(pid)
        for process in (parent, *parent.children(recursive=True)):
            with suppress(psutil.Error):
                peak = max(peak, _high_water_mark(process.pid) or process.memory_info().rss)
    return peak


def _high_water_mark(pid: int) -> int | None:
    """Linux keeps it, so a peak between two looks counts too."""
    with suppress(OSError):
        if found := re.search(r"VmHWM:\s*(\d+) kB", Path(f"/proc/{pid}/status").read_text()):
            return 1024 * int(found[1])
    return None


def _end(process: subprocess.Popen[bytes]) -> None:
    process.terminate()  # asks first, so that our command can stop its Ray
    try:
        process.wait(10)
    except subprocess.TimeoutExpired:
        process.kill()
        process.wait()
