"""From a file or a table to a problem: a reader describes it, and then it is built."""

import os
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any, Literal

from engine.problem.instance import Rounding
from portfolio.api.problem import Problem
from portfolio.common.errors import ArgumentError, InputError
from portfolio.description.json_locks import read_locks
from portfolio.description.json_source import read_source
from portfolio.description.reading import Description
from portfolio.description.source import SourceTable
from portfolio.description.times import Time, Window
from portfolio.description.validation import shown
from portfolio.files.table_keys import FILE_KEYS, in_keywords
from portfolio.files.text import FilePath
from portfolio.readers.detection import describe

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
    max_trips: int | None = None,
    reload_time: Time | None = None,
    deliveries_first: bool | None = None,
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
        max_trips: of a vehicle, which reloads at its depot in between.
        reload_time: in minutes, between two trips. By itself it allows any number of them.
        deliveries_first: whether a trip collects returns only after its deliveries.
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
        "max_trips": max_trips,
        "reload_time": reload_time,
        "deliveries_first": deliveries_first,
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
    description = describe(source, rounding, given)
    try:
        problem = _build(description)
    except ArgumentError as error:
        raise description.locate(error) from None
    inputs = [source, *(given.get(each) for each in FILE_KEYS)]
    files = (each for each in inputs if isinstance(each, str | os.PathLike))
    problem._files = tuple(Path(each).absolute() for each in files)
    return problem


def _build(description: Description) -> Problem:
    problem = Problem(**description.keywords)
    problem._notes += description.notes
    problem._costs_are_minutes = description.costs_are_minutes
    if (source := description.source) is not None:
        if not isinstance(source, SourceTable):
            source = read_source(source, problem._directory.client_nodes)
        problem = problem._with_source(source)
    # Last, so that a complaint about a lock names the order's row.
    return _locked(problem, description.locks) if description.locks else problem


def _locked(problem: Problem, listed: Mapping[str, Any]) -> Problem:
    sections = {section: read_locks(section, entries) for section, entries in listed.items()}
    try:
        return problem.with_locks(**sections)
    except ArgumentError as error:
        # `with_locks` names an entry by its key, and a JSON path does so by its position.
        for section, entries in sections.items():
            for at, key in enumerate(entries):
                if error.argument == f"{section}[{shown(key)}]":
                    raise ArgumentError(section, error.cause, (at,)) from None
        raise
