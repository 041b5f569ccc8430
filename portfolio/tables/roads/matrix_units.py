"""The unit of a matrix, from its corner, its title or its cells."""

from collections.abc import Iterable, Iterator

from portfolio.common.errors import InputError, excerpt
from portfolio.description.source import Cell
from portfolio.description.validation import Floats
from portfolio.tables.cells.amounts import read_measure
from portfolio.tables.cells.header_units import header_unit
from portfolio.tables.cells.spans import looks_like_time
from portfolio.tables.cells.times import read_duration
from portfolio.tables.cells.units import (
    DISTANCE,
    DURATION,
    MINUTE,
    Unit,
    factor,
    split_unit,
    unit_named,
)
from portfolio.tables.grids.faults import BadCell


class MatrixUnits:
    """Figures are read in the stated unit, and the whole matrix is converted at the end."""

    def __init__(self, name: str, labels: Iterable[Cell], target: Unit) -> None:
        self._name, self._target = name, target
        found = (header_unit(each, target.kind) for each in labels if isinstance(each, str))
        self._stated = next((u for u in found if u and u.kind in (DISTANCE, DURATION)), None)
        self._of_cells: set[Unit] = set()
        self.has_bare = False  # any figure without a unit, other than 0
        self.notes: list[str] = []
        if self._stated and self._stated.kind != target.kind:
            if target.kind == DURATION:
                cause = f"is in {self._stated.name}, but --time-matrix needs times"
                raise InputError(f"{name}: {cause}")
            self.notes.append(f"{name} is in {self._stated.name}, but is read as distances")
            self._stated = None

    @property
    def is_stated(self) -> bool:
        return bool(self._stated or self._of_cells)

    def figure(self, cell: Cell, decimal: str | None) -> float:
        try:
            value, unit, _ = read_measure(cell, decimal, self._target.kind)
        except BadCell:
            if self._target != MINUTE or not looks_like_time(cell):
                raise
            value, unit = read_duration(cell, decimal).minutes, MINUTE
        if unit is None:
            self.has_bare |= value != 0
            return value
        self._of_cells.add(unit)
        return value * factor(unit, self._stated or self._target)

    def convert(self, matrix: Floats) -> Iterator[str]:
        """In place. Yields the notes."""
        yield from self.notes
        others = sorted(
            each.name for each in {self._stated, *self._of_cells} - {self._target} if each
        )
        if self._stated:
            matrix *= factor(self._stated, self._target)
        elif others and self.has_bare:
            cause = f"some figures are in {excerpt(others[0])}, and others have no unit"
            raise InputError(f"{self._name}: {cause}; name theirs in its corner")
        if others:
            yield f"{self._name} is converted from {' and '.join(others)} to {self._target.name}"


def has_unit(cell: Cell) -> bool:
    """Such as "12 km" or 0:25. A single letter may as well end an id, as in "12d"."""
    name = split_unit(cell)[1] if isinstance(cell, str) else ""
    if len(name) == 1 and " " not in str(cell).strip():
        return False
    unit = unit_named(name)
    return bool(unit and unit.kind in (DISTANCE, DURATION)) or looks_like_time(cell)
