import itertools

import numba
import numpy as np
import pytest

from engine.presolve.root import build_model
from engine.problem.plan import Plan, Score
from strategies.construction.greedy import greedy_plan
from strategies.framework.search import Slice
from strategies.lns.fragments import ruin
from strategies.lns.lns import LNS, VNS
from tests.brute import make_instance, plan_score, random_instance
from tests.states import routes_of

INSTANCE = random_instance(3, clients=60, vehicles=None)


def steps(strategy, model, count, progress=0.0):
    """The walk's routes after each step."""
    search = strategy._start(model, 0)
    search = getattr(search, "single", search)
    search.advance(Slice(0))  # takes up the greedy plan
    for _ in range(count):
        assert search.advance(Slice(1, progress=progress)).steps == 1
        yield routes_of(search.state)


def cool(strategy, model, work):
    search, best = strategy._start(model, 0), None
    for turn in range(1, 51):
        best = search.advance(Slice(work // 50, best, turn / 50)).plan or best
    return best


def test_improving_never_goes_uphill_and_annealing_does_while_it_is_hot():
    def climbs(strategy, progress):
        walk = steps(strategy, build_model(INSTANCE), 400, progress)
        return (np.diff([plan_score(INSTANCE, routes)[1] for routes in walk]) > 0).sum()

    assert climbs(LNS(acceptance="improving"), 0) == 0
    assert climbs(LNS(), 0) > 10 + 3 * climbs(LNS(), 1)


def test_a_radius_frees_only_clients_near_one_another():
    """Two towns lie 1,000 apart, so no step within a radius of 50 reorders both."""
    places = np.random.default_rng(0).integers(0, 30, (41, 2))
    places[1:21, 0] += 500
    places[21:, 0] -= 500
    demands = np.arange(41) > 0
    model = build_model(
        make_instance(41, coordinates=places, demands=demands, compartment_capacity=5)
    )

    def town(routes, clients):
        return {tuple(stop for stop in route if stop in clients) for route in routes} - {()}

    walk, changes = list(steps(LNS(radius=50), model, 200)), set()
    for before, after in itertools.pairwise(walk):
        changes.add(tuple(town(before, t) != town(after, t) for t in (range(21), range(21, 41))))
    assert changes - {(False, False)} == {(True, False), (False, True)}


def test_a_fleet_with_no_room_to_spare_is_filled():
    """Eight trucks of 100, and orders that were cut from exactly eight loads of 100."""
    random = np.random.default_rng(0)
    cuts = [sorted(random.choice(np.arange(1, 100), 3, replace=False)) for _ in range(8)]
    demands = np.concatenate([[0], *(np.diff([0, *cut, 100]) for cut in cuts)])
    places = random.integers(0, 100, (33, 2))
    model = build_model(
        make_instance(33, coordinates=places, demands=demands, compartment_capacity=100, vehicles=8)
    )
    assert greedy_plan(model).score.unserved > 0
    assert cool(LNS(), model, 20_000_000).score.unserved == 0


def test_a_walk_takes_up_the_incumbent_only_once_it_has_cooled():
    model = build_model(INSTANCE)
    best = cool(LNS(), model, 2_000_000)
    for progress, takes_it in ((0.1, False), (1.0, True)):
        search = LNS(temperature=0.01)._start_single(model, 1)
        search.advance(Slice(1))
        search.advance(Slice(0, best, progress))
        assert (search.state.cost == best.score.cost) == takes_it


def forgotten(centre, **options):
    """The clients that a fragment takes from the greedy plan of a metric instance."""
    places = [[0, 0], *([10 + client, 0] for client in range(1, 13))]
    instance = make_instance(
        13,
        coordinates=places,
        demands=np.arange(13) > 0,
        goods_types=np.arange(13) % 2,
        compartments=2,
        compartment_capacity=2,
        window_opens=[0, *[0] * 6, *[500] * 6],
        window_closes=[999, *[400] * 6, *[900] * 6],
    )
    search = LNS(**options)._start_single(build_model(instance), 0)
    search.take_up(Plan(((1, 2, 3, 4), (5, 6, 7, 8), (9, 10, 11, 12)), Score(0, 10**6)))
    forget(search.state, search.lns.fragments, centre)
    return set(search.state.open.ids[: search.state.open.count].tolist())


@numba.njit
def forget(state, fragments, centre):
    ruin(state, fragments, centre)


@pytest.mark.parametrize(
    ("centre", "options", "clients"),
    [
        (6, {"radius": 2}, {4, 5, 6, 7, 8}),
        (6, {"fragment": "radius", "size": 3}, {5, 6, 7}),
        (6, {"fragment": "goods", "size": 100}, {2, 4, 6, 8, 10, 12}),
        (6, {"fragment": "goods", "radius": 3}, {4, 6, 8}),
        (4, {"fragment": "routes", "size": 1}, {1, 2, 3, 4, 5, 6, 7, 8}),
        (1, {"clients": [3, 9, 99]}, {3, 9}),
        (5, {"fragment": "related", "radius": 2, "route_weight": 9, "goods_weight": 1}, {5, 6}),
        (
            5,
            {"fragment": "related", "radius": 3, "route_weight": 1, "window_weight": 9},
            {3, 4, 5, 6},
        ),
    ],
)
def test_each_fragment_frees_the_clients_that_its_definition_names(centre, options, clients):
    assert forgotten(centre, **options) == clients


def test_the_radius_of_vns_grows_on_failure_and_starts_again():
    model = build_model(INSTANCE)
    search = VNS(2, largest_radius=9, growth=2, patience=3)._start(model, 0)
    search.advance(Slice(0))
    radius, failures, seen = 2, 0, set()
    for _ in range(600):
        failures = 0 if search.advance(Slice(1)).plan else failures + 1
        if failures in (0, 3):
            radius, failures = (2 if failures == 0 or radius == 9 else min(2 * radius, 9)), 0
        assert search.lns.fragments.related.radius == pytest.approx(radius)
        seen.add(radius)
    assert seen == {2, 4, 8, 9}


@pytest.mark.parametrize("radius", [15, 40, 200])
def test_a_radius_frees_the_same_clients_on_a_model_too_large_for_a_matrix(radius):
    """The first two lie within a client's list of neighbours, and the last reaches beyond it."""
    places = np.random.default_rng(0).integers(0, 1000, (2101, 2))
    instance = make_instance(
        2101, coordinates=places, demands=np.arange(2101) > 0, compartment_capacity=10
    )
    model = build_model(instance)
    assert not model.network.is_direct
    search = LNS(radius=radius)._start_single(model, 0)
    search.take_up(greedy_plan(model))
    forget(search.state, search.lns.fragments, 7)
    within = np.flatnonzero(instance.cost(7, np.arange(2101)) <= radius)
    assert set(search.state.open.ids[: search.state.open.count].tolist()) == set(within) - {0}
