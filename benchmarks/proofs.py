"""How often and how soon the default portfolio ends with a proof, by the number of clients.

python -m benchmarks.proofs --clients 12 16 20 --time-limit 10
"""

import argparse
import statistics
import tempfile
from pathlib import Path

import numpy as np

import portfolio as pf
from portfolio.writers.generator import generate_text


def two_bins(clients: int, seed: int) -> pf.Problem:
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder) / "day.vrp"
        file.write_text(generate_text(clients, seed=seed))
        return pf.read(file)


def capacity_only(clients: int, seed: int) -> pf.Problem:
    """Random places and orders, about five to a truck."""
    random = np.random.default_rng(seed)
    return pf.Problem(
        coordinates=random.integers(0, 1000, (clients + 1, 2)),
        demands=[0, *random.integers(1, 20, clients)],
        capacity=50,
        rounding="round",
    )


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.proofs", description=__doc__)
    parser.add_argument("--clients", type=int, nargs="+", default=[12, 16, 20])
    parser.add_argument("--time-limit", type=float, default=10.0, metavar="S")
    parser.add_argument("--seeds", type=int, default=3, metavar="N")
    given = parser.parse_args()

    print("| clients | two bins and windows | capacity only |\n|---|---|---|")
    for clients in given.clients:
        cells = []
        for make in (two_bins, capacity_only):
            problems = (make(clients, seed) for seed in range(given.seeds))
            results = [
                pf.solve(p, time_limit=given.time_limit, backend="threads") for p in problems
            ]
            times = [result.run.seconds for result in results if result.status == "optimal"]
            median = f", median {statistics.median(times):.1f} s" if times else ""
            cells.append(f"{len(times)} of {given.seeds}{median} |")
        print(f"| {clients} |", *cells, flush=True)


if __name__ == "__main__":
    main()
