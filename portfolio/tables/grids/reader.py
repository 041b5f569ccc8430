"""The one place where a CSV, TSV or XLSX file becomes rows of cells."""

from collections.abc import Callable
from itertools import chain, islice
from pathlib import Path

from portfolio.common import limits
from portfolio.common.errors import file_error
from portfolio.files.kinds import UNREAD_SUFFIXES
from portfolio.files.text import FilePath, read_bytes
from portfolio.tables.grids.decoding import decode_table
from portfolio.tables.grids.delimited import check_size, find_delimiter, split_rows
from portfolio.tables.grids.rows import HEADER_ROWS, Grid, filled_rows
from portfolio.tables.grids.workbook import read_workbook

_ZIP = b"PK\x03\x04"
_OLD_OR_ENCRYPTED_WORKBOOK = b"\xd0\xcf\x11\xe0"


def is_workbook(data: bytearray) -> bool:
    return data.startswith((_ZIP, _OLD_OR_ENCRYPTED_WORKBOOK))


def read_grid(
    path: FilePath,
    *,
    sheet: str | None = None,
    encoding: str | None = None,
    suits: Callable[[Grid], bool] | None = None,
    sheet_advice: str = "choose one with --sheet",
) -> Grid:
    """The rows that hold anything. Cells of a text file stay text.

    A workbook with several sheets needs `sheet`, unless `suits` accepts just one of them.
    `encoding` is for text that does not state its own.
    """
    name, data = str(path), read_bytes(path, limits.MAX_TABLE_BYTES)
    if is_workbook(data):
        if not data.startswith(_ZIP) or Path(path).suffix.lower() in UNREAD_SUFFIXES:
            cause = "has a password, or a format that is not read; save it as .xlsx or .csv"
            raise file_error(name, None, cause)
        return read_workbook(name, data, sheet, suits, sheet_advice)
    if sheet is not None:
        raise file_error(name, None, "is text and has no sheets, so --sheet does not apply")
    text, notes = decode_table(name, data, encoding)
    delimiter, text = find_delimiter(text)
    check_size(name, text, delimiter)
    lines = split_rows(name, text, delimiter, limits.MAX_TABLE_COLUMNS)
    top = list(islice(lines, 2 * HEADER_ROWS))
    widths = {number: len(cells) for number, cells in top}
    return Grid(name, filled_rows(name, chain(top, lines)), delimiter, notes, widths)
