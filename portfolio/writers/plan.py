"""A plan in the format that its file's name asks for; here are CVRPLIB's `.sol` and our `.json`."""

import json
import os
from dataclasses import fields
from decimal import Decimal
from pathlib import Path
from typing import Any

from portfolio.common.errors import file_error
from portfolio.files.output import refuse_overwriting, write_bytes
from portfolio.pages.tile_server import TileServer
from portfolio.problem.data import ProblemData
from portfolio.results.records import ResultData

_EXTENSIONS = (".sol", ".json", ".csv", ".xlsx", ".geojson", ".html")


def sol_text(result: ResultData) -> str:
    lines = [
        f"Route #{route.vehicle}: {' '.join(str(stop.node) for stop in route.stops)}"
        for route in result.routes
    ]
    cost = f"{Decimal(repr(result.cost)).normalize():f}"  # no exponent, and no ".0"
    return "\n".join([*lines, f"Cost {cost}", ""])


def json_text(result: ResultData) -> str:
    kinds = {stop.kind for route in result.routes for stop in route.stops}
    # The oldest format that can hold the plan, so that earlier versions read all that they can.
    document = {"format": 1 if kinds <= {"client"} else 2, **_public_fields(result)}
    return json.dumps(document, default=_public_fields, allow_nan=False, indent=1) + "\n"


def _public_fields(record: Any) -> dict[str, Any]:
    names = (each.name for each in fields(record))
    return {name: getattr(record, name) for name in names if not name.startswith("_")}


def plan_format(path: str | os.PathLike[str]) -> str:
    extension = Path(path).suffix.lower()
    if extension not in _EXTENSIONS:
        choices = f"{', '.join(_EXTENSIONS[:-1])} or {_EXTENSIONS[-1]}"
        raise file_error(os.fspath(path), None, f"a plan's name must end in {choices}")
    return extension


def check_writable(problem: ProblemData, path: str | os.PathLike[str]) -> None:
    """Refuse what no plan of this problem can be written as."""
    if plan_format(path) == ".geojson" and problem._instance.coordinates is None:
        cause = "GeoJSON needs coordinates, and this problem has only a matrix"
        raise file_error(os.fspath(path), None, cause)
    refuse_overwriting(Path(path), problem._files)


def write_plan(
    result: ResultData, path: str | os.PathLike[str], tiles: TileServer | None = None
) -> None:
    check_writable(result._problem, path)
    write_bytes(path, _content(result, plan_format(path), tiles))


def _content(result: ResultData, extension: str, tiles: TileServer | None) -> bytes:
    """Each writer is imported when it is needed, since start-up counts against the time limit."""
    if extension == ".csv":
        from portfolio.sheets.writing.csv_writer import csv_bytes

        return csv_bytes(result)
    if extension == ".xlsx":
        from portfolio.sheets.writing.xlsx_writer import xlsx_bytes

        return xlsx_bytes(result)
    if extension == ".html":
        from portfolio.report import report_html

        return report_html(result, tiles).encode()
    if extension == ".geojson":
        from portfolio.writers.geojson import geojson_text

        return geojson_text(result).encode()
    return (sol_text(result) if extension == ".sol" else json_text(result)).encode()
