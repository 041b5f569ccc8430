"""What EDGE_WEIGHT_TYPE and SCALE make of a file's coordinates or matrix."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from engine.problem.instance import Rounding
from portfolio.common import limits
from portfolio.common.errors import ArgumentError
from portfolio.description import validation
from portfolio.readers.vrplib.blocks import Block, Floats
from portfolio.readers.vrplib.distances import EXACT_SCALE, METRICS, nearest
from portfolio.readers.vrplib.keys import ROUNDINGS, STRAIGHT_LINES

_LARGEST_SCALE = 10**9


@dataclass(frozen=True)
class Roads:
    kind: str  # the EDGE_WEIGHT_TYPE
    blocks: Mapping[str, Block]
    notes: list[str]  # which it adds to

    def keywords(self, read: Mapping[str, Any], rounding: Rounding | None) -> dict[str, Any]:
        """The keywords of `Problem` that replace or join those that were `read`."""
        scale, points = self._scale(), read.get("coordinates")
        if points is None or self.kind == "EXPLICIT":
            return {
                "costs": self._scaled(read["costs"], scale),
                "coordinates": None if points is None else points[:, :2],
                "rounding": rounding or "exact",
            }
        metric = METRICS[self.kind]
        if points.shape[1] != metric.axes:
            cause = f"{self.kind} needs {metric.axes} coordinates a node, not {points.shape[1]}"
            raise self.blocks["NODE_COORD_SECTION"].error(cause)
        if self.kind in STRAIGHT_LINES and (own := rounding or ROUNDINGS.get((self.kind, scale))):
            return {"rounding": own}
        if rounding is not None:
            self.notes.append(f"rounding '{rounding}' is not used, since {self.kind} has its own")
        self._note(scale)
        return {
            "costs": self._matrix(points, scale),
            "coordinates": metric.on_the_map(points),
            "rounding": rounding or "exact",
        }

    def _scale(self) -> int:
        block = self.blocks.get("SCALE")
        if block is None:
            return EXACT_SCALE if self.kind.startswith("EXACT") else 1
        try:
            scale = validation.whole_number("scale", block.number(), 1, _LARGEST_SCALE)
        except ArgumentError as error:
            raise block.error(error.cause) from None
        if scale > 1 and self.kind in METRICS and not METRICS[self.kind].takes_scale:
            raise block.error(f"is not supported with {self.kind}, whose unit is fixed")
        return scale

    def _note(self, scale: int) -> None:
        if scale > 1:
            self.notes.append(
                f"distances are rounded to 1/{scale} and keep the file's unit; "
                f"LKH-3 prints costs {scale} times as large"
            )

    def _scaled(self, matrix: Floats, scale: int) -> Floats:
        if "SCALE" in self.blocks:
            self._note(scale)
            for row in matrix:
                is_road = (row > 0) & (row < limits.CLOSED_ROAD)
                row[is_road] = nearest(scale * row[is_road]) / scale
        return matrix

    def _matrix(self, points: Floats, scale: int) -> Floats:
        key, section = self.blocks["EDGE_WEIGHT_TYPE"], self.blocks["NODE_COORD_SECTION"]
        if len(points) > limits.MAX_MATRIX_NODES:
            cause = (
                f"{len(points):,} nodes are past the limit of {limits.MAX_MATRIX_NODES:,}, "
                f"since {self.kind}{' with SCALE' * (scale > 1)} needs a matrix"
            )
            way_out = "; rounding 'exact' needs none" * (self.kind in STRAIGHT_LINES)
            raise key.error(cause + way_out)
        if (wrong := np.argwhere(~(np.abs(points) <= limits.MAX_COORDINATE))).size:
            node, axis = wrong[0].tolist()
            cause = f"node {node + 1}: {points[node, axis]:g} cannot be a coordinate"
            raise section.error(cause, section.line_of_row(node))
        matrix = METRICS[self.kind].matrix(points, scale)
        if matrix.max() >= limits.CLOSED_ROAD:
            cause = f"a distance reaches {limits.CLOSED_ROAD}, which stands for a closed road"
            raise section.error(cause)
        return matrix
