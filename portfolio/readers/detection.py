"""Read a problem from a file of any supported format, or from a table in memory."""

import os
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any, Literal

from engine.problem.instance import Rounding
from portfolio.common.errors import InputError, file_error
from portfolio.description.times import Time, Window
from portfolio.description.validation import shown
from portfolio.files.json_text import is_json
from portfolio.files.kinds import is_frame, is_table, may_be_table
from portfolio.files.table_keys import FILE_KEYS, flag_of, in_keywords
from portfolio.files.text import FilePath, read_text
from portfolio.problem.data import Problem
from portfolio.readers.json_problem import read_json_problem
from portfolio.readers.solomon import is_solomon, read_solomon
from portfolio.readers.vrplib.reader import read_vrplib

TableSource = FilePath | Iterable[Any]  # a data frame is iterable too


def read(
    path: TableSource,
    *,
    rounding: Rounding | None = None,
    depot: Sequence[float] | str | int | None = None,
    vehicles: int | None = None,
    capacity: float | Mapping[str, float] | None = None,
    compartments: int | None = None,
    compartment_capacity: float | None = None,
    shift: str | Window | None = None,
    speed: float | None = None,
    stop_time: Time | None = None,
    fleet: TableSource | None = None,
    matrix: FilePath | None = None,
    time_matrix: FilePath | None = None,
    columns: Mapping[str, str | None] | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    decimal: Literal["point", "comma"] | None = None,
) -> Problem:
    """Read a VRPLIB, Solomon or JSON problem, or a table with one order a row.

    Input that cannot be used raises `InputError`. All keywords but `rounding` are for tables.

    Args:
        path: a file, a list of dicts, or a pandas or polars frame.
        rounding: of distances from coordinates; by default the format's own.
        depot: (latitude, longitude) or (x, y), or the id of the depot's own row.
        vehicles: how many there are; by default as many as it takes.
        capacity: of a vehicle, or one for each of several columns, by header.
        compartments: the bins of a vehicle, each of which holds one goods type.
        compartment_capacity: of a bin.
        shift: such as "07:00-17:00"; it may pass midnight.
        speed: in kilometres an hour.
        stop_time: in minutes, once for each place visited.
        fleet: a table with one vehicle type a row.
        matrix: road distances as a square table, or a saved reply of OSRM's table service.
        time_matrix: driving minutes, likewise.
        columns: the header for a meaning, such as {"quantity": "Kg"}; None for no column.
        sheet: of a workbook that has several.
        encoding: of text that is not Unicode, such as "cp1250".
        decimal: the decimal mark, where the numbers themselves do not tell.
    """
    keywords = {
        "depot": depot,
        "vehicles": vehicles,
        "capacity": capacity,
        "compartments": compartments,
        "compartment_capacity": compartment_capacity,
        "shift": shift,
        "speed": speed,
        "stop_time": stop_time,
        "fleet": fleet,
        "matrix": matrix,
        "time_matrix": time_matrix,
        "columns": columns,
        "sheet": sheet,
        "encoding": encoding,
        "decimal": decimal,
    }
    given = {name: value for name, value in keywords.items() if value is not None}
    try:
        return read_problem(path, rounding, given)
    except InputError as error:
        if (message := in_keywords(str(error))) == str(error):
            raise
        raise InputError(message) from None


def read_problem(source: Any, rounding: Rounding | None, given: Mapping[str, Any]) -> Problem:
    """As `read`, with the keywords for tables in `given`. Its messages name flags."""
    problem = _read(source, rounding, given)
    inputs = [source, *(given.get(each) for each in FILE_KEYS)]
    files = (each for each in inputs if isinstance(each, str | os.PathLike))
    problem._files = tuple(Path(each).absolute() for each in files)
    return problem


def _read(source: Any, rounding: Rounding | None, given: Mapping[str, Any]) -> Problem:
    if not (is_frame(source) or isinstance(source, str | os.PathLike)):
        raise InputError(f"needs a path, a list of dicts or a data frame, not {shown(source)}")
    if is_frame(source) or is_table(source):
        return _read_table(source, rounding, given)
    text = read_text(source)
    if not text or text.isspace():
        raise file_error(source, None, "is empty")
    if is_json(text):
        reader = read_json_problem
    elif is_solomon(text):
        reader = read_solomon
    elif may_be_table(source) and _is_text_table(source, text, given):
        return _read_table(source, rounding, given)
    else:
        reader = read_vrplib
    if given:
        flags = ", ".join(map(flag_of, given))
        cause = f"is no table of orders (.csv, .tsv or .xlsx), so it cannot take {flags}"
        raise file_error(source, None, cause)
    return reader(str(source), text, Path(source).stem, rounding)


def _read_table(source: Any, rounding: Rounding | None, given: Mapping[str, Any]) -> Problem:
    # Imports count against the time limit, so an instance file does not pay for these.
    from portfolio.tables.options import table_options
    from portfolio.tables.reader import read_table

    return read_table(source, table_options(given), rounding)


def _is_text_table(path: FilePath, text: str, given: Mapping[str, Any]) -> bool:
    from portfolio.tables.options import table_options
    from portfolio.tables.reader import is_text_table

    return is_text_table(path, text, table_options(given))
