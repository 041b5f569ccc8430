"""From `Shipment` records, whose ends are nodes like any other, to the engine's shipments."""

from collections.abc import Collection, Sequence, Sized
from typing import Any, NamedTuple, cast

from engine.problem import shipment as engine
from engine.problem.instance import Instance
from portfolio.common.errors import ArgumentError
from portfolio.description import validation
from portfolio.description.loads import Dimensions
from portfolio.description.records import Shipment, Visit
from portfolio.description.settling import as_records
from portfolio.description.times import Clock

# The fields that the array form holds by node.
_OF_SHIPMENT = ("id", "goods_type", "prize", "skills")
_OF_VISIT = ("location", "time_window", "service_time")


class PlacedShipment(NamedTuple):
    record: Shipment
    pickup: int
    delivery: int


def given_shipments(values: Any) -> tuple[Shipment, ...]:
    if isinstance(values, Sized):
        validation.check_size("shipments", 2 * len(values), matrix=False)
    return () if values is None else as_records(Shipment, "shipments", values)


def visits_of(at: int, shipment: Shipment) -> dict[str, Visit]:
    """Its pickup and its delivery, each under the place that a message names."""
    ends = {
        f"shipments[{at}].pickup": shipment.pickup,
        f"shipments[{at}].delivery": shipment.delivery,
    }
    return cast("dict[str, Visit]", ends)  # as the record has settled them


def place_in_arrays(
    shipments: Sequence[Shipment], count: int, depots: Collection[int]
) -> list[PlacedShipment]:
    owners = dict.fromkeys(depots, "a depot")
    placed = []
    for at, shipment in enumerate(shipments):
        _refuse_given(f"shipments[{at}]", shipment, _OF_SHIPMENT)
        ends = []
        for place, visit in visits_of(at, shipment).items():
            _refuse_given(place, visit, _OF_VISIT)
            if visit.node is None:
                raise ArgumentError(f"{place}.node", "must be given, since the places are arrays")
            ends.append(claim_node(owners, place, visit.node, count))
        placed.append(PlacedShipment(shipment, *ends))
    return placed


def claim_node(owners: dict[int, str], place: str, node: int, count: int) -> int:
    validation.whole_number(f"{place}.node", node, 0, count - 1)
    if owners.setdefault(node, place) != place:
        raise ArgumentError(f"{place}.node", f"{owners[node]} is node {node} too")
    return node


def build_shipments(
    placed: Sequence[PlacedShipment], dimensions: Dimensions, clock: Clock
) -> tuple[engine.Shipment, ...]:
    return tuple(
        engine.Shipment(
            pickup,
            delivery,
            dimensions.spread(f"shipments[{at}].amount", record.amount, 0.0),
            clock.limit("max_ride_time", record.max_ride_time),
        )
        for at, (record, pickup, delivery) in enumerate(placed)
    )


def check_windows(instance: Instance) -> None:
    """Windows the wrong way round are a slip in the data, unlike a road that is too long."""
    for at, each in enumerate(instance.shipments):
        times = instance.window_opens[each.pickup], instance.window_closes[each.delivery]
        if times[0] > times[1]:
            opens, closes = map(instance.wording.time, map(float, times))
            cause = f"the pickup opens at {opens}, after the delivery closes at {closes}"
            raise ArgumentError(f"shipments[{at}]", cause)


def _refuse_given(place: str, record: Shipment | Visit, names: Sequence[str]) -> None:
    for name in names:
        if getattr(record, name) != getattr(type(record), name):  # which holds the default
            cause = "cannot be given where the places are arrays; put it in the arrays"
            raise ArgumentError(f"{place}.{name}", cause)
