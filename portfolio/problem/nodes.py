"""What is known of each node, from arrays or from records, as checked arrays."""

import math
from collections.abc import Hashable
from dataclasses import dataclass
from dataclasses import fields as fields_of
from typing import Any

import numpy as np
from numpy.typing import NDArray

from portfolio.common.errors import ArgumentError
from portfolio.common.limits import MAX_DIMENSIONS
from portfolio.description import fields, validation
from portfolio.description.loads import Dimensions, number_goods
from portfolio.description.times import Clock
from portfolio.description.validation import Floats
from portfolio.problem.directory import Directory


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

    def given(self) -> list[str]:
        return [each.name for each in fields_of(self) if getattr(self, each.name) is not None]


class Nodes:
    def __init__(
        self,
        count: int,
        depots: tuple[int, ...],
        given: Columns,
        dimensions: Dimensions | None,
        clock: Clock,
        geographic: bool,
    ) -> None:
        self.count, self.depots = count, depots
        self.notes: list[str] = []
        self.ids = None if given.ids is None else self._ids(given.ids)
        self.directory = Directory(count, depots, self.ids)
        self.dimensions = dimensions or Dimensions(_columns(given.demands))
        self.has_demands = given.demands is not None
        self.demands = self._demands(given.demands)
        self.service_times = self._service_times(clock.array("service_times", given.service_times))
        self.opens, self.closes = np.zeros(count), np.full(count, np.inf)
        if given.time_windows is not None:
            windows = clock.windows("time_windows", given.time_windows)
            self.opens, self.closes = validation.time_windows(windows, count)
        self.has_goods_types = given.goods_types is not None
        self.goods_types: NDArray[np.int64] = np.zeros(count, dtype=np.int64)
        self.goods_numbers: dict[Hashable, int] = {}
        if self.has_goods_types:
            quantities = self.demands[:, 0]
            self.goods_types, self.goods_numbers = number_goods(given.goods_types, quantities)
        self.coordinates = None
        if given.coordinates is not None:
            self.coordinates = validation.coordinates(given.coordinates, count)
            if geographic:
                validation.check_degrees(self.coordinates)
        self.prizes = None if given.prizes is None else self._prizes(given.prizes)
        self.skills = {} if given.skills is None else self._skills(given.skills)

    def _ids(self, values: Any) -> tuple[fields.Id, ...]:
        given = enumerate(self._for_each_node("ids", values))
        return tuple(fields.identifier("ids", each, (node,)) for node, each in given)

    def _demands(self, values: Any) -> Floats:
        shape = (self.count, self.dimensions.count)
        if values is None:
            return np.zeros(shape)
        is_flat = self.dimensions.count == 1 and not _has_rows(values)
        demands = validation.amounts("demands", values, shape[:1] if is_flat else shape)
        return self._without_depots("demand", demands.reshape(shape))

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


def _columns(demands: Any) -> int:
    columns = _shape(demands)[1] if _has_rows(demands) else 1
    if not 1 <= columns <= MAX_DIMENSIONS:
        cause = f"needs 1 to {MAX_DIMENSIONS} columns, one for each load dimension, not {columns}"
        raise ArgumentError("demands", cause)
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
