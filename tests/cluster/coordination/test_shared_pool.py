import pytest

from cluster.coordination.coordinator import Coordinator, Reply
from cluster.protocol.messages import Answer, Briefing, Budget, Task
from cluster.workers.worker import Worker
from engine.presolve.root import build_model
from engine.problem.plan import Plan, Score
from strategies.framework.search import Slice
from strategies.lns.lns import LNS, VNS
from tests.days import short_routes


def coordinator_for(instance, members, work=0):
    return Coordinator(instance, Briefing(build_model(instance), members, seed=1), 2, work)


def task_for(coordinator, rank):
    return coordinator.tasks({rank: Budget(0.5, work=1000)})[rank]


def offer(coordinator, plan):
    answer = Answer.unpack(Answer(1, pool=(plan,)).pack())
    coordinator.receive([Reply(0, task_for(coordinator, 0), answer)], 1)


def test_an_offered_plan_reaches_another_worker_once_and_its_successor_again():
    coordinator = coordinator_for(short_routes(100), [LNS()])
    plan = LNS()._start(coordinator.model, 0).advance(Slice(100_000)).plan
    offer(coordinator, plan)
    task, worker = task_for(coordinator, 1), Worker(coordinator.briefing, 1)
    worker.run(task.pack())
    assert Task.unpack(task.pack()).pool == (plan,) == tuple(worker.searches[0].pool.plans)
    assert task_for(coordinator, 1).pool == ()
    coordinator.vacate(1)
    assert task_for(coordinator, 1).pool == (plan,)


def test_a_false_plan_never_enters_the_pool():
    coordinator = coordinator_for(short_routes(100), [LNS()])
    offer(coordinator, Plan((tuple(range(1, 101)),), Score(0, 1)))
    assert not coordinator.pool.plans and [rank for rank, _ in coordinator.rejections] == [0]


@pytest.mark.parametrize(
    ("members", "work", "has_teams"),
    [
        ([LNS()], 1e8, True),
        ([LNS()], 1e11, False),
        ([LNS(), VNS()], 1e11, True),
        ([LNS(region=50)], 1e11, True),
    ],
)
def test_teams_give_way_to_the_pool_only_in_a_long_run_of_annealing(members, work, has_teams):
    assert (coordinator_for(short_routes(400), members, work).team_size > 1) == has_teams
