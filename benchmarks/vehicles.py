"""The objective "vehicles" against the records of a CSV that has the column `vehicles`.

    python -m benchmarks.vehicles FOLDER --best-known CSV [--time-limit 60] [--solvers NAME ...]

Each solver has two columns: its vehicles, and its gap in cost where they are the record's.
"""

from collections.abc import Sequence
from statistics import fmean

from benchmarks import selection
from benchmarks.entries import Entry, chosen_entries, entries_parser
from benchmarks.measuring import Mark, measure
from benchmarks.solvers import OURS, Terms, warm_up


def main(argv: Sequence[str] | None = None) -> None:
    parser = entries_parser("vehicles", __doc__)
    add = parser.add_argument
    add("--names", nargs="+", default=["*"], metavar="NAME", help="with * and ? as wildcards")
    add("--solvers", nargs="+", choices=(OURS, "pyvrp", "vroom"), default=[OURS])
    add("--time-limit", type=selection.seconds, default=60.0, metavar="S", help="default: 60")
    add("--workers", type=int, default=2, metavar="N", help="cores for each solver (default: 2)")
    add("--backend", choices=("auto", "ray", "threads"), default="auto")
    add("--seed", type=int, default=0, metavar="N", help="default: 0")
    parser.set_defaults(sets=None)
    given = parser.parse_args(argv)
    entries = [
        each
        for each in chosen_entries(parser, given)
        if selection.has_chosen_name(given, each.set_name, each.file.stem)
    ]
    if not entries:
        parser.error("no instance has such a name")
    for entry in entries:
        if entry.vehicles is None:
            parser.error(f"{given.best_known} gives no vehicles for {entry.file.name}")
    if OURS in given.solvers:
        warm_up()

    marks: dict[str, list[tuple[Entry, Mark]]] = {solver: [] for solver in given.solvers}
    _print_row("instance", "record", *(f"{solver} | gap in cost" for solver in marks))
    print("|---" * (2 + 2 * len(marks)) + "|")
    for entry in entries:
        problem = entry.read()
        for solver, own in marks.items():
            flags = (f"--backend={given.backend}",) if solver == OURS else ()
            terms = Terms(solver, given.time_limit, given.workers, given.seed, flags, "vehicles")
            own.append((entry, measure(entry.file, problem, terms)))
        _print_row(entry.file.stem, entry.vehicles, *(_cells(own[-1:]) for own in marks.values()))
    records = sum(entry.vehicles or 0 for entry in entries)
    _print_row("**all**", records, *map(_cells, marks.values()))


def _cells(marks: Sequence[tuple[Entry, Mark]]) -> str:
    """The vehicles in all and the mean gap. A sum that lacks an instance would flatter."""
    failures = dict.fromkeys(mark.verdict for _, mark in marks if mark.cost is None)
    vehicles = ", ".join(failures) or sum(mark.vehicles or 0 for _, mark in marks)
    gaps = [
        entry.gap(mark.cost)
        for entry, mark in marks
        if mark.cost is not None and mark.vehicles == entry.vehicles
    ]
    share = "" if len(gaps) == len(marks) else f" ({len(gaps)} of {len(marks)})"
    return f"{vehicles} | {fmean(gaps):z.2f}{share}" if gaps else f"{vehicles} |"


def _print_row(*cells: object) -> None:
    print(f"| {' | '.join(map(str, cells))} |", flush=True)


if __name__ == "__main__":
    main()
