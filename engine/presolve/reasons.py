"""Why a client is not served."""

from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from engine.presolve.furthest import NO_VEHICLE, Furthest
from engine.presolve.reach import Reach
from engine.problem.instance import Instance
from engine.rules.dispatcher import RULES
from engine.rules.framework.hurdles import Hurdle, Miss
from engine.rules.framework.rule import CountedTrucks

_VEHICLES_ASKED = 64  # whether a user's constraint lets them serve a client alone


@dataclass(frozen=True)
class Explanation:
    reason: str
    message: str
    proven: bool = False  # no plan can serve the client


def explain(instance: Instance, reach: Reach, client: int) -> Explanation:
    """The reason that a plan leaves out a client, which is no locked first stop."""
    if reach.by_any_way.place[client] == NO_VEHICLE:
        return Explanation("fleet", "there is no vehicle", proven=True)
    if not reach.possible[client]:
        hurdle, miss = _nearest_miss(instance, reach.by_any_way, client)
        return Explanation(hurdle.reason, hurdle.verdict(miss), proven=True)
    if not reach.alone[client]:
        hurdle, miss = _nearest_miss(instance, reach.by_direct_road, client)
        return Explanation(hurdle.reason, hurdle.doubt(miss))
    lock = instance.locks.get(client)
    asked = min(instance.fleet.size or _VEHICLES_ASKED, _VEHICLES_ASKED)
    for constraint in instance.constraints:
        with suppress(Exception):  # an error in a constraint must not cost the plan
            if not any(
                constraint([*instance.first_stops.get(vehicle, ()), client], vehicle)
                for vehicle in ([lock] if lock else range(1, asked + 1))
            ):
                message = f"{constraint.name} bars it alone, and no other route was found"
                return Explanation("constraint", message)
    cost = reach.alone_cost[client]
    if instance.prizes is not None and (prize := instance.prizes[client]) <= cost:
        message = f"its prize is {prize:.12g}; serving it alone would cost {cost:.12g}"
        return Explanation("optional", message)
    if lock:
        message = f"it is locked to vehicle {lock}, in whose route no room and time were found"
        return Explanation("fleet", message)
    return Explanation("fleet", "a truck could serve it, but none was found with room and time")


def _nearest_miss(instance: Instance, furthest: Furthest, client: int) -> tuple[Hurdle, Miss]:
    """The hurdle that stops the vehicles that get furthest towards serving a client."""
    hurdle, dimension = furthest.hurdles[furthest.place[client]], int(furthest.dimension[client])
    traits = [each.survivors for each in furthest.hurdles_met([client])[:-1] if each.survivors]
    if furthest.dimensions_differ[client]:
        names = instance.wording.dimensions[:dimension]
        traits.append(f"can take its {' and '.join(names) or 'load in earlier dimensions'}")
    lock = instance.locks.get(client)
    is_only = lock or (len(instance.fleet.types) == 1 and not instance.first_stops)
    return hurdle, Miss(
        client=client,
        need=float(furthest.need[client]),
        limit=float(furthest.limit[client]),
        dimension=dimension,
        lock=lock,
        among=f"of the vehicles that {' and '.join(traits)}, " if traits else "",
        nearest="" if is_only else "for the vehicle that comes closest, ",
        depot="the depot" if len(instance.depots) == 1 else "its depot",
    )


def is_infeasible(instance: Instance, reach: Reach) -> bool:
    """True only with a proof: a required client that no route serves, or too much to carry."""
    required = instance.is_required.copy()
    out_of_reach = required & ~reach.possible
    for stops in instance.first_stops.values():
        required[list(stops)], out_of_reach[list(stops)] = True, False
    if out_of_reach.any():
        return True
    locked = {vehicle: set(stops) for vehicle, stops in instance.first_stops.items()}
    for client, vehicle in instance.locks.items():
        if required[client]:
            locked.setdefault(vehicle, set()).add(client)
    fleet = instance.fleet
    counted = [(each, np.inf if each.count is None else each.count) for each in fleet.types]
    return _overwhelm(instance, np.flatnonzero(required).tolist(), counted) or any(
        _overwhelm(instance, list(clients), [(fleet.type_of(vehicle), 1)])
        for vehicle, clients in locked.items()
    )


def _overwhelm(instance: Instance, clients: list[int], trucks: CountedTrucks) -> bool:
    trucks = [(truck, count) for truck, count in trucks if count]
    if not clients or any(count == np.inf for _, count in trucks):
        return False
    return any(rule.overwhelms(instance, clients, trucks) for rule in RULES)
