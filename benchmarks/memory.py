"""The memory of a long run: the driver, and every process that it starts.

python -m benchmarks.memory FILE --time-limit 600 [other flags of solve]
"""

import subprocess
import sys
import tempfile
from contextlib import suppress
from itertools import count

import psutil

_PERIOD_SECONDS = 60


def megabytes(processes: list[psutil.Process]) -> float:
    """Only what each process holds alone, which no other program can change."""
    total = 0
    for process in processes:
        with suppress(psutil.Error):
            total += process.memory_full_info().uss
    return total / 2**20


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        solve = ["portfolio", "solve", *sys.argv[1:], "--quiet", f"--checkpoint={folder}/run"]
        with psutil.Popen([sys.executable, "-m", *solve], stdout=subprocess.DEVNULL) as driver:
            print("minute  driver MB  others MB")
            for minute in count(1):
                with suppress(psutil.TimeoutExpired):
                    sys.exit(driver.wait(_PERIOD_SECONDS))
                own, others = megabytes([driver]), megabytes(driver.children(recursive=True))
                print(f"{minute:6}{own:11.1f}{others:11.1f}", flush=True)


if __name__ == "__main__":
    main()
