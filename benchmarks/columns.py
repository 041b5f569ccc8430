"""Groups a journal's runs into what one column of a table, or one line of a plot, shows."""

from collections.abc import Iterable
from dataclasses import dataclass

from benchmarks.journal import Run
from benchmarks.peers import PEERS
from benchmarks.solvers import OURS


@dataclass(frozen=True)
class Column:
    title: str
    is_ours: bool
    runs: tuple[Run, ...]

    def on(self, set_name: str, instance: str | None = None) -> list[Run]:
        in_set = (run for run in self.runs if run.set_name == set_name)
        return [run for run in in_set if instance in (None, run.instance)]


def columns_of(runs: Iterable[Run]) -> list[Column]:
    """One for each label, time limit and number of cores, with ours first."""
    groups: dict[tuple[str, float, int], list[Run]] = {}
    for run in sorted(runs, key=lambda run: (run.terms.solver != OURS, run.label != OURS)):
        groups.setdefault((run.label, run.terms.time_limit, run.terms.cores), []).append(run)
    cores_differ = len({cores for _, _, cores in groups}) > 1
    columns = []
    for (label, limit, cores), group in groups.items():
        title = f"{PEERS[label].title if label in PEERS else label}, {limit:g} s"
        title += f" × {cores}" if cores_differ else ""
        columns.append(Column(title, label not in PEERS, tuple(group)))
    return columns


def set_names(columns: Iterable[Column]) -> list[str]:
    return sorted({run.set_name for column in columns for run in column.runs})
