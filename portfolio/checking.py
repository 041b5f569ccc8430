"""Verify a plan from anywhere against a problem."""

import math
import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from decimal import Decimal

from engine import checker
from portfolio.errors import InputError
from portfolio.formats.plan_reader import StoredPlan, read_plan
from portfolio.formats.text import FilePath
from portfolio.problem import Problem


@dataclass(frozen=True)
class Check:
    """What `check` found. It is true when the plan is `ok`."""

    ok: bool  # no rule is broken and every client is served
    cost: float
    violations: tuple[str, ...]
    unassigned: tuple[int, ...]
    notes: tuple[str, ...]  # worth knowing, but no fault of the routes

    def __bool__(self) -> bool:
        return self.ok


def check(problem: Problem, plan: FilePath | Iterable[Iterable[int]]) -> Check:
    """Price a plan and list every rule that it breaks.

    `plan` is a .sol or .json file, or the clients of vehicle 1, 2, … in visiting order.
    """
    if not isinstance(problem, Problem):
        raise InputError(f"problem: needs a Problem, not a {type(problem).__name__}")
    stored = read_plan(plan) if isinstance(plan, str | os.PathLike) else _listed_plan(plan)
    verdict = checker.check(problem._instance, stored.routes, stored.vehicles)
    ok = not verdict.faults and not verdict.unserved
    notes = _cost_notes(stored.cost, verdict.cost, problem.rounding)
    return Check(ok, verdict.cost, verdict.faults, verdict.unserved, notes)


def _listed_plan(plan: Iterable[Iterable[int]]) -> StoredPlan:
    wrong = InputError("plan: needs a file's path or a list of routes, each a list of clients")
    if isinstance(plan, Mapping):
        raise wrong
    try:
        routes = tuple(tuple(route) for route in plan)
    except TypeError:
        raise wrong from None
    return StoredPlan(routes, tuple(range(1, len(routes) + 1)), None)


def _cost_notes(stated: float | None, cost: float, rounding: str | None) -> tuple[str, ...]:
    if stated is None or _agrees(stated, cost):
        return ()
    note = f"the file states a cost of {stated:.15g}, but its routes cost {cost:.15g}"
    for factor in (10, 100, 1000, 10_000):
        if math.isclose(stated, cost * factor, rel_tol=1e-4):
            return (f"{note}; the file seems to scale costs by {factor}",)
    return (note if rounding is None else f"{note} under rounding '{rounding}'",)


def _agrees(stated: float, cost: float) -> bool:
    """Whether the cost, written with as many decimals as the stated one, could read the same."""
    exponent = Decimal(f"{stated:.15g}").as_tuple().exponent
    if not isinstance(exponent, int):
        return stated == cost
    return math.isclose(stated, cost, rel_tol=1e-9, abs_tol=0.5 * 10.0 ** min(exponent, 0))
