"""Ids, goods types and skills: the cells that name something."""

import re

from portfolio.description.fields import Id
from portfolio.description.source import Cell
from portfolio.tables.cells.folding import folded
from portfolio.tables.cells.labels import text_of

_WHOLE_NUMBER = re.compile(r"0|[1-9][0-9]{0,14}")
_AS_FLOAT = re.compile(r"[0-9]+[.,]0")
_LIST_MARK = re.compile(r"[,;|\n]")


class Names:
    """Names that differ only in letter case or spacing are one, under its first spelling."""

    def __init__(self) -> None:
        self._first: dict[str, str] = {}

    def one(self, cell: Cell, _decimal: str | None = None) -> str:
        text = " ".join(text_of(cell).split())
        return self._first.setdefault(folded(text), text)

    def several(self, cell: Cell, _decimal: str | None = None) -> frozenset[str]:
        return frozenset(map(self.one, split_list(cell)))


def split_list(cell: Cell) -> list[str]:
    return [each.strip() for each in _LIST_MARK.split(text_of(cell)) if each.strip()]


def id_text(cell: Cell) -> str:
    """A frame with a gap in its ids writes 7 as 7.0."""
    text = text_of(cell).strip()
    return text[:-2] if _AS_FLOAT.fullmatch(text) else text


def as_ids(cells: list[Cell], *, keeps_text: bool) -> list[Id | None]:
    """Numbers if all are plain whole numbers, so that a CSV file and a workbook agree.

    One id such as 007 or A1 makes them all text.
    """
    texts = list(map(id_text, cells))
    is_text = keeps_text and any(isinstance(each, str) for each in cells)
    if not is_text and all(_WHOLE_NUMBER.fullmatch(each) for each in texts if each):
        return [int(each) if each else None for each in texts]
    return [each or None for each in texts]
