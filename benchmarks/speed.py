"""The speed of LNS on one core, the price of a constraint, and the wait for a first plan.

python -m benchmarks.speed FILE [--rounding dimacs] [--compile]
"""

import argparse
import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

import portfolio as pf
from engine.presolve.root import build_model
from strategies.framework.search import Slice

_SLICES, _SLICE_WORK = 100, 3_000_000


def steps_a_second(problems: list[pf.Problem]) -> list[float]:
    """Over a whole cooling schedule. The problems take turns, so that noise hits all alike."""
    searches = [pf.LNS()._start(build_model(problem._instance), 0) for problem in problems]
    steps, seconds = [0] * len(problems), [0.0] * len(problems)
    for turn in range(_SLICES + 1):
        for index, search in enumerate(searches):
            began = time.perf_counter()
            finding = search.advance(Slice(_SLICE_WORK, progress=turn / _SLICES))
            if turn > 0:  # the first slice loads the kernels
                steps[index] += finding.steps
                seconds[index] += time.perf_counter() - began
    return [count / spent for count, spent in zip(steps, seconds, strict=True)]


def command(file: Path, *flags: str, **environment: str) -> tuple[float, float]:
    """The seconds from the start of a short solve to its first plan, and to its end."""
    with tempfile.TemporaryDirectory() as folder:
        plan, began = Path(folder) / "plan.json", time.perf_counter()
        solve = [sys.executable, "-m", "portfolio", "solve", str(file), f"--output={plan}", *flags]
        subprocess.run(solve, env=os.environ | environment, capture_output=True, check=True)
        ended = time.perf_counter() - began
        return json.loads(plan.read_text())["history"][0]["seconds"], ended


@pf.route_constraint(monotone=True)
def always(stops: Any, vehicle: int) -> bool:
    return len(stops) > 0


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.speed", description=__doc__)
    parser.add_argument("file", type=Path)
    parser.add_argument("--rounding")
    parser.add_argument("--compile", action="store_true", help="also time a first-ever run")
    given = parser.parse_args()

    problem = pf.read(given.file, rounding=given.rounding)
    free, bound = steps_a_second([problem, problem.with_constraint(always)])
    print(f"LNS steps a second: {free:,.0f}")
    print(f"with a compiled constraint that always holds: {bound:,.0f} ({bound / free - 1:+.0%})")
    first_plans = [command(given.file, "--time-limit=0.1")[0] for _ in range(5)]
    print(f"first plan after {statistics.median(first_plans):.2f} s (median of 5)")
    if given.compile:
        with tempfile.TemporaryDirectory() as cache:
            _, ended = command(given.file, "--time-limit=0.1", NUMBA_CACHE_DIR=cache)
        print(f"a run with an empty compile cache ends after {ended:.0f} s")


if __name__ == "__main__":
    main()
