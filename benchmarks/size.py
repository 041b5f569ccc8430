"""A generated day of many orders: a checked plan, the seconds to the first, and peak memory.

python -m benchmarks.size --clients 100000 --time-limit 120
python -m benchmarks.size --shipments 5000 --time-limit 60
"""

import argparse
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path

import portfolio as pf
from benchmarks.courier_day import courier_day
from benchmarks.measuring import measure
from benchmarks.selection import seconds
from benchmarks.solvers import OURS, Terms, warm_up
from portfolio.writers.generator import generate_text


def main(argv: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.size", description=__doc__)
    add = parser.add_argument
    sizes = parser.add_mutually_exclusive_group()
    sizes.add_argument("--clients", type=int, nargs="+", default=[100_000], metavar="N")
    sizes.add_argument("--shipments", type=int, nargs="+", metavar="N", help="with windows")
    add("--time-limit", type=seconds, default=120.0, metavar="S", help="default: 120")
    add("--workers", type=int, default=2, metavar="N", help="default: 2")
    add("--backend", choices=("auto", "ray", "threads"), default="auto")
    add("--seed", type=int, default=0, metavar="N", help="of the day and the search (default: 0)")
    given = parser.parse_args(argv)
    flags = (f"--backend={given.backend}",)
    terms = Terms(OURS, given.time_limit, given.workers, given.seed, flags)

    warm_up()
    orders = "shipments" if given.shipments else "clients"
    generate = courier_day if given.shipments else generate_text
    print(
        f"| {orders} | plan | unserved | first plan, s | its cost | last cost | seconds | peak MB |"
    )
    print("|---" * 8 + "|")
    all_passed = True
    for count in given.shipments or given.clients:
        with tempfile.TemporaryDirectory() as folder:
            file = Path(folder) / "day.vrp"
            file.write_text(generate(count, seed=given.seed))
            mark = measure(file, pf.read(file), terms)
        first_cost = mark.history[0][1] if mark.history else None
        figures = mark.first_plan_seconds, first_cost, mark.cost, mark.seconds, mark.peak_megabytes
        cells = " | ".join("-" if each is None else f"{each:,.1f}" for each in figures)
        unserved = "-" if mark.unserved is None else mark.unserved
        print(f"| {count:,} | {mark.verdict} | {unserved} | {cells} |", flush=True)
        all_passed &= mark.cost is not None
    return 0 if all_passed else 1


if __name__ == "__main__":
    sys.exit(main())
