import math

import numpy as np
import pytest

from engine.moves.adoption import load
from engine.moves.basic import clear, insert, remove
from engine.presolve.root import build_model
from engine.state.bound import record, take_record, tighten
from engine.state.state import State
from engine.state.trail import commit, restore, save
from tests.brute import make_instance, plan_score, random_instance, route_cost
from tests.states import portrait, routes_of, shake


def test_restore_gives_back_the_exact_state_at_every_level():
    for seed in range(60):
        random = np.random.default_rng(seed)
        state, saved = State(build_model(random_instance(seed, clients=14)), levels=4), []
        for _ in range(40):
            shake(state, random, moves=3)
            if len(saved) < 4 and (not saved or random.random() < 0.55):
                saved.append(portrait(state))
                save(state)
            elif random.random() < 0.15:
                commit(state)
                saved.clear()
            else:
                restore(state)
                assert portrait(state) == saved.pop()


def test_moves_keep_routes_feasible_and_equal_to_a_fresh_state():
    for seed in range(60):
        instance, random = random_instance(seed, clients=14), np.random.default_rng(seed)
        state = State(build_model(instance))
        for _ in range(30):
            shake(state, random, moves=1)
            assert state.cost == sum(route_cost(instance, r) for r in routes_of(state)) < math.inf
        fresh = State(state.model)
        load(fresh, tuple(routes_of(state)))
        assert portrait(fresh) == portrait(state)


def test_routes_survive_the_compaction_of_their_slots():
    """Every truck in turn carries all the clients, which uses up the slots many times over."""
    nodes = 41
    places = np.random.default_rng(0).integers(0, 99, (nodes, 2))
    state = State(build_model(make_instance(nodes, coordinates=places)))
    insert(state, 1, 0, 0)
    start, ends = portrait(state), []
    for truck in range(1, nodes - 1):
        save(state)
        clear(state)
        for client in range(1, nodes):
            insert(state, client, truck, client - 1)
        assert state.route(truck) == tuple(range(1, nodes))
        restore(state)
        assert portrait(state) == start
        ends.append(state.slots_end)
    assert ends != sorted(ends)


def test_a_removal_that_would_leave_a_closed_road_opens_more_clients():
    costs = np.ones((4, 4)) - np.eye(4)
    costs[0, 2] = math.inf
    state = State(build_model(make_instance(4, costs=costs)))
    load(state, ((1, 2, 3),))
    assert remove(state, 0, 0, 1) == 2
    assert state.route(0) == (3,)


def test_the_record_is_the_best_plan_passed_and_only_if_it_beats_the_bound():
    for seed in range(30):
        instance, random = random_instance(seed, clients=14), np.random.default_rng(seed)
        state, scores = State(build_model(instance)), []
        for _ in range(40):
            shake(state, random, moves=1)
            record(state)
            scores.append(plan_score(instance, routes_of(state)))
        plan = take_record(state)
        assert plan.score == plan_score(instance, plan.routes) == min(scores)

        other = State(state.model)
        tighten(other, plan.score)
        load(other, plan.routes)
        assert not record(other)


def test_saves_and_restores_that_do_not_pair_are_refused():
    state = State(build_model(random_instance(0)), levels=1)
    with pytest.raises(IndexError, match="nothing was saved"):
        restore(state)
    save(state)
    with pytest.raises(IndexError, match="more nested saves"):
        save(state)
