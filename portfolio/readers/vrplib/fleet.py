"""VRPLIB lists its vehicles one by one. Each run of equal ones becomes a type."""

import dataclasses
from collections.abc import Mapping
from itertools import groupby
from typing import Any

from portfolio.common.errors import ArgumentError, InputError
from portfolio.common.limits import MAX_NODES, MAX_VEHICLE_NUMBER
from portfolio.description import validation
from portfolio.description.fleet import check_type_count, equal_trucks
from portfolio.description.loads import Dimensions
from portfolio.description.records import VehicleType
from portfolio.readers.vrplib.blocks import Block
from portfolio.readers.vrplib.keys import FLEET_NUMBERS, FLEET_SECTIONS

_EQUAL_TRUCKS = ("vehicles", "capacity", "compartments", "compartment_capacity")


def with_vehicle_types(
    keywords: dict[str, Any], blocks: Mapping[str, Block], nodes: int, *, open_routes: bool
) -> dict[str, Any]:
    """The keywords of `Problem`, with `vehicle_types` where those for equal trucks fall short."""
    own = [each for name, each in blocks.items() if name in FLEET_NUMBERS or name in FLEET_SECTIONS]
    if not (own or open_routes or keywords["depots"][1:]):
        return keywords
    demands = keywords.get("demands")
    if "CAPACITY_SECTION" in blocks:
        if demands is None:
            raise ArgumentError("demands", "must be given when trucks have a capacity")
    elif demands is not None and not {"capacity", "compartments"} & keywords.keys():
        raise ArgumentError("capacity", "must be given with demands; inf means no limit")
    dimensions = Dimensions(1 if demands is None or demands.ndim == 1 else demands.shape[1])
    trucks = {key: keywords[key] for key in _EQUAL_TRUCKS if key in keywords}
    plain = equal_trucks(dimensions.count, **trucks)
    dimensions.spread("capacity", plain.capacity, 0)
    plain = dataclasses.replace(plain, start=keywords["depots"][0], open_route=open_routes)
    types = _Fleet(own, nodes, set(keywords["depots"]), dimensions).types(plain)
    others = {key: value for key, value in keywords.items() if key not in trucks}
    return {**others, "vehicle_types": types}


@dataclasses.dataclass(frozen=True)
class _Fleet:
    blocks: list[Block]
    nodes: int
    depots: set[int]
    dimensions: Dimensions

    def types(self, plain: VehicleType) -> list[VehicleType]:
        for block in self.blocks:
            if block.name in FLEET_NUMBERS:
                plain = self._changed(plain, block, [block.number()], None)
        sections = [block for block in self.blocks if block.name in FLEET_SECTIONS]
        if not sections:
            return [plain]
        if plain.count is None:
            raise sections[0].error("needs VEHICLES, the number of its rows")
        count = validation.whole_number("vehicles", plain.count, 1, MAX_VEHICLE_NUMBER)
        columns = [self._rows(section, count) for section in sections]
        runs = [(rows, len(list(run))) for rows, run in groupby(zip(*columns, strict=True))]
        try:
            check_type_count(len(runs), self.nodes - len(self.depots))
        except ArgumentError as error:
            raise sections[0].error(f"{error.cause}; list equal vehicles together") from None
        types, first = [], 0
        for rows, length in runs:
            truck = dataclasses.replace(plain, count=length)
            for section, row in zip(sections, rows, strict=True):
                truck = self._changed(truck, section, row, first)
            # Without depots, a number of trips would let it reload at its start.
            types.append(
                truck if truck.reload_depots else dataclasses.replace(truck, max_trips=None)
            )
            first += length
        return types

    def _rows(self, section: Block, count: int) -> list[list[float]]:
        widths = {"capacity": self.dimensions.count, "allowed_clients": None, "reload_depots": None}
        width = widths.get(FLEET_SECTIONS[section.name], 1)
        rows = section.numbered_rows("vehicle", "VEHICLES", count, width)
        return rows if width else [sorted(set(row)) for row in rows]

    def _changed(
        self, truck: VehicleType, block: Block, values: list[float], row: int | None
    ) -> VehicleType:
        field = (FLEET_NUMBERS if row is None else FLEET_SECTIONS)[block.name]
        try:
            return dataclasses.replace(truck, **{field: self._value(field, values)})
        except ArgumentError as error:
            raise _located(block, row, error.cause) from None

    def _value(self, field: str, values: list[float]) -> Any:
        if field == "allowed_clients":
            return {self._node(field, each) for each in values} - self.depots
        if field == "start":
            return self._depot(field, values[0])
        if field == "reload_depots":
            return {self._depot(field, each) for each in values}
        if field == "max_trips":
            reloads = validation.whole_number(field, values[0], 0)
            return reloads + 1 if reloads < MAX_NODES else None  # more could never be used
        if field.startswith("max_") or (field == "capacity" and len(values) == 1):
            return validation.capacity(field, values[0])  # 0 would let no route be driven
        return values if field == "capacity" else values[0]

    def _depot(self, field: str, number: float) -> int:
        if (node := self._node(field, number)) not in self.depots:
            raise ArgumentError(field, f"node {node + 1} is not in DEPOT_SECTION")
        return node

    def _node(self, field: str, number: float) -> int:
        if not (1 <= number <= self.nodes and number % 1 == 0):
            raise ArgumentError(
                field, f"node {number:.15g} is not among 1 to DIMENSION {self.nodes}"
            )
        return int(number) - 1


def _located(block: Block, row: int | None, cause: str) -> InputError:
    if row is None:
        return block.error(cause)
    return block.error(f"vehicle {row + 1}: {cause}", block.line_of_row(row))
