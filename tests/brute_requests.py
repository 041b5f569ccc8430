"""All plans of a tiny instance whose requests may be shipments and groups of alternatives."""

import itertools
import math
from functools import lru_cache

from tests.brute import FINAL, MONOTONE, clients_of
from tests.brute_trips import cost_on, drive, may_begin, may_drive, route_cost, trips_of


def requests_of(instance):
    """For each request, the sets of nodes that would serve it."""
    ends = {each.pickup: {each.pickup, each.delivery} for each in instance.shipments}
    taken = {*itertools.chain(*instance.alternatives), *(s.delivery for s in instance.shipments)}
    singles = [(client,) for client in clients_of(instance) if client not in taken]
    groups = (*instance.alternatives, *singles)
    return [[ends.get(member, {member}) for member in group] for group in groups]


def plan_score(instance, routes):
    """The required requests left out, and the cost with prizes. `routes` is by vehicle."""
    served = [stop for route in routes.values() for stop in route if stop not in instance.depots]
    by_vehicle = dict.fromkeys(instance.first_stops, ()) | routes
    cost = sum(route_cost(instance, route, vehicle) for vehicle, route in by_vehicle.items())
    if len(served) > len(set(served)) or not _keeps_groups(instance, set(served)):
        cost = math.inf
    return _score(instance, set(served), cost)


def optimum(instance, empty_trips=0):
    """The best score of all plans that have no more `empty_trips` on any route."""
    plans = cheapest_plans(instance, empty_trips)
    return min(_score(instance, served, cost) for (served, _), cost in plans.items())


def fewest_vehicles(instance, empty_trips=0):
    """That serve all required requests; infinite if no plan does."""
    plans = cheapest_plans(instance, empty_trips)
    complete = (vehicles for served, vehicles in plans if not _score(instance, served, 0)[0])
    return min(complete, default=math.inf)


def servable(instance, empty_trips=0):
    """The nodes of the requests that some plan serves, whichever member it takes."""
    plans = [served for served, _ in cheapest_plans(instance, empty_trips)]
    return {
        node
        for options in requests_of(instance)
        if any(option <= served for option in options for served in plans)
        for node in itertools.chain(*options)
    }


def feasible_routes(instance, truck, empty_trips=0):
    """With their costs, whatever the locks and the users' constraints say."""
    stops, routes, beginnings = [*clients_of(instance), *truck.reload_depots], {}, [()]
    for beginning in beginnings:
        for stop in (each for each in stops if each not in beginning or each in instance.depots):
            route = (*beginning, stop)
            trips = trips_of(instance, route)
            if (
                trips[:-1].count([]) <= empty_trips
                and may_begin(instance, route, truck)
                and drive(instance, route, truck, goes_on=True)
            ):
                beginnings.append(route)
                is_whole = any(trips) and trips.count([]) <= empty_trips
                if is_whole and (cost := cost_on(instance, route, truck)) < math.inf:
                    routes[route] = cost
    return routes


@lru_cache(maxsize=512)
def cheapest_plans(instance, empty_trips):
    """By the set of nodes visited and the number of vehicles."""
    best = {(frozenset(), 0): 0}
    for vehicle, routes in _routes_by_vehicle(instance, empty_trips):
        cheapest = {} if vehicle in instance.first_stops else {frozenset(): 0}
        for route, cost in routes.items():
            clients = frozenset(route).difference(instance.depots)
            if cost < cheapest.get(clients, math.inf) and may_drive(instance, route, vehicle):
                cheapest[clients] = cost
        before, best = best, {}
        for ((served, used), cost), (own, price) in itertools.product(
            before.items(), cheapest.items()
        ):
            if served.isdisjoint(own) and _keeps_groups(instance, served | own):
                key = served | own, used + bool(own)
                best[key] = min(cost + price, best.get(key, math.inf))
    return best


def _routes_by_vehicle(instance, empty_trips):
    """As many vehicles as any plan can need. A constraint may ask for a high number."""
    fleet, locked = instance.fleet, {*instance.locks.values(), *instance.first_stops}
    numbers_matter = any(each not in (MONOTONE, FINAL) for each in instance.constraints)
    enough = len(clients_of(instance)) * (3 if numbers_matter else 1)
    for index, truck in enumerate(fleet.types):
        routes = feasible_routes(instance, truck, empty_trips)
        free = (each for each in fleet.vehicles_of(index) if each not in locked)
        own = [each for each in locked if fleet.type_index(each) == index]
        for vehicle in (*own, *itertools.islice(free, enough)):
            yield vehicle, routes


def _keeps_groups(instance, served):
    return all(len(served.intersection(group)) <= 1 for group in instance.alternatives)


def _score(instance, served, cost):
    unserved = 0
    for options in requests_of(instance):
        if not any(option <= served for option in options):
            prize = math.inf if instance.prizes is None else instance.prizes[min(options[0])]
            # Goods that are on board must be delivered, whatever their prize.
            if prize == math.inf or any(option & served for option in options):
                unserved += 1
            else:
                cost += prize
    return unserved, cost
