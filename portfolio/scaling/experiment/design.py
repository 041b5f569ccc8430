"""What a study is to measure, checked before its first run."""

import math
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from numbers import Integral, Real
from typing import Any

from cluster.settings import Settings
from portfolio.api.options import LARGEST_SEED, check_options, make_settings
from portfolio.api.portfolio import Portfolio
from portfolio.api.problem import Problem
from portfolio.api.solving import check_team
from portfolio.common.display import counted
from portfolio.common.errors import InputError
from portfolio.scaling.experiment.trial import Case

DEFAULT_SEEDS = 3
MOST_SEEDS = 1000

NamedTeam = tuple[str, Portfolio | None]  # None: the default portfolio


@dataclass(frozen=True)
class Design:
    problems: tuple[Problem, ...]
    teams: tuple[Portfolio | None, ...]
    problem_names: tuple[str, ...]
    team_names: tuple[str, ...]
    workers: tuple[int, ...]  # ascending; the first is the baseline
    seeds: range
    time_limit: float
    target: float | None
    simulate: bool
    ladder_only: bool
    settings: Settings  # what all runs share; its backend is not "auto"

    @property
    def cases(self) -> list[Case]:
        return [
            Case(instance, portfolio)
            for instance in range(len(self.problems))
            for portfolio in range(len(self.teams))
        ]

    @property
    def full_limit_workers(self) -> tuple[int, ...]:
        return self.workers[:1] if self.ladder_only else self.workers


def make_design(
    problems: Sequence[Problem],
    teams: Sequence[NamedTeam],
    options: dict[str, Any],
    *,
    counts: Iterable[int] | None,
    seeds: int,
    target: float | None,
    simulate: bool,
    ladder_only: bool,
    spell: Callable[[str], str] = str,
) -> Design:
    """`options` are those of `solve`. Without `counts`, they double up to its `workers`."""
    settings = make_settings(0.0, spell, **options)
    if settings.time_limit is None:
        raise InputError(
            f"a study measures time, which a work limit leaves open; give {spell('time_limit')}"
        )
    if not isinstance(seeds, Integral) or isinstance(seeds, bool) or not 1 <= seeds <= MOST_SEEDS:
        raise InputError(
            f"{spell('seeds')} must be a whole number from 1 to {MOST_SEEDS}, not {seeds!r}"
        )
    if settings.seed + int(seeds) - 1 > LARGEST_SEED:
        raise InputError(f"{spell('seed')} leaves no room for {seeds} seeds below 2^63")
    if target is not None:
        _check_target(target, len(problems), spell("target"))
    for problem in problems:
        for _, team in teams:
            check_team(problem, team)
    # Left to "auto", short rungs would run on threads and long ones on Ray.
    on_ray = simulate and settings.backend == "auto"
    settings = replace(settings, backend="ray" if on_ray else settings.chosen_backend())
    workers = _doubling(settings.chosen_workers()) if counts is None else _sorted(counts, spell)
    if not simulate:
        _check_room(workers[-1], settings, spell)
    return Design(
        problems=tuple(problems),
        teams=tuple(team for _, team in teams),
        problem_names=_distinct(each.name or "unnamed" for each in problems),
        team_names=_distinct(name for name, _ in teams),
        workers=workers,
        seeds=range(settings.seed, settings.seed + int(seeds)),
        time_limit=settings.time_limit or 0.0,
        target=None if target is None else float(target),
        simulate=bool(simulate),
        ladder_only=bool(ladder_only),
        settings=settings,
    )


def _check_target(target: Any, instances: int, name: str) -> None:
    is_number = isinstance(target, Real) and not isinstance(target, bool)
    if not (is_number and 0 <= target < math.inf):
        raise InputError(f"{name} must be a cost from 0 up, not {target!r}")
    if instances > 1:
        raise InputError(f"{name} is the cost of one instance, but the study has {instances}")


def _doubling(most: int) -> tuple[int, ...]:
    return (*(2**power for power in range((most - 1).bit_length())), most)


def _sorted(counts: Iterable[int], spell: Callable[[str], str]) -> tuple[int, ...]:
    given = list(counts) if isinstance(counts, Iterable) and not isinstance(counts, str) else []
    if not given:
        raise InputError(f"{spell('workers')} must be a list such as [1, 2, 4], not {counts!r}")
    for count in given:
        check_options({"workers": count}, spell)
    return tuple(sorted(set(map(int, given))))


def _check_room(workers: int, settings: Settings, spell: Callable[[str], str]) -> None:
    room = replace(settings, workers=None).chosen_workers()
    if workers > room:
        place = "the cluster has" if settings.attaches else "this process may use"
        raise InputError(
            f"{spell('workers')} asks for {workers}, but {place} {counted(room, 'core')}, and "
            f"workers that share a core show nothing of scaling; ask for fewer, or use "
            f"{spell('simulate')}"
        )


def _distinct(names: Iterable[str]) -> tuple[str, ...]:
    seen: Counter[str] = Counter()
    distinct = []
    for name in names:
        seen[name] += 1
        distinct.append(name if seen[name] == 1 else f"{name} ({seen[name]})")
    return tuple(distinct)
