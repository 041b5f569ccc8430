"""What is known of each node, from arrays or from records, as checked arrays."""

import math
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from dataclasses import fields as fields_of
from typing import Any

import numpy as np
from numpy.typing import NDArray

from portfolio.common.errors import ArgumentError
from portfolio.common.limits import HUGE, MAX_DIMENSIONS
from portfolio.description import fields, validation
from portfolio.description.loads import Dimensions, number_goods
from portfolio.description.times import Clock
from portfolio.description.validation import Floats
from portfolio.problem.directory import Directory
from portfolio.problem.shipments import PlacedShipment, build_shipments


@dataclass(frozen=True)
class Columns:
    """The keywords of `Problem` that are indexed by node, as the user gave them."""

    coordinates: Any = None
    demands: Any = None
    goods_types: Any = None
    time_windows: Any = None
    service_times: Any = None
    prizes: Any = None
    skills: Any = None
    ids: Any = None
    returns: Any = None
    release_times: Any = None

    def given(self) -> list[str]:
        return [each.name for each in fields_of(self) if getattr(self, each.name) is not None]


class Nodes:
    def __init__(
        self,
        count: int,
        depots: tuple[int, ...],
        given: Columns,
        shipments: Sequence[PlacedShipment],
        dimensions: Dimensions | None,
        clock: Clock,
        geographic: bool,
    ) -> None:
        self.count, self.depots = count, depots
        self.notes: list[str] = []
        self.ids = None if given.ids is None else self._ids(given.ids)
        delivery_of = {each.pickup: each.delivery for each in shipments}
        self.directory = Directory(count, depots, self.ids, delivery_of)
        amounts = [each.record.amount for each in shipments if each.record.amount is not None]
        self.dimensions = dimensions or _dimensions(given, amounts)
        self.has_loads = bool(amounts) or given.demands is not None or given.returns is not None
        self.demands = self._loads("demands", "demand", given.demands)
        self.returns = self._loads("returns", "return", given.returns)
        self.shipments = build_shipments(shipments, self.dimensions, clock)
        shipped = self._shipped()
        self.release_times = self._release_times(given.release_times, clock)
        self.service_times = self._service_times(clock.array("service_times", given.service_times))
        self.opens, self.closes = np.zeros(count), np.full(count, np.inf)
        if given.time_windows is not None:
            windows = clock.windows("time_windows", given.time_windows)
            self.opens, self.closes = validation.time_windows(windows, count)
        self.has_goods_types = given.goods_types is not None
        self.goods_types: NDArray[np.int64] = np.zeros(count, dtype=np.int64)
        self.goods_numbers: dict[Hashable, int] = {}
        if self.has_goods_types:
            quantities = (self.demands + self.returns + shipped)[:, 0]
            self.goods_types, self.goods_numbers = number_goods(given.goods_types, quantities)
        self.coordinates = None
        if given.coordinates is not None:
            self.coordinates = validation.coordinates(given.coordinates, count)
            if geographic:
                validation.check_degrees(self.coordinates)
        self.prizes = None if given.prizes is None else self._prizes(given.prizes)
        self.skills = {} if given.skills is None else self._skills(given.skills)
        self._check_shipment_ends()

    def _ids(self, values: Any) -> tuple[fields.Id, ...]:
        given = enumerate(self._for_each_node("ids", values))
        return tuple(fields.identifier("ids", each, (node,)) for node, each in given)

    def _loads(self, argument: str, label: str, values: Any) -> Floats:
        shape = (self.count, self.dimensions.count)
        if values is None:
            return np.zeros(shape)
        is_flat = self.dimensions.count == 1 and not _has_rows(values)
        loads = validation.amounts(argument, values, shape[:1] if is_flat else shape)
        return self._without_depots(label, loads.reshape(shape))

    def _shipped(self) -> Floats:
        """Each shipment's amount, at both its ends."""
        shipped = np.zeros_like(self.demands)
        for each in self.shipments:
            shipped[each.pickup] = shipped[each.delivery] = each.amount
        if (total := shipped.sum(axis=0).max() / 2) >= HUGE:
            cause = f"the total of {total:g} is past the limit of {HUGE:g}"
            raise ArgumentError("shipments[*].amount", cause)
        return shipped

    def _release_times(self, values: Any, clock: Clock) -> Floats:
        if values is None:
            return np.zeros(self.count)
        given = [
            0 if each is None else each for each in self._for_each_node("release_times", values)
        ]
        times = validation.amounts(
            "release_times", clock.array("release_times", given), (self.count,)
        )
        return self._without_depots("release time", times)

    def _check_shipment_ends(self) -> None:
        """Only arrays can say of one end what does not hold for the shipment."""
        if not self.shipments:
            return
        ends = np.array([(each.pickup, each.delivery) for each in self.shipments])
        for argument in ("demands", "returns", "release_times"):
            is_set = getattr(self, argument).reshape(self.count, -1).any(axis=1)[ends]
            if is_set.any():
                cause = "must be 0 at a shipment's pickup or delivery"
                raise ArgumentError(argument, cause, (int(ends[is_set][0]),))
        shared: dict[str, Any] = {
            "ids": self.ids,
            "goods_types": self.goods_types,
            "prizes": self.prizes,
            "skills": [self.skills.get(node) for node in range(self.count)],
        }
        for argument, values in shared.items():
            for pickup, delivery in self.directory.delivery_of.items():
                if values is not None and values[pickup] != values[delivery]:
                    cause = f"must be the same as at its shipment's pickup, node {pickup}"
                    raise ArgumentError(argument, cause, (delivery,))

    def _service_times(self, values: Any) -> Floats:
        if values is None:
            return np.zeros(self.count)
        if not np.iterable(values):
            depots = set(self.depots)
            values = [0 if node in depots else values for node in range(self.count)]
        services = validation.amounts("service_times", values, (self.count,))
        return self._without_depots("service time", services)

    def _without_depots(self, label: str, amounts: Floats) -> Floats:
        for depot in self.depots:
            if amounts[depot].any():
                owner = "the depot" if len(self.depots) == 1 else f"depot {self._id(depot)}"
                amount = ", ".join(f"{each:.15g}" for each in np.ravel(amounts[depot]))
                self.notes.append(f"{owner}'s {label} of {amount} is ignored")
            amounts[depot] = 0
        return amounts

    def _prizes(self, values: Any) -> Floats | None:
        given = [
            math.inf if each is None else each for each in self._for_each_node("prizes", values)
        ]
        for depot in self.depots:
            given[depot] = math.inf
        prizes = validation.prizes(given, self.count)
        return prizes if np.isfinite(prizes).any() else None

    def _skills(self, values: Any) -> dict[int, frozenset[str]]:
        given = enumerate(self._for_each_node("skills", values))
        needs = {node: fields.names("skills", each, (node,)) for node, each in given}
        for depot in self.depots:
            if needs[depot]:
                raise ArgumentError("skills", "a depot cannot ask for skills", (depot,))
        return {node: each for node, each in needs.items() if each}

    def _for_each_node(self, argument: str, values: Any) -> tuple[Any, ...]:
        given = fields.listed(argument, values, "one entry for each node")
        if len(given) != self.count:
            wanted = f"one entry for each of the {self.count} nodes, the depot included"
            raise ArgumentError(argument, f"needs {wanted}, not {len(given)}")
        return given

    def _id(self, node: int) -> fields.Id:
        return self.directory.ids[node]


