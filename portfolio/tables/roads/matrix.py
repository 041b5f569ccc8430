"""A square table of road figures, with or without the places' ids along its edges."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import chain, islice

import numpy as np

from portfolio.common import limits
from portfolio.common.errors import InputError, excerpt, file_error
from portfolio.description.source import Cell
from portfolio.description.validation import Floats
from portfolio.tables.cells.folding import folded
from portfolio.tables.cells.labels import is_placeholder, is_total_label
from portfolio.tables.cells.names import id_text
from portfolio.tables.cells.numbers import decimal_marks, read_number
from portfolio.tables.cells.units import Unit
from portfolio.tables.grids.faults import BadCell, Faults, quoted
from portfolio.tables.grids.rows import HEADER_ROWS, past_limit
from portfolio.tables.roads.matrix_units import MatrixUnits, has_unit
from portfolio.tables.roads.road_file import RoadFile

Line = tuple[int, Sequence[Cell]]

_CLOSED = ("inf", "infinity", "∞", "x", "closed")
_PLAIN_FIGURES = re.compile(r"[0-9.,\n ]*")
_MOST_FAULTS = 1_000


def read_matrix(
    name: str, given: Iterator[Line], delimiter: str | None, decimal: str | None, target: Unit
) -> RoadFile:
    """Row by row, since the cells of a large matrix would not fit in memory as text.

    Its figures become `target`, kilometres or minutes, where it states another unit.
    """
    lines = (line for line in given if any(_is_filled(each) for each in line[1]))
    top = list(islice(lines, HEADER_ROWS))
    notes, titles = [], []
    while len(top) > 2 and _width(top[0][1]) == 1 and not _is_figure(top[0][1][0]):
        titles.append(top[0][1][0])
        notes.append(f"{name}, row {top.pop(0)[0]}: left out as a title")
    if not top:
        raise file_error(name, None, "is empty")
    header, has_side = _edges(top)
    body = top[header is not None :]
    size = len(header or ()) or max(_width(cells) for _, cells in top) - has_side
    if size < 1:
        raise file_error(name, None, "has no figures")
    if size > limits.MAX_ROAD_PLACES:
        raise past_limit(name, limits.MAX_ROAD_PLACES, "places")
    marks = decimal_marks(each for _, cells in body for each in cells[has_side : size + 1])
    if decimal is None and len(marks) < 2:
        decimal = next(iter(marks), "." if delimiter == "," else None)

    corner = top[0][1][:1] if header and has_side and _width(top[0][1]) > size else []
    units = MatrixUnits(name, [*corner, *titles], target)
    faults = Faults(name)
    sides: dict[int, str] = {}  # by row
    rows: list[Floats] = []
    for number, cells in chain(body, lines):
        if len(rows) == size and is_total_label(cells[0]):
            notes.append(f"{name}, row {number}: left out as totals")
            continue
        if len(rows) == size and header is None and not has_side and _are_ids(rows[0]):
            # Only the one row too many shows that the first held labels.
            header = [id_text(each) for each in top[0][1][:size]]
            del rows[0]
        if len(rows) == size:
            cause = f"is one row too many for a square of {size} columns"
            raise InputError(f"{name}, row {number}: {cause}")
        figures = cells[has_side:]
        if _width(figures) > size or (delimiter and len(figures) < size):
            faults.add(number, None, f"has {_width(figures)} figures, but {size} are needed")
            figures = []
        sides[number] = id_text(cells[0])
        rows.append(_figures(faults, (number, figures), size, has_side, decimal, units))
        if faults.count > _MOST_FAULTS:
            break
    faults.refuse()
    if len(rows) != size:
        raise file_error(name, None, f"has {size} columns, but {len(rows)} rows; it must be square")
    matrix = np.array(rows)
    if header and has_side:
        matrix = matrix[:, _column_order(name, header, sides)]
    notes += [*units.convert(matrix), *_fill_blanks(name, matrix)]
    labels = list(sides.values()) if has_side else header
    return RoadFile(name, matrix, labels=labels, notes=notes, has_unit=units.is_stated)


def _edges(top: list[Line]) -> tuple[list[str] | None, bool]:
    """The labels along the top, and whether the rows begin with labels too."""
    first = top[0][1]
    names = [id_text(each) for each in first[: _width(first)]]
    sides = [id_text(cells[0]) for _, cells in top[1:]]
    across = set(map(folded, names[1:]))
    # Without labels the corner is the way from a place to itself, which is 0.
    if not _is_figure(first[0]) or not names[0]:
        repeats = sum(folded(each) in across for each in sides)
        is_diagonal = not names[0] and len(top) > 1 and not any(map(_is_filled, top[1][1][1:2]))
        if sides and 2 * repeats > len(sides) and not (is_diagonal and _all_figures(first)):
            return names[1:], True
        if not names[0] and not _all_figures(first):
            return names[1:], True
    if _all_figures(first):
        return None, False
    if _all_figures(first[1:]) and sides[:1] not in (["0"], [""]):
        return None, True
    has_side = not all(map(_is_figure, sides))
    is_cornerless = len(top) > 1 and _width(top[1][1]) > len(names)
    return (names[1:] if has_side and not is_cornerless else names), has_side or is_cornerless


def _are_ids(figures: Floats) -> bool:
    return len({each for each in figures.tolist() if each.is_integer()}) == len(figures)


def _figures(
    faults: Faults, line: Line, size: int, has_side: bool, decimal: str | None, units: MatrixUnits
) -> Floats:
    """NaN stands for an empty cell."""
    number, cells = line
    if len(cells) >= size and (plain := _plain_figures(cells[:size], decimal)) is not None:
        units.has_bare |= bool(plain.any())
        return plain
    row = np.full(size, np.nan)
    for at, cell in enumerate(cells[:size]):
        try:
            if _is_filled(cell):
                row[at] = np.inf if _is_closed(cell) else units.figure(cell, decimal)
        except BadCell as error:
            faults.add(number, at + 1 + has_side, f"{quoted(cell)} {error}")
    return row


def _plain_figures(cells: Sequence[Cell], decimal: str | None) -> Floats | None:
    """A row of nothing but digits and decimal marks, read ten times as fast."""
    with suppress(TypeError, ValueError):
        text = "\n".join(cells)  # type: ignore[arg-type]
        if _PLAIN_FIGURES.fullmatch(text) and not any(
            mark in text for mark in ".," if mark != decimal
        ):
            return np.array(text.replace(",", ".").split("\n"), dtype=np.float64)
    return None


def _column_order(name: str, header: list[str], sides: dict[int, str]) -> list[int]:
    across, down = list(map(folded, header)), list(map(folded, sides.values()))
    if across == down:
        return list(range(len(down)))
    columns = {label: at for at, label in enumerate(across)}
    faults = Faults(name)
    for number, label in sides.items():
        if folded(label) not in columns:
            faults.add(number, 1, f"{excerpt(label)} heads a row, but no column")
    faults.refuse()
    if len(set(down)) < len(down):
        raise InputError(f"{name}: repeats an id, so its rows and columns need the same order")
    return [columns[each] for each in down]


def _fill_blanks(name: str, matrix: Floats) -> list[str]:
    np.fill_diagonal(matrix, 0)
    is_blank = np.isnan(matrix)
    if not is_blank.any():
        return []
    above = ~np.tri(len(matrix), dtype=bool)
    if len(matrix) > 2 and any(np.array_equal(is_blank, half) for half in (above, above.T)):
        matrix[is_blank] = matrix.T[is_blank]
        return [f"{name} is a triangle, so each figure holds in both directions"]
    matrix[is_blank] = np.inf
    return [f"{name}: empty cells are read as closed roads ({is_blank.sum():,} in all)"]


def _is_filled(cell: Cell) -> bool:
    return bool(cell.strip()) if isinstance(cell, str) else cell is not None


def _width(cells: Sequence[Cell]) -> int:
    return next((at + 1 for at in reversed(range(len(cells))) if _is_filled(cells[at])), 0)


def _is_closed(cell: Cell) -> bool:
    return is_placeholder(cell) or (isinstance(cell, str) and cell.strip().lower() in _CLOSED)


def _is_figure(cell: Cell) -> bool:
    try:
        if _is_filled(cell) and not _is_closed(cell) and not has_unit(cell):
            read_number(cell, ".")
    except BadCell:
        return False
    return True


def _all_figures(cells: Sequence[Cell]) -> bool:
    return all(map(_is_figure, cells))
