"""From vehicle types, or the keywords for equal trucks, to the engine's fleet."""

import math
from collections.abc import Iterator, Sequence
from itertools import chain
from typing import Any

from engine.problem.vehicles import Bin, Fleet, TruckType
from portfolio.common import limits
from portfolio.common.errors import ArgumentError
from portfolio.description import fields, validation
from portfolio.description.fleet import check_type_count, compartments_of, equal_trucks
from portfolio.description.loads import plain_label
from portfolio.description.records import Compartment, VehicleType
from portfolio.description.settling import as_records
from portfolio.description.times import Clock
from portfolio.problem.directory import Directory
from portfolio.problem.nodes import Nodes


def build_fleet(types: Sequence[VehicleType], nodes: Nodes, clock: Clock) -> Fleet:
    check_type_count(len(types), nodes.count - len(nodes.depots))
    total = sum(each.count or 0 for each in types)
    if len(types) > 1 and total > limits.MAX_VEHICLE_NUMBER:
        cause = f"{total:,} vehicles are past the limit of {limits.MAX_VEHICLE_NUMBER:,}"
        raise ArgumentError("vehicle_types", cause)
    speeds = [each.speed for each in types]
    if max(speeds) > limits.MAX_SPEED_RATIO * min(speeds):
        cause = (
            f"the speeds {min(speeds):g} and {max(speeds):g} differ by more than a factor of "
            f"{limits.MAX_SPEED_RATIO:,}; are they in the same unit?"
        )
        raise ArgumentError("vehicle_types", cause)
    trucks = []
    for at, each in enumerate(types):
        try:
            trucks.append(truck_type(each, nodes, clock))
        except ArgumentError as error:
            raise error.within(f"vehicle_types[{at}]") from None
    return Fleet(tuple(trucks))


def truck_type(given: VehicleType, nodes: Nodes, clock: Clock) -> TruckType:
    directory = nodes.directory
    if given.start is None and len(nodes.depots) > 1:
        raise ArgumentError("start", "must be given, since there are several depots")
    start = nodes.depots[0] if given.start is None else directory.depot("start", given.start)
    end = start if given.end is None else directory.depot("end", given.end)
    earliest_start, latest_end = clock.window("shift", given.shift)
    bins = tuple(_bin(each, nodes) for each in compartments_of(given))
    capacity = nodes.dimensions.spread("capacity", given.capacity, math.inf)
    if bins:
        capacity = (min(capacity[0], math.fsum(each.capacity for each in bins)), *capacity[1:])
    allowed = None
    if given.allowed_clients is not None:
        named = (directory.orders("allowed_clients", each) for each in given.allowed_clients)
        allowed = frozenset(chain.from_iterable(named))
    return TruckType(
        count=given.count,
        start=start,
        end=None if given.open_route else end,
        capacity=capacity,
        bins=bins,
        fixed_cost=given.fixed_cost,
        distance_cost=given.distance_cost,
        time_cost=given.time_cost,
        speed=given.speed,
        earliest_start=earliest_start,
        latest_end=latest_end,
        max_duration=clock.limit("max_duration", given.max_duration),
        max_working_time=clock.limit("max_working_time", given.max_working_time),
        max_distance=fields.limit("max_distance", given.max_distance),
        max_stops=given.max_stops,
        skills=frozenset(given.skills),
        allowed_clients=None if len(allowed or ()) == len(directory.client_nodes) else allowed,
        name=given.name,
        reload_depots=_reload_depots(given, start, directory),
        reload_time=clock.time("reload_time", given.reload_time or 0),
        max_trips=given.max_trips,
    )


def _reload_depots(given: VehicleType, start: int, directory: Directory) -> tuple[int, ...]:
    if given.reload_depots:
        names = sorted(
            given.reload_depots, key=repr
        )  # so that the same stranger is named each time
        return tuple(sorted(directory.depot("reload_depots", each) for each in names))
    reloads = given.reload_time is not None if given.max_trips is None else given.max_trips > 1
    return (start,) if reloads else ()


def fleet_notes(types: Sequence[VehicleType], fleet: Fleet, nodes: Nodes) -> Iterator[str]:
    """What is allowed, but is often a slip of the pen."""
    named = {
        label for each in types for one in compartments_of(each) for label in one.goods_types or ()
    }
    if idle := sorted(repr(plain_label(each)) for each in named.difference(nodes.goods_numbers)):
        yield f"compartments are kept for goods that no client orders: {', '.join(idle)}"
    spellings: dict[str, str] = {}
    for label in nodes.goods_numbers:
        if isinstance(label, str):
            first = spellings.setdefault(label.strip().casefold(), label)
            if first != label:
                yield f"{first!r} and {label!r} count as different goods types"
    used = {depot for each in fleet.types for depot in (each.start, each.end, *each.reload_depots)}
    if unused := [str(nodes.directory.ids[each]) for each in nodes.depots if each not in used]:
        yield f"no vehicle starts or ends at depot {', '.join(unused)}"


def _bin(compartment: Compartment, nodes: Nodes) -> Bin:
    if compartment.goods_types is None:
        return Bin(compartment.capacity)
    numbers = nodes.goods_numbers
    taken = frozenset(numbers[each] for each in compartment.goods_types if each in numbers)
    return Bin(compartment.capacity, taken)


def given_types(given: Any, trucks: dict[str, Any], nodes: Nodes) -> tuple[VehicleType, ...]:
    if given is not None:
        validation.refuse_beside(
            "vehicle_types", [key for key, each in trucks.items() if each is not None]
        )
        types = as_records(VehicleType, "vehicle_types", given)
    elif len(nodes.depots) > 1:
        raise ArgumentError("vehicle_types", "must be given, to say which depot a truck starts at")
    else:
        types = (equal_trucks(nodes.dimensions.count, **trucks),)
        room = nodes.dimensions.spread("capacity", types[0].capacity, float("inf"))
        if not nodes.has_loads and (types[0].compartments or min(room) < float("inf")):
            raise ArgumentError("demands", "must be given when trucks have a capacity")
        if nodes.has_loads and types[0].capacity is None and not types[0].compartments:
            raise ArgumentError("capacity", "must be given with demands; inf means no limit")
    if nodes.has_goods_types and types and not any(each.compartments for each in types):
        argument = "compartments" if given is None else "vehicle_types[*].compartments"
        raise ArgumentError(argument, "must be given to keep goods types apart")
    return types
