"""A grid under its header: columns by meaning, and cells read with their faults gathered."""

import re
from collections.abc import Callable, Iterable, Mapping
from typing import TypeVar

from portfolio.description.source import Cell
from portfolio.errors import InputError, did_you_mean, excerpt
from portfolio.tables.faults import BadCell, Faults, quoted, rows_text
from portfolio.tables.numbers import decimal_marks, is_ambiguous
from portfolio.tables.rows import HEADER_ROWS, Grid, Row
from portfolio.tables.spellings import Vocabulary, folded, key, keys

Value = TypeVar("Value")

_TOTAL = re.compile(
    r"\W*(grand |sub-? ?)?(totals?|totale[sn]?|totaal|sum|summe|suma|somme|gesamt\w*|итого|razem)\b"
)
_TOTAL_ALONE = re.compile(_TOTAL.pattern + r"\W*")
_PLACEHOLDERS = frozenset(("-", "\u2013", "\u2014", "n/a", "na", "null", "none", "nan"))


class Table:
    def __init__(
        self, grid: Grid, vocabulary: Vocabulary, chosen: Mapping[str, str], decimal: str | None
    ) -> None:
        """`chosen` gives the header for a meaning, or "" for a meaning that no column has."""
        if not grid.rows:
            raise InputError(f"{grid.name}: is empty")
        self.name, self.faults, self.notes = grid.name, Faults(grid.name), list(grid.notes)
        self._delimiter, self._decimal = grid.delimiter, decimal
        self._vocabulary = vocabulary
        at = header_position(grid, vocabulary, chosen.values())
        header, self.rows = grid.rows[at], list(grid.rows[at + 1 :])
        self.header_row = header.number
        self.leave_out(grid.rows[:at], "above the header")
        width = max(len(each.cells) for each in grid.rows[at:])
        self.headers = tuple(text_of(header.cell(column)) for column in range(width))
        self.leave_out([each for each in self.rows if each.cells == header.cells], "a header again")
        if grid.delimiter is not None:
            self._refuse_wider_than(grid.widths.get(header.number, width))
        self._keys = [keys(each) for each in self.headers]
        self.columns = {
            meaning: self.find(title, f"--column {meaning}")
            for meaning, title in chosen.items()
            if title
        }
        self._settled = set(chosen)
        self._origins: dict[str, str] = {}  # of the meanings whose columns were derived

    def find(self, title: str, asker: str) -> int:
        """The column that the user names."""
        for form in (str.strip, folded, key):
            found = [at for at, each in enumerate(self.headers) if form(each) == form(title) != ""]
            if len(found) == 1:
                return found[0]
            if found:
                raise self.error(f"{asker} names {excerpt(title)}, which heads several columns")
        advice = did_you_mean(title, self.headers) or f"; its columns are {self.listing()}"
        raise self.error(f"{asker} names {excerpt(title)}, but there is no such column{advice}")

    def candidates(self, meaning: str) -> list[int]:
        if meaning in self.columns:
            return [self.columns[meaning]]
        found, sure = self.matching(meaning), self._vocabulary[meaning].sure
        return [at for at in found if not self._keys[at].isdisjoint(sure)] or found[:1]

    def matching(self, meaning: str) -> list[int]:
        """The unread columns with a header for this meaning, the likeliest first."""
        if meaning in self._settled:
            return []
        spellings, free = self._vocabulary[meaning], self.unread()
        if sure := [at for at in free if not self._keys[at].isdisjoint(spellings.sure)]:
            return sure
        return [at for each in spellings.likely for at in free if each in self._keys[at]]

    def claim(self, meaning: str, advice: str | None = None) -> bool:
        """Give the meaning its column, if it has one."""
        found = self.candidates(meaning)
        if len(found) > 1:
            titles = " and ".join(excerpt(self.headers[at]) for at in found[:5])
            advice = advice or f"choose with --column {meaning}=HEADER"
            raise self.error(f"{titles} could each be the {meaning.replace('_', ' ')}; {advice}")
        if found:
            self.columns[meaning] = found[0]
        return bool(found)

    def derive(self, meaning: str, origin: str, cells: Iterable[Cell]) -> None:
        """Add a column that is made from another, which then takes the blame for its faults."""
        width, header = len(self.headers), f"{self.title(origin)} ({meaning})"
        self.rows = [
            Row(row.number, (*map(row.cell, range(width)), cell))
            for row, cell in zip(self.rows, cells, strict=True)
        ]
        self.headers += (header,)
        self._keys.append(set())
        self.columns[meaning], self._origins[meaning] = width, origin

    def unread(self) -> list[int]:
        taken = set(self.columns.values())
        return [at for at in range(len(self.headers)) if at not in taken]

    def cell(self, row: Row, meaning: str) -> Cell:
        return row.cell(self.columns[meaning]) if meaning in self.columns else None

    def title(self, meaning: str) -> str:
        return self.headers[self.columns[meaning]].strip()

    def read(
        self, meaning: str, parse: Callable[[Cell, str | None], Value], *, needs: str = ""
    ) -> list[Value | None]:
        """A value for each row; None for an empty cell or a fault.

        `parse` gets the cell and the decimal mark. With `needs`, an empty cell is a fault.
        """
        if meaning not in self.columns:
            return [None] * len(self.rows)
        cells = [self.cell(row, meaning) for row in self.rows]
        decimal = self._decimal
        if decimal is None and any(map(is_ambiguous, cells)):
            decimal = _only(decimal_marks(cells)) or self._usual_decimal(cells)
        values: list[Value | None] = []
        for row, cell in zip(self.rows, cells, strict=True):
            value = None
            try:
                if cell is None and needs:
                    self.fault(row, meaning, f"is empty; {needs}")
                elif cell is not None and (needs or not is_placeholder(cell)):
                    value = parse(cell, decimal)
            except BadCell as error:
                self.fault(row, meaning, f"{quoted(cell)} {error}")
            values.append(value)
        return values

    def fault(self, row: Row, meaning: str, cause: str) -> None:
        meaning = self._origins.get(meaning, meaning)
        title = self.title(meaning) if meaning in self.columns else None
        self.faults.add(row.number, title, cause)

    def error(self, cause: str) -> InputError:
        return InputError(f"{self.name}, row {self.header_row}: {cause}")

    def leave_out(self, rows: Iterable[Row], why: str) -> None:
        """With a note, so that no row goes in silence."""
        if gone := {each.number: each for each in rows}:
            first = next(cell for cell in gone[min(gone)].cells if cell is not None)
            where = f"{self.name}, {rows_text(list(gone))}"
            self.notes.append(f"{where}: left out as {why} ({quoted(first)})")
            self.rows = [each for each in self.rows if each.number not in gone]

    def listing(self, columns: Iterable[int] | None = None) -> str:
        titles = self.headers if columns is None else [self.headers[at] for at in columns]
        return ", ".join([excerpt(each.strip()) for each in titles if each][:20])

    def _usual_decimal(self, cells: list[Cell]) -> str | None:
        """For a column whose own numbers do not tell."""
        numeric = self.columns.keys() - {"id", "name", "goods_type", "skills", "allowed_clients"}
        if self._delimiter == ";":
            # Here coordinates are often pasted with points beside weights such as 1.250 for 1250.
            pasted = {each for each in numeric if each.endswith("itude")}
            return _only(self._marks(numeric - pasted) | (self._marks(pasted) - {"."}))
        marks = self._marks(numeric)
        if marks or self._delimiter != ",":
            return _only(marks)
        # Between commas, 1.234 has a decimal point, but a quoted "1,234" may be either.
        return None if any("," in str(each) for each in cells) else "."

    def _marks(self, meanings: set[str]) -> set[str]:
        return decimal_marks(self.cell(row, each) for row in self.rows for each in meanings)

    def _refuse_wider_than(self, width: int) -> None:
        """A delimiter within a cell moves every cell to its right into the wrong column."""
        for row in self.rows:
            if len(row.cells) > width:
                cause = (
                    f"has {len(row.cells)} cells, but the header has {width}; put a cell that "
                    f"holds {self._delimiter!r} in quotes"
                )
                self.faults.add(row.number, None, cause)


def header_position(grid: Grid, vocabulary: Vocabulary, chosen: Iterable[str]) -> int:
    """The first of the top rows with the most known headers."""
    known = {each for one in vocabulary.values() for each in (*one.sure, *one.likely)}
    known |= set(map(key, chosen))

    def score(row: Row) -> int:
        titles = {each for each in row.cells if isinstance(each, str)}
        return sum(not known.isdisjoint(keys(each)) for each in titles)

    scores = [score(row) for row in grid.rows[:HEADER_ROWS]]
    return scores.index(max(scores))


def text_of(cell: Cell) -> str:
    """Spreadsheets and frames turn 7 into 7.0, and it is still the same name."""
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    return "" if cell is None else str(cell)


def is_placeholder(cell: Cell) -> bool:
    return isinstance(cell, str) and cell.strip().lower() in _PLACEHOLDERS


def says_total(row: Row) -> bool:
    return any(isinstance(each, str) and _TOTAL.match(each.casefold()) for each in row.cells)


def is_total_label(cell: Cell) -> bool:
    return isinstance(cell, str) and _TOTAL_ALONE.fullmatch(cell.casefold()) is not None


def _only(marks: set[str]) -> str | None:
    return next(iter(marks)) if len(marks) == 1 else None
