"""The plan at a glance: its verdict and its totals, as plain text."""

import math
from typing import NamedTuple

from portfolio.common.display import counted
from portfolio.problem.measures import distance_basis
from portfolio.report.figures import distance, duration, number
from portfolio.report.timeline import Activity, activities
from portfolio.results.cargo import orders_served
from portfolio.results.phrases import cost_shares, vehicles_by_type
from portfolio.results.records import ResultData


class Total(NamedTuple):
    name: str
    figure: str
    remark: str


def title(result: ResultData) -> str:
    return f"Route plan: {result._name}" if result._name else "Route plan"


def verdict(result: ResultData) -> str:
    missing = sum(not each.optional for each in result.unassigned)
    shortfall = f"{counted(missing, 'order')} {'is' if missing == 1 else 'are'} not served."
    served = "Every required order is served." if result.unassigned else "Every order is served."
    advice = " A longer search or more vehicles may help." * bool(result.run.workers)
    return {
        "optimal": f"{served} No plan costs less.",
        "feasible": served,
        "incomplete": shortfall + advice,
        "infeasible": f"{shortfall} No plan can serve every order.",
    }[result.status]


def totals(result: ResultData) -> list[Total]:
    problem = result._problem
    served = sum(map(orders_served, result.routes))
    deliveries = _stops(result, "delivery")
    shipped = f"; {counted(deliveries, 'shipment')} carried" if deliveries else ""
    driven = math.fsum(route.distance for route in result.routes)
    return [
        Total("Orders served", f"{served:,}", f"of {served + len(result.unassigned):,}{shipped}"),
        _vehicles(result),
        Total("Distance", distance(problem, driven), distance_basis(problem)),
        _time(result),
        _cost(result, driven),
    ]


def _stops(result: ResultData, kind: str) -> int:
    return sum(stop.kind == kind for route in result.routes for stop in route.stops)


def _vehicles(result: ResultData) -> Total:
    size = result._problem.vehicles
    remark = "no limit set" if size is None else f"of {size:,}"
    if kinds := vehicles_by_type(result):
        remark += f"; {kinds}"
    if reloads := _stops(result, "reload"):
        remark += f"; {len(result.routes) + reloads:,} trips"
    return Total("Vehicles", f"{len(result.routes):,}", remark)


def _time(result: ResultData) -> Total:
    spent = dict.fromkeys(Activity, 0.0)
    for route in result.routes:
        for activity, start, end, _ in activities(route):
            spent[activity] += end - start
    whole = sum(spent.values())
    shares = [f"{time / whole:.0%} {activity}" for activity, time in spent.items() if time]
    return Total("Time on the road", duration(result._problem._instance, whole), ", ".join(shares))


def _cost(result: ResultData, driven: float) -> Total:
    remark = ", ".join(cost_shares(result, number))
    is_distance = math.isclose(result.cost, driven)
    return Total("Cost", number(result.cost), "the distance alone" if is_distance else remark)
