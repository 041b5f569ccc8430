"""Where the rows send a vehicle: a client's row to one place, a shipment to two."""

from typing import NamedTuple

from portfolio.description.fields import Id
from portfolio.tables.cells.labels import is_placeholder, text_of
from portfolio.tables.cells.names import id_text
from portfolio.tables.columns.points import Point
from portfolio.tables.columns.shipment_spellings import (
    DELIVERY_PLACE,
    PICKUP,
    PICKUP_PLACE,
    end_named,
)
from portfolio.tables.grids.faults import rows_text
from portfolio.tables.grids.rows import Row
from portfolio.tables.orders.pairs import read_pairs
from portfolio.tables.orders.reader import Orders


class Call(NamedTuple):
    at: int  # its position among the table's rows
    row: Row
    place: Point | None
    end: str = ""  # what the meanings of its columns begin with


class Request(NamedTuple):
    id: Id
    calls: tuple[Call, ...]  # a client's one, or a shipment's pickup and delivery

    @property
    def is_shipment(self) -> bool:
        return len(self.calls) > 1


def find_requests(orders: Orders) -> list[Request]:
    """In the order of their nodes: the clients, and then the shipments."""
    rows = zip(orders.table.rows, orders.places, strict=True)
    calls = [Call(at, row, place) for at, (row, place) in enumerate(rows)]
    if orders.has_two_rows:
        return _of_two_rows(orders, calls)
    if orders.has_pickups:
        return _of_two_places(orders, calls)
    return [Request(name, (call,)) for name, call in zip(orders.ids, calls, strict=True)]


def place_id(orders: Orders, call: Call) -> tuple[str, str]:
    """What a matrix calls the place, and the meaning of the column that says so."""
    table, meaning = orders.table, PICKUP_PLACE if call.end else DELIVERY_PLACE
    if call.end or meaning in table.columns:
        return id_text(table.cell(call.row, meaning)), meaning
    return str(orders.ids[call.at]), "id"


def _of_two_rows(orders: Orders, calls: list[Call]) -> list[Request]:
    pairs = read_pairs(orders.table, keeps_text=orders.keeps_text)
    paired = {at for each in pairs for at in (each.pickup, each.delivery)}
    clients = [
        # A bare row number might be a shipment's id as well.
        Request(name if orders.has_ids else f"row {name}", (call,))
        for name, call in zip(orders.ids, calls, strict=True)
        if call.at not in paired
    ]
    return clients + [
        Request(each.id, (calls[each.pickup], calls[each.delivery])) for each in pairs
    ]


def _of_two_places(orders: Orders, calls: list[Call]) -> list[Request]:
    table = orders.table
    meanings = orders.pickup_axes or (PICKUP_PLACE,)
    ends = {at: end_named(header) for at, header in enumerate(table.headers)}
    about_pickups = {at for at in table.unread() if ends[at] == PICKUP}
    about_pickups |= {at for each, at in table.columns.items() if each.startswith(PICKUP)}
    places = {table.columns[each] for each in meanings}
    clients, shipments = [], []
    for name, call, place in zip(orders.ids, calls, orders.pickups, strict=True):
        cells = {at: call.row.cell(at) for at in sorted(about_pickups)}
        filled = [at for at, cell in cells.items() if cell is not None and not is_placeholder(cell)]
        if places.intersection(filled):
            shipments.append(Request(name, (call._replace(place=place, end=PICKUP), call)))
            continue
        clients.append(Request(name, (call,)))
        if telling := [at for at in filled if text_of(cells[at]).strip() != "0"]:
            cause = f"is empty, though {table.listing(telling[:1])} tells of a pickup"
            table.fault(call.row, meanings[0], f"{cause}; give its place, or empty that cell")
    if clients:
        where = f"{table.name}, {rows_text([each.calls[0].row.number for each in clients])}"
        table.notes.append(f"{where}: there is no pickup place, so the goods come from the depot")
    return clients + shipments
