"""Crossing two routes, against the plain definition of both crossings."""

import math
from collections import Counter
from itertools import product

import numba
import numpy as np

from engine.model.constants import UNBOUNDED
from engine.moves.crossing import cross_routes
from engine.presolve.root import build_model
from engine.state.state import State
from engine.state.trail import restore, save
from tests.brute import random_fleet_instance, random_instance, route_cost
from tests.states import portrait, shake


@numba.njit
def cross(state, one, position, other, other_position, turns, limit):
    return cross_routes(state, one, position, other, other_position, turns, limit)


def crossings(instance, seed):
    """Tries every cut of two routes; yields whether it turns, was made, and is feasible."""
    state = State(build_model(instance))
    shake(state, np.random.default_rng(seed), moves=16)
    if state.routes_used < 2:
        return
    one, other = np.flatnonzero(state.size)[:2].tolist()
    a, b, before = state.route(one), state.route(other), portrait(state)

    def true_cost(routes):
        vehicles = state.model.fleet.vehicle[[one, other]].tolist()
        return sum(map(route_cost, [instance] * 2, routes, vehicles))

    for i, j, turns in product(range(len(a) + 1), range(len(b) + 1), (False, True)):
        turned = a[:i] + b[:j][::-1], a[i:][::-1] + b[j:]
        wanted = turned if turns else (a[:i] + b[j:], b[:j] + a[i:])
        cost = state.cost
        save(state)
        made = cross(state, one, i, other, j, turns, UNBOUNDED)
        added = state.cost - cost
        assert (state.route(one), state.route(other)) == (wanted if made else (a, b))
        restore(state)
        if made:
            true = (true_cost(wanted) - true_cost((a, b))) * state.model.units.cost
            assert abs(added - true) <= 2 * len(a + b) * state.model.units.stop_error + 1e-6
            assert not cross(state, one, i, other, j, turns, added)
        assert portrait(state) == before
        yield turns, made, true_cost(wanted) < math.inf


def test_just_the_feasible_crossings_are_made_and_at_their_true_cost():
    seen = Counter(each for s in range(60) for each in crossings(random_instance(s, clients=10), s))
    assert set(seen) == {(turns, made, made) for turns in (False, True) for made in (False, True)}


def test_no_crossing_breaks_a_rule_of_a_mixed_fleet():
    instances = (random_fleet_instance(seed, clients=10) for seed in range(60))
    seen = Counter(
        each
        for seed, instance in enumerate(instances)
        if not instance.first_stops and not instance.constraints
        for each in crossings(instance, seed)
    )
    assert seen[False, True, True] > 20 and seen[True, True, True] > 20
    assert seen[False, True, False] == seen[True, True, False] == 0
