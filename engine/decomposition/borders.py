"""Draws the borders of regions, differently each time. It needs arcs only, not coordinates."""

from collections.abc import Iterator
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from engine.decomposition.regions import Region
from engine.model.constants import NOWHERE, UNBOUNDED
from engine.model.model import Model, may_serve
from engine.model.options import requests_among, visits_of
from engine.model.travel import distance
from engine.problem.plan import Routes, Score
from engine.state.state import State, is_open

Indices = NDArray[np.intp]

_SPARES = 32  # of each kind, for one region
_LANDMARKS = 4  # so many of its stops stand for a route


def divide(
    model: Model,
    routes: Routes,
    route_costs: NDArray[np.int64],
    count: int,
    random: np.random.Generator,
) -> list[Region]:
    """Disjoint regions of about equal size that cover the plan; fewer only for lack of trucks."""
    sizes = np.fromiter(map(len, routes), np.intp, len(routes))
    stops = np.fromiter(chain.from_iterable(routes), np.intp, sizes.sum())
    used = np.flatnonzero(sizes)
    spares = _spare_trucks(model, used, count * _SPARES, random)
    if len(used) == 0:
        return [_region(model, tuple(spares), (), model.requests.ids.tolist(), 0)]

    visited_by = np.full(model.visit_count, NOWHERE)
    visited_by[stops] = np.repeat(np.arange(len(routes)), sizes)
    unserved = model.requests.ids[~np.isin(model.requests.ids, model.visits.request[stops])]
    hosts = _hosts(model, visited_by, unserved, used, random)
    along = (np.arange(_LANDMARKS) + random.random()) / _LANDMARKS
    places = (np.cumsum(sizes) - sizes)[:, None] + (sizes[:, None] * along).astype(np.intp)
    landmarks = stops[np.minimum(places, len(stops) - 1)]
    weights = sizes + np.bincount(hosts, minlength=len(routes))
    groups = list(_bisect(model, used, landmarks, weights, min(count, len(used)), random))

    guests = [unserved[np.isin(hosts, group)] if len(hosts) else hosts for group in groups]
    # Where spare trucks are few, those who wait for one get them first.
    ranks = sorted(random.permutation(len(groups)).tolist(), key=lambda at: len(guests[at]) == 0)
    return [
        _region(
            model,
            (*groups[at].tolist(), *spares[rank :: len(groups)]),
            tuple(routes[truck] for truck in groups[at].tolist()),
            guests[at].tolist(),
            int(route_costs[groups[at]].sum()),
        )
        for rank, at in enumerate(ranks)
    ]


def region_around(
    state: State, centre: int, size: int, random: np.random.Generator, most: int = UNBOUNDED
) -> Region:
    """The routes and open requests nearest to a visit, with `size` visits but not above `most`."""
    model, trucks, unserved, count = state.model, list[int](), list[int](), 0
    for near in _outwards(model, centre, 2 * size):
        truck, request = int(state.visited_by[near]), int(model.visits.request[near])
        if truck != NOWHERE and truck not in trucks:
            chosen, one, requests = trucks, truck, requests_among(model, state.route(truck))
        elif (
            state.open.index[request] != NOWHERE
            and is_open(state, request)
            and request not in unserved
        ):
            chosen, one, requests = unserved, request, [request]
        else:
            continue
        if count + (visits := len(visits_of(model, requests))) <= most:
            chosen.append(one)
            count += visits
        if count >= size:
            break
    spares = _spare_trucks(model, np.flatnonzero(state.size), 1 + len(unserved), random)
    routes, cost = tuple(map(state.route, trucks)), int(state.route_cost[trucks].sum())
    return _region(model, (*trucks, *spares), routes, unserved, cost)


def _region(
    model: Model, trucks: tuple[int, ...], routes: Routes, unserved: list[int], cost: int
) -> Region:
    required = len(unserved) - int(model.requests.optional[unserved].sum())
    score = Score(required, cost + int(model.requests.prize[unserved].sum()))
    return Region(trucks, routes, tuple(unserved), score)


def _outwards(model: Model, centre: int, count: int) -> list[int]:
    """The centre and at least `count` others, if there are so many, the nearest first."""
    if count <= model.requests.neighbour_count:
        return [centre, *model.requests.neighbours[centre].tolist()]
    others = model.requests.visits[model.requests.visits != centre]
    distances = distance(model, centre, others)
    return [centre, *others[np.argsort(distances, kind="stable")].tolist()]


def _spare_trucks(model: Model, used: Indices, most: int, random: np.random.Generator) -> list[int]:
    """Up to `most` of each kind, a kind's side by side, so that dealing them out mixes them."""
    is_spare = np.ones(model.fleet.size, bool)
    is_spare[used] = False
    spares = np.flatnonzero(is_spare)
    if model.fleet.trucks_differ:
        lowest = most * len(model.kinds.start)
        spares = random.permutation(spares if model.fleet.is_whole else spares[:lowest])
    kinds = random.permutation(len(model.kinds.start))[model.fleet.kind[spares]]
    spares, kinds = spares[np.argsort(kinds, kind="stable")], np.sort(kinds)
    return spares[np.arange(len(kinds)) - np.searchsorted(kinds, kinds) < most].tolist()


def _hosts(
    model: Model,
    visited_by: Indices,
    unserved: NDArray[np.int32],
    used: Indices,
    random: np.random.Generator,
) -> Indices:
    """For each unserved request, a route to go with: a near one, or one that may serve it."""
    near = visited_by[model.requests.neighbours[unserved]]
    routes = np.column_stack([near, random.choice(used, len(unserved))])
    # Passing over some lets a request meet other routes in another round.
    eligible = (routes != NOWHERE) & (random.random(routes.shape) < 0.5)
    eligible[:, -1] = True
    hosts = routes[np.arange(len(unserved)), eligible.argmax(axis=1)]
    for index in np.flatnonzero(model.requests.scarcity[unserved]):
        if len(own := used[may_serve(model, model.fleet.kind[used], unserved[index])]):
            hosts[index] = random.choice(own)
    return hosts


def _bisect(
    model: Model,
    routes: Indices,
    landmarks: Indices,
    weights: Indices,
    count: int,
    random: np.random.Generator,
) -> Iterator[Indices]:
    """Cut the routes by whether they lie nearer to one random stop or to another, and again."""
    if count == 1:
        yield routes
        return
    marks = landmarks[routes]
    one, other = marks[random.choice(len(routes), 2, replace=False), _LANDMARKS // 2]
    leaning = distance(model, one, marks) - distance(model, other, marks)
    routes, first = routes[np.argsort(leaning.sum(axis=1), kind="stable")], count // 2
    filled = np.cumsum(weights[routes])
    cut = 1 + int(np.abs(filled - filled[-1] * first / count).argmin())
    cut = min(max(cut, first), len(routes) - (count - first))
    yield from _bisect(model, routes[:cut], landmarks, weights, first, random)
    yield from _bisect(model, routes[cut:], landmarks, weights, count - first, random)
