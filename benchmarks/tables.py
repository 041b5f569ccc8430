"""A comparison in Markdown: the mean gap of each set, then each instance."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from statistics import fmean

from benchmarks.columns import Column, set_names
from benchmarks.journal import Run

_LEGEND = (
    "Per cent above the best known cost, as a mean over the seeds. ▼ marks where a peer beats us. "
    "A mean with a count in brackets covers only so many of the instances."
)
_LATE_FACTOR, _LATE_SECONDS = 1.05, 2.0  # a run that ends later than both allow shows its time


@dataclass(frozen=True)
class Cell:
    text: str
    gap: float | None = None
    was_run: bool = True


def markdown(columns: Sequence[Column]) -> str:
    titles = [each.title for each in columns]
    means = [[f"`{name}`", *_means(columns, name)] for name in set_names(columns)]
    parts = [_LEGEND, _table(["set", *titles], means)]
    parts += [_set_table(columns, name) for name in set_names(columns)]
    headings = ["solver", "cores", "seeds", "commit", "versions"]
    return "\n\n".join([*parts, _table(headings, map(_provenance, columns))]) + "\n"


def _set_table(columns: Sequence[Column], name: str) -> str:
    columns = [each for each in columns if each.on(name)]
    rows = []
    for instance in _instances(columns, name):
        cells = [_cell(each.on(name, instance)) for each in columns]
        texts = [
            cell.text + _loss_mark(column, [cell], columns, [[each] for each in cells])
            for column, cell in zip(columns, cells, strict=True)
        ]
        rows.append([instance, *texts, *_first_plan_and_memory(columns[0].on(name, instance))])
    rows.append(["**mean**", *_means(columns, name), "", ""])
    costs = [f"{columns[0].title}: {each}" for each in ("first plan, s", "peak MB")]
    return _table([f"`{name}`", *(each.title for each in columns), *costs], rows)


def _instances(columns: Sequence[Column], name: str) -> list[str]:
    found = {(run.clients, run.instance) for column in columns for run in column.on(name)}
    return [instance for _, instance in sorted(found)]


def _cell(runs: Sequence[Run]) -> Cell:
    """A gap only if every seed has one, since the mean of the lucky ones would flatter."""
    if not runs:
        return Cell("-", was_run=False)
    if failures := Counter(run.mark.verdict for run in runs if run.mark.cost is None):
        was_run = any(run.mark.seconds is not None for run in runs)
        counted = was_run and len(runs) > 1
        words = (f"{v} in {n} of {len(runs)}" if counted else v for v, n in failures.items())
        return Cell(", ".join(words), was_run=was_run)
    gap = fmean(run.gap(run.mark.cost) for run in runs if run.mark.cost is not None)
    longest = max(run.mark.seconds or 0 for run in runs)
    is_late = longest > _LATE_FACTOR * runs[0].terms.time_limit + _LATE_SECONDS
    return Cell(f"{gap:z.2f}" + (f" (took {longest:.0f} s)" if is_late else ""), gap)


def _means(columns: Sequence[Column], name: str) -> list[str]:
    instances = _instances(columns, name)
    cells = [[_cell(column.on(name, each)) for each in instances] for column in columns]
    return [
        _mean(own) + _loss_mark(column, own, columns, cells)
        for column, own in zip(columns, cells, strict=True)
    ]


def mean_text(gaps: Sequence[float | None]) -> str:
    """The mean of the gaps that exist, with their count if some do not; empty if none does."""
    known = [gap for gap in gaps if gap is not None]
    share = "" if len(known) == len(gaps) else f" ({len(known)} of {len(gaps)})"
    return f"{fmean(known):z.2f}{share}" if known else ""


def _mean(cells: Sequence[Cell]) -> str:
    if mean := mean_text([each.gap for each in cells]):
        return mean
    texts = {each.text for each in cells} - {"-"}
    return "no gap" if len(texts) > 1 else next(iter(texts), "-")


def _loss_mark(
    column: Column, own: Sequence[Cell], columns: Sequence[Column], cells: Sequence[Sequence[Cell]]
) -> str:
    peers = (theirs for each, theirs in zip(columns, cells, strict=True) if not each.is_ours)
    return " ▼" if column.is_ours and any(_beats(theirs, own) for theirs in peers) else ""


def _beats(theirs: Sequence[Cell], ours: Sequence[Cell]) -> bool:
    """On the instances that both ran: by more plans, or else by the gaps where both have one."""
    pairs = [(a.gap, b.gap) for a, b in zip(theirs, ours, strict=True) if a.was_run and b.was_run]
    if lead := sum((a is not None) - (b is not None) for a, b in pairs):
        return lead > 0
    both = [(a, b) for a, b in pairs if a is not None and b is not None]
    return bool(both) and round(fmean(a for a, _ in both), 2) < round(fmean(b for _, b in both), 2)


def _first_plan_and_memory(runs: Sequence[Run]) -> list[str]:
    """The worst of the seeds."""
    firsts = [run.mark.first_plan_seconds for run in runs]
    peaks = [run.mark.peak_megabytes for run in runs if run.mark.peak_megabytes]
    known = [each for each in firsts if each is not None]
    first = f"{max(known):.1f}" if known and known == firsts else "-"
    return [first, f"{max(peaks):.0f}" if peaks else "-"]


def _provenance(column: Column) -> list[str]:
    runs = column.runs
    facts: list[Iterable[object]] = [
        sorted(run.terms.cores for run in runs),
        sorted(run.terms.seed for run in runs),
        (run.commit for run in runs),
        (f"{name} {version}" for run in runs for name, version in run.versions.items()),
    ]
    return [column.title, *(", ".join(map(str, dict.fromkeys(each))) for each in facts)]


def _table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [f"| {' | '.join(row)} |" for row in (headings, *rows)]
    return "\n".join([lines[0], "|---" * len(headings) + "|", *lines[1:]])
