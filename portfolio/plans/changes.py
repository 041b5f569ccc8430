"""What the repair of a start plan moved, and why."""

import dataclasses
from collections import defaultdict
from collections.abc import Mapping, Sequence

from engine import checker
from engine.problem.instance import Instance
from engine.problem.plan import Routes
from portfolio.common.listing import START_PREFIX, at_most, clients_named

_MOST_FAULTS = 3


def repair_notes(
    instance: Instance, start: Mapping[int, Sequence[int]], repaired: Routes
) -> tuple[str, ...]:
    now_on = {client: vehicle for vehicle, route in enumerate(repaired, 1) for client in route}
    changed = [
        vehicle
        for vehicle, route in start.items()
        if not _is_within(route, repaired[vehicle - 1] if vehicle <= len(repaired) else ())
    ]
    mended = (_mended(instance, vehicle, start[vehicle], now_on) for vehicle in changed)
    notes = at_most(mended, len(changed), "routes were repaired")
    planned = {client for route in start.values() for client in route}
    if added := sorted(now_on.keys() - planned):
        notes.append(f"added {_named(instance, added)}")
    return tuple(START_PREFIX + note for note in notes)


def _is_within(route: Sequence[int], longer: Sequence[int]) -> bool:
    clients = set(route)
    return [client for client in longer if client in clients] == list(route)


def _mended(instance: Instance, vehicle: int, route: Sequence[int], now_on: dict[int, int]) -> str:
    leavers = defaultdict(list)
    for client in route:
        if now_on.get(client) != vehicle:
            leavers[now_on.get(client)].append(client)
    moves = [
        f"{_named(instance, clients)} left vehicle {vehicle} "
        + ("and found no other place" if other is None else f"for vehicle {other}")
        for other, clients in leavers.items()
    ]
    what = "; ".join(moves) or f"the stops of vehicle {vehicle} changed their order"
    faults = _faults(instance, vehicle, route)
    return f"{what}, because {'; '.join(faults[:_MOST_FAULTS])}" if faults else what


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


def _named(instance: Instance, clients: Sequence[int]) -> str:
    noun = "order" if instance.wording.rows else "client"
    return clients_named([instance.wording.node(client) for client in clients], noun)
