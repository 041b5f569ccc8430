"""Which time limits each worker count is run with: as few as bracket the target."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from portfolio.scaling.experiment.curve import fit_curve
from portfolio.scaling.experiment.design import Design
from portfolio.scaling.experiment.quality import Quality, mean_quality
from portfolio.scaling.experiment.trial import Ladder, Trial

STEP = 2.0  # from one rung's time limit to the next
SHORTEST_LIMIT = 0.02
MOST_EFFORT = 16  # of a `ladder_only` run, in workers × seconds, as a multiple of the baseline's

RunRung = Callable[[int, float], tuple[Trial, ...]]  # workers and a time limit to each seed's run


@dataclass(frozen=True)
class Ladders:
    """All runs of one portfolio on one instance."""

    target: Quality
    by_workers: dict[int, Ladder]  # the baseline comes first


def climb_ladders(design: Design, run: RunRung) -> Ladders:
    """Every choice follows from the runs before it, so a resumed study retraces its steps."""
    full, baseline = design.time_limit, design.workers[0]
    ladders = {count: {full: run(count, full)} for count in design.full_limit_workers}
    target = mean_quality(each.quality for each in ladders[baseline][full])
    if design.target is not None:
        target = Quality(0, design.target)

    effort = full * baseline  # that the last count needed, and that the next is expected to
    for count in design.workers:
        ladder = ladders.setdefault(count, {})
        ideal = full * baseline / count
        longest = min(ideal * MOST_EFFORT, full) if design.ladder_only else full
        start = ideal * STEP ** round(math.log(effort / count / ideal, STEP))
        limit: float | None = min(max(start, SHORTEST_LIMIT), longest)
        while limit is not None:
            if limit not in ladder:
                ladder[limit] = run(count, limit)
            limit = _next_limit(ladder, target, longest)
        effort = count * (fit_curve(ladder).crossing(target) or longest)
    return Ladders(target, ladders)


def _next_limit(ladder: Ladder, target: Quality, longest: float) -> float | None:
    """None once neighbouring rungs bracket the target, or the ladder can go no further."""
    limits = sorted(ladder)
    rung = fit_curve(ladder).first_to_reach(target)
    if rung is None:
        return min(limits[-1] * STEP, longest) if limits[-1] < longest else None
    if rung > 0:
        above = limits[rung - 1] * STEP
        return above if above < limits[rung] else None
    below = limits[0] / STEP
    # The first plan is always finished, so a limit that it overruns cannot usefully be cut.
    overrun = all(each.history[0].seconds >= limits[0] for each in ladder[limits[0]])
    return None if overrun or below < SHORTEST_LIMIT else below
