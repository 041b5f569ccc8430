"""What a reader must know before trusting a study's table."""

from collections.abc import Sequence

from portfolio.common.display import counted
from portfolio.scaling.analysis.records import RunRow, SummaryRow
from portfolio.scaling.analysis.wording import describe_quality, duration
from portfolio.scaling.experiment.design import Design
from portfolio.scaling.experiment.quality import Quality


def facts(design: Design, target: Quality) -> tuple[str, ...]:
    backend = "Ray" if design.settings.backend == "ray" else "threads"
    seeds, limit = counted(len(design.seeds), "seed"), duration(design.time_limit)
    where = f"on {backend}"
    if design.simulate:
        where = f"simulated on a virtual clock, with message costs measured on {backend}"
    origin = "as given"
    if design.target is None:
        origin = f"the mean of {counted(design.workers[0], 'worker')} after {limit}"
    return (
        f"{seeds}, time limit {limit}, {where}.",
        f"Target: cost {describe_quality(target)}, {origin}.",
    )


def notes(design: Design, rows: Sequence[SummaryRow], runs: Sequence[RunRow]) -> tuple[str, ...]:
    found = []
    if design.workers[0] > 1:
        found.append(f"Speed-up and efficiency are relative to {design.workers[0]} workers.")
    if any(row.cost is None for row in rows):
        found.append("Counts without a cost were not run at the full time limit.")
    if len(design.seeds) == 1:
        found.append("One seed shows no spread, and its speed-ups may be far off.")
    if any(row.reached == "at_once" for row in rows):
        found.append(
            "A time marked <= is a bound: even the shortest runs reached the target, so speed-ups "
            "that rest on it say little. Take a larger instance or a lower target."
        )
    if rows[0].reached == "no":
        found.append("The smallest count missed the target, so there are no speed-ups.")
    if strays := sum(run.backend != design.settings.backend for run in runs):
        found.append(f"In {counted(strays, 'run')} no Ray actor answered; see runs.csv.")
    if lost := sum(run.workers_lost for run in runs):
        found.append(f"The runs lost {counted(lost, 'worker')}; see runs.csv.")
    return tuple(found)
