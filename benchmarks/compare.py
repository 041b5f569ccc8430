"""Gaps to the best known costs, ours and PyVRP's, at equal wall time and cores.

    python -m benchmarks.compare FOLDER --best-known CSV --time-limit 30 --workers 2

The CSV has the columns `file` (relative to the CSV), `rounding`, `cost` and, for --quick, `quick`.
"""

import math
import statistics
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path

import portfolio as pf
from benchmarks.entries import Entry, chosen_entries, entries_parser
from benchmarks.solvers import Terms, run_portfolio, run_pyvrp, warm_up

Solver = Callable[[Path, str, Terms, Path], list[Path]]


@dataclass(frozen=True)
class Mark:
    cost: float  # infinite when no plan passed the checker
    gap: float  # per cent above the best known
    seconds: float


def measure(solver: Solver, entry: Entry, problem: pf.Problem, terms: Terms) -> Mark:
    with tempfile.TemporaryDirectory() as folder:
        began = time.monotonic()
        plans = solver(entry.file, entry.rounding, terms, Path(folder))
        seconds = time.monotonic() - began
        checks = [pf.check(problem, plan) for plan in plans if plan.stat().st_size]
    passed = [each.cost for each in checks if each.ok]
    cost = min(passed, default=math.inf)
    return Mark(cost, entry.gap(cost), seconds)


def compare(entries: Sequence[Entry], terms: Terms) -> None:
    ours: list[Mark] = []
    theirs: list[Mark] = []
    _row("instance", "best known", _cells("portfolio", "gap %", "s"), _cells("PyVRP", "gap %", "s"))
    for entry in entries:
        try:
            problem = pf.read(entry.file, rounding=entry.rounding)
        except pf.InputError as error:
            print(f"{entry.file.stem:<20} skipped: {error}", flush=True)
            continue
        warm_up(entry.file, entry.rounding)
        ours.append(measure(run_portfolio, entry, problem, terms))
        peer = _cells("-", "-", "-")
        if _suits_pyvrp(problem):
            theirs.append(measure(run_pyvrp, entry, problem, terms))
            peer = _describe(theirs[-1])
        _row(entry.file.stem, f"{entry.best_known:.1f}", _describe(ours[-1]), peer)
    _row("mean", "", _describe_mean(ours), _describe_mean(theirs))


def _suits_pyvrp(problem: pf.Problem) -> bool:
    from benchmarks.pyvrp_model import can_express  # which needs PyVRP

    return can_express(problem._instance)


def _describe(mark: Mark) -> str:
    if math.isinf(mark.cost):
        return _cells("no plan", "-", f"{mark.seconds:.1f}")
    return _cells(f"{mark.cost:.1f}", f"{mark.gap:.3f}", f"{mark.seconds:.1f}")


def _describe_mean(marks: Sequence[Mark]) -> str:
    """The mean gap, and over how many of the instances: those without a plan have no gap."""
    gaps = [each.gap for each in marks if math.isfinite(each.gap)]
    mean = f"{statistics.fmean(gaps):.3f}" if gaps else "-"
    return _cells(f"{len(gaps)} of {len(marks)}" if marks else "-", mean, "")


def _cells(cost: str, gap: str, seconds: str) -> str:
    return f"{cost:>13}{gap:>8}{seconds:>7}"


def _row(name: str, best_known: str, ours: str, theirs: str) -> None:
    print(f"{name:<20}{best_known:>12}{ours}{theirs}".rstrip(), flush=True)


def main(argv: Sequence[str] | None = None) -> None:
    parser = entries_parser("compare", __doc__)
    add = parser.add_argument
    add("--time-limit", type=float, default=30.0, metavar="S", help="default: 30")
    add("--workers", type=int, default=2, metavar="N", help="cores for each solver (default: 2)")
    add("--backend", choices=("auto", "ray", "threads"), default="auto")
    add("--seed", type=int, default=0, metavar="N", help="default: 0")
    given = parser.parse_args(argv)

    if find_spec("pyvrp") is None:
        sys.exit("PyVRP is not installed; run: pip install -e '.[benchmarks]'")
    entries = chosen_entries(parser, given)
    terms = Terms(given.time_limit, given.workers, given.seed, given.backend)
    print(f"{terms.time_limit:g} s, {terms.workers} cores, {terms.backend}, seed {terms.seed}")
    compare(entries, terms)


if __name__ == "__main__":
    main()
