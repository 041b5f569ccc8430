"""Random tiny instances, and slow, plain answers about them that owe nothing to the engine."""

import itertools
import math
from functools import cache

import numpy as np

from engine.constraint import RouteConstraint
from engine.instance import Instance


def _no_neighbours_in_number(stops, vehicle):
    return not ((stops[:, None] + 1 == stops) & (stops[:, None] % 3 == 0)).any()


MONOTONE = RouteConstraint(_no_neighbours_in_number, monotone=True)
FINAL = RouteConstraint(lambda stops, vehicle: len(stops) != 2, monotone=False)
BY_VEHICLE = RouteConstraint(lambda stops, vehicle: len(stops) <= vehicle + 1, monotone=True)


def make_instance(nodes, **given):
    """An instance with no rules but those given."""
    fields = {
        "depot": 0,
        "vehicles": None,
        "compartments": 1,
        "compartment_capacity": math.inf,
        "demands": np.zeros(nodes),
        "goods_types": np.zeros(nodes, np.int64),
        "window_opens": np.zeros(nodes),
        "window_closes": np.full(nodes, math.inf),
        "service_times": np.zeros(nodes),
        "coordinates": None,
        "rounding": "round",
        "costs": None,
        "travel_times": None,
    }
    for name, value in given.items():
        is_array = isinstance(value, list | np.ndarray)
        kind = np.int64 if name == "goods_types" else float
        fields[name] = np.array(value, kind) if is_array else value
    return Instance(**fields)


def random_instance(seed, clients=7, **given):
    """Each rule is present by chance. Matrices are asymmetric and break the triangle inequality."""
    random, nodes = np.random.default_rng(seed), clients + 1
    depot = int(random.integers(nodes))
    is_client = np.arange(nodes) != depot

    def matrix():
        values = random.integers(1, 60, (nodes, nodes)).astype(float)
        values[random.random((nodes, nodes)) < random.choice([0, 0.15])] = math.inf
        np.fill_diagonal(values, 0)
        return values

    fields = {"depot": depot, "vehicles": int(random.integers(2, 5)) * max(clients // 7, 1)}
    if random.random() < 0.3:
        fields["coordinates"] = random.integers(0, 40, (nodes, 2))
    else:
        fields["costs"] = matrix()
        if random.random() < 0.5:
            fields["travel_times"] = matrix()
    if random.random() < 0.7:
        opens = random.integers(0, 120, nodes) * is_client
        closes = np.where(is_client, opens + random.integers(0, 120, nodes), 260)
        service = random.integers(0, 8, nodes) * is_client
        fields |= {"window_opens": opens, "window_closes": closes, "service_times": service}
    fields["compartments"] = int(random.integers(1, 4))
    fields["compartment_capacity"] = float(random.integers(10, 20))
    fields["demands"] = random.integers(0, 11, nodes) * is_client
    fields["goods_types"] = random.integers(0, random.integers(1, 4), nodes) * is_client
    return make_instance(nodes, **fields | given)


def clients_of(instance):
    return [node for node in range(instance.nodes) if node != instance.depot]


def fits_bins(items, bins, capacity):
    """Tries every bin for every (quantity, goods) item."""
    fillings = {((0, -1),) * bins}
    for quantity, goods in items:
        if quantity > 0:
            fillings = {
                tuple(sorted((*filling[:at], (load + quantity, goods), *filling[at + 1 :])))
                for filling in fillings
                for at, (load, held) in enumerate(filling)
                if held in (-1, goods) and load + quantity <= capacity
            }
    return bool(fillings)


def route_cost(instance, route, vehicle=1):
    """Infinite if the route breaks a rule."""
    if not route:
        return 0
    if not all(constraint(route, vehicle) for constraint in instance.constraints):
        return math.inf
    costs, times = _matrices(instance)
    clock, cost = instance.window_opens[instance.depot], 0
    for here, there in itertools.pairwise([instance.depot, *route, instance.depot]):
        clock += instance.service_times[here] + times[here][there]
        clock = max(clock, instance.window_opens[there])
        cost += costs[here][there]
        if math.isinf(clock) or clock > instance.window_closes[there]:
            return math.inf
    items = [(instance.demands[client], instance.goods_types[client]) for client in route]
    fits = fits_bins(items, instance.compartments, instance.compartment_capacity)
    return cost if fits else math.inf


def plan_score(instance, routes):
    served = [client for route in routes for client in route]
    assert len(served) == len(set(served))
    assert sum(map(bool, routes)) <= (instance.vehicles or math.inf)
    return instance.nodes - 1 - len(served), sum(
        route_cost(instance, route, k) for k, route in enumerate(routes, 1)
    )


def feasible_routes(instance, vehicle=1):
    """Every route that a truck can drive, with its cost."""
    clients = clients_of(instance)
    sizes = range(1, len(clients) + 1)
    orders = itertools.chain(*(itertools.permutations(clients, size) for size in sizes))
    return {
        order: cost for order in orders if (cost := route_cost(instance, order, vehicle)) < math.inf
    }


def optimum(instance):
    """The best (unserved, cost), over all ways to give each truck a set of clients."""
    best = {frozenset(): 0}
    for vehicle in range(1, instance.vehicles + 1):
        if vehicle == 1 or BY_VEHICLE in instance.constraints:
            cheapest = {}
            for route, cost in feasible_routes(instance, vehicle).items():
                cheapest[frozenset(route)] = min(cost, cheapest.get(frozenset(route), math.inf))
        for (served, cost), (group, price) in itertools.product(
            list(best.items()), cheapest.items()
        ):
            if served.isdisjoint(group):
                best[served | group] = min(cost + price, best.get(served | group, math.inf))
    return min((instance.nodes - 1 - len(served), cost) for served, cost in best.items())


@cache
def _matrices(instance):
    costs = instance.costs
    if costs is None:
        places = instance.coordinates
        costs = np.array([[math.floor(math.dist(a, b) + 0.5) for b in places] for a in places])
    times = costs if instance.travel_times is None else instance.travel_times
    return costs.tolist(), times.tolist()
