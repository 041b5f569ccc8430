"""Runs portfolio-search and its peers on equal cores, and adds each run to a journal.

    python -m benchmarks.compare FOLDER --best-known CSV --journal FILE --time-limit 30

The CSV has the columns `file` (relative to the CSV), `rounding`, `cost` and, for --quick, `quick`.
Runs that the journal holds are not repeated. `benchmarks.report` makes the tables and the plots.
"""

import argparse
from collections.abc import Sequence
from importlib.metadata import PackageNotFoundError
from pathlib import Path

import portfolio as pf
from benchmarks import selection
from benchmarks.entries import Entry, chosen_entries, entries_parser
from benchmarks.journal import Key, Run, append, key_of, read_journal
from benchmarks.measuring import measure
from benchmarks.peers import PEERS
from benchmarks.solvers import OURS, Terms, warm_up
from benchmarks.versions import commit, versions

SOLVERS = (OURS, *PEERS)


def compare(entries: Sequence[Entry], done: dict[Key, Run], given: argparse.Namespace) -> None:
    """An instance's solvers run one after another, so a slow hour of the machine hits them all."""
    for entry in entries:
        name = entry.file.stem
        due = [terms for terms in _all_terms(given) if _is_due(entry, terms, done, given)]
        if not due:
            continue
        try:
            problem = entry.read()
        except pf.InputError as error:
            print(f"{name:<20} skipped: {error}", flush=True)
            continue
        clients = int(problem._instance.is_client.sum())
        for terms in due if selection.has_chosen_size(given, clients) else ():
            if terms.solver == OURS:
                warm_up()
            facts = entry.set_name, name, clients, entry.quick, entry.best_known
            made_with = versions(terms.solver), commit()
            mark = measure(entry.file, problem, terms)
            run = Run(*facts, _label(terms, given), terms, *made_with, mark)
            append(given.journal, run)
            outcome = mark.verdict if mark.cost is None else f"gap {run.gap(mark.cost):.3f}%"
            who = f"{run.label}, {terms.time_limit:g} s, seed {terms.seed}"
            print(f"{name:<20} {who:<32} {outcome}", flush=True)


def _all_terms(given: argparse.Namespace) -> list[Terms]:
    flags = (f"--backend={given.backend}", *(f"--strategy={each}" for each in given.strategy))
    return [
        Terms(name, limit or given.time_limit, given.workers, seed, flags if name == OURS else ())
        for seed in given.seeds
        for name, limit in given.solvers
    ]


def _label(terms: Terms, given: argparse.Namespace) -> str:
    return given.label if terms.solver == OURS else terms.solver


def _is_due(entry: Entry, terms: Terms, done: dict[Key, Run], given: argparse.Namespace) -> bool:
    run = done.get(key_of(entry.set_name, entry.file.stem, _label(terms, given), terms))
    if run is None or run.terms != terms or given.redo == "all":
        return True
    return given.redo == "outdated" and run.versions != versions(terms.solver)


def _parser() -> argparse.ArgumentParser:
    parser = entries_parser("compare", __doc__)
    selection.add_filters(parser)
    add = parser.add_argument
    add("--journal", type=Path, required=True, metavar="FILE")
    add(
        "--solvers",
        nargs="+",
        type=selection.name_and_seconds,
        default=[(name, None) for name in SOLVERS],
        metavar="NAME[:S]",
        help=f"each may have a time limit of its own (default: {' '.join(SOLVERS)})",
    )
    add("--time-limit", type=selection.seconds, default=30.0, metavar="S", help="default: 30")
    add("--workers", type=int, default=2, metavar="N", help="cores for each solver (default: 2)")
    add("--seeds", type=int, nargs="+", default=[0], metavar="SEED", help="default: 0")
    add("--backend", choices=("auto", "ray", "threads"), default="auto")
    add("--strategy", action="append", default=[], metavar="NAME[:key=value,...]")
    add("--label", default=OURS, help="the name of our runs; needed with --strategy")
    add("--redo", choices=("outdated", "all"), help="outdated: made with other sources or versions")
    return parser


def main(argv: Sequence[str] | None = None) -> None:
    parser = _parser()
    given = parser.parse_args(argv)
    if given.workers < 1 or min(given.seeds) < 0:
        parser.error("--workers counts from 1, and --seeds from 0")
    if given.label in PEERS or ":" in given.label or (given.strategy and given.label == OURS):
        parser.error("these runs need a --label of their own, without a colon")
    for name, _ in given.solvers:
        if name not in SOLVERS:
            parser.error(f"there is no solver {name}; choose from {', '.join(SOLVERS)}")
        try:
            versions(name)
        except PackageNotFoundError:
            parser.error(f"{name} is not installed; run: pip install -e '.[benchmarks]'")
    entries = [
        each
        for each in chosen_entries(parser, given)
        if selection.has_chosen_name(given, each.set_name, each.file.stem)
    ]
    if not entries:
        parser.error("no instance has such a set and name")
    try:
        done = read_journal(given.journal)
    except (OSError, ValueError) as error:
        parser.error(str(error))
    compare(entries, done, given)


if __name__ == "__main__":
    main()
