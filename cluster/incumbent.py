"""The best plan so far. Nothing becomes it without passing the checker."""

from engine.checker import check
from engine.instance import Instance
from engine.plan import Plan


class RejectedPlan(Exception):
    """A plan breaks a rule, or is not what its score says."""


class Incumbent:
    """Never changes: a better plan makes a new one."""

    def __init__(self, instance: Instance, cost_scale: float, plan: Plan) -> None:
        verdict = check(instance, plan.routes)
        if verdict.faults:
            raise RejectedPlan(verdict.faults[0])
        # Scaling rounds each road up by less than one unit.
        roads = instance.nodes + len(plan.routes)
        cost_agrees = abs(plan.score.cost - verdict.cost * cost_scale) <= roads
        if len(verdict.unserved) != plan.score.unserved or not cost_agrees:
            raise RejectedPlan(f"its score {plan.score} is not what its routes come to")
        self.plan, self.cost, self.unserved = plan, verdict.cost, verdict.unserved
