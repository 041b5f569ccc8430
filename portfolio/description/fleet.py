"""What can be said of vehicle types before the places are known."""

import math
from typing import Any, cast

from portfolio.common import limits
from portfolio.common.errors import ArgumentError
from portfolio.description import validation
from portfolio.description.records import Compartment, VehicleType


def equal_trucks(
    dimensions: int,
    *,
    vehicles: Any = None,
    capacity: Any = None,
    compartments: Any = None,
    compartment_capacity: Any = None,
) -> VehicleType:
    """The one type that these keywords of `Problem` describe."""
    count = None if vehicles is None else validation.whole_number("vehicles", vehicles, 1)
    if capacity is not None and dimensions == 1 and not isinstance(capacity, dict):
        capacity = validation.capacity("capacity", capacity)
    if compartments is None and compartment_capacity is None:
        return VehicleType(count=count, capacity=capacity)
    if compartments is None:
        raise ArgumentError("compartments", "must be given with a compartment capacity")
    if compartment_capacity is None:
        raise ArgumentError("compartment_capacity", "must be given with compartments")
    bins = validation.whole_number("compartments", compartments, 1, limits.MAX_COMPARTMENTS)
    room = validation.capacity("compartment_capacity", compartment_capacity)
    if isinstance(capacity, float) and dimensions == 1:
        if not math.isclose(capacity, bins * room, rel_tol=1e-12):
            cause = f"{capacity:.15g} contradicts {bins} compartments of {room:.15g}; leave it out"
            raise ArgumentError("capacity", cause)
        capacity = None
    return VehicleType(count=count, capacity=capacity, compartments=[room] * bins)


def check_type_count(types: int, clients: int) -> None:
    if not 1 <= types <= limits.MAX_VEHICLE_TYPES:
        cause = f"a fleet has 1 to {limits.MAX_VEHICLE_TYPES:,} types, not {types:,}"
        raise ArgumentError("vehicle_types", cause)
    if types * clients > limits.MAX_TYPES_TIMES_CLIENTS:
        most = limits.MAX_TYPES_TIMES_CLIENTS
        cause = f"{types:,} types × {clients:,} clients are past the limit of {most:,}"
        raise ArgumentError("vehicle_types", cause)


def compartments_of(given: VehicleType) -> tuple[Compartment, ...]:
    return cast("tuple[Compartment, ...]", given.compartments)  # as the record has settled them
