"""How far times and speed-ups depend on the seeds: a bootstrap."""

import math
import random
from collections.abc import Sequence
from dataclasses import dataclass

from portfolio.scaling.experiment.curve import fit_curve
from portfolio.scaling.experiment.design import Design
from portfolio.scaling.experiment.ladder import Ladders
from portfolio.scaling.experiment.quality import mean_quality

RESAMPLES = 400
TAIL = 0.1  # left out at each end

Range = tuple[float | None, float | None]  # None: that end lies beyond what the ladder shows


@dataclass(frozen=True)
class Spread:
    time: Range = (None, None)
    speedup: Range = (None, None)


def spreads(design: Design, ladders: Ladders) -> dict[int, Spread]:
    """For each worker count. One seed has no spread."""
    places, baseline = range(len(design.seeds)), design.workers[0]
    if len(places) == 1:
        return dict.fromkeys(design.workers, Spread())
    rng = random.Random(0)
    times: dict[int, list[float]] = {count: [] for count in design.workers}
    for _ in range(RESAMPLES):
        drawn = rng.choices(places, k=len(places))
        target = ladders.target
        if design.target is None:  # it came from the seeds too, and is as uncertain
            finals = ladders.by_workers[baseline][design.time_limit]
            target = mean_quality(finals[place].quality for place in drawn)
        for count, ladder in ladders.by_workers.items():
            times[count].append(fit_curve(ladder, drawn).extended_crossing(target))
    return {
        count: Spread(
            _middle(own),
            (1.0, 1.0) if count == baseline else _middle(list(map(_ratio, times[baseline], own))),
        )
        for count, own in times.items()
    }


def _ratio(baseline: float, own: float) -> float:
    return baseline / own if own else baseline * math.inf  # not a number if both are out of sight


def _middle(values: Sequence[float]) -> Range:
    """A value that is unknown counts against both ends."""
    known = sorted(each for each in values if not math.isnan(each))
    cut = round(TAIL * len(values)) - (len(values) - len(known))
    if cut < 0:
        return None, None
    low, high = (each if 0 < each < math.inf else None for each in (known[cut], known[-1 - cut]))
    return low, high
