"""No plan is built on, let alone reported, before it has passed the checker."""

from dataclasses import dataclass
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from engine.bound import load
from engine.checker import check
from engine.instance import Instance
from engine.model import Model
from engine.plan import Plan, Routes, Score
from engine.state import NOWHERE, State


class RejectedPlan(Exception):
    """A plan breaks a rule, or is not what its score says."""


@dataclass(frozen=True, eq=False)
class CheckedPlan:
    plan: Plan
    cost: float  # the checker's, in the user's units
    unserved: tuple[int, ...]
    route_costs: NDArray[np.int64]  # in the model's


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
        verdict, state, model = check(self.instance, routes), self.state, self.state.model
        if verdict.faults:
            raise RejectedPlan(verdict.faults[0])
        stops = np.fromiter(chain.from_iterable(routes), np.intp)
        if len(routes) > model.trucks or (state.open_index[stops] == NOWHERE).any():
            raise RejectedPlan("it has a truck or a client that the search has ruled out")
        load(state, routes)
        # Scaling rounds each road up by less than one unit.
        if abs(state.cost - verdict.cost * model.cost_scale) > self.instance.nodes + len(routes):
            raise RejectedPlan("the search and the checker disagree about its cost")
        plan = Plan(routes, Score(len(verdict.unserved), state.cost))
        route_costs = state.route_cost[: len(routes)].copy()
        return CheckedPlan(plan, verdict.cost, verdict.unserved, route_costs)
