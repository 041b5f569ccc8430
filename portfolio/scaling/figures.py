"""From a study's runs to its figures."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from statistics import fmean, stdev

from portfolio.scaling.analysis.bootstrap import Spread, spreads
from portfolio.scaling.analysis.primal import primal_integral
from portfolio.scaling.analysis.records import Chapter, RunRow, SummaryRow
from portfolio.scaling.analysis.remarks import facts, notes
from portfolio.scaling.experiment.curve import fit_curve
from portfolio.scaling.experiment.design import Design
from portfolio.scaling.experiment.ladder import Ladders
from portfolio.scaling.experiment.quality import Quality, mean_quality
from portfolio.scaling.experiment.trial import Case, Trial
from portfolio.scaling.study import Study


def build_study(design: Design, measured: dict[Case, Ladders]) -> Study:
    runs: list[RunRow] = []
    chapters = []
    for case, ladders in measured.items():
        # All portfolios share the best plan, so that their primal integrals can be compared.
        rivals = (each for other, each in measured.items() if other.instance == case.instance)
        best = min(trial.quality for each in rivals for trial in _trials(each))
        names = design.problem_names[case.instance], design.team_names[case.portfolio]
        figures = _Figures(design, ladders, best, *names)
        own_runs = [figures.of_run(trial) for trial in _trials(ladders)]
        rows = tuple(figures.of_count(*each) for each in spreads(design, ladders).items())
        title = "{}, portfolio {}".format(*names)
        remarks = facts(design, ladders.target), notes(design, rows, own_runs)
        chapters.append(Chapter(title, rows, ladders, design.time_limit, *remarks))
        runs += own_runs
    summary = tuple(row for chapter in chapters for row in chapter.rows)
    return Study(summary, tuple(runs), tuple(chapters))


def _trials(ladders: Ladders) -> Iterator[Trial]:
    for ladder in ladders.by_workers.values():
        for limit in sorted(ladder):
            yield from ladder[limit]


@dataclass(frozen=True)
class _Figures:
    design: Design
    ladders: Ladders
    best: Quality
    instance: str
    portfolio: str

    def of_run(self, trial: Trial) -> RunRow:
        is_full = trial.time_limit == self.design.time_limit
        return RunRow(
            instance=self.instance,
            portfolio=self.portfolio,
            workers=trial.workers,
            seed=trial.seed,
            time_limit=trial.time_limit,
            cost=trial.quality.cost,
            unassigned=int(trial.quality.unserved),
            reached=self._reaches(trial),
            seconds=trial.seconds,
            primal_integral=primal_integral(trial, self.best) if is_full else None,
            searching=trial.searching,
            ray_start_seconds=trial.ray_start_seconds if self._starts_ray else None,
            backend=self.design.settings.backend if self.design.simulate else trial.backend,
            workers_lost=trial.workers_lost,
            simulated=self.design.simulate,
        )

    def of_count(self, workers: int, spread: Spread) -> SummaryRow:
        target, baseline = self.ladders.target, self.design.workers[0]
        ladder = self.ladders.by_workers[workers]
        longest, full = ladder[max(ladder)], ladder.get(self.design.time_limit, ())
        costs = [each.quality.cost for each in full]
        integrals = [primal_integral(each, self.best) for each in full]
        starts = [each.ray_start_seconds for rung in ladder.values() for each in rung]

        curve = fit_curve(ladder)
        time, rung = curve.crossing(target), curve.first_to_reach(target)
        baseline_time = fit_curve(self.ladders.by_workers[baseline]).crossing(target)
        speedup = baseline_time / time if baseline_time and time else None
        times = spread.time if rung else (None, None)
        speedups = spread.speedup if rung and speedup else (None, None)
        efficiency, efficiency_low, efficiency_high = (
            None if each is None else each * baseline / workers for each in (speedup, *speedups)
        )
        return SummaryRow(
            instance=self.instance,
            portfolio=self.portfolio,
            workers=workers,
            cost=_mean(costs),
            cost_sd=_deviation(costs),
            unassigned=_mean([each.quality.unserved for each in full]),
            time_to_target=time,
            time_to_target_low=times[0],
            time_to_target_high=times[1],
            speedup=speedup,
            speedup_low=speedups[0],
            speedup_high=speedups[1],
            efficiency=efficiency,
            efficiency_low=efficiency_low,
            efficiency_high=efficiency_high,
            primal_integral=_mean(integrals),
            primal_integral_sd=_deviation(integrals),
            searching=fmean(each.searching for each in longest),
            ray_start_seconds=fmean(starts) if self._starts_ray else None,
            target=target.cost,
            target_unassigned=target.unserved,
            reached="no" if rung is None else "yes" if rung else "at_once",
            longest_limit=max(ladder),
            seeds=len(longest),
            missed=sum(not self._reaches(each) for each in longest),
            baseline_workers=baseline,
            simulated=self.design.simulate,
        )

    @property
    def _starts_ray(self) -> bool:
        return self.design.settings.backend == "ray" and not self.design.simulate

    def _reaches(self, trial: Trial) -> bool:
        return mean_quality([trial.quality]) <= self.ladders.target  # rounded as the target is


def _mean(values: Sequence[float]) -> float | None:
    return fmean(values) if values else None


def _deviation(values: Sequence[float]) -> float | None:
    return stdev(values) if len(values) > 1 else None
