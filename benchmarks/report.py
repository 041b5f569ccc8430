"""Prints the tables of a journal in Markdown, and draws each set's gap over time.

python -m benchmarks.report JOURNAL [--plots FOLDER] [--solvers portfolio:6 pyvrp:60]
"""

import argparse
from collections.abc import Sequence
from pathlib import Path

from benchmarks import selection
from benchmarks.columns import columns_of, set_names
from benchmarks.gap_plot import gap_plot
from benchmarks.journal import Run, read_journal
from benchmarks.tables import markdown


def _is_chosen(run: Run, given: argparse.Namespace) -> bool:
    names = {(run.label, None), (run.label, run.terms.time_limit)}
    return (
        (given.solvers is None or not names.isdisjoint(given.solvers))
        and given.time_limit in (None, run.terms.time_limit)
        and (run.quick or not given.quick)
        and selection.has_chosen_name(given, run.set_name, run.instance)
        and selection.has_chosen_size(given, run.clients)
    )


def main(argv: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.report", description=__doc__)
    add = parser.add_argument
    add("journal", type=Path, metavar="JOURNAL")
    add("--plots", type=Path, metavar="FOLDER", help="gets SET.svg for each set")
    add("--solvers", nargs="+", type=selection.name_and_seconds, metavar="LABEL[:S]")
    add("--time-limit", type=selection.seconds, metavar="S", help="only the runs with this limit")
    add("--quick", action="store_true", help="only the instances that were marked as quick")
    selection.add_filters(parser)
    given = parser.parse_args(argv)
    try:
        runs = [run for run in read_journal(given.journal).values() if _is_chosen(run, given)]
    except (OSError, ValueError) as error:
        parser.error(str(error))
    if not runs:
        parser.error(f"{given.journal} holds no such run")
    columns = columns_of(runs)
    print(markdown(columns), end="")
    for name in set_names(columns) if given.plots else ():
        if plot := gap_plot(columns, name):
            given.plots.mkdir(parents=True, exist_ok=True)
            (given.plots / f"{name}.svg").write_text(plot, encoding="utf-8")


if __name__ == "__main__":
    main()
