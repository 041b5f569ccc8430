"""The checker's rules for trips: where and how often a truck reloads, and deliveries first."""

from collections.abc import Iterator

from engine.checker.measures import DrivenRoute
from engine.checker.names import node_name
from engine.problem.instance import Instance


def reload_faults(instance: Instance, route: DrivenRoute) -> Iterator[str]:
    truck, trips = route.truck, len(route.reloads) + 1
    for depot in dict.fromkeys(route.stops[place] for place in route.reloads):
        if depot not in truck.reload_depots:
            yield f"is not allowed to reload at {node_name(instance, depot)}"
    if trips > truck.trips:
        yield f"makes {trips} trips, and its limit is {truck.trips}"


def backhaul_faults(instance: Instance, route: DrivenRoute) -> Iterator[str]:
    if instance.pickups is None:
        return
    stops = list(route.stops)
    delivers = list(map(any, instance.demands[stops].tolist()))
    collects = list(map(any, instance.pickups[stops].tolist()))
    for trip in route.trips:
        first_return = next((place for place in trip if collects[place]), None)
        if first_return is None:
            continue
        deliveries = [place for place in trip if delivers[place]]
        takes = f"takes returns from {node_name(instance, stops[first_return])}"
        if deliveries and deliveries[-1] > first_return:
            yield f"{takes} before it has delivered to {node_name(instance, stops[deliveries[-1]])}"
        elif instance.never_only_collects and not deliveries:
            yield f"{takes} on a trip that delivers nothing"
