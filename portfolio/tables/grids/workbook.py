"""Rows of an XLSX workbook, which openpyxl reads once its size is known to be within limits."""

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import repeat
from typing import Any

from portfolio.common import limits
from portfolio.common.errors import InputError, excerpt
from portfolio.description.source import Cell
from portfolio.tables.grids.formulas import AWAITS_CALCULATION, DOUBTFUL_RESULT, Formulas
from portfolio.tables.grids.rows import Grid, filled_rows, past_limit
from portfolio.tables.grids.sheet_layout import with_layout

_FAR_ROW = re.compile(rb'<row r="[0-9]{8}')
_PADDED = re.compile(r"0{2,40}")
_MOST_PARTS = 10_000
_MAC_DAY_ZERO = datetime.datetime(1904, 1, 1)
_LITERALS = re.compile(r'"[^"]*"|\[[^\]]*\]|\\.')  # of a number format


def read_workbook(
    name: str, data: bytearray, sheet: str | None, suits: Callable[[Grid], bool] | None, advice: str
) -> Grid:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # of styles and extensions that openpyxl drops
            return _chosen_sheet(_Workbook(name, data), sheet, suits, advice)
    except (InputError, MemoryError):
        raise
    except Exception:  # zipfile, the XML parser and openpyxl each fail in many ways
        cause = "is damaged, or is not an XLSX workbook; save it again as .xlsx or .csv"
        raise InputError(f"{name}: {cause}") from None


class _Workbook:
    def __init__(self, name: str, data: bytearray) -> None:
        self.name = name
        is_doubtful, self._awaits_calculation = _inspect(name, data)
        self._values = _load(data, data_only=True)
        self._formulas = _load(data, data_only=False) if is_doubtful else None
        sheets = self._values.worksheets
        self.titles: list[str] = [each.title for each in sheets]
        self.visible: list[str] = [each.title for each in sheets if each.sheet_state == "visible"]

    def grid(self, title: str) -> Grid:
        name = self.name if len(self.titles) == 1 else f"{self.name}, sheet {excerpt(title)}"
        formulas = Formulas(awaits_calculation=self._awaits_calculation)
        rows = filled_rows(name, enumerate(self._rows(title, formulas), start=1))
        with self._values[title]._get_source() as part:
            return with_layout(formulas.marked(Grid(name, rows)), part.read())

    def _rows(self, title: str, formulas: Formulas) -> Iterator[list[Cell]]:
        sources = repeat(()) if self._formulas is None else _cells(self._formulas[title])
        pairs = zip(_cells(self._values[title]), sources, strict=False)
        for number, (row, written) in enumerate(pairs, start=1):
            cells = [None if each.value is None else _as_shown(each) for each in row]
            for column, each in enumerate(written):
                is_empty_text = cells[column] is None and row[column].data_type != "n"
                if each.data_type == "f" and not is_empty_text:
                    formula = each.value if isinstance(each.value, str) else "="
                    cells[column] = formulas.shown((number, column), formula, cells[column])
            yield cells


def _chosen_sheet(
    book: _Workbook, sheet: str | None, suits: Callable[[Grid], bool] | None, advice: str
) -> Grid:
    listing = ", ".join(map(excerpt, book.titles[:20]))
    if sheet is not None:
        for title in book.titles:
            if title.strip().casefold() == sheet.strip().casefold():
                return book.grid(title)
        raise InputError(f"{book.name}: has no sheet {excerpt(sheet)}; its sheets are {listing}")
    filled = 0
    first: Grid | None = None
    suitable: list[Grid] = []
    for title in book.visible:
        if len(suitable) < 2 and (grid := book.grid(title)).rows:
            filled, first = filled + 1, first or grid
            suitable += [grid] if suits is None or suits(grid) else []
    if filled < 2:
        return first or Grid(book.name, ())
    if len(suitable) != 1:
        raise InputError(f"{book.name}: has the sheets {listing}; {advice}")
    (grid,) = suitable
    return replace(grid, notes=(f"{grid.name} was read, and no other sheet", *grid.notes))


def _inspect(name: str, data: bytearray) -> tuple[bool, bool]:
    """Refuse a workbook past the limits.

    Returns whether a formula may lack its result, and whether the workbook awaits a calculation.
    """
    is_doubtful, awaits_calculation, elements = False, False, 0
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = archive.infolist()
        if len(parts) > _MOST_PARTS:
            raise past_limit(name, _MOST_PARTS, "parts")
        # zipfile stops at a part's stated size, so an archive gains nothing by understating it.
        if sum(each.file_size for each in parts) > limits.MAX_UNPACKED_BYTES:
            raise past_limit(name, limits.MAX_UNPACKED_BYTES, "bytes when unpacked")
        for part in parts:
            if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise zipfile.BadZipFile  # the other methods unpack without a bound
            with archive.open(part) as file:
                content = file.read(part.file_size + 1)
            if content.count(b"</row>") > limits.MAX_TABLE_ROWS:
                raise past_limit(name, limits.MAX_TABLE_ROWS, "rows")
            if _FAR_ROW.search(content):
                raise past_limit(name, limits.MAX_ROW_NUMBER, "rows, the empty ones included")
            elements += content.count(b"<") - content.count(b"</")
            if elements > limits.MAX_WORKBOOK_ELEMENTS:
                raise past_limit(name, limits.MAX_WORKBOOK_ELEMENTS, "XML elements")
            if b"f>" in content:  # many times as fast as the search
                is_doubtful = is_doubtful or DOUBTFUL_RESULT.search(content) is not None
            awaits_calculation |= AWAITS_CALCULATION.search(content) is not None
    return is_doubtful, awaits_calculation


def _load(data: bytearray, *, data_only: bool) -> Any:
    import openpyxl  # slow to import; it parses through defusedxml, which refuses entities

    file = io.BytesIO(data)
    return openpyxl.load_workbook(file, read_only=True, data_only=data_only, keep_links=False)


def _cells(sheet: Any) -> Iterator[Any]:
    sheet.reset_dimensions()  # the size that a sheet claims may be huge, or too small
    return sheet.iter_rows()


def _as_shown(cell: Any) -> Cell:
    """The number 42 under the format 00000 is the id 00042, and a date may show no time."""
    if type(cell.value) is int and cell.has_style and _PADDED.fullmatch(cell.number_format):
        return str(cell.value).zfill(len(cell.number_format))
    if isinstance(cell.value, datetime.datetime):
        if cell.value.year == 1904:  # how a workbook that counts from 1904 holds 26:00
            return cell.value - _MAC_DAY_ZERO
        shows_time = "h" in _LITERALS.sub("", cell.number_format).lower()
        if cell.value.year > 1904 and cell.value.time() == datetime.time() and not shows_time:
            return cell.value.date()
    return cell.value
