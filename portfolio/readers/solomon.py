"""Solomon's layout: a name, the fleet under VEHICLE, and one row a node under CUSTOMER."""

import re
from itertools import islice

import numpy as np

from engine.problem.instance import Rounding
from portfolio.common.errors import ArgumentError, InputError, file_error
from portfolio.common.limits import MAX_NODES, MAX_ROW_NUMBER
from portfolio.description.reading import Description
from portfolio.readers.vrplib.blocks import Block

_HEADING = re.compile(r"^[^\S\n]*(VEHICLE|CUSTOMER)[^\S\n]*$", re.I | re.M)
_TITLES = {
    "VEHICLE": ("NUMBER", "CAPACITY"),
    "CUSTOMER": ("CUST", "XCOORD", "YCOORD", "DEMAND", "READY", "DUE", "SERVICE"),
}
_COLUMNS = {
    "vehicles": "NUMBER",
    "capacity": "CAPACITY",
    "coordinates": "XCOORD. and YCOORD.",
    "demands": "DEMAND",
    "time_windows": "READY TIME and DUE DATE",
    "service_times": "SERVICE TIME",
}
_PUBLISHED_SIZE_STEP = 25

Row = tuple[int, list[float]]  # a line number and its numbers


def is_solomon(text: str) -> bool:
    return _HEADING.search(text, 0, 4096) is not None


def read_solomon(path: str, text: str, name: str, rounding: Rounding | None) -> Description:
    if text.count("\n") > MAX_ROW_NUMBER:
        raise file_error(path, None, f"has more lines than the limit of {MAX_ROW_NUMBER:,}")
    title, *parts = _HEADING.split(text, maxsplit=len(_TITLES) + 1)
    if [heading.upper() for heading in parts[::2]] != list(_TITLES):
        raise file_error(path, None, "Solomon's layout needs a VEHICLE part, then a CUSTOMER part")
    fleet = Block(path, title.count("\n") + 1, "VEHICLE", parts[1])
    customers = Block(path, fleet.line + fleet.body.count("\n"), "CUSTOMER", parts[3])
    (fleet_line, (vehicles, capacity)), *others = _rows(fleet)
    if others:
        raise fleet.error("this layout has one row of vehicles; VRPLIB can mix them", others[0][0])
    rows = _in_order(customers, _rows(customers))
    _refuse_cut_number(customers)

    def locate(error: ArgumentError) -> InputError:
        if error.argument not in _COLUMNS:
            return error
        cause = f"{_COLUMNS[error.argument]}: {error.cause}"
        if error.argument in ("vehicles", "capacity"):
            return fleet.error(cause, fleet_line)
        return customers.error(cause, rows[error.index[0]][0] if error.index else None)

    table = np.array([values for _, values in rows])
    keywords = {
        "coordinates": table[:, 1:3],
        "demands": table[:, 3],
        "time_windows": table[:, 4:6],
        "service_times": table[:, 6],
        "capacity": capacity,
        "vehicles": int(vehicles) if vehicles.is_integer() else vehicles,
        "rounding": "dimacs" if rounding is None else rounding,
        "name": title.strip().partition("\n")[0].strip() or name,
    }
    clients = len(rows) - 1
    if clients and not clients % _PUBLISHED_SIZE_STEP:
        return Description(keywords, locate)
    note = f"the file ends after {clients} clients and states no count; make sure it is whole"
    return Description(keywords, locate, (note,))


def _rows(block: Block) -> list[Row]:
    titles = _TITLES[block.name]
    rows: list[Row] = []
    numeric = (line for line, text in block.lines() if text[0] in "+-.0123456789")
    if line := next(islice(numeric, MAX_NODES, None), 0):
        raise block.error(f"has more rows than the limit of {MAX_NODES:,}", line)
    for line, words in block.rows():
        if words[0].startswith("#") or words == ["EOF"]:
            continue
        if not rows and words[0][0].isalpha():
            # Titles are spelt in many ways, but the columns must keep their order.
            heading = " ".join(words).upper()
            places = [heading.index(title) for title in titles if title in heading]
            if places != sorted(places):
                raise block.error(f"the columns must be in the order {', '.join(titles)}", line)
            continue
        rows.append((line, [block.parse(word, line) for word in words]))
        if len(words) != len(titles):
            cause = f"a row needs {len(titles)} numbers, but this one has {len(words)}"
            raise block.error(cause, line)
    if not rows:
        raise block.error("has no rows")
    return rows


def _in_order(block: Block, rows: list[Row]) -> list[Row]:
    """Sort the rows by customer number. The depot comes first, as number 0 or 1."""
    rows = sorted(rows, key=lambda row: row[1][0])
    _, (first, _, _, demand, *_) = rows[0]
    # Where the first row has a demand, the depot's row is lost rather than numbered 1.
    for expected, (line, (number, *_)) in enumerate(rows, 1 if first == 1 and not demand else 0):
        if number == expected - 1:
            raise block.error(f"customer {number:.15g} is listed twice", line)
        if number != expected:
            raise block.error(f"expected customer {expected}, not {number:.15g}", line)
    return rows


def _refuse_cut_number(block: Block) -> None:
    """The layout has no end mark: a cut in the last number shows only against the row above."""
    if block.body[-1].isspace():
        return
    *_, (_, above), (line, last) = (0, [""]), *block.rows()
    if above[-1] != last[-1] and above[-1].startswith(last[-1]):
        raise block.error("the last number looks cut short; if it is whole, end the line", line)
