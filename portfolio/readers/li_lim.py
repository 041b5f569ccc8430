"""Li and Lim's layout: a row for the fleet, then one for the depot and each end of a shipment."""

import re
from collections.abc import Iterator
from itertools import islice

import numpy as np

from engine.problem.instance import Rounding
from portfolio.common.errors import ArgumentError, InputError, file_error
from portfolio.common.limits import MAX_NODES, MAX_ROW_NUMBER
from portfolio.description.reading import Description
from portfolio.description.records import Shipment
from portfolio.readers.siblings import at_pickup, pair_siblings
from portfolio.readers.vrplib.blocks import Block

_NUMBER = re.compile(r"[-+]?[\d.][\d.,e+-]*", re.I)
_OPENING = 4096
_FLEET = ("vehicles", "capacity", "speed")
_NODE = ("node", "x", "y", "amount", "earliest", "latest", "service", "pickup", "delivery")
_COLUMNS = {"coordinates": "x and y", "time_windows": "window", "service_times": "service"}

Row = tuple[int, list[float]]  # a line number and its numbers


def is_li_lim(text: str) -> bool:
    """A short row of numbers and then a longer one, which no table has."""
    rows = [words for _, words in islice(_filled(_block("", text[:_OPENING])), 2)]
    is_numeric = all(_NUMBER.fullmatch(word) for words in rows for word in words)
    return len(rows) == 2 and is_numeric and len(rows[0]) <= len(_FLEET) < len(rows[1])


def read_li_lim(path: str, text: str, name: str, rounding: Rounding | None) -> Description:
    if text.count("\n") > MAX_ROW_NUMBER:
        raise file_error(path, None, f"has more lines than the limit of {MAX_ROW_NUMBER:,}")
    block = _block(path, text)
    (fleet_line, (vehicles, capacity, speed)), *rows = _rows(block)
    # The published files have 0 or 1 here, and either way time equals distance.
    if speed not in (0, 1):
        raise block.error(f"speed: {speed:.15g} is not supported; it must be 1", fleet_line)
    rows = _in_order(block, rows)
    shipments: list[Shipment] = []

    def locate(complaint: ArgumentError) -> InputError:
        error = at_pickup(complaint, shipments)
        if error.argument in _FLEET:
            return block.error(f"{error.argument}: {error.cause}", fleet_line)
        if error.argument not in (*_COLUMNS, "shipments"):
            return error
        cause = ": ".join(filter(None, [_COLUMNS.get(error.argument), error.cause]))
        if not error.index:
            return file_error(path, None, cause)
        return block.error(f"node {error.index[0]}: {cause}", rows[error.index[0]][0])

    table = np.array([values for _, values in rows])
    try:
        shipments += pair_siblings(table[:, [3, 7, 8]].tolist(), depots=[0], first_number=0)
    except ArgumentError as error:
        raise locate(error) from None
    keywords = {
        "coordinates": table[:, 1:3],
        "demands": np.zeros(len(table)),
        "time_windows": table[:, 4:6],
        "service_times": table[:, 6],
        "shipments": shipments,
        "capacity": capacity,
        "vehicles": int(vehicles) if vehicles.is_integer() else vehicles,
        "rounding": rounding or "exact",
        "name": name,
    }
    return Description(keywords, locate)


def _block(path: str, text: str) -> Block:
    return Block(path, 1, "Li and Lim's layout", text)


def _filled(block: Block) -> Iterator[tuple[int, list[str]]]:
    return (
        (line, words) for line, words in block.rows() if words[0][0] != "#" and words != ["EOF"]
    )


def _rows(block: Block) -> list[Row]:
    numeric = (line for line, text in block.lines() if text[0].isdigit())
    if line := next(islice(numeric, MAX_NODES + 1, None), 0):
        raise block.error(f"has more nodes than the limit of {MAX_NODES:,}", line)
    rows: list[Row] = []
    for line, words in _filled(block):
        titles = _NODE if rows else _FLEET
        if len(words) != len(titles):
            wanted = f"{len(titles)} numbers ({', '.join(titles)})"
            raise block.error(f"this row needs {wanted}, but has {len(words)}", line)
        rows.append((line, [block.parse(word, line) for word in words]))
    return rows


def _in_order(block: Block, rows: list[Row]) -> list[Row]:
    """Sort the rows by node. The depot is node 0."""
    rows = sorted(rows, key=lambda row: row[1][0])
    for expected, (line, (number, *_)) in enumerate(rows):
        if expected and number == expected - 1:
            raise block.error(f"node {number:.15g} is listed twice", line)
        if number != expected:
            raise block.error(f"expected node {expected}, not {number:.15g}", line)
    return rows
