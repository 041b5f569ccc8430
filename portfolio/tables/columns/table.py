"""A grid under its header, whose cells are read by meaning, with their faults gathered."""

from collections.abc import Callable, Container, Iterable, Mapping, Sequence
from itertools import islice
from typing import TypeVar

from portfolio.common.errors import InputError, did_you_mean, excerpt
from portfolio.description.source import Cell
from portfolio.tables.cells.folding import folded, key
from portfolio.tables.cells.labels import is_placeholder, text_of
from portfolio.tables.cells.numbers import UNCALCULATED, is_ambiguous
from portfolio.tables.columns.decimal_mark import find_decimal_mark
from portfolio.tables.columns.headers import find_header
from portfolio.tables.columns.spellings import Keys, Vocabulary, keys
from portfolio.tables.grids.faults import BadCell, Faults, quoted, rows_text
from portfolio.tables.grids.rows import Grid, Row

Value = TypeVar("Value")


class Table:
    def __init__(
        self,
        grid: Grid,
        vocabulary: Vocabulary,
        chosen: Mapping[str, str],
        decimal: str | None,
        keys_of: Keys = keys,
    ) -> None:
        """`chosen` gives the header for a meaning, or "" for a meaning that no column has."""
        if not grid.rows:
            raise InputError(f"{grid.name}: is empty")
        self.name, self.faults, self.notes = grid.name, Faults(grid.name), list(grid.notes)
        self._delimiter, self._decimal = grid.delimiter, decimal
        self.vocabulary = vocabulary
        header = find_header(grid, vocabulary, chosen.values(), keys_of)
        tiers, self.rows = (
            grid.rows[header.first : header.last + 1],
            list(grid.rows[header.last + 1 :]),
        )
        self.header_row = tiers[0].number
        self.leave_out(grid.rows[: header.first], "above the header")
        width = max(len(each.cells) for each in grid.rows[header.first :])
        self.headers = (*map(text_of, header.cells), *[""] * (width - len(header.cells)))
        repeats = [each for each in self.rows if any(each.cells == tier.cells for tier in tiers)]
        self.leave_out(repeats, "a header again")
        self.rows = [self._spread(row, grid.merged.get(row.number, ())) for row in self.rows]
        self.units: dict[int, str] = {}  # by column, from a row of units
        self._uncalculated = grid.uncalculated
        self.ignored: set[int] = set()  # columns whose header is sure, but does not apply
        if grid.delimiter is not None:
            self._refuse_wider_than(grid.widths.get(self.header_row, width))
        self.header_keys = [keys_of(each) for each in self.headers]
        self.columns = {
            meaning: self.find(title, f"--column {meaning}")
            for meaning, title in chosen.items()
            if title
        }
        self.settled = set(chosen)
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

    def rename(self, column: int, header: str) -> None:
        self.headers = (*self.headers[:column], header, *self.headers[column + 1 :])

    def derive(self, meaning: str, origin: str, cells: Iterable[Cell]) -> None:
        """Add a column that is made from another, which then takes the blame for its faults."""
        width, header = len(self.headers), f"{self.title(origin)} ({meaning})"
        self.rows = [
            Row(row.number, (*map(row.cell, range(width)), cell))
            for row, cell in zip(self.rows, cells, strict=True)
        ]
        self.headers += (header,)
        self.header_keys.append(set())
        self.columns[meaning], self._origins[meaning] = width, origin

    def unread(self) -> list[int]:
        taken = set(self.columns.values())
        return [at for at in range(len(self.headers)) if at not in taken]

    def cell(self, row: Row, meaning: str) -> Cell:
        return row.cell(self.columns[meaning]) if meaning in self.columns else None

    def sample(self, column: int, size: int) -> list[Cell]:
        """The first of its cells that hold a value."""
        cells = (row.cells[column] for row in self.rows if column < len(row.cells))
        filled = (each for each in cells if each is not None and not is_placeholder(each))
        return list(islice(filled, size))

    def title(self, meaning: str) -> str:
        return self.headers[self.columns[meaning]].strip()

    def read(
        self,
        meaning: str,
        parse: Callable[[Cell, str | None], Value],
        *,
        needs: str = "",
        unless: Container[int] = (),
    ) -> list[Value | None]:
        """A value for each row; None for an empty cell or a fault.

        `parse` gets the cell and the decimal mark. With `needs`, an empty cell is a fault,
        `unless` its row has one of these numbers.
        """
        if meaning not in self.columns:
            return [None] * len(self.rows)
        cells = [self.cell(row, meaning) for row in self.rows]
        decimal = self._decimal
        if decimal is None and any(map(is_ambiguous, cells)):
            decimal = find_decimal_mark(meaning, self.rows, self.columns, self._delimiter)
        values: list[Value | None] = []
        for row, cell in zip(self.rows, cells, strict=True):
            value, is_needed = None, needs and row.number not in unless
            try:
                if (row.number, self.columns[meaning]) in self._uncalculated:
                    raise BadCell(UNCALCULATED)
                if cell is None and is_needed:
                    self.fault(row, meaning, f"is empty; {needs}")
                elif cell is not None and (is_needed or not is_placeholder(cell)):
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

    def _spread(self, row: Row, merges: Sequence[tuple[int, int]]) -> Row:
        """A cell merged across columns stands under each header, unless it is a row's only one."""
        if not merges or sum(each is not None for each in row.cells) < 2:
            return row
        cells = list(row.cells)
        for first, last in merges:
            for at in (at for at in range(first + 1, last + 1) if any(self.headers[at : at + 1])):
                cells += [None] * (at + 1 - len(cells))
                cells[at] = cells[first]
        return Row(row.number, tuple(cells))

    def _refuse_wider_than(self, width: int) -> None:
        """A delimiter within a cell moves every cell to its right into the wrong column."""
        for row in self.rows:
            if len(row.cells) > width:
                cause = (
                    f"has {len(row.cells)} cells, but the header has {width}; put a cell that "
                    f"holds {self._delimiter!r} in quotes"
                )
                self.faults.add(row.number, None, cause)
