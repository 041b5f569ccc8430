"""Rows of cells, whichever kind of file or frame they came from."""

from collections.abc import Iterable, Mapping, Sequence, Set
from dataclasses import dataclass, field
from typing import NamedTuple

from portfolio.common import limits
from portfolio.common.errors import InputError
from portfolio.description.source import Cell

HEADER_ROWS = 50  # how far down a header is looked for


class Row(NamedTuple):
    number: int  # from 1, as a spreadsheet shows it
    cells: tuple[Cell, ...]  # without the empty ones at its end

    def cell(self, column: int) -> Cell:
        return self.cells[column] if column < len(self.cells) else None


@dataclass(frozen=True)
class Grid:
    name: str  # what messages call it
    rows: tuple[Row, ...]  # those that hold anything; an empty cell is None
    delimiter: str | None = None  # of a text file
    notes: tuple[str, ...] = ()  # what had to be guessed
    # By number, the cells that the top rows of a text file have, the empty ones included.
    widths: Mapping[int, int] = field(default_factory=dict)
    # By a row's number, the first and last column of each cell that is merged across columns.
    merged: Mapping[int, Sequence[tuple[int, int]]] = field(default_factory=dict)
    uncalculated: Set[tuple[int, int]] = frozenset()  # formulas, by row number and column


def filled_rows(name: str, rows: Iterable[tuple[int, Sequence[Cell]]]) -> tuple[Row, ...]:
    """The rows that hold anything. Reading stops at the first one past a limit."""
    kept: list[Row] = []
    seen = 0
    for number, given in rows:
        seen += len(given)
        if seen > limits.MAX_TABLE_CELLS:
            raise past_limit(name, limits.MAX_TABLE_CELLS, "cells")
        if number > limits.MAX_ROW_NUMBER:
            raise past_limit(name, limits.MAX_ROW_NUMBER, "rows, the empty ones included")
        cells = [None if isinstance(each, str) and not each.strip() else each for each in given]
        while cells and cells[-1] is None:
            cells.pop()
        if len(cells) > limits.MAX_TABLE_COLUMNS:
            raise past_limit(f"{name}, row {number}", limits.MAX_TABLE_COLUMNS, "columns")
        if cells:
            kept.append(Row(number, tuple(cells)))
            if len(kept) > limits.MAX_TABLE_ROWS:
                raise past_limit(name, limits.MAX_TABLE_ROWS, "rows")
    return tuple(kept)


def past_limit(name: str, limit: int, what: str) -> InputError:
    return InputError(f"{name}: has more than the limit of {limit:,} {what}")
