"""`Client`, `Shipment` and `Depot` records, laid out as the columns of the array form."""

from collections.abc import Mapping, Sequence, Sized
from typing import Any

from portfolio.common.errors import ArgumentError
from portfolio.description import validation
from portfolio.description.fields import is_list
from portfolio.description.loads import Dimensions
from portfolio.description.records import Client, Depot, Shipment, Visit
from portfolio.description.settling import as_records
from portfolio.description.times import Clock
from portfolio.problem.nodes import Columns, Nodes
from portfolio.problem.shipments import PlacedShipment, claim_node, visits_of

_FIELDS = {
    "coordinates": "location",
    "demands": "demand",
    "goods_types": "goods_type",
    "service_times": "service_time",
    "release_times": "release_time",
    "ids": "id",
}


def are_records(depots: Any) -> bool:
    return is_list(depots) and any(isinstance(each, Depot | Mapping) for each in depots)


def nodes_of_records(
    clients: Any,
    shipments: Sequence[Shipment],
    depots: Any,
    named: Dimensions | None,
    clock: Clock,
    geographic: bool,
) -> Nodes:
    if depots is None:
        raise ArgumentError("depots", "must be given with clients")
    if isinstance(clients, Sized):
        validation.check_size("clients", len(clients) + 2 * len(shipments), matrix=False)
    homes = _by_place("depots", as_records(Depot, "depots", depots))
    orders = _by_place("clients", as_records(Client, "clients", clients))
    if not homes:
        raise ArgumentError("depots", "is empty; a problem needs a depot")
    ends = [visits_of(at, each) for at, each in enumerate(shipments)]
    visits = {place: visit for pair in ends for place, visit in pair.items()}
    count = len(homes) + len(orders) + len(visits)
    validation.check_size("clients", count, matrix=False)
    _require_of_all_or_none("id", orders | _by_place("shipments", shipments))
    _require_of_all_or_none("location", homes | orders | visits)

    node_of = _number(homes, orders, visits)
    places = sorted(node_of, key=node_of.__getitem__)
    placed = [
        PlacedShipment(each, *(node_of[place] for place in pair))
        for each, pair in zip(shipments, ends, strict=True)
    ]
    # A depot, or a shipment's end, is laid out as a client that has no demand.
    records = orders | {
        place: Client(each.id, location=each.location, time_window=each.time_window)
        for place, each in homes.items()
    }
    for shipment, pair in zip(shipments, ends, strict=True):
        records |= {place: _as_client(shipment, visit) for place, visit in pair.items()}

    loads = [load for each in orders.values() for load in (each.demand, each.returns)]
    dimensions = named or Dimensions.of_loads([*loads, *(each.amount for each in shipments)])
    columns = _columns({place: records[place] for place in places}, placed, dimensions, clock)
    depot_nodes = tuple(sorted(node_of[place] for place in homes))
    try:
        return Nodes(count, depot_nodes, columns, placed, dimensions, clock, geographic)
    except ArgumentError as error:
        if error.argument.startswith("shipments"):
            raise
        place = places[error.index[0]] if error.index else "clients[*]"
        field = _FIELDS.get(error.argument, error.argument)
        if place in visits and not hasattr(Visit, field):
            place = place.rpartition(".")[0]
        raise ArgumentError(f"{place}.{field}", error.cause) from None


def _by_place(argument: str, records: Sequence[Any]) -> dict[str, Any]:
    return {f"{argument}[{at}]": each for at, each in enumerate(records)}


def _as_client(shipment: Shipment, visit: Visit) -> Client:
    return Client(
        shipment.id,
        location=visit.location,
        time_window=visit.time_window,
        service_time=visit.service_time,
        goods_type=shipment.goods_type,
        prize=shipment.prize,
        skills=shipment.skills,
    )


def _columns(
    by_place: Mapping[str, Client],
    shipments: Sequence[PlacedShipment],
    dimensions: Dimensions,
    clock: Clock,
) -> Columns:
    records = list(by_place.values())

    def any_has(field: str) -> bool:
        return any(getattr(each, field) is not None for each in records)

    def column(field: str) -> list[Any] | None:
        return [getattr(each, field) for each in records] if any_has(field) else None

    def loads(field: str) -> list[tuple[float, ...]] | None:
        if not any_has(field):
            return None
        return [
            dimensions.spread(f"{place}.{field}", getattr(each, field), 0.0)
            for place, each in by_place.items()
        ]

    ids = [node if each.id is None else each.id for node, each in enumerate(records)]
    for each in shipments:
        ids[each.delivery] = ids[each.pickup]
    return Columns(
        coordinates=column("location"),
        demands=loads("demand"),
        goods_types=column("goods_type"),
        time_windows=[clock.window("time_window", each.time_window) for each in records],
        service_times=[clock.time("service_time", each.service_time) for each in records],
        prizes=[each.prize for each in records],
        skills=[each.skills for each in records],
        ids=ids if any_has("id") else None,
        returns=loads("returns"),
        release_times=column("release_time"),
    )


def _number(
    depots: Mapping[str, Depot], clients: Mapping[str, Client], visits: Mapping[str, Visit]
) -> dict[str, int]:
    """Each place's node. Those that name none take the free ones in their order."""
    count = len(depots) + len(clients) + len(visits)
    owners: dict[int, str] = {}
    for at, (place, depot) in enumerate(depots.items()):
        claim_node(owners, place, at if depot.node is None else depot.node, count)
    for place, visit in visits.items():
        if visit.node is not None:
            claim_node(owners, place, visit.node, count)
    waiting = [*clients, *(place for place, visit in visits.items() if visit.node is None)]
    free = (node for node in range(count) if node not in owners)
    return {place: node for node, place in owners.items()} | dict(zip(waiting, free, strict=True))


def _require_of_all_or_none(field: str, records: Mapping[str, Any]) -> None:
    lacking = [place for place, each in records.items() if getattr(each, field) is None]
    if 0 < len(lacking) < len(records):
        raise ArgumentError(f"{lacking[0]}.{field}", "is missing, though others have one")
