from queue import SimpleQueue

import pytest

from cluster.coordinator import Coordinator
from cluster.crew import Answered, Joined
from cluster.incumbent import RejectedPlan
from cluster.messages import Answer, Briefing, Budget, Order
from cluster.ray_backend import start_crew
from cluster.worker import Worker, from_briefing
from engine.plan import Plan, Score
from engine.root import build_model
from strategies.lds import LDS
from strategies.lns import LNS
from tests.brute import make_instance, random_instance

SLICE = Budget(progress=1.0, work=2_000_000)


def coordinator_for(instance, members, seats=2):
    model = build_model(instance)
    return Coordinator(instance, model, members, seats), Briefing(model, members, seed=1)


def test_a_better_plan_is_credited_and_sent_to_each_seat_once():
    coordinator, briefing = coordinator_for(random_instance(3, 40, vehicles=None), [LNS()])
    first = coordinator.best
    assert coordinator.order(1, SLICE).incumbent == first.plan
    answer = Answer.unpack(Worker(briefing, 0).run(coordinator.order(0, SLICE).pack()))
    coordinator.receive(0, answer, 1.5)
    assert coordinator.tallies[0].gain == first.cost - answer.plan.score.cost > 0
    assert [coordinator.order(1, SLICE).incumbent for _ in range(2)] == [answer.plan, None]
    coordinator.vacate(1)
    assert coordinator.order(1, SLICE).incumbent == answer.plan


@pytest.mark.parametrize(
    "plan",
    [
        Plan(((1, 2, 3),), Score(0, 18)),  # overloaded
        Plan(((1,), (2, 3)), Score(0, 10)),  # dearer than it says
        Plan(((1,),), Score(0, 6)),  # serves fewer than it says
        Plan(((1,), (2, 7)), Score(0, 6)),  # no such client
    ],
)
def test_a_false_plan_never_becomes_the_incumbent(plan):
    places = [[0, 0], [3, 0], [6, 0], [9, 0]]
    instance = make_instance(4, coordinates=places, demands=[0, 1, 1, 1], compartment_capacity=2)
    coordinator, _ = coordinator_for(instance, [LNS()])
    before = coordinator.best
    with pytest.raises(RejectedPlan):
        coordinator.receive(0, Answer(0, 0, plan), 1)
    assert coordinator.best is before


def test_a_briefing_that_has_travelled_gives_the_same_search():
    for seed in range(6):
        coordinator, briefing = coordinator_for(random_instance(seed, 30), [LNS(size=5)])
        order = coordinator.order(0, SLICE).pack()
        workers = Worker(briefing, 0), from_briefing(briefing.pack(), 0)
        here, there = (Answer.unpack(worker.run(order)) for worker in workers)
        assert (here.plan, here.steps, here.failure) == (there.plan, there.steps, None)


def test_a_bound_found_by_one_ray_actor_cuts_the_nodes_of_another():
    coordinator, briefing = coordinator_for(random_instance(3, 40, vehicles=None), [LNS(), LDS(2)])
    greedy, events = coordinator.best.plan, SimpleQueue()
    crew = start_crew(briefing.pack(), 2, events)

    def ask(seat, order):
        crew.send(seat, order.pack())
        event = events.get(timeout=120)
        assert isinstance(event, Answered)
        return Answer.unpack(event.answer)

    try:
        assert all(isinstance(events.get(timeout=120), Joined) for _ in range(2))
        coordinator.receive(0, ask(0, coordinator.order(0, SLICE)), 1)
        assert coordinator.best.plan.score < greedy.score
        orders, answers = [], []
        while len(orders) < LDS(2)._parts(briefing.model):
            orders.append(coordinator.order(1, Budget(1.0, work=10**9)))
            answers.append(ask(1, orders[-1]))
            coordinator.rota.finish(1, 1, orders[-1].part, 0)
    finally:
        crew.close()

    alone = Worker(briefing, 1)
    unaided = [Answer.unpack(alone.run(Order(1, o.part, o.budget, greedy).pack())) for o in orders]
    assert all(answer.finished and answer.member == 1 for answer in answers + unaided)
    assert 0 < sum(answer.steps for answer in answers) < 0.9 * sum(a.steps for a in unaided)
