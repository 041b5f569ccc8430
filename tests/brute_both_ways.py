"""Tiny random instances that mix shipments, returns, reloads and alternatives with all else."""

import itertools
import math
from dataclasses import replace

import numpy as np

from engine.problem.shipment import Shipment
from engine.problem.vehicles import Fleet
from tests.brute import BY_VEHICLE, FINAL, MONOTONE, clients_of
from tests.brute_instances import _any_vehicle, random_fleet_instance, random_instance
from tests.brute_stops import random_stop_instance
from tests.brute_trips import route_cost


def random_both_ways_instance(seed, clients=6, reloads=None):
    """Each rule is present by chance; so are `reloads`, unless that is true or false."""
    random = np.random.default_rng([seed, 15])
    instance = _one_way_instance(random, seed, clients)
    # Some instances have one new rule, and some have all.
    density = random.choice([0.3, 0.6, 0.9])
    rules = [_with_shipments, _with_returns, _with_release_times, _with_alternatives]
    certain = rules[random.choice([0, 0, 0, 1, 1, 2, 3])]
    for rule in rules:
        if rule is certain or random.random() < density:
            instance = rule(random, instance)
    may_reload = random.random() < 0.4
    if may_reload if reloads is None else reloads:
        instance = _with_reloads(random, instance)
    if random.random() < 0.15:
        instance = replace(instance, constraints=((MONOTONE, FINAL, BY_VEHICLE)[seed % 3],))
    if random.random() < 0.2:
        instance = _with_locks(random, instance)
    return _with_first_stops(random, instance) if random.random() < 0.35 else instance


def _one_way_instance(random, seed, clients):
    draws = [random_instance, random_stop_instance, *[random_fleet_instance] * 3]
    instance = draws[random.integers(len(draws))](seed, clients)
    # Every figure stays one that the search can scale exactly.
    stop_time = math.ceil(2 * instance.stop_time) / 2
    return replace(instance, locks={}, first_stops={}, stop_time=stop_time, rounding="round")