def depot_nodes(depot: Any, depots: Any, count: int) -> tuple[int, ...]:
    """From either keyword of the array form."""
    if depots is None:
        return (validation.whole_number("depot", 0 if depot is None else depot, 0, count - 1),)
    if depot is not None:
        raise ArgumentError("depot", "contradicts depots; give only one of them")
    given = fields.listed("depots", depots, "nodes")
    nodes = {validation.whole_number("depots", each, 0, count - 1) for each in given}
    if not nodes or len(nodes) < len(given):
        raise ArgumentError("depots", "needs one node or more, and none twice")
    return tuple(sorted(nodes))


def _has_rows(values: Any) -> bool:
    return len(_shape(values)) == 2


def _dimensions(given: Columns, amounts: Sequence[Any]) -> Dimensions:
    for argument, loads in (("demands", given.demands), ("returns", given.returns)):
        if loads is not None:
            return Dimensions(_columns(argument, loads))
    return Dimensions.of_loads(amounts)


def _columns(argument: str, loads: Any) -> int:
    columns = _shape(loads)[1] if _has_rows(loads) else 1
    if not 1 <= columns <= MAX_DIMENSIONS:
        cause = f"needs 1 to {MAX_DIMENSIONS} columns, one for each load dimension, not {columns}"
        raise ArgumentError(argument, cause)
    return columns


def _shape(values: Any) -> tuple[int, ...]:
    try:
        return np.shape(values)
    except ValueError:  # rows that differ in length, which validation refuses
        return ()


def node_count(costs: Any, coordinates: Any) -> int:
    if costs is not None:
        return validation.node_count("costs", costs, matrix=True)
    if coordinates is not None:
        return validation.node_count("coordinates", coordinates, matrix=False)
    raise ArgumentError("coordinates", "a problem needs coordinates or costs, or else clients")
