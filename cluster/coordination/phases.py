"""A run first places its requests and spares vehicles, and then lowers the cost.

Cost gives no slope towards the first two aims, so while they are open, ejection search takes the
turns of the members that anneal. Those then have their whole cooling in the time that is left.
"""

from collections.abc import Sequence
from dataclasses import replace

from cluster.protocol.messages import Budget
from engine.model.model import Model
from engine.problem.plan import Plan
from strategies.framework.strategy import Strategy
from strategies.ilo.guided import shortfall
from strategies.ilo.ilo import ILO
from strategies.ilo.tuning import EJECT_UNTIL

_PATIENCE = 0.3  # of the run, since the last success; more spares more vehicles, at a higher cost


class Phases:
    def __init__(self, model: Model, members: Sequence[Strategy]) -> None:
        self.model, self.members = model, members
        ejecting = [at for at, each in enumerate(members) if type(each) is ILO and not each.region]
        # If the goods exceed the fleet, the point is which to leave out, and annealing does that.
        is_hopeless = model.fleet.fewest > model.fleet.size
        self.ejector = ejecting[0] if ejecting and not is_hopeless else None
        self.plan: Plan | None = None
        self.shortfall = (0, 0)
        self.first: float | None = None  # the progress of the run's first slice
        self.last_success = self.cooling_began = 0.0  # as parts of the run

    def assign(self, member: int, budget: Budget, incumbent: Plan) -> tuple[int, Budget]:
        """Who takes this member's turn, and with which progress."""
        if self.ejector is None:
            return member, budget
        first = self.first = budget.progress if self.first is None else self.first
        passed = (budget.progress - first) / max(1 - first, 1e-9)
        if incumbent is not self.plan:
            self.plan, before, self.shortfall = (
                incumbent,
                self.shortfall,
                shortfall(self.model, incumbent),
            )
            if self.shortfall != before:
                self.last_success = passed
        is_open = any(self.shortfall) and passed < min(self.last_success + _PATIENCE, EJECT_UNTIL)
        if member == self.ejector or (is_open and self.members[member]._heat is not None):
            self.cooling_began = passed if is_open else self.cooling_began
            return self.ejector, replace(budget, progress=passed)
        cooled = max(passed - self.cooling_began, 0) / (1 - self.cooling_began)
        return member, replace(budget, progress=first + (1 - first) * cooled)
