"""From a run's outcome to its result. The plan's figures are the checker's, not the search's."""

import dataclasses
import math
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from cluster.protocol.outcome import Improvement, Outcome, Tally
from engine.checker import ScheduledStop, Verdict, check, schedule
from engine.presolve.reasons import Explanation
from engine.problem.instance import Instance
from portfolio.api.problem import Problem
from portfolio.api.result import Result
from portfolio.results.records import (
    Contribution,
    CostParts,
    Milestone,
    Route,
    Run,
    Status,
    Stop,
    Unassigned,
)


class LeftOut(NamedTuple):
    """In place of an explanation, for a client that no search has tried to serve."""

    reason: str = "left_out"
    message: str = "the given plan leaves it out"
    proven: bool = False


def build_result(
    problem: Problem, outcome: Outcome, seed: int, notes: Sequence[str] = ()
) -> Result:
    verdict = check(problem._instance, outcome.routes)
    if verdict.faults:
        raise RuntimeError(f"the checker refused the search's plan: {'; '.join(verdict.faults)}")
    status: Status = "optimal" if outcome.optimal else "feasible"
    if verdict.unserved:
        status = "infeasible" if outcome.infeasible else "incomplete"
    routes = dict(enumerate(outcome.routes, 1))
    return dataclasses.replace(
        plain_result(
            problem, status, routes, verdict, outcome.explanations, (*notes, *outcome.notes)
        ),
        strategies=tuple(map(_contribution, outcome.tallies)),
        history=tuple(map(_milestone, outcome.history)),
        run=Run(
            backend=outcome.backend,
            workers=outcome.workers,
            seed=seed,
            seconds=round(outcome.seconds, 3),
            workers_lost=outcome.workers_lost,
            interrupted=outcome.interrupted,
            searching=round(outcome.searching, 3),
        ),
    )


def plain_result(
    problem: Problem,
    status: Status,
    by_vehicle: Mapping[int, Sequence[int]],
    verdict: Verdict,
    why_unserved: Mapping[int, Explanation | LeftOut],
    notes: Sequence[str],
) -> Result:
    """A checked plan with no search behind it, which its run shows by having no workers."""
    driven = sorted(by_vehicle.items())
    routes = tuple(_route(problem, vehicle, each) for vehicle, each in driven if each)
    return Result(
        status=status,
        cost=verdict.cost,
        cost_parts=_cost_parts(problem._instance, routes, verdict.skipped),
        rounding=problem.rounding,
        routes=routes,
        unassigned=tuple(
            _unassigned(problem, node, why_unserved[node])
            for node in (*verdict.unserved, *verdict.skipped)
        ),
        strategies=(),
        history=(),
        run=Run(
            "threads",
            workers=0,
            seed=0,
            seconds=0.0,
            workers_lost=0,
            interrupted=False,
            searching=0.0,
        ),
        notes=(*problem._notes, *notes),
        _name=problem.name,
        _problem=problem,
    )


def _route(problem: Problem, vehicle: int, clients: Sequence[int]) -> Route:
    timed = schedule(problem._instance, clients, vehicle)
    return Route(
        vehicle=vehicle,
        vehicle_type=problem._instance.fleet.type_of(vehicle).name,
        cost=timed.cost,
        distance=timed.distance,
        duration=timed.duration,
        departure=timed.departure,
        end=timed.return_time,
        loads=tuple(timed.loads),
        stops=tuple(_stop(problem, each) for each in timed.stops),
        departure_loads=timed.departure_loads,
    )


def _stop(problem: Problem, timed: ScheduledStop) -> Stop:
    return Stop(
        client=problem.ids[timed.client],
        node=timed.client,
        arrival=timed.arrival,
        start=timed.start,
        compartment=timed.compartment,
        leave=timed.leave,
        row=_row(problem, timed.client),
        kind=problem._directory.kind(timed.client),
        loads=timed.loads,
        return_compartment=timed.return_compartment,
    )


def _row(problem: Problem, node: int) -> int | None:
    return None if problem._source is None else problem._source.rows.get(node)


def _unassigned(problem: Problem, node: int, explanation: Explanation | LeftOut) -> Unassigned:
    return Unassigned(
        client=problem.ids[node],
        node=node,
        reason=explanation.reason,
        message=explanation.message,
        proven=bool(explanation.proven),
        optional=not problem._instance.is_required[node],
        row=_row(problem, node),
    )


def _cost_parts(instance: Instance, routes: Sequence[Route], skipped: Sequence[int]) -> CostParts:
    driven = [(instance.fleet.type_of(route.vehicle), route) for route in routes]
    return CostParts(
        distance=_total(truck.distance_cost * route.distance for truck, route in driven),
        time=_total(truck.time_cost * route.duration for truck, route in driven),
        fixed=_total(truck.fixed_cost for truck, _ in driven),
        prizes=0.0 if instance.prizes is None else _total(instance.prizes[list(skipped)]),
    )


def _total(amounts: Iterable[float]) -> float:
    return float(f"{math.fsum(amounts):.12g}")  # without float dust


def _contribution(tally: Tally) -> Contribution:
    return Contribution(
        name=tally.strategy.name,
        parameters={key: _plain(value) for key, value in tally.strategy.parameters.items()},
        seconds=round(tally.seconds, 3),
        improvements=tally.improvements,
        gain=float(f"{tally.gain:.12g}"),  # a sum of differences gathers float dust
        _label=str(tally.strategy),
    )


def _plain(value: object) -> object:
    """A user's strategy may hold anything, but a result must go into JSON."""
    if isinstance(value, tuple | list):
        return [_plain(each) for each in value]
    is_plain = isinstance(value, str | int) or (isinstance(value, float) and math.isfinite(value))
    return value if is_plain or value is None else str(value)


def _milestone(best: Improvement) -> Milestone:
    return Milestone(
        round(best.seconds, 3), best.cost, best.unassigned, best.strategy.name, best.worker
    )
