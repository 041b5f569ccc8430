from collections import Counter
from types import SimpleNamespace

import pytest

from cluster.coordination.credit import Credit
from cluster.coordination.schedule import Schedule
from cluster.protocol.messages import Budget, Task
from engine.presolve.root import build_model
from engine.problem.plan import Plan, Score, Shape
from strategies.exact.complete import Complete
from strategies.lns.lns import LNS
from strategies.local_search.grasp import GRASP
from tests.days import short_routes


def checked(unserved, cost):
    return SimpleNamespace(plan=Plan((), Score(unserved, cost)), shape=Shape(100, 10, cost))


def turns(member, wins, after, progress):
    """Of 400, if its first turns leave such a plan, and it has a tenth of the shares."""
    schedule, before = Schedule([1, 9], [None, None], ranks=1), checked(1, 100_000)
    credit, taken = Credit(build_model(short_routes(100)), [member, LNS()], schedule), Counter()
    for _ in range(400):
        chosen, _ = schedule.next_turn(0)
        taken[chosen] += 1
        found = after if chosen == 0 and taken[0] <= wins else before
        credit.judge(0, Task(chosen, 0, Budget(progress), None), before, found)
    return taken[0]


def test_a_member_that_finds_nothing_keeps_an_eighth_of_its_share_and_a_proof_all():
    assert 400 / 80 <= turns(GRASP(), 0, None, 0.9) <= 400 / 80 + 3
    assert turns(Complete(), 0, None, 0.9) == 40


@pytest.mark.parametrize(
    ("after", "progress", "earns"),
    [
        (checked(0, 200_000), 0.1, True),
        (checked(1, 95_000), 0.9, True),
        (checked(1, 95_000), 0.1, False),  # annealing has yet to cool
        (checked(1, 99_990), 0.9, False),  # within its sway
    ],
)
def test_only_a_plan_that_annealing_takes_up_earns_more_turns(after, progress, earns):
    extra = turns(GRASP(), 100, after, progress) - turns(GRASP(), 0, None, progress)
    assert extra >= 95 if earns else extra == 0
