"""The three plots of a chapter."""

from bisect import bisect_right
from collections.abc import Sequence
from statistics import fmean

from portfolio.pages.svg import Plot, Point, colour, linear_axis, log_axis
from portfolio.scaling.analysis.records import Chapter
from portfolio.scaling.experiment.quality import mean_quality
from portfolio.scaling.experiment.trial import Trial

SMALLEST_GAP = 0.01  # in percent
_SAMPLES = 150


def speedup_plot(chapter: Chapter) -> Plot:
    rows = chapter.rows
    baseline = rows[0].workers
    ideal = [(row.workers, row.workers / baseline) for row in rows]
    reached = [(row.workers, row.speedup) for row in rows if row.speedup]
    bars = [
        [(row.workers, end or row.speedup) for end in (row.speedup_low, row.speedup_high)]
        for row in rows
        if row.speedup
    ]
    heights = [height for line in (ideal, reached, *bars) for _, height in line]
    plot = Plot(
        _title(chapter, "Speed-up"),
        log_axis("workers", [row.workers for row in rows], baseline),
        log_axis("speed-up", heights, 1),
    )
    plot.line(ideal, "guide")
    plot.line(reached, colour(0))
    for point, bar in zip(reached, bars, strict=True):
        plot.line(bar, f"{colour(0)} bar")
        plot.dot(point, colour(0))
    return plot


def ladder_plot(chapter: Chapter) -> Plot:
    target = chapter.ladders.target
    lines = [
        {limit: mean_quality(each.quality for each in ladder[limit]) for limit in sorted(ladder)}
        for ladder in chapter.ladders.by_workers.values()
    ]
    limits = [limit for line in lines for limit in line]
    costs = [mean.cost for line in lines for mean in line.values()]
    plot = Plot(
        _title(chapter, "Final cost by time limit"),
        log_axis("time limit in seconds", limits, chapter.time_limit),
        linear_axis("cost", [*costs, target.cost]),
    )
    plot.line([(min(limits), target.cost), (max(limits), target.cost)], "guide")
    for place, line in enumerate(lines):
        plot.line([(limit, mean.cost) for limit, mean in line.items()], colour(place))
        for limit, mean in line.items():
            hollow = " hollow" if mean.unserved > target.unserved else ""
            plot.dot((limit, mean.cost), colour(place) + hollow)
    return plot


def convergence_plot(chapter: Chapter) -> Plot:
    """Of gaps on a logarithmic axis, since the lines differ little beside the first plan's cost."""
    target = chapter.ladders.target
    rungs = [ladder.get(chapter.time_limit, ()) for ladder in chapter.ladders.by_workers.values()]
    best = min(trial.quality.cost for rung in rungs for trial in rung)

    def gap(cost: float) -> float:
        return max(100 * (cost / best - 1) if best else 0, SMALLEST_GAP)

    lines = [[(seconds, gap(cost)) for seconds, cost in _mean_descent(rung)] for rung in rungs]
    end = max(seconds for line in lines for seconds, _ in line)
    gaps = [gap(target.cost), *(height for line in lines for _, height in line)]
    plot = Plot(
        _title(chapter, "Convergence, % above best"),
        linear_axis("seconds", [0, end]),
        log_axis("gap in percent", gaps, 1, ratio=10 if max(gaps) > 100 * min(gaps) else 2),
    )
    if target.cost >= best:
        plot.line([(0, gap(target.cost)), (end, gap(target.cost))], "guide")
    for place, line in enumerate(lines):
        if line:
            plot.line(line, colour(place))
            plot.dot(line[-1], colour(place))
    return plot


def _mean_descent(trials: Sequence[Trial]) -> list[Point]:
    """From when every run serves all that it ever will, since costs before that mislead."""
    if not trials:
        return []
    start = max(
        next(each.seconds for each in trial.history if each.unserved == trial.quality.unserved)
        for trial in trials
    )
    end = max(max(trial.time_limit, trial.time_taken) for trial in trials)
    times = [*(start + (end - start) * step / _SAMPLES for step in range(_SAMPLES)), end]
    return [(time, fmean(_cost_at(trial, time) for trial in trials)) for time in times]


def _cost_at(trial: Trial, seconds: float) -> float:
    found = bisect_right(trial.history, seconds, key=lambda each: each.seconds)
    return trial.history[found - 1].cost


def _title(chapter: Chapter, subject: str) -> str:
    return f"{subject} (simulated)" if chapter.simulated else subject
