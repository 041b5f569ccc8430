"""Tiny instances for tests: made to order, or drawn at random."""

import math
from dataclasses import replace

import numpy as np

from engine.problem.instance import Instance
from engine.problem.vehicles import Bin, Fleet, TruckType
from tests.brute_rules import clients_of, route_cost

SKILLS = ("crane", "fridge")


def make_instance(
    nodes, depot=0, vehicles=None, compartments=1, compartment_capacity=math.inf, **given
):
    """An instance with no rules but those given. Without a `fleet`, all trucks are alike."""
    fleet, depots = given.pop("fleet", None), given.pop("depots", None)
    fields = {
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
    fields["demands"] = fields["demands"].reshape(nodes, -1)
    if fleet is None:
        size = float(compartment_capacity)
        has_bins = compartments > 1 or fields["goods_types"].any()
        capacity = (size * compartments, *[math.inf] * (fields["demands"].shape[1] - 1))
        bins = (Bin(size),) * compartments if has_bins else ()
        fleet = [TruckType(vehicles, depot, depot, capacity, bins)]
    if not isinstance(fleet, Fleet):
        fleet = Fleet(tuple(fleet))
    if depots is None:
        depots = {place for each in fleet.types for place in (each.start, each.end)} - {None}
    return Instance(depots=tuple(sorted(depots)), fleet=fleet, **fields)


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


def random_fleet_instance(seed, clients=6, **given):
    """A random mix of all the rules for mixed fleets. `given` overrides fields of the instance."""
    random = np.random.default_rng([seed, 5])
    # Some instances have few rules and some have most, so that rules are met alone and together.
    density = random.choice([0.5, 1, 1.4])

    def present(chance):
        return random.random() < chance * density

    nodes = clients + (int(random.integers(2, 4)) if present(0.4) else 1)
    depots = sorted(random.choice(nodes, nodes - clients, replace=False).tolist())
    is_client = ~np.isin(np.arange(nodes), depots)
    fields = {"depots": depots, **_roads(random, nodes), **_orders(random, present, is_client)}
    fields["fleet"] = _truck_types(random, present, fields, is_client)
    if present(0.3):
        offered = sorted({skill for each in fields["fleet"] for skill in each.skills}) or SKILLS
        fields["skills"] = {
            client: frozenset(_some(random, offered if random.random() < 0.8 else SKILLS, 0.7))
            for client in _some(random, np.flatnonzero(is_client).tolist(), 0.35)
        }
    if present(0.35):
        # The lower prizes pay for no truck of their own, but several of them together do.
        prizes = random.integers(0, random.choice([40, 70, 160]), nodes)
        is_optional = is_client & (random.random(nodes) < random.choice([0.5, 1]))
        fields["prizes"] = np.where(is_optional, prizes, math.inf)
    instance = make_instance(nodes, **fields | given)
    if present(0.3) and "locks" not in given:
        instance = _with_locks(random, instance)
    if present(0.3) and "first_stops" not in given:
        instance = _with_first_stops(random, instance)
    return instance


def _some(random, items, share):
    return [item for item in items if random.random() < share]


def _roads(random, nodes):
    def matrix():
        values = random.integers(1, 50, (nodes, nodes)).astype(float)
        values[random.random((nodes, nodes)) < random.choice([0, 0, 0.15])] = math.inf
        np.fill_diagonal(values, 0)
        return values

    if random.random() < 0.4:
        return {"coordinates": random.integers(0, 40, (nodes, 2))}
    return {"costs": matrix(), "travel_times": matrix() if random.random() < 0.4 else None}


def _orders(random, present, is_client):
    nodes, dimensions = len(is_client), int(random.integers(2, 4)) if present(0.3) else 1
    fields = {"demands": random.integers(0, 11, (nodes, dimensions)) * is_client[:, None]}
    goods = random.integers(0, random.integers(2, 4) if present(0.35) else 1, is_client.sum())
    fields["goods_types"] = np.zeros(nodes, np.int64)
    fields["goods_types"][is_client] = np.unique(goods, return_inverse=True)[1]
    if present(0.6):
        fields["service_times"] = random.integers(0, 8, nodes) * is_client
    if present(0.55):
        opens = random.integers(0, 120, nodes)
        closes = opens + random.integers(10, 140, nodes)
        depot_opens = random.choice([0, 0, 0, 15, 70], nodes)
        depot_closes = depot_opens + random.choice([50, 180, 260, 260, math.inf], nodes)
        fields["window_opens"] = np.where(is_client, opens, depot_opens)
        fields["window_closes"] = np.where(is_client, closes, depot_closes)
    return fields


def _truck_types(random, present, fields, is_client):
    depots, clients = fields["depots"], np.flatnonzero(is_client).tolist()
    goods = range(fields["goods_types"].max() + 1)

    def number(low, high):
        return float(random.integers(low, high))

    def bins():
        count = random.integers(1, 4)
        if random.random() < 0.3:
            return (Bin(number(8, 18)),) * count
        takes = (_some(random, goods, 0.5) if random.random() < 0.4 else [] for _ in range(count))
        return tuple(Bin(number(5, 18), frozenset(each) or None) for each in takes)

    draws = {  # by field: the chance that the instance has the rule, and how to draw its value
        "end": (0.4, lambda: [None, *depots][random.integers(len(depots) + 1)]),
        "bins": (2 if len(goods) > 1 else 0.15, bins),
        "fixed_cost": (0.4, lambda: number(0, 70)),
        "distance_cost": (0.3, lambda: float(random.choice([0, 0.5, 2, 2, 3]))),
        "time_cost": (0.25, lambda: float(random.choice([0.5, 1, 2]))),
        "speed": (0.25, lambda: float(random.choice([0.5, 0.5, 2, 2, 1.5]))),
        "earliest_start": (0.2, lambda: number(0, 50)),
        "latest_end": (0.2, lambda: number(70, 200)),
        "max_duration": (0.25, lambda: number(40, 140)),
        "max_working_time": (0.15, lambda: number(40, 120)),
        "max_distance": (0.2, lambda: number(35, 110)),
        "max_stops": (0.2, lambda: int(random.integers(1, 5))),
        "skills": (2, lambda: frozenset(_some(random, SKILLS, 0.6))),
        "allowed_clients": (0.2, lambda: frozenset(_some(random, clients, 0.7))),
    }
    rules = {name: draw for name, (chance, draw) in draws.items() if present(chance)}
    types, type_count = [], int(random.integers(2, 4)) if present(0.65) else 1
    for _ in range(type_count):
        start = int(random.choice(depots))
        count = int(random.integers(1, 5 if type_count == 1 else 3)) * max(len(clients) // 6, 1)
        own = {"count": None if random.random() < 0.12 else count, "start": start, "end": start}
        own |= {name: draw() for name, draw in rules.items() if random.random() < 0.8}
        capacity = [
            number(8, 36) if random.random() < 0.9 else math.inf for _ in fields["demands"].T
        ]
        if "bins" in own and random.random() < 0.7:
            capacity[0] = sum(each.capacity for each in own["bins"])
        types.append(TruckType(capacity=tuple(capacity), **own))
    return types


def _any_vehicle(random, instance):
    limited = sum(each.count or 0 for each in instance.fleet.types)
    return int(random.integers(instance.fleet.size or limited + 3)) + 1


def _with_locks(random, instance):
    """No client is locked to a vehicle that it bars: that is refused as bad input."""
    locks = {}
    first_stops = {client for stops in instance.first_stops.values() for client in stops}
    for client in _some(random, clients_of(instance), 0.3):
        vehicle = _any_vehicle(random, instance)
        truck = instance.fleet.type_of(vehicle)
        allowed = truck.allowed_clients is None or client in truck.allowed_clients
        skilled = instance.skills.get(client, frozenset()) <= truck.skills
        if allowed and skilled and client not in first_stops:
            locks[client] = vehicle
    return replace(instance, locks=locks)


def _with_first_stops(random, instance):
    first_stops, free = {}, clients_of(instance)
    for _ in range(max(len(free) // 8, int(random.integers(1, 3)))):
        vehicle = _any_vehicle(random, instance)
        for _ in range(0 if vehicle in first_stops else 6):
            stops = tuple(random.permutation(free)[: random.integers(1, 4)].tolist())
            if stops and route_cost(instance, stops, vehicle) < math.inf:
                first_stops[vehicle] = stops
                free = [client for client in free if client not in stops]
                break
    return replace(instance, first_stops=first_stops)
