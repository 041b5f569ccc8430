"""End a local Ray and remove its folder. Also runs as a script, so it imports none of our code."""

from __future__ import annotations

import os
import shutil
import signal
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

_PATIENCE_SECONDS = 1.0


def sweep(group: int, folder: Path, reap_leader: Callable[[], object] = lambda: None) -> None:
    """Kill outright: Ray holds nothing worth saving, and its own shutdown takes over a second."""
    # macOS answers PermissionError for a group in which all have died.
    with suppress(ProcessLookupError, PermissionError):
        os.killpg(group, signal.SIGKILL)
    reap_leader()
    deadline = time.monotonic() + _PATIENCE_SECONDS
    while _has_living(group) and time.monotonic() < deadline:
        time.sleep(0.01)
    shutil.rmtree(folder, ignore_errors=True)


def _has_living(group: int) -> bool:
    try:
        os.killpg(group, 0)
    except (ProcessLookupError, PermissionError):
        return False
    if sys.platform != "linux":
        return True
    # On Linux the dead stay in their group until reaped, which in a container may be never.
    for process in Path("/proc").iterdir():
        with suppress(OSError):
            if process.name.isdigit() and os.getpgid(int(process.name)) == group:
                state = (process / "stat").read_bytes().rpartition(b")")[2].split()[:1]
                if state != [b"Z"]:
                    return True
    return False


if __name__ == "__main__":
    sweep(int(sys.argv[1]), Path(sys.argv[2]))
