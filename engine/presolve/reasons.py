"""Why a client is not served."""

from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import chain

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


def explain(instance: Instance, reach: Reach, request: int) -> Explanation:
    """The reason that a plan leaves out a request, which is no locked first stop."""
    options = reach.options.get(request, [(request,)])
    reasons = [_explain_option(instance, reach, each) for each in options]
    if len(options) == 1:
        return reasons[0]
    # The member that comes closest speaks for the group.
    option, reason = min(
        zip(options, reasons, strict=True),
        key=lambda each: (each[1].proven, reach.alone_cost[each[0][0]]),
    )
    verdict = "can be" if reason.proven else "is"
    wording, lead = instance.wording, option[0]
    member = wording.client(lead) if len(option) == 1 else f"shipment {wording.node(lead)}"
    message = f"none of its alternatives {verdict} served; {member}: {reason.message}"
    return replace(reason, message=message)


def _explain_hurdle(
    instance: Instance, furthest: Furthest, option: tuple[int, ...], proven: bool
) -> Explanation:
    places = furthest.place[list(option)]
    if places.min() == len(furthest.hurdles):
        message = "no one vehicle can serve both its pickup and its delivery"
        return Explanation("fleet", message if proven else f"by the direct road, {message}", proven)
    hurdle, miss = _nearest_miss(instance, furthest, option[places.argmin()])
    message = hurdle.verdict(miss) if proven else hurdle.doubt(miss)
    if hurdle.ways and places.min() < places.max():
        message = f"at its {'delivery' if places.argmin() else 'pickup'}, {message}"
    return Explanation(hurdle.reason, message, proven)


def _explain_option(instance: Instance, reach: Reach, option: tuple[int, ...]) -> Explanation:
    client = option[0]
    if reach.by_any_way.place[client] == NO_VEHICLE:
        return Explanation("fleet", "there is no vehicle", proven=True)
    if not reach.possible[client]:
        return _explain_hurdle(instance, reach.by_any_way, option, proven=True)
    if not reach.alone[client]:
        return _explain_hurdle(instance, reach.by_direct_road, option, proven=False)
    lock = instance.locks.get(client)
    asked = min(instance.fleet.size or _VEHICLES_ASKED, _VEHICLES_ASKED)
    for constraint in instance.constraints:
        with suppress(Exception):  # an error in a constraint must not cost the plan
            if not any(
                constraint([*instance.first_stops.get(vehicle, ()), *option], vehicle)
                for vehicle in ([lock] if lock else range(1, asked + 1))
            ):
                message = f"{constraint.name} bars it alone, and no other route was found"
                return Explanation("constraint", message)
    cost = reach.alone_cost[client]
    if (
        instance.prizes is not None
        and not instance.is_required[client]
        and (prize := instance.prizes[client]) <= cost
    ):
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
    if (instance.is_required & reach.is_lost).any():
        return True
    required = (instance.is_required & reach.possible) | instance.is_first_stop
    for options in reach.options.values():
        required[list(chain(*options))] &= len(options) == 1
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
