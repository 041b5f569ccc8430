"""A cell as text, and the labels that stand for no value or for a total."""

import re
from collections.abc import Sequence

from portfolio.description.source import Cell
from portfolio.tables.cells.folding import unaccented
from portfolio.tables.cells.languages import said

_TOTAL_WORDS = (*said("total"), "итого", "razem")
_TOTAL = re.compile(rf"\b(?:{'|'.join(_TOTAL_WORDS)})\b")
_TOTAL_ALONE = re.compile(rf"\W*(?:grand |sub-? ?|sous-?)?{_TOTAL.pattern}(?: general| geral)?\W*")
_PLACEHOLDERS = frozenset(("-", "\u2013", "\u2014", "n/a", "na", "null", "none", "nan"))


def text_of(cell: Cell) -> str:
    """Spreadsheets and frames turn 7 into 7.0, and it is still the same name."""
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    return "" if cell is None else str(cell)


def is_placeholder(cell: Cell) -> bool:
    return isinstance(cell, str) and cell.strip().lower() in _PLACEHOLDERS


def says_total(cell: Cell) -> bool:
    return isinstance(cell, str) and _TOTAL.search(cell.casefold()) is not None


def any_says_total(cells: Sequence[Cell]) -> bool:
    """One look at the whole row comes first, since a pattern for each cell is slow."""
    text = " ".join([each for each in cells if isinstance(each, str)]).casefold()
    return any(each in text for each in _TOTAL_WORDS) and any(map(says_total, cells))


def is_total_label(cell: Cell) -> bool:
    return isinstance(cell, str) and _TOTAL_ALONE.fullmatch(unaccented(cell)) is not None
