"""VRPLIB instances as TSPLIB, CVRPLIB, LKH-3 and PyVRP write them, and the two-bin dialect."""

import re
from collections.abc import Collection
from typing import Any

import numpy as np

from engine.problem.instance import Rounding
from portfolio.common.errors import ArgumentError, InputError, did_you_mean, excerpt, file_error
from portfolio.common.limits import MAX_KEYS
from portfolio.description import validation
from portfolio.description.reading import Description
from portfolio.description.records import Shipment
from portfolio.readers.siblings import at_pickup
from portfolio.readers.vrplib import groups, keys, pickups
from portfolio.readers.vrplib.blocks import MATRIX_LAYOUTS, Block, split_blocks
from portfolio.readers.vrplib.distances import METRICS
from portfolio.readers.vrplib.fleet import with_vehicle_types
from portfolio.readers.vrplib.roads import Roads

_REMARK = re.compile(r"[(\[#].*")  # as in "TYPE: TSP (its author)"


def read_vrplib(path: str, text: str, name: str, rounding: Rounding | None) -> Description:
    file = _File(path, text)
    try:
        keywords = {"name": name, **file.keywords(rounding)}
    except ArgumentError as error:
        raise file.locate(error) from None
    if "EOF" not in file.blocks:
        file.notes.append("the file ends without EOF; make sure that it is whole")
    return Description(keywords, file.locate, tuple(file.notes))


