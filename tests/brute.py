"""Random tiny instances, and slow, plain answers about them that owe nothing to the engine."""

import itertools
import math
from functools import lru_cache

from engine.problem.constraint import RouteConstraint
from tests.brute_instances import make_instance, random_fleet_instance, random_instance
from tests.brute_rules import clients_of, drive, fits_bins, fits_these_bins, may_carry, route_cost

__all__ = [
    "BY_VEHICLE",
    "FINAL",
    "MONOTONE",
    "clients_of",
    "feasible_routes",
    "fewest_vehicles",
    "fits_bins",
    "fits_these_bins",
    "make_instance",
    "optimum",
    "plan_score",
    "random_fleet_instance",
    "random_instance",
    "route_cost",
    "routes_by_vehicle",
    "servable",
]
_DEARER_THAN_ANY_PLAN = 2**20


def _no_neighbours_in_number(stops, vehicle):
    return not ((stops[:, None] + 1 == stops) & (stops[:, None] % 3 == 0)).any()


MONOTONE = RouteConstraint(_no_neighbours_in_number, monotone=True)
FINAL = RouteConstraint(lambda stops, vehicle: len(stops) != 2, monotone=False)
BY_VEHICLE = RouteConstraint(lambda stops, vehicle: len(stops) <= vehicle + 1, monotone=True)


def plan_score(instance, routes):
    """The required clients left out, and the cost with prizes. routes[k] is vehicle k + 1's."""
    served = [client for route in routes for client in route]
    assert len(served) == len(set(served))
    assert sum(map(bool, routes)) <= (instance.fleet.size or math.inf)
    by_vehicle = dict.fromkeys(instance.first_stops, ()) | dict(enumerate(routes, 1))
    cost = sum(route_cost(instance, route, vehicle) for vehicle, route in by_vehicle.items())
    return _score(instance, set(served), cost)


def feasible_routes(instance, vehicle=1):
    """Every route that a truck can drive, with its cost. Routes include their first stops."""
    truck, clients = instance.fleet.type_of(vehicle), clients_of(instance)
    routes, beginnings = {}, [instance.first_stops.get(vehicle, ())]
    for route in beginnings:
        if route and (cost := route_cost(instance, route, vehicle)) < math.inf:
            routes[route] = cost
        # No later stop mends a beginning that is already overloaded, late or too long.
        beginnings += [
            longer
            for longer in ((*route, client) for client in clients if client not in route)
            if may_carry(instance, frozenset(longer), vehicle)
            and drive(instance, longer, truck, None)
        ]
    return routes


@lru_cache(maxsize=4)
def routes_by_vehicle(instance):
    """The feasible routes of as many vehicles as any plan can need."""
    locked = {*instance.locks.values(), *instance.first_stops}
    numbers_matter = any(each not in (MONOTONE, FINAL) for each in instance.constraints)
    enough = len(clients_of(instance)) * (1 + numbers_matter)
    routes = {vehicle: feasible_routes(instance, vehicle) for vehicle in locked}
    for index, truck in enumerate(instance.fleet.types):
        free = (each for each in instance.fleet.vehicles_of(index) if each not in locked)
        shared = None
        for vehicle in itertools.islice(free, (numbers_matter and truck.count) or enough):
            if shared is None or numbers_matter:
                shared = feasible_routes(instance, vehicle)
            routes[vehicle] = shared
    return routes


def optimum(instance):
    """The best (required clients left out, cost with prizes) of all plans."""
    return min(_score(instance, served, cost) for served, cost in _cheapest_plans(instance).items())


def fewest_vehicles(instance):
    """The best (required clients left out, vehicles, cost with prizes) of all plans."""
    scores = []
    for served, price in _cheapest_plans(instance, _DEARER_THAN_ANY_PLAN).items():
        vehicles, cost = divmod(price + 0.5, _DEARER_THAN_ANY_PLAN)
        unserved, cost = _score(instance, served, cost - 0.5)
        scores.append((unserved, vehicles, cost))
    return min(scores)


def servable(instance):
    """The clients that at least one valid plan serves, locked first stops among them."""
    return set().union(*_cheapest_plans(instance))


def _cheapest_plans(instance, vehicle_price=0):
    """By the set of clients served, over all ways to give each truck a set of clients."""
    best = {frozenset(): 0}
    for vehicle, routes in routes_by_vehicle(instance).items():
        cheapest = {} if instance.first_stops.get(vehicle) else {frozenset(): 0}
        for route, cost in routes.items():
            cheapest[frozenset(route)] = min(
                cost + vehicle_price, cheapest.get(frozenset(route), math.inf)
            )
        before, best = best, {}
        for (served, cost), (group, price) in itertools.product(before.items(), cheapest.items()):
            if served.isdisjoint(group):
                best[served | group] = min(cost + price, best.get(served | group, math.inf))
    return best


def _score(instance, served, cost):
    left_out = [client for client in clients_of(instance) if client not in served]
    prizes = [math.inf if instance.prizes is None else instance.prizes[each] for each in left_out]
    return prizes.count(math.inf), cost + sum(prize for prize in prizes if prize < math.inf)
