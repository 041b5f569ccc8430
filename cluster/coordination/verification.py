"""No plan is built on, let alone reported, before it has passed the checker."""

from dataclasses import dataclass
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from engine.checker import check
from engine.model.model import Model
from engine.model.numbering import whole_routes
from engine.moves.adoption import load
from engine.problem.instance import Instance
from engine.problem.plan import Plan, Routes, Score, Shape
from engine.state.bound import shape_of
from engine.state.state import State, have_visits


class RejectedPlan(Exception):
    """A plan breaks a rule, or is not what its score says."""


@dataclass(frozen=True, eq=False)
class CheckedPlan:
    plan: Plan
    cost: float  # the checker's, in the user's units
    vehicles: int  # 0 unless the objective counts them
    unserved: tuple[int, ...]
    skipped: tuple[int, ...]  # optional clients
    route_costs: NDArray[np.int64]  # in the model's units
    shape: Shape


class Verifier:
    def __init__(self, instance: Instance, model: Model) -> None:
        self.instance, self.state = instance, State(model)

    def verify(self, plan: Plan) -> CheckedPlan:
        checked = self.appraise(plan.routes)
        if checked.plan.score != plan.score:
            raise RejectedPlan(f"its score {plan.score} is not what its routes come to")
        return checked

    def appraise(self, routes: Routes) -> CheckedPlan:
        """Check routes from anywhere, and work out their score."""
        state, model = self.state, self.state.model
        if len(routes) > model.fleet.size:
            raise RejectedPlan("it has more trucks than the search knows")
        whole = whole_routes(model, routes)
        verdict = check(
            self.instance, list(whole.values()), model.fleet.vehicle[list(whole)].tolist()
        )
        if verdict.faults:
            raise RejectedPlan(verdict.faults[0])
        stops = np.fromiter(chain.from_iterable(routes), np.intp)
        if not have_visits(state, stops[stops < model.visits.first_reload]).all():
            raise RejectedPlan("it serves a client whom the search has ruled out")
        load(state, routes)
        rounding = (model.most_stops + len(whole)) * model.units.stop_error
        own_cost = state.cost - model.kinds.vehicle_price * len(whole)
        if abs(own_cost - verdict.cost * model.units.cost) > rounding + 1e-11 * own_cost:
            raise RejectedPlan("the search and the checker disagree about its cost")
        return CheckedPlan(
            plan=Plan(routes, Score(len(verdict.unserved), state.cost)),
            cost=verdict.cost,
            vehicles=len(whole) if model.kinds.vehicle_price else 0,
            unserved=verdict.unserved,
            skipped=verdict.skipped,
            route_costs=state.route_cost[: len(routes)].copy(),
            shape=shape_of(state),
        )
