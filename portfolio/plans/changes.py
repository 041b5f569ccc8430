"""What the repair of a start plan moved, and why."""

import dataclasses
from collections import defaultdict
from collections.abc import Mapping, Sequence

from engine import checker
from engine.problem.instance import Instance
from engine.problem.plan import Routes
from portfolio.common.listing import START_PREFIX, at_most
from portfolio.problem.naming import Naming

_MOST_FAULTS = 3


def repair_notes(
    instance: Instance, start: Mapping[int, Sequence[int]], repaired: Routes
) -> tuple[str, ...]:
    repair = _Repair(instance, repaired)
    changed = [vehicle for vehicle, route in start.items() if repair.has_changed(vehicle, route)]
    mended = (repair.mended(vehicle, start[vehicle]) for vehicle in changed)
    notes = at_most(mended, len(changed), "routes were repaired")
    notes += repair.additions({client for route in start.values() for client in route})
    return tuple(START_PREFIX + note for note in notes)


class _Repair:
    def __init__(self, instance: Instance, repaired: Routes) -> None:
        self.instance, self.naming = instance, Naming(instance)
        self.routes = dict(enumerate(repaired, 1))
        self.now_on = {
            client: vehicle
            for vehicle, route in self.routes.items()
            for client in self._clients(route)
        }
        self.served = set(instance.request_of[list(self.now_on)].tolist())

    def has_changed(self, vehicle: int, route: Sequence[int]) -> bool:
        """Apart from the clients that it has gained."""
        kept = {*route, *self.instance.depots}
        return [stop for stop in self.routes.get(vehicle, ()) if stop in kept] != list(route)

    def mended(self, vehicle: int, route: Sequence[int]) -> str:
        clients, leavers = self._clients(route), defaultdict(list)
        for client in clients:
            if self.now_on.get(client) != vehicle:
                leavers[self._fate(client)].append(client)
        what = "; ".join(
            f"{self.naming.listed(nodes)} left vehicle {vehicle} {fate}"
            for fate, nodes in leavers.items()
        )
        if not what:
            stayed = list(filter(set(clients).__contains__, self.routes[vehicle]))
            what = f"the stops of vehicle {vehicle} changed their order"
            if stayed == clients:
                what = f"the reloads of vehicle {vehicle} changed"
                if self._clients(self.routes[vehicle]) != clients:
                    return f"{what} as it took more stops"
        faults = _faults(self.instance, vehicle, route)
        return f"{what}, because {'; '.join(faults[:_MOST_FAULTS])}" if faults else what

    def additions(self, planned: set[int]) -> list[str]:
        added = self.now_on.keys() - planned
        halves = {
            end
            for each in self.instance.shipments
            for end, other in ((each.pickup, each.delivery), (each.delivery, each.pickup))
            if end in added and other in planned
        }
        verbs = {"added": added - halves, "added the missing end of": halves}
        return [f"{verb} {self.naming.listed(sorted(of))}" for verb, of in verbs.items() if of]

    def _fate(self, client: int) -> str:
        if client in self.now_on:
            return f"for vehicle {self.now_on[client]}"
        request = int(self.instance.request_of[client])
        # The pickup of goods on board is served, and is no alternative to their delivery.
        is_aboard = any(each.delivery == client for each in self.instance.aboard)
        if request in self.served and not is_aboard:
            return "in favour of an alternative"
        return "and found no other place"

    def _clients(self, route: Sequence[int]) -> list[int]:
        return [stop for stop in route if self.instance.is_client[stop]]


def _faults(instance: Instance, vehicle: int, route: Sequence[int]) -> tuple[str, ...]:
    """Of this route alone. To it, another vehicle's first stops are locked to that vehicle."""
    openings = instance.first_stops
    elsewhere = {
        client: other for other in openings if other != vehicle for client in openings[other]
    }
    alone = dataclasses.replace(
        instance,
        locks={**instance.locks, **elsewhere},
        first_stops={vehicle: openings[vehicle]} if vehicle in openings else {},
    )
    try:
        return checker.check(alone, [route], [vehicle]).faults
    except Exception:  # an error in a user's constraint must not cost the plan
        return checker.check(dataclasses.replace(alone, constraints=()), [route], [vehicle]).faults
