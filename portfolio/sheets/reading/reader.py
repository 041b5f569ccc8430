"""Read a route sheet back, whatever a planner and a spreadsheet have done to it."""

from collections.abc import Iterator
from itertools import islice

from portfolio.common.errors import excerpt, file_error
from portfolio.description.source import Cell
from portfolio.files.text import FilePath
from portfolio.results.stored_plan import StoredPlan
from portfolio.sheets import headers
from portfolio.sheets.cells import cell_text
from portfolio.sheets.escapes import unescaped, unguarded
from portfolio.sheets.reading.edits import Entry, arrange
from portfolio.sheets.reading.lines import Line, as_number
from portfolio.tables.grids.faults import Faults
from portfolio.tables.grids.reader import read_grid
from portfolio.tables.grids.rows import Grid, Row

_MOST_TITLE_ROWS = 30
_LARGEST_VEHICLE = 10**15


def read_sheet(path: FilePath) -> StoredPlan:
    grid = read_grid(path, suits=lambda each: _header_row(each) is not None)
    header_row = _header_row(grid)
    if header_row is None:
        cause = f"is not a route sheet: it has no column {headers.VEHICLE!r}"
        raise file_error(grid.name, None, cause)
    faults = Faults(grid.name)
    entries = [_entry(line, faults) for line in _lines(grid, header_row, faults)]
    faults.refuse()
    routes, left_out, notes = arrange(entries, faults)
    faults.refuse()
    return StoredPlan(
        routes=tuple(tuple(each.line for each in route) for route in routes.values()),
        vehicles=tuple(routes),
        vehicle_types=tuple(_type_name(vehicle, route) for vehicle, route in routes.items()),
        left_out=tuple(each.line for each in left_out),
        sheet=grid.name,
        notes=tuple(notes),
    )


def _header_row(grid: Grid) -> Row | None:
    top = islice(grid.rows, _MOST_TITLE_ROWS)
    return next((row for row in top if headers.VEHICLE in _names(row) and row.cells[1:]), None)


def _names(row: Row) -> list[str]:
    return [headers.folded(_text(cell, is_csv=True)) for cell in row.cells]


def _text(cell: Cell, *, is_csv: bool) -> str:
    if not isinstance(cell, str):
        return cell_text(cell)
    return unescaped(unguarded(cell) if is_csv else cell).strip()


def _lines(grid: Grid, header_row: Row, faults: Faults) -> Iterator[Line]:
    names = _names(header_row)
    for name in dict.fromkeys(names):
        if name and names.count(name) > 1:
            faults.add(header_row.number, name, "stands twice; keep one")
    for row in grid.rows:
        if row.number > header_row.number:
            texts = (_text(cell, is_csv=grid.delimiter is not None) for cell in row.cells)
            cells = zip(names, texts, strict=False)
            line = Line(row.number, {name: text for name, text in cells if name and text})
            is_header_again = headers.folded(line.text(headers.VEHICLE)) == headers.VEHICLE
            if line.cells and not is_header_again:
                yield line


def _entry(line: Line, faults: Faults) -> Entry:
    vehicle, stop = (as_number(line.text(each)) for each in (headers.VEHICLE, headers.STOP))
    is_vehicle = vehicle is not None and vehicle.is_integer() and 1 <= vehicle <= _LARGEST_VEHICLE
    if (text := line.text(headers.VEHICLE)) and not is_vehicle:
        cause = "is not a vehicle's number, from 1; an order that is not served has an empty cell"
        faults.add(line.number, headers.VEHICLE, f"{excerpt(text)} {cause}")
    if (text := line.text(headers.STOP)) and stop is None:
        faults.add(line.number, headers.STOP, f"{excerpt(text)} is not a number")
    return Entry(
        line=line,
        kind=headers.folded(line.text(headers.KIND)),
        vehicle=None if vehicle is None else int(vehicle),
        stop=stop,
        planned=headers.parse_label(line.text(headers.LABEL)),
    )


def _type_name(vehicle: int, route: list[Entry]) -> str:
    """A row that changed its vehicle still names the type of its old one."""
    stayers = (each for each in route if each.planned is None or each.planned[0] == vehicle)
    return next(filter(None, (each.line.text(headers.VEHICLE_TYPE) for each in stayers)), "")
