"""The rows as clients, shipments and groups of alternatives."""

from collections.abc import Mapping, Sequence
from typing import Any, TypeVar

from portfolio.common.errors import ArgumentError, excerpt
from portfolio.description.records import Client, Shipment, Visit
from portfolio.tables.cells.amounts import read_cost
from portfolio.tables.cells.names import Names
from portfolio.tables.cells.times import clock_text
from portfolio.tables.columns.blame import blame
from portfolio.tables.columns.table import Table
from portfolio.tables.orders.calls import Call, Request
from portfolio.tables.orders.groups import GROUP, Member, build_groups
from portfolio.tables.orders.loads import read_loads
from portfolio.tables.orders.returns import read_returns, returns_meaning
from portfolio.tables.orders.times import RIDE, Times
from portfolio.tables.orders.windows import RELEASE

Value = TypeVar("Value")


class Records:
    """What cannot be used becomes a fault of the table."""

    def __init__(
        self,
        table: Table,
        requests: Sequence[Request],
        loads: Sequence[str],
        times: Times,
        goods: Names,
        skills: Names,
    ) -> None:
        """`loads` are the meanings of the load columns."""
        self._table, self._meanings, self._times = table, loads, times
        self._returns = read_returns(table, loads)
        self._loads = read_loads(table, loads, may_be_empty=self._rows_with_other_goods(requests))
        self._goods = table.read("goods_type", goods.one)
        if not any(self._goods):
            table.columns.pop("goods_type", None)
        self._prizes = table.read("prize", lambda cell, decimal: read_cost(cell, decimal).value)
        self._skills = table.read("skills", skills.several)
        groups = table.read(GROUP, Names().one)

        self.clients: list[Client] = []
        self.shipments: list[Shipment] = []
        members = []
        for request in requests:
            prize = self._agreed(request, "prize", self._prizes)
            if (group := self._agreed(request, GROUP, groups)) is not None:
                members.append(Member(request, group, prize))
            try:
                self._add(request, None if group else prize)
            except ArgumentError as error:
                blame(table, request.calls[0].row, error.argument, error.cause)
        self.alternatives = build_groups(table, members, requests)

    def _rows_with_other_goods(self, requests: Sequence[Request]) -> set[int]:
        """Those with returns, and the deliveries whose pickup's row states the quantity."""
        rows = zip(self._table.rows, self._returns, strict=True)
        numbers = {row.number for row, returns in rows if any(returns)}
        for first, *others in (each.calls for each in requests):
            numbers |= {each.row.number for each in others if each.at != first.at}
        return numbers

    def _add(self, request: Request, prize: float | None) -> None:
        table, first = self._table, request.calls[0]
        load = self._load(request)
        goods = self._agreed(request, "goods_type", self._goods)
        takes_room = any((*load[:1], *self._returns[first.at][:1]))
        if "goods_type" in table.columns and goods is None and takes_room:
            table.fault(
                first.row, "goods_type", "is empty; an order needs a type to be given a bin"
            )
        skills = frozenset().union(*(self._skills[each.at] or () for each in request.calls))
        shared: dict[str, Any] = {"goods_type": goods, "prize": prize, "skills": skills}
        if request.is_shipment:
            self.shipments.append(self._shipment(request, load, shared))
        else:
            self.clients.append(self._client(request, load, shared))

    def _client(self, request: Request, load: tuple[float, ...], shared: dict[str, Any]) -> Client:
        (call,), times = request.calls, self._times
        if times.rides[call.at] is not None:
            self._table.fault(call.row, RIDE, "needs a pickup, from which the ride counts")
        return Client(
            request.id,
            demand=load or None,
            returns=self._returns[call.at] if any(self._returns[call.at]) else None,
            release_time=times.release(call),
            **self._visit(call),
            **shared,
        )

    def _shipment(
        self, request: Request, load: tuple[float, ...], shared: dict[str, Any]
    ) -> Shipment:
        pickup, delivery = request.calls
        self._fault_order_of_windows(pickup, delivery)
        for call in request.calls:
            self._fault_depot_goods(call)
        rides = {each.at: self._times.ride(each) for each in request.calls}
        return Shipment(
            request.id,
            pickup=Visit(**self._visit(pickup)),
            delivery=Visit(**self._visit(delivery)),
            amount=load or None,
            max_ride_time=self._agreed(request, RIDE, rides),
            **shared,
        )

    def _visit(self, call: Call) -> dict[str, Any]:
        window, service = self._times.window(call), self._times.service(call)
        return {"location": call.place, "time_window": window, "service_time": service}

    def _load(self, request: Request) -> tuple[float, ...]:
        if not request.is_shipment:
            return self._loads[request.calls[0].at]
        columns = (
            (meaning, {each.at: self._loads[each.at][at] or None for each in request.calls})
            for at, meaning in enumerate(self._meanings)
        )
        return tuple(self._agreed(request, *column) or 0.0 for column in columns)

    def _agreed(
        self,
        request: Request,
        meaning: str,
        values: Sequence[Value | None] | Mapping[int, Value | None],
    ) -> Value | None:
        """What either of a shipment's rows says. Where both do, it must be the same."""
        first, last = request.calls[0], request.calls[-1]
        one, other = values[first.at], values[last.at]
        if one is not None and other is not None and one != other:
            cause = f"differs from row {first.row.number}, the pickup of {excerpt(str(request.id))}"
            self._table.fault(last.row, meaning, cause)
        return other if one is None else one

    def _fault_order_of_windows(self, pickup: Call, delivery: Call) -> None:
        opens, closes = self._times.window(pickup)[0], self._times.window(delivery)[1]
        if opens is None or closes is None or opens <= closes:
            return
        shown = clock_text if self._times.is_clock else "{:g}".format
        where = f" in row {delivery.row.number}" * (delivery.at != pickup.at)
        cause = f"the pickup opens at {shown(opens)}, after its delivery{where} closes at"
        self._table.fault(pickup.row, self._times.opening(pickup), f"{cause} {shown(closes)}")

    def _fault_depot_goods(self, call: Call) -> None:
        for load, amount in zip(self._meanings, self._returns[call.at], strict=True):
            if amount:
                cause = "a shipment has no returns; give them a row of their own, with no pickup"
                self._table.fault(call.row, returns_meaning(load), cause)
        if self._times.release(call) is not None:
            cause = "is for goods from the depot; a shipment is ready when its pickup opens"
            self._table.fault(call.row, RELEASE, cause)
