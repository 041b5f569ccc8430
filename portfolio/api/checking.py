"""Verify a plan from anywhere against a problem."""

import math
from dataclasses import dataclass, field
from decimal import Decimal

from engine import checker
from portfolio.api.plan_forms import Plan, stored_plan
from portfolio.api.problem import Problem
from portfolio.common.errors import InputError
from portfolio.common.limits import HUGE
from portfolio.description import fields
from portfolio.description.fields import Id
from portfolio.plans.identification import identify
from portfolio.problem.naming import Naming
from portfolio.results.stored_plan import StoredPlan, Stranger

# Plans published for unrounded distances were made on distances rounded to three decimals, and
# the differences add up along a route.
EXACT_TOLERANCE = 0.02


@dataclass(frozen=True)
class Check:
    """What `check` found. It is true when the plan is `ok`."""

    ok: bool  # no rule is broken and every required client is served
    cost: float
    violations: tuple[str, ...]
    unassigned: tuple[
        Id, ...
    ]  # required clients and shipments; a group's first member stands for it
    notes: tuple[str, ...]  # worth knowing, but no fault of the routes
    skipped: tuple[Id, ...] = ()  # optional ones, whose prizes are in the cost
    _unassigned_names: tuple[str, ...] = field(default=(), repr=False)  # ids may repeat

    def __bool__(self) -> bool:
        return self.ok


def check(problem: Problem, plan: Plan, *, tolerance: float | None = None) -> Check:
    """Price a plan and list every rule that it breaks.

    Args:
        problem: from `read` or `Problem`.
        plan: a result, a .sol or .json file, a .csv or .xlsx route sheet, the clients of vehicle
            1, 2, … in visiting order, or a dict from a vehicle's number to its clients. There a
            shipment's id is its pickup and the second time its delivery, and `Depot(id)` is a
            reload.
        tolerance: by how much a time or a distance may pass its limit. By default 0.02 for
            unrounded distances from coordinates, and otherwise 0.
    """
    if not isinstance(problem, Problem):
        raise InputError(f"problem: needs a Problem, not a {type(problem).__name__}")
    return check_stored(problem, stored_plan("plan", plan), tolerance)


def check_stored(problem: Problem, stored: StoredPlan, tolerance: float | None) -> Check:
    if tolerance is None:
        tolerance = EXACT_TOLERANCE if problem.rounding == "exact" else 0.0
    tolerance = fields.number("tolerance", tolerance, 0, HUGE)
    found = identify(problem, stored)
    # The checker judges bad nodes itself.
    routes = [[each for each in route if not isinstance(each, Stranger)] for route in found.routes]
    strangers = [
        f"vehicle {vehicle} visits {each.fault}"
        for vehicle, route in zip(stored.vehicles, found.routes, strict=True)
        for each in route
        if isinstance(each, Stranger)
    ]
    verdict = strict = checker.check(problem._instance, routes, stored.vehicles)
    if strict.faults and tolerance:
        verdict = checker.check(problem._instance, routes, stored.vehicles, tolerance)
    violations = (*strangers, *verdict.faults)
    notes = found.notes + _cost_notes(stored.cost, verdict.cost, problem.rounding)
    if strict.faults and not verdict.faults:
        others = f" (and {len(strict.faults) - 1} more)" if strict.faults[1:] else ""
        excused = f"{strict.faults[0]}{others}"
        notes += (
            f"the plan keeps its limits only within the tolerance of {tolerance:g}: {excused}",
        )
    return Check(
        ok=not violations and not verdict.unserved,
        cost=verdict.cost,
        violations=violations,
        unassigned=tuple(problem.ids[node] for node in verdict.unserved),
        notes=notes,
        skipped=tuple(problem.ids[node] for node in verdict.skipped),
        _unassigned_names=tuple(map(Naming(problem._instance).bare, verdict.unserved)),
    )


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
