"""A route sheet as a workbook that prints one route a page."""

import datetime
import io
import math
import re
from functools import cache
from itertools import accumulate, chain
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.pagebreak import Break, RowBreak
from openpyxl.worksheet.properties import PageSetupProperties

from portfolio.description.source import Cell
from portfolio.display import printable
from portfolio.result import Result
from portfolio.sheets.cells import cell_text
from portfolio.sheets.escapes import escaped, looks_like_formula
from portfolio.sheets.layout import Cells, Sheet, lay_out

_MOST_PAGE_BREAKS = 1_023  # Excel calls a workbook with many more damaged
_NARROWEST, _WIDEST = 5, 42  # in characters
_FIRST_DATE = datetime.date(1900, 3, 1)  # Excel miscounts the days before it
# From here on Excel shows a whole number as 1.2E+11, and from 16 digits on it drops digits.
_LONG_NUMBER = 10**11
_PLAIN_NUMBER = re.compile(r"0|-?[1-9][0-9]{0,8}|-?(?:0|[1-9][0-9]{0,8})\.[0-9]{0,5}[1-9]")
_SHADES = {"header": "D9E1EC", "depot": "F0F0F0"}


def xlsx_bytes(result: Result) -> bytes:
    sheet = lay_out(result)
    book = Workbook(write_only=True)
    book.properties.creator = None
    page = book.create_sheet("Routes")
    _set_widths(page, sheet)
    _set_printing(page, sheet)
    pen = _Pen(page, sheet)
    pen.write(sheet.headers, "header")
    for departure, *orders, ending in sheet.routes:
        pen.write(departure, "depot")
        for order in orders:
            pen.write(order, "order")
        pen.write(ending, "depot")
    for order in sheet.unserved:
        pen.write(order, "order")
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def _set_widths(page: Any, sheet: Sheet) -> None:
    rows = list(chain(*sheet.routes, sheet.unserved))
    for column, header in enumerate(sheet.headers):
        # A header wraps, so only its longest word needs room.
        needs = chain(map(len, header.split()), (_length(row[column]) for row in rows))
        width = min(max(*needs, _NARROWEST), _WIDEST) + 2
        page.column_dimensions[get_column_letter(column + 1)].width = width


def _length(cell: Cell) -> int:
    length = len(cell_text(cell))
    return min(length, 10) if isinstance(cell, float) else length  # Excel rounds to fit


def _set_printing(page: Any, sheet: Sheet) -> None:
    page.freeze_panes = "A2"
    page.print_title_rows = "1:1"
    page.print_options.gridLines = True
    page.page_setup.orientation = "landscape"
    page.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
    page.page_setup.fitToHeight = 0  # as many pages as it takes, each one page wide
    page.page_margins.left = page.page_margins.right = 0.4
    # The space keeps a name's digits out of a code before it, and & begins such a code.
    page.oddFooter.left.text = " " + escaped(printable(sheet.title[:30])).replace("&", "&&")
    page.oddFooter.right.text = "&P / &N"
    last_rows = list(accumulate(map(len, sheet.routes), initial=1))[1:]
    breaks = last_rows if sheet.unserved else last_rows[:-1]
    page.row_breaks = RowBreak(brk=[Break(id=row) for row in breaks[:_MOST_PAGE_BREAKS]])


class _Pen:
    """Appends rows. Each is written at once, so its cells, slow to style, can serve again."""

    def __init__(self, page: Any, sheet: Sheet) -> None:
        self._page, self._sheet = page, sheet
        self._styled = cache(self._new_cell)

    def write(self, row: Cells, role: str) -> None:
        self._page.append([self._cell(cell, column, role) for column, cell in enumerate(row)])

    def _cell(self, given: Cell, column: int, role: str) -> Any:
        value = _storable(given, keep_text=role == "header" or column == self._sheet.id_column)
        if isinstance(value, str):
            cell = self._styled(column, role, "@", looks_like_formula(value))
            cell.value = escaped(value)
            cell.data_type = "s"  # openpyxl takes "=1+1" for a formula, and "#N/A" for an error
            return cell
        if value is None and role == "order":
            return None
        number_format = "0.00" if column == self._sheet.leg_column else _format(value)
        cell = self._styled(column, role, number_format, False)
        cell.value = value
        return cell

    def _new_cell(self, _column: int, role: str, number_format: str, quoted: bool) -> Any:
        cell = WriteOnlyCell(self._page)
        cell.number_format = number_format
        cell.quotePrefix = quoted  # so that it is still text after an edit in Excel
        cell.alignment = Alignment(horizontal="left", vertical="top", wrap_text=True)
        if role in _SHADES:
            cell.font = Font(name="Calibri", size=11, bold=True)
            cell.fill = PatternFill("solid", fgColor=_SHADES[role])
            cell.border = Border(bottom=Side("thin"))
        return cell


def _storable(cell: Cell, *, keep_text: bool) -> Cell:
    """A number where that changes no character of it, and text where a workbook would."""
    if isinstance(cell, str):
        return float(cell) if not keep_text and _PLAIN_NUMBER.fullmatch(cell) else cell
    if isinstance(cell, int) and abs(cell) >= _LONG_NUMBER:
        return str(cell)
    if isinstance(cell, float) and not math.isfinite(cell):
        return cell_text(cell)
    if isinstance(cell, datetime.datetime | datetime.time) and cell.tzinfo is not None:
        return cell_text(cell)
    if isinstance(cell, datetime.date) and cell.toordinal() < _FIRST_DATE.toordinal():
        return cell_text(cell)
    return cell


def _format(value: Cell) -> str:
    if isinstance(value, datetime.timedelta):
        return "[hh]:mm:ss" if value.seconds % 60 else "[hh]:mm"
    if isinstance(value, datetime.time):
        return "hh:mm:ss" if value.second else "hh:mm"
    if isinstance(value, datetime.datetime) and value.time() != datetime.time():
        return "yyyy-mm-dd hh:mm"
    return "yyyy-mm-dd" if isinstance(value, datetime.date) else "General"
