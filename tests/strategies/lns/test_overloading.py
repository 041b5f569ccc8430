"""Trucks are overloaded for part of a slice, and no plan that leaves the walk shows it."""

import numpy as np

from engine.checker import check
from engine.moves.basic import insert, remove
from engine.presolve.root import build_model
from engine.state.bound import record
from engine.state.state import State
from engine.state.trail import restore, save
from strategies.construction.greedy import greedy_plan
from strategies.framework.search import Slice
from strategies.lns.lns import LNS
from tests.brute import make_instance, random_fleet_instance
from tests.strategies.test_fleets import true_score


def one_truck(demands, goods, bins=2):
    nodes = len(demands) + 1
    return make_instance(
        nodes,
        vehicles=1,
        compartments=bins,
        compartment_capacity=100,
        coordinates=np.arange(2 * nodes).reshape(nodes, 2),
        demands=[0, *demands],
        goods_types=[0, *goods],
    )


def loaded(instance):
    state = State(build_model(instance))
    state.overload_price = 1
    for client in state.model.requests.ids.tolist():
        insert(state, client, 0, 0)
    return state


def test_the_overload_is_what_the_best_choice_of_bins_leaves_over():
    for demands, goods, left_over in [
        ([90, 80, 30], [0, 1, 2], 30),
        ([90, 80, 10], [0, 0, 1], 10),
        ([90, 20, 80], [0, 0, 1], 10),
        ([90, 90, 90], [0, 0, 0], 70),
    ]:
        state = loaded(one_truck(demands, goods))
        assert state.overload * demands[0] == left_over * state.model.requests.demand[1]


def test_there_is_no_overload_just_when_the_checker_finds_a_packing():
    random, verdicts = np.random.default_rng(0), []
    for _ in range(200):
        count = int(random.integers(2, 6))
        goods = np.unique(random.integers(0, random.integers(1, 4), count), return_inverse=True)[1]
        instance = one_truck(random.integers(25, 70, count), goods, int(random.integers(1, 3)))
        state = loaded(instance)
        verdicts.append(not check(instance, [state.route(0)]).faults)
        assert (state.overload == 0) == verdicts[-1] == record(state)
    assert 40 < sum(verdicts) < 160


def test_undoing_brings_the_overload_back():
    state = loaded(one_truck([60, 60, 60], [0, 0, 0]))
    before = state.overload
    save(state)
    remove(state, 0, 0, 1)
    assert before > state.overload == 0
    restore(state)
    assert state.overload == before


def test_a_slice_that_is_cut_short_while_overloaded_gives_a_valid_plan():
    overloaded = 0
    for seed in range(150):
        instance = random_fleet_instance(seed, 20)
        model = build_model(instance)
        if len(model.requests.ids) and State(model).can_overload:
            search, first = LNS()._start_single(model, seed), greedy_plan(model)
            found = search.advance(Slice(30_000, first, 0.1, span=(0, 0.05))).plan
            overloaded += search.state.overload > 0
            true_score(instance, model, found or first)
            assert true_score(instance, model, search.current_plan())[0] <= first.score.unserved
    assert overloaded >= 5


def test_goods_that_fill_every_bin_exactly_are_all_placed():
    """Each truck's goods are drawn so that they fill both its bins."""
    random, demands, goods = np.random.default_rng(1), [0], [0]
    for _ in range(8):
        for kind in random.choice(3, 2, replace=False):
            cuts = np.sort(random.choice(np.arange(1, 100), 3, replace=False))
            demands += np.diff([0, *cuts, 100]).tolist()
            goods += [kind] * 4
    instance = make_instance(
        len(demands),
        vehicles=8,
        compartments=2,
        compartment_capacity=100,
        coordinates=random.integers(0, 100, (len(demands), 2)),
        demands=demands,
        goods_types=goods,
    )
    model = build_model(instance)
    search, best = LNS()._start_single(model, 0), greedy_plan(model)
    assert best.score.unserved > 0
    for turn in range(20):
        best = search.advance(Slice(1_000_000, best, turn / 19)).plan or best
    assert true_score(instance, model, best)[0] == 0
