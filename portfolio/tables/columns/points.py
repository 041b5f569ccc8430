"""Places from two columns of coordinates."""

from portfolio.common import limits
from portfolio.description.source import Cell
from portfolio.tables.cells.degrees import read_degrees, stated_sign
from portfolio.tables.cells.numbers import read_number
from portfolio.tables.columns.table import Table
from portfolio.tables.grids.faults import BadCell

DEGREES, PLANE = ("latitude", "longitude"), ("x", "y")
Point = tuple[float, float]


def read_points(
    table: Table, axes: tuple[str, ...], is_geographic: bool, needs: str = ""
) -> list[Point | None]:
    def column(axis: int) -> list[float | None]:
        at = table.columns.get(axes[axis])
        titles = () if at is None else (table.headers[at], table.units.get(at, ""))
        sign = min((stated_sign(each, axis) for each in titles), default=1)
        return table.read(
            axes[axis],
            lambda cell, decimal: read_coordinate(cell, decimal, axis, is_geographic, sign),
            needs=needs,
        )

    points: list[Point | None] = []
    for row, first, second in zip(table.rows, column(0), column(1), strict=True):
        if (first is None) != (second is None):  # a cell that cannot be read has its fault already
            table.fault(row, axes[second is None], "is empty; a place needs both coordinates")
        points.append(None if first is None or second is None else (first, second))
    return points


def read_coordinate(
    cell: Cell, decimal: str | None, axis: int, is_geographic: bool, usual_sign: int = 1
) -> float:
    if not is_geographic:
        value = read_number(cell, decimal)
        if abs(value) > limits.MAX_COORDINATE:
            raise BadCell(f"is beyond the limit of ±{limits.MAX_COORDINATE:g}")
        return value
    value = read_degrees(cell, axis, usual_sign)
    if abs(value) > 180:
        raise BadCell(f"is not a {DEGREES[axis]}; is its decimal mark missing?")
    if axis == 0 and abs(value) > 90:
        raise BadCell("is not a latitude, which is within ±90; is it swapped with the longitude?")
    return value
