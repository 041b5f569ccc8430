"""A grid under its header: columns by meaning, and cells read with their faults gathered."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import islice
from typing import TypeVar

from portfolio.common.errors import InputError, did_you_mean, excerpt
from portfolio.description.source import Cell
from portfolio.tables.cells.folding import folded, key
from portfolio.tables.cells.header_units import bracket_unit, header_unit, split_header
from portfolio.tables.cells.labels import is_placeholder, text_of
from portfolio.tables.cells.numbers import UNCALCULATED, decimal_marks, is_ambiguous
from portfolio.tables.cells.spans import is_span, looks_like_time
from portfolio.tables.cells.units import CLOCK, DURATION, MINUTE, UNKNOWN, Unit
from portfolio.tables.columns.headers import find_header
from portfolio.tables.columns.spellings import Vocabulary, keys
from portfolio.tables.grids.faults import BadCell, Faults, quoted, rows_text
from portfolio.tables.grids.rows import Grid, Row

Value = TypeVar("Value")

_TIMES_SAMPLED = 50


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
        header = find_header(grid, vocabulary, chosen.values())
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
        self._ignored: set[int] = set()
        if grid.delimiter is not None:
            self._refuse_wider_than(grid.widths.get(self.header_row, width))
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
        sure = [at for at in free if self._keys[at] & spellings.sure and at not in self._ignored]
        return sure or self.likely(meaning) or self._timed(meaning)

    def likely(self, meaning: str) -> list[int]:
        ranks, free = self._vocabulary[meaning].likely, self.unread()
        if meaning in ("id", "name", "goods_type"):  # "Order pallets" is no order's id
            free = [at for at in free if not all(split_header(self.headers[at]))]
        found = sorted((ranks[name], at) for at in free for name in self._keys[at] & ranks.keys())
        return list(dict.fromkeys(at for _, at in found))

    def ignore(self, column: int) -> None:
        """Its header is sure, but it does not apply."""
        self._ignored.add(column)

    def rename(self, column: int, header: str) -> None:
        self.headers = (*self.headers[:column], header, *self.headers[column + 1 :])

    def unit(self, meaning: str, kind: str | None = None) -> Unit | None:
        return self.unit_at(self.columns[meaning], kind) if meaning in self.columns else None

    def duration_unit(self, meaning: str) -> Unit:
        """That of the bare numbers in a column of lengths of time."""
        unit = self.unit(meaning, DURATION)
        if unit is None or unit.kind == CLOCK:
            return MINUTE
        if unit.kind == DURATION and unit.size != 1:
            title = excerpt(self.title(meaning))
            self.notes.append(f"{self.name}: {title} is converted from {unit.name} to minutes")
        return unit

    def unit_at(self, column: int, kind: str | None = None) -> Unit | None:
        """What the row of units or the header states."""
        above = header_unit(self.headers[column], kind)
        below = bracket_unit(self.units.get(column, ""), kind)
        if above and below and above != below and not {above.kind, below.kind} & {UNKNOWN, CLOCK}:
            title = excerpt(self.headers[column])
            raise self.error(f"{title} has the unit {below.name} under it; keep one of the two")
        return below or above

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
                if (row.number, self.columns[meaning]) in self._uncalculated:
                    raise BadCell(UNCALCULATED)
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

    def _timed(self, meaning: str) -> list[int]:
        """The columns of a window or a shift whose headers count only above times."""
        found = [at for at in self.unread() if self._keys[at] & self._vocabulary[meaning].timed]
        if not found:
            return []
        whole, _, side = meaning.partition("_")
        ends = (f"{whole}_start", f"{whole}_end")
        if not side:
            has_ends = any(map(self.candidates, ends))
            return [at for at in found if not has_ends and any(map(is_span, self._sample(at)))]
        if whole in self.columns:
            return []
        # Alone, "Van" above numbers is a vehicle; beside "Tot" it is a start.
        other = self._vocabulary[ends[side == "start"]]
        is_pair = any(
            (names & other.timed or other.knows(names)) and self._holds_figures(at)
            for at, names in enumerate(self._keys)
        )
        return [
            at
            for at in found
            if any(map(looks_like_time, self._sample(at))) or (is_pair and self._holds_figures(at))
        ]

    def _holds_figures(self, column: int) -> bool:
        return {text_of(each).strip()[0].isdigit() for each in self._sample(column)} == {True}

    def _sample(self, column: int) -> list[Cell]:
        cells = (row.cell(column) for row in self.rows)
        filled = (each for each in cells if each is not None and not is_placeholder(each))
        return list(islice(filled, _TIMES_SAMPLED))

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


def _only(marks: set[str]) -> str | None:
    return next(iter(marks)) if len(marks) == 1 else None
