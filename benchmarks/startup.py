"""A warm start to the first plan: the whole process, in two checkouts that take turns.

python -m benchmarks.startup OTHER_CHECKOUT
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
from typing import NamedTuple

from benchmarks.processes import ROOT
from portfolio.writers.generator import generate_text

# One unit of work: the default portfolio is loaded, and the process ends with its first plan.
_FLAGS = ("--work-limit=0.000001", "--workers=1", "--backend=threads", "--quiet")


class Timing(NamedTuple):
    wall: float
    cpu: float


def time_start(checkout: Path, file: Path, bytecode: Path) -> Timing:
    """Python keeps its bytecode, as it does for an installed package, but not in the checkout."""
    environment = os.environ | {"PYTHONPATH": str(checkout), "PYTHONPYCACHEPREFIX": str(bytecode)}
    environment.pop("PYTHONDONTWRITEBYTECODE", None)
    command = [sys.executable, "-m", "portfolio", "solve", str(file), *_FLAGS]
    began, cpu_before = time.perf_counter(), _children_cpu()
    subprocess.run(command, cwd=checkout, env=environment, stdout=subprocess.DEVNULL, check=True)
    return Timing(time.perf_counter() - began, _children_cpu() - cpu_before)


def _children_cpu() -> float:
    used = os.times()
    return used.children_user + used.children_system


def compare(checkouts: Sequence[Path], file: Path, bytecode: Path, turns: int) -> list[Timing]:
    """Each checkout's medians, after a start that fills its caches."""
    timings = [[time_start(each, file, bytecode) for each in checkouts] for _ in range(1 + turns)]
    return [
        Timing(*map(statistics.median, zip(*of_one, strict=True)))
        for of_one in zip(*timings[1:], strict=True)
    ]


def main(argv: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.startup", description=__doc__)
    add = parser.add_argument
    add("other", type=Path, help="the checkout to compare this one with")
    add("--clients", type=int, nargs="+", default=[10, 1000], metavar="N")
    add("--turns", type=int, default=9, metavar="N", help="default: 9")
    given = parser.parse_args(argv)
    if not (given.other / "portfolio" / "__main__.py").is_file():
        parser.error(f"{given.other} is not a checkout of this project")
    if given.turns < 1:
        parser.error("--turns must be 1 or more")

    print("| clients | other, s | this, s | ratio | other, CPU s | this, CPU s | ratio |")
    print("|---" * 7 + "|")
    with tempfile.TemporaryDirectory() as folder:
        file, bytecode = Path(folder) / "day.vrp", Path(folder) / "bytecode"
        for clients in given.clients:
            file.write_text(generate_text(clients, seed=0))
            medians = compare([given.other.resolve(), ROOT], file, bytecode, given.turns)
            cells = [f"{a:.2f} | {b:.2f} | {b / a:.2f}" for a, b in zip(*medians, strict=True)]
            print(f"| {clients:,} | {' | '.join(cells)} |", flush=True)
    return 0


if __name__ == "__main__":
    sys.exit(main())
