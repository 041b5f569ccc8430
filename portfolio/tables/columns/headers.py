"""Which row of a grid is the header, and what it says where it takes two rows."""

import re
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from portfolio.description.source import Cell
from portfolio.tables.cells.folding import key
from portfolio.tables.columns.spellings import Keys, Vocabulary, keys
from portfolio.tables.grids.rows import HEADER_ROWS, Grid, Row

_FIGURE = re.compile(r"\W*[0-9]")

IsKnown = Callable[[Cell], bool]


class Header(NamedTuple):
    first: int  # its positions among the grid's rows
    last: int
    cells: tuple[Cell, ...]


def find_header(
    grid: Grid, vocabulary: Vocabulary, chosen: Iterable[str], keys_of: Keys = keys
) -> Header:
    """The first of the top rows with the most known headers, with a neighbour that adds more."""
    known = set(map(key, chosen))
    for spellings in vocabulary.values():
        known.update(spellings.sure, spellings.likely)
        known.update(each for each in spellings.timed if "_" in each)  # "Pickup" over "From"

    def is_known(cell: Cell) -> bool:
        return isinstance(cell, str) and not known.isdisjoint(keys_of(cell))

    def score(header: Header) -> int:
        return sum(map(is_known, set(header.cells)))

    top = grid.rows[:HEADER_ROWS]
    best = max((Header(at, at, row.cells) for at, row in enumerate(top)), key=score)
    pairs = [
        Header(at, at + 1, _joined(top[at], top[at + 1], is_known))
        for at in (best.first, best.first - 1)
        if 0 <= at < len(top) - 1 and _are_tiers(top[at], top[at + 1])
    ]
    return max([best, *pairs], key=score)


def _are_tiers(upper: Row, lower: Row) -> bool:
    """Such as "Window" over "From" and "To": words alone, one of them under a gap."""
    return (
        lower.number == upper.number + 1
        and _are_words(upper.cells)
        and _are_words(lower.cells)
        and any(cell and upper.cell(at) is None for at, cell in enumerate(lower.cells))
    )


def _are_words(cells: Sequence[Cell]) -> bool:
    filled = [each for each in cells if each is not None]
    return len(filled) > 1 and all(isinstance(c, str) and not _FIGURE.match(c) for c in filled)


def _joined(upper: Row, lower: Row, is_known: IsKnown) -> tuple[Cell, ...]:
    cells: list[Cell] = []
    group: Cell = None
    for at in range(max(len(upper.cells), len(lower.cells))):
        above, below = upper.cell(at), lower.cell(at)
        if below is None or below == above:
            cells.append(above)
            group = None
            continue
        group = above or group
        choices = [f"{group} {below}"] * bool(group) + [str(below)]
        if above and (lower.cell(at + 1) is None or upper.cell(at + 1)):
            choices.append(f"{above} ({str(below).strip('()[] ')})")
        cells.append(next(filter(is_known, choices), choices[0]))
    return tuple(cells)
