"""A plan from outside as a result, so that it can be written as it is."""

from collections.abc import Sequence

from engine import checker
from engine.presolve.reach import find_reach
from engine.presolve.reasons import explain, is_infeasible
from portfolio.api.outcomes import LeftOut, plain_result
from portfolio.api.problem import Problem
from portfolio.api.result import Result
from portfolio.plans.identification import identify
from portfolio.results.records import Status
from portfolio.results.stored_plan import StoredPlan


def as_result(problem: Problem, plan: StoredPlan, notes: Sequence[str]) -> Result:
    """`check` must have found no broken rule in the plan."""
    instance, routes = problem._instance, identify(problem, plan).routes
    verdict, reach = checker.check(instance, routes, plan.vehicles), find_reach(instance)
    status: Status = "feasible"
    if verdict.unserved:
        status = "infeasible" if is_infeasible(instance, reach) else "incomplete"
    why_unserved = {
        node: LeftOut() if reach.possible[node] else explain(instance, reach, node)
        for node in (*verdict.unserved, *verdict.skipped)
    }
    driven = {vehicle: each for vehicle, each in zip(plan.vehicles, routes, strict=True) if each}
    return plain_result(problem, status, driven, verdict, why_unserved, notes)
