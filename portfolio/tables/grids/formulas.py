"""Formulas that nothing has calculated, which must pass neither for 0 nor for an empty cell."""

import datetime
import re
from dataclasses import replace

from portfolio.description.source import Cell
from portfolio.tables.grids.faults import rows_text
from portfolio.tables.grids.rows import Grid, Row

# In a part of the workbook: a formula with no result, or with the 0 that scripts store.
DOUBTFUL_RESULT = re.compile(
    rb"(?:</(?:\w+:)?f>|<(?:\w+:)?f [^<>]{0,200}/>)\s*"
    rb"(?:<(?:\w+:)?v ?/>|<(?:\w+:)?v>(?:0|0\.0)?</|</(?:\w+:)?c>)"
)
# A script asks for a calculation on opening, and a spreadsheet drops the request when it saves.
AWAITS_CALCULATION = re.compile(
    rb"""calcPr\s[^<>]{0,999}(?:fullCalcOnLoad=["'](?:1|true)|calcOnSave=["'](?:0|false))"""
)

_ZEROS = (0, datetime.time(), datetime.timedelta())


class Formulas:
    """Those of one sheet, gathered as its rows are read."""

    def __init__(self, *, awaits_calculation: bool) -> None:
        self._awaits_calculation = awaits_calculation
        self._missing: set[tuple[int, int]] = set()
        self._zeros: dict[tuple[int, int], str] = {}
        self._calculated: set[int] = set()  # the columns with a result other than 0

    def shown(self, place: tuple[int, int], formula: str, result: Cell) -> Cell:
        """`place` is a row's number and a column."""
        if result is None:
            self._missing.add(place)
            return formula
        if result in _ZEROS or (isinstance(result, str) and set(result) == {"0"}):
            self._zeros[place] = formula
        else:
            self._calculated.add(place[1])
        return result

    def marked(self, grid: Grid) -> Grid:
        """A script that gave the other results of a column has most likely given its zeros too."""
        stale = {
            place: formula
            for place, formula in self._zeros.items()
            if self._awaits_calculation and place[1] not in self._calculated
        }
        numbers = {number for number, _ in stale}
        rows = tuple(
            Row(number, tuple(stale.get((number, at), cell) for at, cell in enumerate(cells)))
            if number in numbers
            else Row(number, cells)
            for number, cells in grid.rows
        )
        notes = grid.notes
        doubtful = [number for number, _ in self._zeros.keys() - stale.keys()]
        if doubtful and (self._awaits_calculation or (len(doubtful) > 1 and not self._calculated)):
            cause = "a formula's saved result is 0; if that is wrong, recalculate and save the file"
            notes += (f"{grid.name}, {rows_text(doubtful)}: {cause}",)
        return replace(grid, rows=rows, notes=notes, uncalculated=self._missing | stale.keys())
