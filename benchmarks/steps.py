"""LNS steps a second, and the first compile, in two checkouts that take turns.

python -m benchmarks.steps OTHER_CHECKOUT FILE... [--compile]
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from contextlib import ExitStack
from pathlib import Path

from benchmarks.processes import ROOT

_SLICES = 100
# Runs a slice for each line that it reads. It uses only names that the first release has too.
_SEARCH = """
import sys, time, portfolio as pf
from cluster.run import build_model
search = pf.LNS()._start(build_model(pf.read(sys.argv[1])._instance), 0)
Slice = sys.modules[type(search).__module__].Slice
search.advance(Slice(1))
for line in sys.stdin:
    began = time.process_time()
    steps = search.advance(Slice(int(sys.argv[2]), progress=float(line))).steps
    print(steps, time.process_time() - began, flush=True)
"""


def _environment(checkout: Path, **others: str) -> dict[str, str]:
    return os.environ | others | {"PYTHONPATH": str(checkout), "OPENBLAS_NUM_THREADS": "1"}


def steps_a_second(checkouts: Sequence[Path], file: Path, slice_work: int) -> list[float]:
    """Over a whole cooling. The turns are short, so that noise hits all alike."""
    command, pipe = [sys.executable, "-c", _SEARCH, str(file), str(slice_work)], subprocess.PIPE
    steps, seconds = [0.0] * len(checkouts), [0.0] * len(checkouts)
    with ExitStack() as stack:
        searches = [
            stack.enter_context(
                subprocess.Popen(command, stdin=pipe, stdout=pipe, cwd=each, env=_environment(each))
            )
            for each in checkouts
        ]
        for turn in range(_SLICES + 1):
            for index, search in enumerate(searches):
                assert search.stdin and search.stdout
                os.write(search.stdin.fileno(), b"%f\n" % (turn / _SLICES))
                count, spent = map(float, search.stdout.readline().split())
                if turn > 0:  # in the first, the other may still be starting
                    steps[index] += count
                    seconds[index] += spent
    return [count / spent for count, spent in zip(steps, seconds, strict=True)]


def first_compile(checkout: Path, file: Path) -> float:
    """The seconds that the default portfolio takes to its first plan, with an empty cache."""
    flags = ("--work-limit=0.000001", "--workers=1", "--backend=threads", "--quiet")
    with tempfile.TemporaryDirectory() as cache:
        began = time.perf_counter()
        subprocess.check_output(
            [sys.executable, "-m", "portfolio", "solve", str(file), *flags],
            cwd=checkout,
            env=_environment(checkout, NUMBA_CACHE_DIR=cache),
        )
        return time.perf_counter() - began


def main(argv: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.steps", description=__doc__)
    add = parser.add_argument
    add("other", type=Path, help="the checkout to compare this one with")
    add("files", type=Path, nargs="+")
    add("--work-limit", type=float, default=200, metavar="N", help="for each file; default: 200")
    add("--compile", action="store_true", help="also time a first run on the first file")
    given = parser.parse_args(argv)
    checkouts, files = (given.other.resolve(), ROOT), [each.resolve() for each in given.files]
    if hasattr(os, "sched_setaffinity"):  # cores differ in how busy their neighbours are
        os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})

    print("| instance | other, steps/s | this, steps/s | ratio |\n" + "|---" * 4 + "|")
    for file in files:
        other, this = steps_a_second(checkouts, file, int(given.work_limit * 1e6 / _SLICES))
        print(f"| {file.stem} | {other:,.0f} | {this:,.0f} | {this / other:.2f} |", flush=True)
    if given.compile:
        other, this = (first_compile(each, files[0]) for each in checkouts)
        print(f"\nWith an empty compile cache: other {other:.0f} s, this {this:.0f} s")


if __name__ == "__main__":
    main()
