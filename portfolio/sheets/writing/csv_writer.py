"""A route sheet as CSV."""

import csv
import io
from itertools import chain

from portfolio.description.source import Cell
from portfolio.results.records import ResultData
from portfolio.sheets.cells import cell_text
from portfolio.sheets.escapes import escaped, guarded
from portfolio.sheets.writing.layout import lay_out


def csv_bytes(result: ResultData) -> bytes:
    """With a byte-order mark, without which Excel takes UTF-8 for its own code page."""
    sheet, text = lay_out(result), io.StringIO()
    writer = csv.writer(text)
    for row in chain([sheet.headers], *sheet.routes, sheet.unserved):
        writer.writerow(map(_field, row))
    return text.getvalue().encode("utf-8-sig")


def _field(cell: Cell) -> str:
    return guarded(escaped(cell)) if isinstance(cell, str) else cell_text(cell)
