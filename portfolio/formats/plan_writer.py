"""Plans as CVRPLIB's `.sol` and as our `.json`."""

import json
import os
from collections.abc import Callable
from dataclasses import fields
from decimal import Decimal
from pathlib import Path
from typing import Any

from portfolio.errors import InputError
from portfolio.formats.output import write_text
from portfolio.formats.plan_reader import JSON_FORMAT
from portfolio.result import Result


def sol_text(result: Result) -> str:
    lines = [
        f"Route #{route.vehicle}: {' '.join(str(stop.node) for stop in route.stops)}"
        for route in result.routes
    ]
    cost = f"{Decimal(repr(result.cost)).normalize():f}"  # no exponent, and no ".0"
    return "\n".join([*lines, f"Cost {cost}", ""])


def json_text(result: Result) -> str:
    document = {"format": JSON_FORMAT, **_public_fields(result)}
    return json.dumps(document, default=_public_fields, allow_nan=False, indent=1) + "\n"


def _public_fields(record: Any) -> dict[str, Any]:
    names = (each.name for each in fields(record))
    return {name: getattr(record, name) for name in names if not name.startswith("_")}


_WRITERS = {".sol": sol_text, ".json": json_text}


def writer_for(path: str | os.PathLike[str]) -> Callable[[Result], str]:
    extension = Path(path).suffix.lower()
    if extension not in _WRITERS:
        raise InputError(f"{os.fspath(path)}: a plan's name must end in {' or '.join(_WRITERS)}")
    return _WRITERS[extension]


def write_plan(result: Result, path: str | os.PathLike[str]) -> None:
    write_text(path, writer_for(path)(result))
