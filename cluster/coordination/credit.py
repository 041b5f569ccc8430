"""The members of the default portfolio earn their turns.

Any search beats a plan that is still hot, and annealing soon makes that gain anyway. So a plan
earns credit only if it leads by so much that the annealing searches would leave theirs for it.
"""

from collections.abc import Sequence

from cluster.coordination.schedule import Schedule
from cluster.coordination.verification import CheckedPlan
from cluster.protocol.messages import Task
from engine.model.model import Model
from strategies.exact.complete import Complete
from strategies.framework.strategy import Strategy
from strategies.lns.annealing import Cooling

_MOST_EXTRA_TURNS = 7  # that a miss costs; so a member keeps an eighth of its share


class Credit:
    def __init__(self, model: Model, members: Sequence[Strategy], schedule: Schedule) -> None:
        self.schedule, self.cooling = schedule, Cooling(model, heat=1)
        # Annealing pays late, and a proof pays without a better plan.
        self.misses = {
            at: 0
            for at, each in enumerate(members)
            if each._heat is None and type(each) is not Complete
        }

    def judge(self, rank: int, task: Task, before: CheckedPlan, after: CheckedPlan) -> None:
        """A turn that earns credit is free. Each miss in a row costs twice the one before."""
        member, progress = task.member, task.budget.progress
        if member not in self.misses:
            return
        if self.cooling.is_behind(before.plan.score, before.shape, after.plan.score, progress):
            self.misses[member], extra = 0, -1
        else:
            extra = self.misses[member]
            self.misses[member] = min(2 * extra + 1, _MOST_EXTRA_TURNS)
        self.schedule.charge(rank, member, extra)
