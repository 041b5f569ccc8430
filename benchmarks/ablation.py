"""What each part of the default portfolio is worth: mean gaps by set, on threads.

python -m benchmarks.ablation FOLDER --best-known CSV --quick --time-limit 3
"""

import sys
from collections import defaultdict
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from itertools import product

import portfolio as pf
from benchmarks import selection
from benchmarks.entries import chosen_entries, entries_parser
from benchmarks.solvers import warm_up
from benchmarks.tables import mean_text
from benchmarks.variants import VARIANTS, Variant
from cluster.coordination.default_portfolio import default_portfolio
from engine.model.model import Model
from engine.presolve.root import build_model


def _cost(
    problem: pf.Problem, model: Model, variant: Variant, seconds: float, workers: int, seed: int
) -> float | None:
    """None unless the plan is complete."""
    runs, size = (1, workers) if variant.broadcasts else (workers, 1)
    members = variant.change(default_portfolio(model))

    def solve(seed: int) -> pf.Result:
        return pf.solve(
            problem, members, time_limit=seconds, workers=size, backend="threads", seed=seed
        )

    with ThreadPoolExecutor(runs) as pool:
        results = pool.map(solve, range(seed * runs, (seed + 1) * runs))
    return min((r.cost for r in results if r.status in ("feasible", "optimal")), default=None)


def main(argv: Sequence[str] | None = None) -> None:
    parser = entries_parser("ablation", __doc__)
    selection.add_filters(parser)
    add = parser.add_argument
    add("--variants", nargs="+", choices=VARIANTS, default=list(VARIANTS), help="default: all")
    add("--time-limit", type=selection.seconds, default=3.0, metavar="S", help="default: 3")
    add("--workers", type=int, default=2, metavar="N", help="default: 2")
    add("--seeds", type=int, nargs="+", default=[0], metavar="SEED", help="default: 0")
    given = parser.parse_args(argv)

    warm_up()
    gaps: dict[tuple[str, str], list[float | None]] = defaultdict(list)
    for entry in chosen_entries(parser, given):
        if not selection.has_chosen_name(given, entry.set_name, entry.file.stem):
            continue
        try:
            problem = entry.read()
        except pf.InputError as error:
            print(f"skipped: {error}", file=sys.stderr)
            continue
        if not selection.has_chosen_size(given, len(problem.clients)):
            continue
        model = build_model(problem._instance)
        for seed, name in product(given.seeds, given.variants):  # so that noise hits all alike
            cost = _cost(problem, model, VARIANTS[name], given.time_limit, given.workers, seed)
            gaps[name, entry.set_name].append(None if cost is None else entry.gap(cost))
    if not gaps:
        parser.error("no instance has such a set, name and size")

    sets = sorted({set_name for _, set_name in gaps})
    print("| variant |", *(f"`{name}` |" for name in sets), "all |")
    print("|---" * (len(sets) + 2) + "|")
    for name in given.variants:
        columns = [gaps[name, set_name] for set_name in sets]
        columns.append([gap for column in columns for gap in column])
        print(f"| `{name}` |", *(f"{mean_text(column) or 'incomplete'} |" for column in columns))


if __name__ == "__main__":
    main()
