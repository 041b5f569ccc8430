"""`Client` and `Depot` records, laid out as the columns of the array form."""

from collections.abc import Sequence, Sized
from typing import Any

from portfolio.common.errors import ArgumentError
from portfolio.description import validation
from portfolio.description.loads import Dimensions
from portfolio.description.records import Client, Depot
from portfolio.description.settling import as_records
from portfolio.description.times import Clock
from portfolio.problem.nodes import Columns, Nodes

_FIELDS = {
    "coordinates": "location",
    "demands": "demand",
    "goods_types": "goods_type",
    "service_times": "service_time",
    "ids": "id",
}


def nodes_of_records(
    clients: Any, depots: Any, named: Dimensions | None, clock: Clock, geographic: bool
) -> Nodes:
    if depots is None:
        raise ArgumentError("depots", "must be given with clients")
    if isinstance(clients, Sized):
        validation.check_size("clients", len(clients), matrix=False)
    homes, orders = as_records(Depot, "depots", depots), as_records(Client, "clients", clients)
    if not homes:
        raise ArgumentError("depots", "is empty; a problem needs a depot")
    count = len(homes) + len(orders)
    validation.check_size("clients", count, matrix=False)
    _require_of_all_or_none("id", {"clients": orders})
    _require_of_all_or_none("location", {"depots": homes, "clients": orders})

    depot_at = _depot_nodes(homes, count)
    waiting = iter(enumerate(orders))
    places, records = [], []
    for node in range(count):
        # A depot is laid out as a client that asks for nothing.
        at, record = (depot_at[node], None) if node in depot_at else next(waiting)
        if record is None:
            home = homes[at]
            record = Client(home.id, location=home.location, time_window=home.time_window)
        places.append(f"{'depots' if node in depot_at else 'clients'}[{at}]")
        records.append(record)

    dimensions = named or _dimensions(orders)
    columns = _columns(places, records, dimensions, clock)
    try:
        return Nodes(count, tuple(sorted(depot_at)), columns, dimensions, clock, geographic)
    except ArgumentError as error:
        place = places[error.index[0]] if error.index else "clients[*]"
        field = _FIELDS.get(error.argument, error.argument)
        raise ArgumentError(f"{place}.{field}", error.cause) from None


def _columns(
    places: Sequence[str], records: Sequence[Client], dimensions: Dimensions, clock: Clock
) -> Columns:
    def any_has(field: str) -> bool:
        return any(getattr(each, field) is not None for each in records)

    demands = [
        dimensions.spread(f"{place}.demand", each.demand, 0.0)
        for place, each in zip(places, records, strict=True)
    ]
    ids = [node if each.id is None else each.id for node, each in enumerate(records)]
    return Columns(
        coordinates=[each.location for each in records] if any_has("location") else None,
        demands=demands if any_has("demand") else None,
        goods_types=[each.goods_type for each in records] if any_has("goods_type") else None,
        time_windows=[clock.window("time_window", each.time_window) for each in records],
        service_times=[clock.time("service_time", each.service_time) for each in records],
        prizes=[each.prize for each in records],
        skills=[each.skills for each in records],
        ids=ids if any_has("id") else None,
    )


def _dimensions(clients: Sequence[Client]) -> Dimensions:
    demands = (each.demand for each in clients)
    return Dimensions(next((len(each) for each in demands if isinstance(each, tuple)), 1))


def _depot_nodes(depots: Sequence[Depot], count: int) -> dict[int, int]:
    """Which of the depots is at each of their nodes."""
    found: dict[int, int] = {}
    for at, depot in enumerate(depots):
        node = at if depot.node is None else depot.node
        validation.whole_number(f"depots[{at}].node", node, 0, count - 1)
        if found.setdefault(node, at) != at:
            raise ArgumentError(f"depots[{at}].node", f"depots[{found[node]}] is node {node} too")
    return found


def _require_of_all_or_none(field: str, groups: dict[str, Sequence[Client | Depot]]) -> None:
    lacking = [
        (argument, at)
        for argument, records in groups.items()
        for at, each in enumerate(records)
        if getattr(each, field) is None
    ]
    if 0 < len(lacking) < sum(map(len, groups.values())):
        argument, at = lacking[0]
        raise ArgumentError(f"{argument}[{at}].{field}", "is missing, though others have one")
