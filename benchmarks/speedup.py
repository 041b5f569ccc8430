"""Whether several workers reach, in a shorter time, what one reaches in a longer.

    python -m benchmarks.speedup FOLDER --best-known CSV --quick --fewest-clients 500

Ray is up throughout, as a user's cluster would be; each run's actors start within its time.
"""

import os
import shutil
import statistics
import subprocess
import sys
from collections import defaultdict
from typing import Any

import portfolio as pf
from benchmarks import selection
from benchmarks.entries import chosen_entries, entries_parser
from cluster.backends.actors import recipe

_IS_PRIVATE = "PORTFOLIO_BENCHMARK_HAS_RAY_SETTINGS"


def main() -> None:
    parser = entries_parser("speedup", __doc__)
    selection.add_filters(parser)
    add = parser.add_argument
    add("--workers", type=int, default=2, metavar="N", help="default: 2")
    add("--time-limit", type=float, default=20.0, metavar="S", help="of the team (default: 20)")
    add("--alone", type=float, default=34.0, metavar="S", help="of one worker (default: 34)")
    add("--seeds", type=int, default=3, metavar="N", help="default: 3")
    given = parser.parse_args()
    if _IS_PRIVATE not in os.environ:  # Ray reads its settings on import, so they come first
        command = [sys.executable, "-m", "benchmarks.speedup", *sys.argv[1:]]
        sys.exit(subprocess.call(command, env=recipe.environment() | {_IS_PRIVATE: "1"}))

    entries = [
        each
        for each in chosen_entries(parser, given)
        if selection.has_chosen_name(given, each.set_name, each.file.stem)
        and selection.has_chosen_size(given, len(each.read().clients))
    ]
    team = {"workers": given.workers, "time_limit": given.time_limit}
    runs: dict[str, dict[str, Any]] = {
        "alone": {"workers": 1, "time_limit": given.alone, "backend": "threads"},
        "threads": team | {"backend": "threads"},
        "ray": team | {"backend": "ray"},
    }
    gaps, searching, folder = defaultdict(list), defaultdict(list), recipe.make_folder()
    try:
        recipe.start_ray(folder, given.workers, 2**28)
        pf.solve(entries[0].read(), time_limit=1, backend="threads")  # loads the kernels
        print(f"{'gap %':<14}", *(f"{name:>8}" for name in runs))
        for entry in entries:
            problem = entry.read()
            for seed in range(given.seeds):
                for name, options in runs.items():  # in turn, so that noise hits all alike
                    result = pf.solve(problem, seed=seed, **options)
                    assert result.status == "feasible" and result.run.backend == options["backend"]
                    gaps[name].append(entry.gap(result.cost))
                    searching[name].append(100 * result.run.searching)
            _row(entry.file.stem, [gaps[name][-given.seeds :] for name in runs])
    finally:
        sys.modules["ray"].shutdown()
        shutil.rmtree(folder, ignore_errors=True)
    _row("mean", list(gaps.values()))
    _row("searching %", list(searching.values()))
    _row("least", [[min(each)] for each in searching.values()])


def _row(label: str, columns: list[list[float]]) -> None:
    print(f"{label:<14}", *(f"{statistics.fmean(each):8.3f}" for each in columns), flush=True)


if __name__ == "__main__":
    main()
