"""Carries out the runs that a study asks for, unless its journal has them."""

import time
from collections.abc import Callable
from dataclasses import replace
from threading import Event

from cluster.backends.speeds import Speeds
from cluster.calibration import measure_speeds
from cluster.protocol.outcome import Listener, Outcome
from cluster.settings import Settings
from portfolio.api.solving import find_outcome
from portfolio.common.display import counted
from portfolio.scaling.analysis.wording import describe_quality, duration
from portfolio.scaling.experiment.design import Design
from portfolio.scaling.experiment.trial import Case, Moment, Trial
from portfolio.scaling.runs.journal import Journal

_WARM_UP_WORK = 0.01  # in millions


class Notes(Listener):
    """Passes on each thing that the runs have to say, once."""

    def __init__(self, say: Callable[[str], None]) -> None:
        self._say = say
        self._said: set[str] = set()

    def note(self, message: str) -> None:
        if message not in self._said:
            self._said.add(message)
            self._say(message)


class Runner:
    """Of one portfolio on one instance. Raises KeyboardInterrupt when it is stopped."""

    def __init__(
        self, design: Design, case: Case, journal: Journal, say: Callable[[str], None], stop: Event
    ) -> None:
        self._design, self._case, self._journal = design, case, journal
        self._problem, self._team = design.problems[case.instance], design.teams[case.portfolio]
        self._say, self._notes, self._stop = say, Notes(say), stop
        self._is_warm = False

    def run_rung(self, workers: int, time_limit: float) -> tuple[Trial, ...]:
        return tuple(
            self._journal.trials.get((self._case, workers, time_limit, seed))
            or self._run(workers, time_limit, seed)
            for seed in self._design.seeds
        )

    def _run(self, workers: int, time_limit: float, seed: int) -> Trial:
        design = self._design
        self._warm_up()
        settings = replace(design.settings, workers=workers, time_limit=time_limit, seed=seed)
        if design.simulate:
            outcome = self._search(replace(settings, simulation=self._speeds()))
        else:
            outcome = self._search(replace(settings, waits_for_actors=True))
        history = [
            Moment(round(each.seconds, 6), each.unassigned, each.cost) for each in outcome.history
        ]
        trial = Trial(
            workers=workers,
            time_limit=time_limit,
            seed=seed,
            seconds=outcome.seconds,
            searching=outcome.searching,
            ray_start_seconds=outcome.ray_start_seconds,
            backend=outcome.backend,
            workers_lost=outcome.workers_lost,
            history=tuple(
                history if time_limit == design.time_limit else history[:1] + history[-1:]
            ),
        )
        self._journal.add_trial(self._case, trial)
        self._say(
            f"  {counted(workers, 'simulated worker' if design.simulate else 'worker')} "
            f"({design.workers.index(workers) + 1} of {len(design.workers)}), "
            f"{duration(time_limit)}, seed {seed}: cost {describe_quality(trial.quality)}"
        )
        return trial

    def _warm_up(self) -> None:
        """Loading the kernels would otherwise be charged to whichever run came first."""
        if not self._is_warm:
            brief = replace(self._design.settings, time_limit=None, work_limit=_WARM_UP_WORK)
            self._search(replace(brief, workers=1, backend="threads", address=None))
            self._is_warm = True

    def _speeds(self) -> Speeds:
        if self._case not in self._journal.speeds:
            self._say("  measuring the speed of search and of messages, for the simulation")
            settings = replace(self._design.settings, workers=1, began=time.monotonic())
            speeds = measure_speeds(self._problem._instance, self._team, settings)
            self._heed_stop()
            self._journal.add_speeds(self._case, speeds)
        return self._journal.speeds[self._case]

    def _search(self, settings: Settings) -> Outcome:
        self._heed_stop()
        settings = replace(settings, began=time.monotonic())
        outcome = find_outcome(self._problem, self._team, settings, self._notes, self._stop)
        if outcome.interrupted:
            raise KeyboardInterrupt
        return outcome

    def _heed_stop(self) -> None:
        if self._stop.is_set():
            raise KeyboardInterrupt
