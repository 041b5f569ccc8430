"""The way in for a table of orders, whether it is a file or a frame."""

from functools import partial
from pathlib import Path
from typing import Any

from engine.problem.instance import Rounding
from portfolio.common.errors import InputError
from portfolio.description.reading import Description
from portfolio.files.kinds import is_frame
from portfolio.files.text import FilePath
from portfolio.tables.assembly import Assembly
from portfolio.tables.grids.delimited import find_delimiter
from portfolio.tables.grids.frames import frame_grid
from portfolio.tables.grids.reader import read_grid
from portfolio.tables.grids.rows import HEADER_ROWS, Grid, Row
from portfolio.tables.options import TableOptions
from portfolio.tables.orders.reader import holds_orders

_TOP_CHARACTERS = 20_000


def read_table(source: Any, options: TableOptions, rounding: Rounding | None) -> Description:
    """`source` is a path, a list of dicts or a data frame."""
    if rounding not in (None, "exact") and options.matrix is not None:
        raise InputError("--rounding does not apply, since --matrix gives the distances")
    files = (source, options.fleet, options.matrix, options.time_matrix)
    if options.encoding is not None and not any(map(_may_be_text, files)):
        raise InputError("--encoding does not apply, since none of the tables is a text file")
    if is_frame(source):
        if options.sheet is not None:
            raise InputError("--sheet does not apply, since the orders are no workbook")
        return Assembly(frame_grid("orders", source), options, is_file=False).describe("", rounding)
    suits = partial(holds_orders, chosen=options.columns)
    grid = read_grid(source, sheet=options.sheet, encoding=options.encoding, suits=suits)
    return Assembly(grid, options, is_file=True).describe(Path(source).stem, rounding)


def is_text_table(path: FilePath, text: str, options: TableOptions) -> bool:
    """Whether one of its first lines is a header that names a place."""
    delimiter, top = find_delimiter(text[:_TOP_CHARACTERS])
    lines = enumerate(top.split("\n")[:HEADER_ROWS], start=1)
    rows = tuple(Row(at, tuple(line.split(delimiter))) for at, line in lines)
    return holds_orders(Grid(str(path), rows), options.columns)


def _may_be_text(source: Any) -> bool:
    is_path = source is not None and not is_frame(source)
    return is_path and Path(source).suffix.lower() not in (".xlsx", ".xlsm")
