"""Three claims of the paper, measured on one core.

python -m benchmarks.claims FOLDER --best-known CSV --quick
"""

import math
import statistics
import time

import portfolio as pf
from benchmarks.entries import Entry, chosen_entries, entries_parser
from cluster.workers.compiling import kernel_modules
from engine.numba_support.jit import load_entries
from engine.presolve.root import build_model
from strategies.framework.search import Slice

_TURN = 20_000  # short, so that a search is stopped soon after its first plan
_LNS_SECONDS = 2


def one_plan(entry: Entry, strategy: pf.Strategy) -> tuple[float, float]:
    """The gap and the milliseconds of one construction, or of greedy and one whole descent."""
    problem = entry.read()
    model = build_model(problem._instance)
    load_entries(kernel_modules([strategy]))
    began, search, plan = time.perf_counter(), strategy._start(model, 0), None
    while True:
        finding = search.advance(Slice(_TURN))
        plan = finding.plan or plan
        if plan and (finding.finished or isinstance(strategy, pf.ILO)):
            break
    milliseconds = 1000 * (time.perf_counter() - began)
    verdict = pf.check(problem, plan.routes)
    return entry.gap(verdict.cost) if verdict.ok else math.inf, milliseconds


def timed_run(entry: Entry, strategy: pf.Strategy) -> tuple[float, float]:
    result = pf.solve(entry.read(), strategy, time_limit=_LNS_SECONDS, workers=1, backend="threads")
    return math.inf if result.status in ("incomplete", "infeasible") else entry.gap(
        result.cost
    ), 1000 * result.run.seconds


def main() -> None:
    parser = entries_parser("claims", __doc__)
    entries = chosen_entries(parser, parser.parse_args())
    rivals = [
        (one_plan, pf.ILO()),
        (one_plan, pf.Descent()),
        (one_plan, pf.Descent(checks="at_end")),
        (timed_run, pf.LNS(acceptance="improving")),
        (timed_run, pf.LNS(acceptance="improving", repair="lds")),
        (timed_run, pf.LNS()),
        (timed_run, pf.LNS(repair="lds")),
    ]
    print("| strategy | mean gap % | mean milliseconds |\n|---|---|---|")
    for measure, strategy in rivals:
        gaps, times = zip(*(measure(entry, strategy) for entry in entries), strict=True)
        gap, milliseconds = statistics.fmean(gaps), statistics.fmean(times)
        print(f"| `{strategy}` | {gap:.2f} | {milliseconds:.1f} |", flush=True)


if __name__ == "__main__":
    main()
