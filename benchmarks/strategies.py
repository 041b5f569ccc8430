"""Each strategy alone on one core, at equal time: gaps to the best known costs.

python -m benchmarks.strategies FOLDER --best-known CSV [--strategy NAME[:key=value,...]]...
"""

import math
import statistics

import portfolio as pf
from benchmarks.entries import chosen_entries, entries_parser
from portfolio.cli.recipes import parse_strategy
from strategies.catalogue import STRATEGIES


def main() -> None:
    parser = entries_parser("strategies", __doc__)
    parser.add_argument("--time-limit", type=float, default=2.0, metavar="S", help="default: 2")
    parser.add_argument("--strategy", action="append", help="default: each, with its defaults")
    given = parser.parse_args()
    entries = chosen_entries(parser, given)
    problems = [entry.read() for entry in entries]

    print("| strategy |", *(f"{entry.file.stem} |" for entry in entries), "mean | seconds |")
    print("|---" * (len(entries) + 3) + "|")
    for recipe in given.strategy or STRATEGIES:
        strategy = parse_strategy(recipe)
        pf.solve(problems[0], strategy, work_limit=0.01, workers=1)  # loads its kernels
        results = [
            pf.solve(problem, strategy, time_limit=given.time_limit, workers=1, backend="threads")
            for problem in problems
        ]
        gaps = [
            math.inf if result.status in ("incomplete", "infeasible") else entry.gap(result.cost)
            for entry, result in zip(entries, results, strict=True)
        ]
        seconds = statistics.fmean(result.strategies[0].seconds for result in results)
        cells = (f"{gap:.2f} |" for gap in (*gaps, statistics.fmean(gaps)))
        print(f"| `{recipe}` |", *cells, f"{seconds:.3f} |", flush=True)


if __name__ == "__main__":
    main()
