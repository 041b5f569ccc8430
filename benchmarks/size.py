"""A generated day of many clients: a checked plan, the seconds to the first, and peak memory.

python -m benchmarks.size --clients 100000 --time-limit 120
"""

import argparse
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path

import portfolio as pf
from benchmarks.measuring import measure
from benchmarks.selection import seconds
from benchmarks.solvers import OURS, Terms, warm_up
from portfolio.writers.generator import generate_text


def main(argv: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.size", description=__doc__)
    add = parser.add_argument
    add("--clients", type=int, nargs="+", default=[100_000], metavar="N")
    add("--time-limit", type=seconds, default=120.0, metavar="S", help="default: 120")
    add("--workers", type=int, default=2, metavar="N", help="default: 2")
    add("--backend", choices=("auto", "ray", "threads"), default="auto")
    add("--seed", type=int, default=0, metavar="N", help="of the day and the search (default: 0)")
    given = parser.parse_args(argv)
    flags = (f"--backend={given.backend}",)
    terms = Terms(OURS, given.time_limit, given.workers, given.seed, flags)

    warm_up()
    print("| clients | plan | first plan, s | its cost | last cost | seconds | peak MB |")
    print("|---" * 7 + "|")
    all_passed = True
    for clients in given.clients:
        with tempfile.TemporaryDirectory() as folder:
            file = Path(folder) / "day.vrp"
            file.write_text(generate_text(clients, seed=given.seed))
            mark = measure(file, pf.read(file), terms)
        first_cost = mark.history[0][1] if mark.history else None
        figures = mark.first_plan_seconds, first_cost, mark.cost, mark.seconds, mark.peak_megabytes
        cells = " | ".join("-" if each is None else f"{each:,.1f}" for each in figures)
        print(f"| {clients:,} | {mark.verdict} | {cells} |", flush=True)
        all_passed &= mark.cost is not None
    return 0 if all_passed else 1


if __name__ == "__main__":
    sys.exit(main())
