"""The pool of a long run, as the coordinator holds it: checked, and passed on to every worker."""

from collections import defaultdict

from engine.problem.plan import Plan
from strategies.lns.pool import Pool
from strategies.lns.tuning import POOL_SIZE


class SharedPool(Pool):
    def __init__(self) -> None:
        super().__init__()
        self.told: dict[int, dict[int, list[Plan]]] = defaultdict(dict)  # by rank and member

    def offer(self, checked: Plan) -> None:
        self.admit(checked, POOL_SIZE)

    def news(self, rank: int, member: int) -> tuple[Plan, ...]:
        known, self.told[rank][member] = self.told[rank].get(member, []), self.plans
        return tuple(plan for plan in self.plans if plan not in known)
