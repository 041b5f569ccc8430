"""A file of road figures, whether it is text, a workbook or a reply of OSRM."""

from contextlib import suppress
from pathlib import Path

from portfolio.common import limits
from portfolio.files.json_text import is_json
from portfolio.files.text import FilePath, read_bytes
from portfolio.tables.cells.units import KM, MINUTE
from portfolio.tables.grids.decoding import decode_table
from portfolio.tables.grids.delimited import find_delimiter, split_rows
from portfolio.tables.grids.reader import is_workbook, read_grid
from portfolio.tables.grids.rows import past_limit
from portfolio.tables.options import TableOptions
from portfolio.tables.roads.matrix import read_matrix
from portfolio.tables.roads.osrm import read_osrm, widest_row
from portfolio.tables.roads.road_file import RoadFile

_START_BYTES = 2**20


def read_road_file(path: FilePath, options: TableOptions, *, wants_times: bool) -> RoadFile:
    _check_width(path)
    target = MINUTE if wants_times else KM
    name, data = str(path), read_bytes(path, limits.MAX_ROAD_FILE_BYTES)
    if is_workbook(data):
        grid = read_grid(path, sheet_advice="keep the matrix in a file of its own")
        file = read_matrix(name, iter(grid.rows), None, options.decimal, target)
        file.notes += grid.notes
        return file
    text, notes = decode_table(name, data, options.encoding)
    del data
    if is_json(text) or name.lower().endswith(".json"):
        return read_osrm(name, text, wants_times=wants_times)
    delimiter, text = find_delimiter(text)
    lines = split_rows(name, text, delimiter, limits.MAX_ROAD_PLACES + 1)
    file = read_matrix(name, lines, delimiter, options.decimal, target)
    file.notes += notes
    return file


def _check_width(path: FilePath) -> None:
    """A matrix past the limit has hundreds of megabytes, but its first rows give it away."""
    start = b""
    with suppress(OSError, ValueError):  # which reading the file explains
        if Path(path).is_file():  # a pipe can be read only once
            with Path(path).open("rb") as file:
                start = file.read(_START_BYTES)
    if is_workbook(bytearray(start)):
        return
    text = start.replace(b"\0", b"").decode("ascii", errors="ignore")
    if is_json(text):
        places = widest_row(text)
    else:
        delimiter, text = find_delimiter("\n".join(text.splitlines()))
        places = max(line.rstrip(delimiter).count(delimiter) for line in text.split("\n"))
    if places > limits.MAX_ROAD_PLACES:
        raise past_limit(str(path), limits.MAX_ROAD_PLACES, "places")
