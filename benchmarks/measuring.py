"""One run of one solver, judged by our checker."""

import tempfile
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

import portfolio as pf
from benchmarks.peers import PEERS
from benchmarks.processes import Usage
from benchmarks.solvers import OURS, Delivery, Terms, run_solver
from portfolio.api.plan_forms import stored_plan

_HISTORY_STEP = 1.05  # a history keeps one point for each such factor of time


@dataclass(frozen=True)
class Mark:
    verdict: str  # "ok", what was wrong with the plan, or why the solver was not run
    cost: float | None = None  # only of a complete plan that passed the checker
    seconds: float | None = None  # None when the solver was not run
    first_plan_seconds: float | None = None
    peak_megabytes: float | None = None
    history: Sequence[Sequence[float]] = field(default_factory=list)
    vehicles: int | None = None  # of the plan that has the cost
    unserved: int | None = None  # the fewest of any valid plan


def measure(file: Path, problem: pf.Problem, terms: Terms) -> Mark:
    if terms.solver != OURS and (obstacle := PEERS[terms.solver].obstacle(problem._instance)):
        return Mark(obstacle)
    with tempfile.TemporaryDirectory() as folder:
        rounding = problem._instance.rounding
        return judge(problem, *run_solver(file, rounding, terms, Path(folder)), terms.objective)


def judge(
    problem: pf.Problem, deliveries: Sequence[Delivery], usage: Usage, objective: str = "cost"
) -> Mark:
    checks = [pf.check(problem, each.plan) for each in deliveries]
    mark = Mark(
        "ok",
        seconds=round(usage.seconds, 2),
        peak_megabytes=round(usage.peak_megabytes),
        unserved=min(
            (len(each.unassigned) for each in checks if not each.violations), default=None
        ),
    )
    passed = [
        (sum(map(bool, stored_plan("plan", each.plan).routes)), check.cost, each.history)
        for check, each in zip(checks, deliveries, strict=True)
        if check.ok
    ]
    if not passed:
        return replace(mark, verdict=_failure(checks, usage))
    if objective == "vehicles":
        passed = [min(passed)]
    points = [point for _, cost, own in passed for point in _in_our_units(own, cost, usage.seconds)]
    history = _best_so_far(points)
    cost, vehicles = min((cost, vehicles) for vehicles, cost, _ in passed)
    first = history[0][0]
    return replace(mark, cost=cost, first_plan_seconds=first, history=history, vehicles=vehicles)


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
