"""Merged cells and hidden rows, which openpyxl does not report when it reads row by row."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from portfolio.common import limits
from portfolio.description.source import Cell
from portfolio.tables.grids.faults import rows_text
from portfolio.tables.grids.rows import Grid, Row, past_limit

_TAG = rb"<(?:\w{1,20}:)?%s\s[^<>]{0,999}?"
_CORNER = rb"\$?([A-Z]{1,3})\$?([0-9]{1,7})"
_MERGE = re.compile(_TAG % b"mergeCell" + rb"""ref=["']%s:%s""" % (_CORNER, _CORNER))
_HIDDEN_ROW = re.compile(_TAG % b"row" + rb"""\bhidden=["'](?:1|true)[^<>]{0,999}""")
_ROW_NUMBER = re.compile(rb"""\sr=["']([0-9]{1,7})""")


class _Merge(NamedTuple):
    top: int  # row numbers
    bottom: int
    left: int  # columns, from 0
    right: int


def with_layout(grid: Grid, xml: bytes) -> Grid:
    """`xml` is the grid's sheet."""
    grid = _with_merged_cells(grid, xml)
    tags = (_ROW_NUMBER.search(each[0]) for each in _HIDDEN_ROW.finditer(xml))
    numbers = {int(each[1]) for each in tags if each}
    if hidden := [row.number for row in grid.rows if row.number in numbers]:
        cause = "hidden by a filter or by hand, but read like the rest; delete what is not wanted"
        return replace(grid, notes=(*grid.notes, f"{grid.name}, {rows_text(hidden)}: {cause}"))
    return grid


def _with_merged_cells(grid: Grid, xml: bytes) -> Grid:
    """A row that holds nothing of its own stays empty: it only makes the row above it taller."""
    numbers = [row.number for row in grid.rows]
    width = max((len(row.cells) for row in grid.rows), default=0)
    filled: dict[int, list[Cell]] = {}
    across: dict[int, list[tuple[int, int]]] = {}
    uncalculated, size = set(grid.uncalculated), 0
    for merge in _merges(xml):
        first, last = bisect_left(numbers, merge.top), bisect_right(numbers, merge.bottom)
        if first >= last or numbers[first] != merge.top:
            continue
        if (value := grid.rows[first].cell(merge.left)) is None:
            continue
        columns = (merge.left, min(merge.right, width - 1))
        size += (last - first) * max(1, columns[1] - merge.left + 1)
        for at in range(first, last):
            if size > limits.MAX_TABLE_CELLS:
                raise past_limit(grid.name, limits.MAX_TABLE_CELLS, "cells")
            if merge.right > merge.left:
                across.setdefault(numbers[at], []).append(columns)
            if at > first:
                cells = filled.setdefault(at, list(grid.rows[at].cells))
                size += max(0, merge.left - len(cells))
                cells += [None] * (merge.left + 1 - len(cells))
                cells[merge.left] = value
                if (merge.top, merge.left) in uncalculated:
                    uncalculated.add((numbers[at], merge.left))
    rows = tuple(
        Row(row.number, tuple(filled[at])) if at in filled else row
        for at, row in enumerate(grid.rows)
    )
    notes = grid.notes
    if filled:
        where = rows_text([numbers[at] for at in filled])
        notes += (
            f"{grid.name}, {where}: a merged cell holds its value in each row that it covers",
        )
    return replace(grid, rows=rows, notes=notes, merged=across, uncalculated=uncalculated)


def _merges(xml: bytes) -> Iterator[_Merge]:
    for found in _MERGE.finditer(xml):
        yield _Merge(int(found[2]), int(found[4]), _column(found[1]), _column(found[3]))


def _column(letters: bytes) -> int:
    number = 0
    for letter in letters:
        number = 26 * number + letter - ord("A") + 1
    return number - 1
