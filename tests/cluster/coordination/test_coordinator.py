from dataclasses import replace
from queue import SimpleQueue

import pytest

from cluster.backends.actors import start_backend
from cluster.coordination.coordinator import Coordinator, Reply
from cluster.protocol.events import Answered, Joined
from cluster.protocol.messages import Answer, Briefing, Budget, Task
from cluster.workers.worker import Worker, from_briefing
from engine.checker import check
from engine.presolve.root import build_model
from engine.problem.plan import Plan, Score
from strategies.lns.lns import LNS
from strategies.tree.lds import LDS
from tests.brute import make_instance, random_instance
from tests.days import short_routes

SLICE = Budget(progress=1.0, work=2_000_000)


def coordinator_for(instance, members, ranks=2):
    briefing = Briefing(build_model(instance), members, seed=1)
    return Coordinator(instance, briefing, ranks), briefing


def task_for(coordinator, rank, budget=SLICE):
    return coordinator.tasks({rank: budget})[rank]


def reply(briefing, rank, task):
    return Reply(rank, task, Answer.unpack(Worker(briefing, rank).run(task.pack())))


def round_of(coordinator, briefing, ranks):
    tasks = coordinator.tasks(dict.fromkeys(range(ranks), Budget(1.0, work=200_000)))
    return [reply(briefing, rank, task) for rank, task in tasks.items()]


def test_a_better_plan_is_credited_and_sent_to_each_rank_once():
    coordinator, briefing = coordinator_for(random_instance(3, 40, vehicles=None), [LNS()])
    first = coordinator.best
    assert task_for(coordinator, 1).incumbent == first.plan
    better = reply(briefing, 0, task_for(coordinator, 0))
    coordinator.receive([better], 1.5)
    plan = better.answer.plan
    assert coordinator.tallies[0].gain == first.cost - plan.score.cost > 0
    assert [task_for(coordinator, 1).incumbent for _ in range(2)] == [plan, None]
    coordinator.vacate(1)
    assert task_for(coordinator, 1).incumbent == plan


@pytest.mark.parametrize(
    "plan",
    [
        Plan(((1, 2, 3),), Score(0, 18)),  # overloaded
        Plan(((1,), (2, 3)), Score(0, 23)),  # dearer than it says, by one
        Plan(((1,),), Score(0, 6)),  # serves fewer than it says
        Plan(((1,), (2, 7)), Score(0, 6)),  # no such client
        Plan(((), (), (), (1,), (2, 3)), Score(0, 6)),  # more trucks than the search has
    ],
)
def test_a_false_plan_never_becomes_the_incumbent(plan):
    places = [[0, 0], [3, 0], [6, 0], [9, 0]]
    instance = make_instance(4, coordinates=places, demands=[0, 1, 1, 1], compartment_capacity=2)
    coordinator, _ = coordinator_for(instance, [LNS()])
    before = coordinator.best
    coordinator.receive([Reply(0, task_for(coordinator, 0), Answer(1, plan, exhausted=True))], 1)
    assert coordinator.best is before and not coordinator.exhausted
    assert [rank for rank, _ in coordinator.rejections] == [0]


def test_the_gains_of_regions_add_up():
    instance = short_routes(400)
    coordinator, briefing = coordinator_for(instance, [LNS()], ranks=4)
    first, replies = coordinator.best.cost, round_of(coordinator, briefing, 4)
    gains = [each.task.region.score.cost - each.answer.plan.score.cost for each in replies]
    coordinator.receive(replies, 1)
    assert len(gains) == 4 and min(gains) > 0
    assert check(instance, coordinator.best.plan.routes).cost == first - sum(gains)


def joined(plan):
    return replace(plan, routes=(sum(plan.routes, ()),))


