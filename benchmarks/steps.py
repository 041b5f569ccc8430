"""LNS steps a second, and the first compile, in two checkouts that take turns.

python -m benchmarks.steps OTHER_CHECKOUT FILE... [--compile]
"""

import argparse
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path

from benchmarks.processes import ROOT

# It uses only names that every checkout since the first release has.
_SOLVE = """
import sys, threading, time, portfolio as pf
from cluster.run import Listener, Settings, search
file, member, work, seed = sys.argv[1:]
settings = Settings(1, "threads", None, int(seed), None, float(work), time.monotonic())
members = None if member == "default" else [pf.LNS()]
outcome = search(pf.read(file)._instance, members, settings, Listener(), threading.Event())
print(outcome.tallies[0].steps / max(outcome.tallies[0].seconds, 1e-9), outcome.history[-1].cost)
"""


def solve(checkout: Path, *arguments: object, **environment: str) -> list[float]:
    """Steps a second, and the plan's cost."""
    printed = subprocess.check_output(
        [sys.executable, "-c", _SOLVE, *map(str, arguments)],
        cwd=checkout,
        env=os.environ | environment | {"PYTHONPATH": str(checkout)},
    )
    return list(map(float, printed.split()))


def first_compile(checkout: Path, file: Path) -> float:
    with tempfile.TemporaryDirectory() as cache:
        began = time.perf_counter()
        solve(checkout, file, "default", 0.001, 0, NUMBA_CACHE_DIR=cache)
        return time.perf_counter() - began


def main(argv: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.steps", description=__doc__)
    add = parser.add_argument
    add("other", type=Path, help="the checkout to compare this one with")
    add("files", type=Path, nargs="+")
    add("--work-limit", type=float, default=100, metavar="N", help="of a turn; default: 100")
    add("--turns", type=int, default=3, metavar="N", help="default: 3")
    add("--compile", action="store_true", help="also time a first run on the first file")
    given = parser.parse_args(argv)
    checkouts, files = (given.other.resolve(), ROOT), [each.resolve() for each in given.files]

    print("| instance | other, steps/s | this, steps/s | ratio | ratio of costs |")
    print("|---" * 5 + "|")
    for file in files:
        turns = [
            [solve(each, file, "lns", given.work_limit, seed) for each in checkouts]
            for seed in range(given.turns)
        ]
        # Noise only ever slows a run, so the best turn is the truest.
        other, this = (max(turn[side][0] for turn in turns) for side in (0, 1))
        costs = statistics.mean(ours[1] / theirs[1] for theirs, ours in turns)
        row = f"{other:,.0f} | {this:,.0f} | {this / other:.2f} | {costs:.4f}"
        print(f"| {file.stem} | {row} |", flush=True)
    if given.compile:
        other, this = (first_compile(each, files[0]) for each in checkouts)
        print(f"\nWith an empty compile cache: other {other:.0f} s, this {this:.0f} s")


if __name__ == "__main__":
    main()
