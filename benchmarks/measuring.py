"""One run of one solver, judged by our checker."""

import tempfile
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

import portfolio as pf
from benchmarks.peers import PEERS
from benchmarks.processes import Usage
from benchmarks.solvers import OURS, Delivery, Terms, run_solver

_HISTORY_STEP = 1.05  # a history keeps one point for each such factor of time


@dataclass(frozen=True)
class Mark:
    verdict: str  # "ok", what was wrong with the plan, or why the solver was not run
    cost: float | None = None  # only of a complete plan that passed the checker
    seconds: float | None = None  # None when the solver was not run
    first_plan_seconds: float | None = None
    peak_megabytes: float | None = None
    history: Sequence[Sequence[float]] = field(default_factory=list)


def measure(file: Path, problem: pf.Problem, terms: Terms) -> Mark:
    if terms.solver != OURS and (obstacle := PEERS[terms.solver].obstacle(problem._instance)):
        return Mark(obstacle)
    with tempfile.TemporaryDirectory() as folder:
        rounding = problem._instance.rounding
        return judge(problem, *run_solver(file, rounding, terms, Path(folder)))


def judge(problem: pf.Problem, deliveries: Sequence[Delivery], usage: Usage) -> Mark:
    checks = [(pf.check(problem, each.plan), each.history) for each in deliveries]
    mark = Mark("ok", seconds=round(usage.seconds, 2), peak_megabytes=round(usage.peak_megabytes))
    passed = [(check.cost, history) for check, history in checks if check.ok]
    if not passed:
        return replace(mark, verdict=_failure([check for check, _ in checks], usage))
    points = [point for cost, own in passed for point in _in_our_units(own, cost, usage.seconds)]
    history = _best_so_far(points)
    cost = min(cost for cost, _ in passed)
    return replace(mark, cost=cost, first_plan_seconds=history[0][0], history=history)


def _failure(checks: Sequence[pf.Check], usage: Usage) -> str:
    if checks:
        return "invalid" if all(each.violations for each in checks) else "incomplete"
    if usage.timed_out:
        return "timed out"
    return "failed" if any(usage.exit_codes) else "no plan"


def _in_our_units(
    history: Sequence[Sequence[float]], cost: float, ended: float
) -> list[tuple[float, float]]:
    """A peer counts in scaled whole numbers, and its last plan is the one that was checked."""
    if not history:
        return [(ended, cost)]
    last = history[-1][1]
    return [(seconds, cost * (own / last) if last else own) for seconds, own in history]


def _best_so_far(points: Sequence[tuple[float, float]]) -> list[tuple[float, float]]:
    kept: list[tuple[float, float]] = []
    for seconds, cost in sorted(points):
        if kept and cost >= kept[-1][1]:
            continue
        if len(kept) > 1 and seconds < _HISTORY_STEP * kept[-2][0]:
            kept.pop()
        kept.append((seconds, cost))
    return [(round(seconds, 3), round(cost, 3)) for seconds, cost in kept]
