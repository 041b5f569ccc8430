"""From problems and portfolios to a finished study."""

import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from threading import Event
from typing import Literal

from cluster.settings import usable_cores
from portfolio.api.portfolio import Portfolio
from portfolio.api.problem import Problem
from portfolio.common.display import counted, printable, tell
from portfolio.common.errors import InputError
from portfolio.scaling.analysis.wording import duration
from portfolio.scaling.experiment.design import DEFAULT_SEEDS, Design, NamedTeam, make_design
from portfolio.scaling.experiment.ladder import climb_ladders
from portfolio.scaling.figures import build_study
from portfolio.scaling.runs.folder import open_journal
from portfolio.scaling.runs.runner import Runner
from portfolio.scaling.study import Study
from portfolio.shadowing import own_packages
from strategies.framework.strategy import Strategy

Team = Strategy | Iterable[Strategy] | None

_LADDER_EFFORT = 3  # two rungs: the ideal time limit, and twice that


def scaling_study(
    problem: Problem | Iterable[Problem],
    portfolio: Team | Mapping[str, Team] = None,
    *,
    workers: Iterable[int] | None = None,
    seeds: int = DEFAULT_SEEDS,
    time_limit: float | None = None,
    target: float | None = None,
    simulate: bool = False,
    ladder_only: bool = False,
    output: str | os.PathLike[str] | None = None,
    backend: Literal["auto", "ray", "threads"] = "auto",
    address: str | None = None,
    seed: int = 0,
    quiet: bool = True,
) -> Study:
    """Measure how much sooner more workers reach the same cost.

    Args:
        problem: one, or several.
        portfolio: as for `solve`, or a dict of several by name.
        workers: the counts to compare with the smallest; by default 1, 2, 4, ... up to the cores.
        seeds: how many runs make each mean.
        time_limit: of the longest runs, in seconds; 30 by default.
        target: the cost to reach; by default the smallest count's mean at the time limit.
        simulate: run on a virtual clock, which allows more workers than cores.
        ladder_only: leave out the runs at the full time limit, except the smallest count's.
        output: a folder for the reports, and for a journal from which the same call resumes.
        backend: of every run; "auto" chooses once.
        address: a running Ray cluster to attach to.
        seed: the first of the seeds.
        quiet: False shows progress on standard error.

    Raises:
        InputError: a setting makes no sense, or `output` holds another study.
        ClusterError: the cluster cannot be reached.
        SearchError: a strategy or a constraint raised.
    """
    if not isinstance(output, str | os.PathLike | None):
        raise InputError(f"output must be the path of a folder, not {output!r}")
    with own_packages():
        design = make_design(
            _problems(problem),
            _teams(portfolio),
            {"time_limit": time_limit, "backend": backend, "address": address, "seed": seed},
            counts=workers,
            seeds=seeds,
            target=target,
            simulate=simulate,
            ladder_only=ladder_only,
        )
        study = conduct(design, None if output is None else Path(output), Event(), quiet=quiet)
    if output is not None:
        study.write(output)
    return study


def conduct(design: Design, folder: Path | None, stop: Event, *, quiet: bool) -> Study:
    """What the function and the command share. Raises KeyboardInterrupt when it is stopped."""

    def say(message: str) -> None:
        if not quiet:
            tell(message)

    ladders = {}
    with open_journal(folder, design) as journal:
        say(_forecast(design))
        if journal.trials:
            say(f"going on from {counted(len(journal.trials), 'finished run')} in {folder}")
        for case in design.cases:
            names = design.problem_names[case.instance], design.team_names[case.portfolio]
            say(printable("{}, portfolio {}".format(*names)))
            ladders[case] = climb_ladders(design, Runner(design, case, journal, say, stop).run_rung)
    return build_study(design, ladders)


def _forecast(design: Design) -> str:
    """How long the whole study takes if the workers scale well."""

    def slowness(workers: int) -> float:
        return max(workers / usable_cores(), 1) if design.simulate else 1

    baseline, *others = design.workers
    limits = sum(map(slowness, design.full_limit_workers)) + slowness(baseline) / 2
    limits += sum(_LADDER_EFFORT * baseline / count * slowness(count) for count in others)
    seconds = limits * design.time_limit * len(design.seeds) * len(design.cases)
    on_ray = design.settings.backend == "ray" and not design.simulate
    starts = ", and Ray's start for each run" if on_ray else ""
    return f"if the workers scale well, the study takes roughly {duration(seconds)}{starts}"


def _problems(given: Problem | Iterable[Problem]) -> list[Problem]:
    problems = list(given) if isinstance(given, Iterable) else [given]
    if not problems or not all(isinstance(each, Problem) for each in problems):
        raise InputError(
            "scaling_study takes a Problem or a list of them; read(path) makes one of a file"
        )
    return problems


def _teams(given: Team | Mapping[str, Team]) -> list[NamedTeam]:
    if not isinstance(given, Mapping):
        return [("default", None) if given is None else ("custom", Portfolio(given))]
    if not given:
        raise InputError("a dict of portfolios needs at least one")
    return [(str(name), None if team is None else Portfolio(team)) for name, team in given.items()]