class _File:
    def __init__(self, path: str, text: str) -> None:
        self.path = path
        self.notes: list[str] = []
        self.blocks: dict[str, Block] = {}
        for count, block in enumerate(split_blocks(path, text), 1):
            if count > MAX_KEYS:
                raise block.error(f"is past the limit of {MAX_KEYS:,} keys and sections")
            self._add(block)
        self.nodes = self._dimension()
        self.shipments: list[Shipment] = []
        backhauls = self.blocks.get("BACKHAUL_SECTION")
        self.lists_backhauls = backhauls is not None and pickups.lists_nodes(backhauls, self.nodes)

    def keywords(self, rounding: Rounding | None) -> dict[str, Any]:
        """The keywords of `Problem`."""
        kind = self._choice("TYPE", keys.TYPES) or "VRP"
        keywords: dict[str, Any] = {"depots": [0]}
        if kind in keys.ONE_VEHICLE_TYPES:
            keywords["vehicles"] = 1
        for name, block in self.blocks.items():
            if name == "CAPACITY":
                keywords["capacity"] = block.one_or_more()
            elif name == "NODE_COORD_SECTION":
                keywords["coordinates"] = block.table(self.nodes, 3 if block.width() == 3 else 2)
            elif name == "BACKHAUL_SECTION" and self.lists_backhauls:
                continue
            elif name in keys.NUMBERS:
                keywords[keys.NUMBERS[name]] = block.number()
            elif name in keys.TABLES:
                keyword, columns = keys.TABLES[name]
                table = block.table(self.nodes, columns)
                keywords[keyword] = table if table.shape[1] > 1 else table[:, 0]
            elif name in keys.MATRICES:
                keywords[keys.MATRICES[name]] = block.matrix(self.nodes, self._layout(name))
            elif name == "DEPOT_SECTION":
                keywords["depots"] = self._depots()
            elif name == "NAME" and block.text():
                keywords["name"] = block.text()
        self._require_end(kind)
        for name in keys.TYPES[kind]:
            self._require(name, f"TYPE {kind}")
        self._refuse_contradictions()
        keywords |= self._pickups(kind, keywords)
        if "goods_types" in keywords:
            self._check_goods_types(keywords)
        if "prizes" in keywords:
            self._require_clients_without_prize(keywords)
        if section := self.blocks.get(groups.SECTION):
            depots, prizes = set(keywords["depots"]), keywords.get("prizes")
            keywords["alternatives"] = groups.read_groups(section, self.nodes, depots, prizes)
        keywords = with_vehicle_types(keywords, self.blocks, self.nodes, open_routes=kind == "OVRP")
        roads = Roads(self._weight_type(), self.blocks, self.notes)
        return keywords | roads.keywords(keywords, rounding)

    def locate(self, error: ArgumentError) -> InputError:
        """The same complaint in the file's own terms."""
        error = at_pickup(error, self.shipments)
        sources = keys.NUMBERS | keys.MATRICES | {name: to for name, (to, _) in keys.TABLES.items()}
        names = [name for name, keyword in sources.items() if keyword == error.argument]
        if error.argument.startswith("vehicle_types"):
            names = ["COMPARTMENTS" if error.argument.endswith("compartments") else "VEHICLES"]
        elif error.argument.startswith("alternatives"):
            names = [groups.SECTION]
        elif error.argument in pickups.KEYWORDS and pickups.SECTION in self.blocks:
            names = [pickups.SECTION]
        elif error.argument == "returns" and self.lists_backhauls:
            names = ["DEMAND_SECTION"]
        if not names:
            return error
        block = next((self.blocks[name] for name in names if name in self.blocks), None)
        if block is None:
            return file_error(self.path, None, f"{names[0]} {error.cause}")
        if not error.index or block.name in keys.NUMBERS:
            return block.error(error.cause)
        if block.name not in keys.MATRICES:
            node = error.index[0]
            return block.error(f"node {node + 1}: {error.cause}", block.line_of_row(node))
        row, column = error.index
        line = block.line_of_entry(self.nodes, self._layout(block.name), row, column)
        return block.error(f"from node {row + 1} to node {column + 1}: {error.cause}", line)

    def _add(self, block: Block) -> None:
        if "EOF" in self.blocks and block.name != "EOF":
            raise block.error("stands after EOF")
        if block.name in keys.UNSUPPORTED:
            raise block.error(f"{keys.UNSUPPORTED[block.name]} is not supported")
        if block.name not in keys.KNOWN:
            hint = did_you_mean(block.name[:40], sorted(keys.KNOWN))
            cause = f"{excerpt(block.name)} is not a known key or section{hint}"
            raise file_error(self.path, block.line, cause)
        if block.name in self.blocks and block.name not in ("COMMENT", "EOF"):
            raise block.error(f"is given twice, first on line {self.blocks[block.name].line}")
        if block.name == "EOF":
            block.text()  # refuses rows that follow it
        self.blocks[block.name] = block

    def _dimension(self) -> int:
        block = self._require("DIMENSION", "a VRPLIB instance")
        has_matrix = any(name in self.blocks for name in keys.MATRICES)
        try:
            nodes = validation.whole_number("nodes", block.number(), 1)
            validation.check_size("nodes", nodes, matrix=has_matrix)
        except ArgumentError as error:
            raise block.error(error.cause) from None
        return nodes

    def _choice(self, name: str, choices: Collection[str]) -> str | None:
        if name not in self.blocks:
            return None
        value = _REMARK.sub("", self.blocks[name].text()).rstrip().upper()
        if value not in choices:
            cause = f"{excerpt(value)} is not supported; use one of {', '.join(choices)}"
            raise self.blocks[name].error(cause)
        return value

    def _require(self, name: str, needed_by: str) -> Block:
        if name not in self.blocks:
            raise file_error(self.path, None, f"{name} is missing; {needed_by} needs it")
        return self.blocks[name]

    def _require_end(self, kind: str) -> None:
        """EOF is optional, but something must show that no digit or section was cut off."""
        if "EOF" in self.blocks:
            return
        *_, last = self.blocks.values()
        depots = self.blocks.get("DEPOT_SECTION")
        has_all_depots = depots is not None and depots.body.rsplit(maxsplit=1)[-1] == "-1"
        # Any other type lists its depots last, and a tour needs only its distances.
        has_all_sections = has_all_depots if depots else kind in keys.ONE_VEHICLE_TYPES
        if not (has_all_sections and (last is depots or last.body[-1:].isspace())):
            line = last.line + last.body.rstrip().count("\n")
            cause = "the file stops here and may be cut short; if it is whole, add a line EOF"
            raise last.error(cause, line)
        if last.name == "DISPLAY_DATA_SECTION":
            last.table(self.nodes, 2)  # refuses too few rows

    def _refuse_contradictions(self) -> None:
        for name, block in self.blocks.items():
            if f"{name}_SECTION" in self.blocks:
                raise block.error(f"contradicts {name}_SECTION; keep one")
        given = {name.removesuffix("_SECTION"): block for name, block in self.blocks.items()}
        if "VEHICLES_MAX_RELOADS" in given and "VEHICLES_RELOAD_DEPOT" not in given:
            cause = "needs VEHICLES_RELOAD_DEPOT_SECTION, to say where vehicles reload"
            raise given["VEHICLES_MAX_RELOADS"].error(cause)
        if "DISTANCE" in self.blocks and "TRAVEL_TIME_SECTION" in self.blocks:
            raise self.blocks["DISTANCE"].error(
                "adds service times to a route's length, which is unclear beside "
                "TRAVEL_TIME_SECTION; use VEHICLES_MAX_DISTANCE or VEHICLES_MAX_DURATION"
            )

    def _pickups(self, kind: str, read: dict[str, Any]) -> dict[str, Any]:
        """The keywords for shipments and returns, which replace or join those that were `read`."""
        found: dict[str, Any] = {}
        if pickups.SECTION in self.blocks:
            found = pickups.pickups_and_deliveries(self.blocks, kind, self.nodes, read["depots"])
            self.shipments = found.get("shipments", [])
        elif self.lists_backhauls:
            section = self.blocks["BACKHAUL_SECTION"]
            found = pickups.listed_backhauls(section, self.nodes, read.get("demands"))
        elif "returns" in read:
            found["demands"] = read.get("demands", np.zeros_like(read["returns"]))
        elif kind in keys.RETURNS_TYPES:
            self._require(pickups.SECTION, f"TYPE {kind} without BACKHAUL_SECTION")
        if kind in keys.DELIVERIES_FIRST_TYPES:
            found["deliveries_first"] = "always"
        return found

    def _layout(self, section: str) -> str:
        if section == "TRAVEL_TIME_SECTION":
            return "FULL_MATRIX"
        return self._choice("EDGE_WEIGHT_FORMAT", MATRIX_LAYOUTS) or "FULL_MATRIX"

    def _weight_type(self) -> str:
        has_matrix = "EDGE_WEIGHT_SECTION" in self.blocks
        if not has_matrix:
            self._require("EDGE_WEIGHT_TYPE", "an instance without EDGE_WEIGHT_SECTION")
        kind = self._choice("EDGE_WEIGHT_TYPE", [*METRICS, "EXPLICIT"]) or "EXPLICIT"
        if kind != "EXPLICIT" and has_matrix:
            cause = f"{kind} contradicts EDGE_WEIGHT_SECTION; write EXPLICIT to use the matrix"
            raise self.blocks["EDGE_WEIGHT_TYPE"].error(cause)
        section = "EDGE_WEIGHT_SECTION" if kind == "EXPLICIT" else "NODE_COORD_SECTION"
        self._require(section, f"EDGE_WEIGHT_TYPE {kind}")
        return kind

    def _depots(self) -> list[int]:
        block = self.blocks["DEPOT_SECTION"]
        depots = block.numbers(self.nodes + 1).tolist()
        if depots[-1:] == [-1]:
            depots.pop()
        if not depots:
            raise block.error("names no depot")
        nodes = {block.node(depot, self.nodes) for depot in depots}
        if len(nodes) < len(depots):
            raise block.error("lists a depot twice")
        return sorted(nodes)

    def _check_goods_types(self, keywords: dict[str, Any]) -> None:
        block, depots = self.blocks["GOODS_TYPE_SECTION"], set(keywords["depots"])
        loads = (keywords.get(key, np.zeros(self.nodes)) for key in ("demands", "returns"))
        quantities = np.maximum(*(each.reshape(self.nodes, -1)[:, 0] for each in loads))
        for node, goods in enumerate(keywords["goods_types"].tolist()):
            carried = node not in depots and quantities[node] > 0
            if not goods.is_integer() or goods < (1 if carried else 0):
                cause = f"node {node + 1}: a goods type is a whole number from 1, not {goods:.15g}"
                raise block.error(cause, block.line_of_row(node))

    def _require_clients_without_prize(self, keywords: dict[str, Any]) -> None:
        """PyVRP, whose section this is, marks a required client by a prize of 0."""
        required = keywords["prizes"] == 0
        keywords["prizes"][required] = np.inf
        required[keywords["depots"]] = False
        if count := int(required.sum()):
            self.notes.append(f"a prize of 0 makes a client required; that holds for {count:,}")