def _with_shipments(random, instance):
    clients = random.permutation(clients_of(instance)).tolist()
    demands, goods = instance.demands.copy(), instance.goods_types.copy()
    closes, skills = instance.window_closes.copy(), dict(instance.skills)
    prizes = None if instance.prizes is None else instance.prizes.copy()
    shipments, limited_share = [], random.choice([0, 0.5, 1])
    for _ in range(random.integers(len(clients) // 2) + 1):
        pickup, delivery = sorted([clients.pop(), clients.pop()], key=instance.window_opens.item)
        amount = tuple(demands[pickup].tolist())
        longest = float(random.integers(10, 80)) if random.random() < limited_share else math.inf
        shipments.append(Shipment(pickup, delivery, amount, longest))
        demands[[pickup, delivery]], goods[delivery] = 0, goods[pickup]
        closes[delivery] += random.choice([0, 40])
        skills.pop(delivery, None)
        if pickup in skills:
            skills[delivery] = skills[pickup]
        if prizes is not None:
            prizes[[pickup, delivery]] = 2 * prizes[pickup]
    changes = {"demands": demands, "window_closes": closes, "skills": skills, "prizes": prizes}
    return _with_goods(replace(instance, shipments=tuple(shipments), **changes), goods)


def _with_goods(instance, goods):
    """Numbers the types without gaps, in the bins too."""
    kept = np.unique(goods[instance.is_client]).tolist()

    def renumbered(compartment):
        if compartment.goods is None:
            return compartment
        takes = frozenset(new for new, old in enumerate(kept) if old in compartment.goods)
        return replace(compartment, goods=takes)

    types = [replace(t, bins=tuple(map(renumbered, t.bins))) for t in instance.fleet.types]
    goods = np.searchsorted(kept, goods) * instance.is_client
    return replace(instance, goods_types=goods, fleet=Fleet(tuple(types)))


def _with_returns(random, instance):
    collects = instance.is_client & (random.random(instance.nodes) < 0.55)
    collects[[end for each in instance.shipments for end in each[:2]]] = False
    only_collects = collects & (random.random(instance.nodes) < 0.5)
    strictness = random.choice([0, 0, 1, 2])
    return replace(
        instance,
        demands=instance.demands * ~only_collects[:, None],
        pickups=random.integers(0, 13, instance.demands.shape) * collects[:, None] * 1.0,
        deliveries_first=bool(strictness > 0),
        never_only_collects=bool(strictness > 1),
    )


def _with_release_times(random, instance):
    is_held = instance.is_client & (random.random(instance.nodes) < 0.5)
    latest = np.minimum(instance.window_closes, 130)
    return replace(
        instance, release_times=np.floor(random.random(instance.nodes) * latest * is_held)
    )


def _with_alternatives(random, instance):
    deliveries = {each.pickup: each.delivery for each in instance.shipments}
    members = [each for each in clients_of(instance) if each not in deliveries.values()]
    members, groups = random.permutation(members).tolist(), []
    prizes = None if instance.prizes is None else instance.prizes.copy()
    for _ in range(random.integers(max(len(members) // 2, 1)) + 1):
        size = random.choice([2, 2, 3])
        group, members = members[:size], members[size:]
        if len(group) > 1:
            groups.append(tuple(group))
            if prizes is not None:
                prizes[[*group, *(deliveries.get(each, each) for each in group)]] = prizes[group[0]]
    return replace(instance, alternatives=tuple(groups), prizes=prizes)


def _with_reloads(random, instance):
    """Trucks become few and small, and depots stay open longer, so that reloading pays."""
    types = list(instance.fleet.types)
    for index, truck in enumerate(types):
        count = None if truck.count is None else max(truck.count // 3, 1)
        types[index] = truck = replace(truck, count=count)
        if index == 0 or random.random() < 0.6:
            depots = random.permutation(instance.depots)[: random.integers(1, 3)]
            types[index] = replace(
                truck,
                capacity=(
                    min(truck.capacity[0], random.integers(10, 18) * 1.0),
                    *truck.capacity[1:],
                ),
                reload_depots=tuple(sorted(depots.tolist())),
                reload_time=float(random.choice([0, 4, 15])),
                max_trips=[None, None, 2, 2, 3][random.integers(5)],
            )
    closes = instance.window_closes + random.choice([0, 100])
    return replace(instance, fleet=Fleet(tuple(types)), window_closes=closes)


def _with_locks(random, instance):
    """No client is locked to a vehicle that it bars: that is refused as bad input."""
    pairs = [each[:2] for each in instance.shipments]
    singles = [(each,) for each in clients_of(instance) if each not in itertools.chain(*pairs)]
    locks = {}
    for nodes in (*pairs, *singles):
        truck = instance.fleet.type_of(vehicle := _any_vehicle(random, instance))
        allowed = truck.allowed_clients is None or set(nodes) <= truck.allowed_clients
        skilled = instance.skills.get(nodes[0], frozenset()) <= truck.skills
        if allowed and skilled and random.random() < 0.35:
            locks |= dict.fromkeys(nodes, vehicle)
    return replace(instance, locks=locks)


def _with_first_stops(random, instance):
    free = clients_of(instance)
    for _ in range(max(len(free) // 8, int(random.integers(1, 3)))):
        vehicle = _any_vehicle(random, instance)
        for _ in range(0 if vehicle in instance.first_stops else 10):
            stops = tuple(random.permutation(free)[: random.integers(1, 4)].tolist())
            locked = replace(instance, first_stops={**instance.first_stops, vehicle: stops})
            if stops and route_cost(locked, stops, vehicle) < math.inf:
                rivals = [group for group in instance.alternatives if set(group) & set(stops)]
                instance, free = locked, sorted(set(free).difference(stops, *rivals))
                break
    return instance
