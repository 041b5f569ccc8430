"""Lists of dicts and data frames as grids. Frames are known by their methods, never imported."""

import datetime
import math
from collections.abc import Iterable, Mapping, Sized
from decimal import Decimal
from itertools import chain, islice
from typing import Any

import numpy as np

from portfolio.common import limits
from portfolio.common.errors import InputError
from portfolio.description.source import Cell
from portfolio.description.validation import shown
from portfolio.tables.grids.rows import Grid, filled_rows, past_limit

_MISSING_TYPES = ("NAType", "NaTType")  # of pandas


def frame_grid(name: str, frame: Any) -> Grid:
    """Rows are numbered as in a file of the frame: the header is row 1."""
    if isinstance(frame, Sized) and len(frame) > limits.MAX_TABLE_ROWS:
        raise past_limit(name, limits.MAX_TABLE_ROWS, "rows")
    rows: Iterable[Iterable[Any]]
    if hasattr(frame, "iter_rows"):  # polars
        headers, rows = frame.columns, frame.iter_rows()
    elif hasattr(frame, "itertuples"):  # pandas
        if any(each is not None and each not in frame.columns for each in frame.index.names):
            frame = frame.reset_index(allow_duplicates=True)  # a named index often holds the ids
        columns = (frame.iloc[:, at].array for at in range(len(frame.columns)))
        headers, rows = frame.columns, zip(*columns, strict=True)
    else:
        records = list(islice(frame, limits.MAX_TABLE_ROWS + 1))
        for record in records:
            if not isinstance(record, Mapping):
                raise InputError(f"{name}: needs a dict for each row, not {shown(record)}")
        headers = list(dict.fromkeys(chain.from_iterable(records)))
        rows = ([record.get(each) for each in headers] for record in records)
    cells = ([as_cell(each) for each in row] for row in chain([map(str, headers)], rows))
    return Grid(name, filled_rows(name, enumerate(cells, start=1)))


def as_cell(value: Any) -> Cell:
    if isinstance(value, np.float32 | np.float16):
        value = float(str(value))  # a float32 0.1 means 0.1, not 0.10000000149
    elif isinstance(value, np.datetime64 | np.timedelta64):
        value = value.astype(f"{value.dtype.kind}8[us]").item()
    elif isinstance(value, np.generic):
        value = value.item()
    elif isinstance(value, Decimal):
        value = math.nan if value.is_nan() else float(value)
    if value is None or type(value).__name__ in _MISSING_TYPES:
        return None
    if isinstance(value, float):
        return None if math.isnan(value) else value
    if isinstance(value, int):
        return value if abs(value) < 10**100 else math.inf
    if isinstance(value, str | datetime.date | datetime.time | datetime.timedelta):
        return value
    if isinstance(value, list | tuple | np.ndarray):
        return " | ".join(
            "" if each is None else str(each) for each in np.ravel(np.array(value, dtype=object))
        )
    if isinstance(value, set | frozenset):
        return " | ".join(sorted(map(str, value)))
    return str(value)
