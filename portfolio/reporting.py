"""From a run's outcome to its result. The plan's figures are the checker's, not the search's."""

import math
from collections.abc import Sequence

from cluster.outcome import Improvement, Outcome, Tally
from engine.checker import check, schedule
from engine.instance import Instance
from portfolio.problem import Problem
from portfolio.result import Contribution, Milestone, Result, Route, Run, Status, Stop, Unassigned


def build_result(problem: Problem, outcome: Outcome, seed: int) -> Result:
    instance, obstacles = problem._instance, outcome.obstacles
    verdict = check(instance, outcome.routes)
    if verdict.faults:
        raise RuntimeError(f"the checker refused the search's plan: {'; '.join(verdict.faults)}")
    status: Status = "optimal" if outcome.optimal else "feasible"
    if verdict.unserved:
        status = "infeasible" if outcome.infeasible else "incomplete"
    return Result(
        status=status,
        cost=verdict.cost,
        rounding=problem.rounding,
        routes=tuple(
            _route(instance, vehicle, each)
            for vehicle, each in enumerate(outcome.routes, 1)
            if each
        ),
        unassigned=tuple(
            Unassigned(client, obstacles[client].reason, obstacles[client].message)
            for client in verdict.unserved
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
        _name=problem.name,
        _notes=(*problem._notes, *outcome.notes),
    )


def _route(instance: Instance, vehicle: int, clients: Sequence[int]) -> Route:
    timed = schedule(instance, clients)
    stops = (Stop(each.client, each.arrival, each.start, each.compartment) for each in timed.stops)
    return Route(vehicle, timed.cost, tuple(stops))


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
