import numpy as np
import pytest

from engine.presolve.root import build_model
from strategies.framework.search import Slice
from strategies.local_search.grasp import GRASP, ReactiveAlpha
from tests.brute import plan_score, random_instance
from tests.moves import local_moves


def restart_results(strategy, model, count):
    """The plan at the end of each restart."""
    search, plans = strategy._start(model, 0), []
    while len(plans) < count:
        search.state.bound.unserved = 10**6  # report every plan, however poor
        finding = search.advance(Slice(1))
        if finding.steps:
            plans.append(finding.plan)
    return plans


def test_each_restart_ends_where_no_move_improves():
    for seed in range(30):
        instance = random_instance(seed, clients=14)
        for plan in restart_results(GRASP(alpha=1), build_model(instance), 2):
            assert plan.score == plan_score(instance, plan.routes)
            assert all(
                plan_score(instance, near) >= plan.score for near in local_moves(plan.routes)
            )


def test_a_wider_candidate_list_gives_more_varied_plans():
    model = build_model(random_instance(2, clients=28))
    narrow, wide = (len(set(restart_results(GRASP(alpha), model, 30))) for alpha in (0, 1))
    assert narrow < wide


def test_a_falling_alpha_stays_closer_to_greedy_than_a_fixed_one():
    model = build_model(random_instance(2, clients=7))
    varied = {
        rule: len(set(restart_results(GRASP(1, alpha_rule=rule), model, 300)))
        for rule in ("fixed", "falling")
    }
    assert 1 < varied["falling"] < varied["fixed"]


def test_reactive_alpha_comes_to_favour_the_level_with_the_best_plans():
    reactive, drawn = ReactiveAlpha(0.5, seed=0), []
    for _ in range(300):
        drawn.append(reactive.draw())
        reactive.learn(1000 + 1000 * abs(drawn[-1] - 0.3))
    assert drawn[:5] == pytest.approx([0.1, 0.2, 0.3, 0.4, 0.5])
    assert np.isclose(drawn, 0.3).mean() > 0.7
