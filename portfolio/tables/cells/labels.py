"""A cell as text, and the labels that stand for no value or for a total."""

import re

from portfolio.description.source import Cell
from portfolio.tables.cells.folding import unaccented
from portfolio.tables.cells.languages import said

_TOTAL = re.compile(rf"\b(?:{'|'.join(said('total'))}|итого|razem)\b")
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


def is_total_label(cell: Cell) -> bool:
    return isinstance(cell, str) and _TOTAL_ALONE.fullmatch(unaccented(cell)) is not None