@pytest.mark.parametrize(
    "spoil",
    [
        joined,
        lambda plan: replace(plan, routes=plan.routes[1:]),
        lambda plan: replace(plan, routes=(*plan.routes, *[()] * 400)),
        lambda plan: replace(plan, routes=((10**6,), *plan.routes[1:])),
        lambda plan: replace(plan, score=Score(0, plan.score.cost - 1)),
    ],
)
def test_a_false_region_is_left_out_and_the_others_are_merged(spoil):
    coordinator, briefing = coordinator_for(short_routes(400), [LNS()])
    first, (bad, good) = coordinator.best.cost, round_of(coordinator, briefing, 2)
    bad = bad._replace(answer=replace(bad.answer, plan=spoil(bad.answer.plan)))
    coordinator.receive([bad, good], 1)
    assert (
        coordinator.best.cost == first - good.task.region.score.cost + good.answer.plan.score.cost
    )
    assert [rank for rank, _ in coordinator.rejections] == [0]


def test_a_region_that_comes_back_after_the_borders_have_moved_is_dropped():
    coordinator, briefing = coordinator_for(short_routes(400), [LNS()])
    first, late = coordinator.best, round_of(coordinator, briefing, 2)
    coordinator.tasks({0: SLICE})
    coordinator.receive(late, 1)
    assert coordinator.best is first and not coordinator.rejections


@pytest.mark.parametrize(
    ("clients", "stops", "member", "ranks", "teams"),
    [
        (400, 8, LNS(), 2, [2]),
        (400, 8, LNS(), 1, [1]),
        (400, 8, LNS(), 16, [8, 8]),
        (400, 8, LDS(region=20), 2, [2]),
        (400, 8, LNS(region=0), 2, [1, 1]),
        (400, 8, LDS(), 2, [1, 1]),
        (400, 100, LNS(), 2, [1, 1]),
        (100, 8, LNS(), 2, [1, 1]),
    ],
)
def test_the_teams_follow_the_plan_and_the_workers(clients, stops, member, ranks, teams):
    coordinator, _ = coordinator_for(short_routes(clients, stops), [member], ranks)
    assert list(map(len, dict.fromkeys(map(coordinator.team_mates, range(ranks))))) == teams
    tasks = coordinator.tasks(dict.fromkeys(range(ranks), SLICE)).values()
    assert {task.region is not None for task in tasks} == {teams[0] > 1}


def test_a_briefing_that_has_travelled_gives_the_same_search():
    for seed in range(6):
        coordinator, briefing = coordinator_for(random_instance(seed, 30), [LNS(size=5)])
        task = task_for(coordinator, 0).pack()
        workers = Worker(briefing, 0), from_briefing(briefing.pack(), 0)
        here, there = (Answer.unpack(worker.run(task)) for worker in workers)
        assert (here.plan, here.steps, here.failure) == (there.plan, there.steps, None)


def test_a_bound_found_by_one_ray_actor_cuts_the_nodes_of_another():
    coordinator, briefing = coordinator_for(random_instance(3, 40, vehicles=None), [LNS(), LDS(2)])
    greedy, events = coordinator.best.plan, SimpleQueue()
    backend = start_backend(briefing.pack(), 2, events)

    def ask(rank, task):
        backend.send(rank, task.pack())
        event = events.get(timeout=120)
        assert isinstance(event, Answered)
        return Answer.unpack(event.answer)

    try:
        assert all(isinstance(events.get(timeout=120), Joined) for _ in range(2))
        task = task_for(coordinator, 0)
        coordinator.receive([Reply(0, task, ask(0, task))], 1)
        assert coordinator.best.plan.score < greedy.score
        tasks, answers = [], []
        while len(tasks) < LDS(2)._parts(briefing.model):
            tasks.append(task_for(coordinator, 1, Budget(1.0, work=10**9)))
            answers.append(ask(1, tasks[-1]))
            coordinator.schedule.finish(1, 1, tasks[-1].part, 0)
    finally:
        backend.close()

    alone = Worker(briefing, 1)
    unaided = [Answer.unpack(alone.run(Task(1, o.part, o.budget, greedy).pack())) for o in tasks]
    assert all(answer.finished for answer in answers + unaided)
    assert 0 < sum(answer.steps for answer in answers) < 0.9 * sum(a.steps for a in unaided)
