import itertools

import numpy as np

from engine.root import build_model
from strategies.base import Slice
from strategies.greedy import greedy_plan
from strategies.lns import LNS
from tests.brute import make_instance, plan_score, random_instance
from tests.states import routes_of

INSTANCE = random_instance(3, clients=60, vehicles=None)


def steps(strategy, model, count, progress=0.0):
    """The walk's routes after each step."""
    search = strategy._start(model, 0)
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
        search = LNS(temperature=0.01)._start(model, 1)
        search.advance(Slice(1))
        search.advance(Slice(0, best, progress))
        assert (search.state.cost == best.score.cost) == takes_it
