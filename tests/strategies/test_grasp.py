import itertools

from engine.root import build_model
from strategies.base import Slice
from strategies.grasp import GRASP
from tests.brute import plan_score, random_instance


def neighbours(routes):
    """Every 2-opt, 3-opt and node-transfer move, by enumeration."""
    for k, route in enumerate(routes):
        others = [*routes[:k], *routes[k + 1 :]]
        for start, end in itertools.combinations(range(len(route) + 1), 2):
            yield [*others, route[:start] + route[start:end][::-1] + route[end:]]
            for middle in range(start + 1, end):
                swapped = route[middle:end] + route[start:middle]
                yield [*others, route[:start] + swapped + route[end:]]
        for at, client in enumerate(route):
            for j, target in enumerate(others):
                for place in range(len(target) + 1):
                    moved = (*target[:place], client, *target[place:])
                    yield [*others[:j], *others[j + 1 :], moved, route[:at] + route[at + 1 :]]


def restart_results(strategy, model, count):
    """The plan at the end of each restart."""
    search, plans = strategy._start(model, 0), []
    while len(plans) < count:
        search.state.bound_unserved = 10**6  # report every plan, however poor
        finding = search.advance(Slice(1))
        if finding.steps:
            plans.append(finding.plan)
    return plans


def test_each_restart_ends_where_no_move_improves():
    for seed in range(30):
        instance = random_instance(seed, clients=14)
        for plan in restart_results(GRASP(alpha=1), build_model(instance), 2):
            assert plan.score == plan_score(instance, plan.routes)
            assert all(plan_score(instance, near) >= plan.score for near in neighbours(plan.routes))


def test_a_wider_candidate_list_gives_more_varied_plans():
    model = build_model(random_instance(2, clients=28))
    narrow, wide = (len(set(restart_results(GRASP(alpha), model, 30))) for alpha in (0, 1))
    assert narrow < wide
