"""The table behind a problem, as the key "source" of its JSON form."""

import datetime
import math
from collections.abc import Callable, Sequence
from typing import Any

from portfolio.common.errors import ArgumentError
from portfolio.description.source import Cell, SourceTable
from portfolio.description.validation import shown, whole_number

# A cell that JSON has no value for is an object with one of these keys.
_READERS: dict[str, Callable[[Any], Cell]] = {
    "datetime": datetime.datetime.fromisoformat,
    "date": datetime.date.fromisoformat,
    "time": datetime.time.fromisoformat,
    "seconds": lambda seconds: datetime.timedelta(seconds=seconds),
    "number": float,
}


def source_entries(source: SourceTable, clients: Sequence[int]) -> dict[str, Any]:
    """Its rows follow the nodes that are no depots, so a shipment's comes twice."""
    rows = (
        {"row": source.rows[node], "cells": list(map(_written, source.cells[node]))}
        for node in clients
    )
    return {"headers": source.headers, "columns": dict(source.columns), "rows": rows}


def read_source(given: Any, clients: Sequence[int]) -> SourceTable:
    if not isinstance(given, dict) or given.keys() != {"headers", "columns", "rows"}:
        raise ArgumentError("source", 'needs "headers", "columns" and "rows", and nothing else')
    headers, columns, entries = given["headers"], given["columns"], given["rows"]
    if not (isinstance(headers, list) and all(isinstance(each, str) for each in headers)):
        raise ArgumentError("source.headers", "must be a list of texts")
    if not (isinstance(columns, dict) and all(each in headers for each in columns.values())):
        raise ArgumentError("source.columns", "must give one of the headers for each meaning")
    if not (isinstance(entries, list) and len(entries) == len(clients)):
        raise ArgumentError("source.rows", f"needs one for each of the {len(clients):,} clients")
    rows, cells = {}, {}
    for at, (node, entry) in enumerate(zip(clients, entries, strict=True)):
        place = f"source.rows[{at}]"
        if not isinstance(entry, dict) or entry.keys() != {"row", "cells"}:
            raise ArgumentError(place, 'needs "row" and "cells", and nothing else')
        if not (isinstance(entry["cells"], list) and len(entry["cells"]) == len(headers)):
            raise ArgumentError(f"{place}.cells", f"needs {len(headers)}, one for each header")
        rows[node] = whole_number(f"{place}.row", entry["row"], 1)
        cells[node] = tuple(_read(f"{place}.cells", each) for each in entry["cells"])
    return SourceTable(tuple(headers), cells, rows, columns)


def _written(cell: Cell) -> Any:
    if isinstance(cell, datetime.datetime):
        return {"datetime": cell.isoformat()}
    if isinstance(cell, datetime.date):
        return {"date": cell.isoformat()}
    if isinstance(cell, datetime.time):
        return {"time": cell.isoformat()}
    if isinstance(cell, datetime.timedelta):
        return {"seconds": cell.total_seconds()}
    if isinstance(cell, float) and not math.isfinite(cell):
        return {"number": str(cell)}
    return cell


def _read(place: str, value: Any) -> Cell:
    if isinstance(value, str | int | float | None):
        return value
    try:
        ((kind, content),) = value.items()
        return _READERS[kind](content)
    except (AttributeError, KeyError, OverflowError, TypeError, ValueError):
        raise ArgumentError(place, f"{shown(value)} is no text, number, date or time") from None
