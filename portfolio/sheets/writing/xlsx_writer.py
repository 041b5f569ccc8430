"""A route sheet as a workbook that prints one route a page."""

import datetime
import io
import math
import re
from functools import cache
from itertools import accumulate, chain
from typing import Any

from xlsxwriter import Workbook

from portfolio.common.display import printable
from portfolio.description.source import Cell
from portfolio.results.records import ResultData
from portfolio.sheets.cells import cell_text
from portfolio.sheets.escapes import escaped, looks_like_formula
from portfolio.sheets.headers import RELOAD
from portfolio.sheets.writing.layout import Cells, Sheet, lay_out

_MOST_PAGE_BREAKS = 1_023  # Excel calls a workbook with many more damaged
_NARROWEST, _WIDEST = 5, 42  # in characters
_FIRST_DATE = datetime.date(1900, 3, 1)  # Excel miscounts the days before it
# From here on Excel shows a whole number as 1.2E+11, and from 16 digits on it drops digits.
_LONG_NUMBER = 10**11
_PLAIN_NUMBER = re.compile(r"0|-?[1-9][0-9]{0,8}|-?(?:0|[1-9][0-9]{0,8})\.[0-9]{0,5}[1-9]")
_SHADES = {"header": "#D9E1EC", "depot": "#F0F0F0"}
_LONGEST_TEXT = 32_767  # that a cell holds
_DAY = datetime.timedelta(days=1)


def xlsx_bytes(result: ResultData) -> bytes:
    sheet, file = lay_out(result), io.BytesIO()
    with Workbook(file, {"constant_memory": True}) as book:  # rows are written as they come
        page = book.add_worksheet("Routes")
        _set_widths(page, sheet)
        _set_printing(page, sheet)
        pen = _Pen(book, page, sheet)
        pen.write(sheet.headers, "header")
        for departure, *orders, ending in sheet.routes:
            pen.write(departure, "depot")
            for order in orders:
                pen.write(order, "depot" if order[sheet.kind_column] == RELOAD else "order")
            pen.write(ending, "depot")
        for order in sheet.unserved:
            pen.write(order, "order")
    return file.getvalue()


def _set_widths(page: Any, sheet: Sheet) -> None:
    columns = zip(sheet.headers, *chain(*sheet.routes, sheet.unserved), strict=True)
    for column, (header, *cells) in enumerate(columns):
        # A header wraps, so only its longest word needs room.
        needs = chain(map(len, str(header).split()), map(_length, set(cells)))
        page.set_column(column, column, min(max(_NARROWEST, *needs), _WIDEST) + 1)


def _length(cell: Cell) -> int:
    if isinstance(cell, float):
        return min(len(repr(cell)), 10)  # Excel rounds to fit
    return len(cell_text(cell))


def _set_printing(page: Any, sheet: Sheet) -> None:
    page.freeze_panes(1, 0)
    page.repeat_rows(0)
    page.hide_gridlines(0)  # 0 hides none, not even in print
    page.set_landscape()
    page.fit_to_pages(1, 0)  # one page wide, and as many as it takes
    page.set_margins(left=0.4, right=0.4)
    # The space keeps a name's digits out of the code before it, and & would begin another.
    title = escaped(printable(sheet.title[:30])).replace("&", "\N{FULLWIDTH AMPERSAND}")
    page.set_footer(f"&L {title}&R&P / &N")
    last_rows = list(accumulate(map(len, sheet.routes), initial=1))[1:]
    breaks = last_rows if sheet.unserved else last_rows[:-1]
    page.set_h_pagebreaks(breaks[:_MOST_PAGE_BREAKS])


class _Pen:
    """Appends rows. It states each cell's type, so that no text is taken for a formula."""

    def __init__(self, book: Any, page: Any, sheet: Sheet) -> None:
        self._book, self._page, self._sheet = book, page, sheet
        self._row = 0
        self._style = cache(self._new_style)

    def write(self, cells: Cells, role: str) -> None:
        for column, cell in enumerate(cells):
            if cell is not None or role in _SHADES:
                keep_text = role == "header" or column == self._sheet.id_column
                self._write_cell(column, _storable(cell, keep_text=keep_text), role)
        self._row += 1

    def _write_cell(self, column: int, value: Cell, role: str) -> None:
        page, row = self._page, self._row
        if isinstance(value, str):
            self._write_text(column, value, self._style(role, "@", looks_like_formula(value)))
        elif isinstance(value, int | float) and not isinstance(value, bool):
            number_format = "0.00" if column == self._sheet.leg_column else "General"
            page.write_number(row, column, value, self._style(role, number_format))
        elif isinstance(value, datetime.timedelta):
            page.write_number(row, column, value / _DAY, self._style(role, _format(value)))
        else:
            page.write(row, column, value, self._style(role, _format(value)))

    def _write_text(self, column: int, text: str, style: Any) -> None:
        if not text.isascii():  # the library escapes all but lone surrogates
            text = text.encode(errors="backslashreplace").decode()
        if text.startswith("<r>"):  # which the library would copy into the file as markup
            self._page.write_rich_string(self._row, column, "<", "r", text[2:_LONGEST_TEXT], style)
        else:
            self._page.write_string(self._row, column, text[:_LONGEST_TEXT], style)

    def _new_style(self, role: str, number_format: str, quoted: bool = False) -> Any:
        style = {"num_format": number_format, "align": "left", "valign": "top", "text_wrap": True}
        style["quote_prefix"] = quoted  # so that it is still text after an edit in Excel
        if role in _SHADES:
            style |= {"bold": True, "bg_color": _SHADES[role], "bottom": 1}
        return self._book.add_format(style)


def _storable(cell: Cell, *, keep_text: bool) -> Cell:
    """A number where that changes no character of it, and text where a workbook would."""
    if isinstance(cell, str):
        return float(cell) if not keep_text and _PLAIN_NUMBER.fullmatch(cell) else cell
    if isinstance(cell, int):
        return str(cell) if abs(cell) >= _LONG_NUMBER else cell
    if isinstance(cell, float):
        return cell if math.isfinite(cell) else cell_text(cell)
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
