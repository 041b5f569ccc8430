"""Our JSON form of a problem. Its keys are the keywords of `Problem` and its records' fields."""

import math
import re
from typing import Any

from engine.problem.instance import Rounding
from portfolio.common.display import unknown
from portfolio.common.errors import ArgumentError, InputError, file_error
from portfolio.common.limits import MAX_MATRIX_NODES, MAX_NODES, MAX_VEHICLE_TYPES
from portfolio.description.json_locks import LOCK_KEYS
from portfolio.description.reading import PROBLEM_FORMATS, Description
from portfolio.description.validation import shown
from portfolio.files.json_text import parse_json

# With the most entries that each may have.
_LISTS = {
    "depots": MAX_NODES,
    "clients": MAX_NODES,
    "shipments": MAX_NODES // 2,
    "alternatives": MAX_NODES,
    "vehicle_types": MAX_VEHICLE_TYPES,
}
_MATRICES = ("costs", "travel_times")
_SETTINGS = ("name", "rounding", "clock", "geographic", "stop_time", "dimensions")
_KEYWORDS = (*_SETTINGS, "deliveries_first", *_LISTS, *_MATRICES)
_KEYS = ("$schema", "format", *_KEYWORDS, *LOCK_KEYS, "source")
_FIRST_ROW = re.compile(r'"(?:costs|travel_times)"\s*+:\s*+\[\s*+\[([^\]]*+)')


def read_json_problem(path: str, text: str, name: str, rounding: Rounding | None) -> Description:
    def locate(error: ArgumentError) -> InputError:
        place = "".join(["$.", error.argument, *(f"[{each}]" for each in error.index)])
        return file_error(path, None, f"{place.removesuffix('.')}: {error.cause}")

    _refuse_oversized(path, text)
    document = parse_json(path, text)
    try:
        keywords = {"name": name, **_keywords(document)}
    except ArgumentError as error:
        raise locate(error) from None
    if rounding is not None:
        keywords["rounding"] = rounding
    locks = {key: document.get(key) for key in LOCK_KEYS}
    return Description(keywords, locate, source=document.get("source"), locks=locks)


def _refuse_oversized(path: str, text: str) -> None:
    """By the text alone, since parsing takes many times its memory."""
    nodes = max(text.count('"id":'), text.count('"pickup":') + text.count('"delivery":'))
    if nodes > MAX_NODES + 1:  # the columns of a source have an id too
        raise file_error(path, None, f"has more nodes than the limit of {MAX_NODES:,}")
    if any(row[1].count(",") >= MAX_MATRIX_NODES for row in _FIRST_ROW.finditer(text)):
        cause = f"has a matrix of more nodes than the limit of {MAX_MATRIX_NODES:,}"
        raise file_error(path, None, cause)


def _keywords(document: Any) -> dict[str, Any]:
    if not isinstance(document, dict):
        raise ArgumentError("", "a problem is a JSON object")
    if "routes" in document and "clients" not in document:
        raise ArgumentError("", "this is a plan, not a problem")
    # The format comes first, since a newer one explains any key that we do not know.
    version = document.get("format")
    if type(version) is not int or version not in PROBLEM_FORMATS:
        found = f"is {shown(version)}" if "format" in document else "is missing"
        known = " and ".join(map(str, PROBLEM_FORMATS))
        raise ArgumentError("format", f"{found}; this version reads formats {known}")
    for key in document:
        if key not in _KEYS:
            raise ArgumentError("", unknown("key", key, _KEYS))
    keywords = {key: document[key] for key in _KEYWORDS if document.get(key) is not None}
    if "shipments" in keywords:
        keywords.setdefault("clients", [])
    keywords = {"shipments": [], "alternatives": []} | keywords
    for key, most in _LISTS.items():
        if not isinstance(keywords.get(key), list):
            raise ArgumentError(key, "must be given, as a list")
        if len(keywords[key]) > most:
            raise ArgumentError(key, f"{len(keywords[key]):,} are past the limit of {most:,}")
    if not isinstance(keywords.get("name", ""), str):
        raise ArgumentError("name", "must be text")
    return keywords | {key: _matrix(key, keywords[key]) for key in _MATRICES if key in keywords}


def _matrix(key: str, rows: Any) -> list[list[float]]:
    """With infinity for null, a closed road."""
    if not (isinstance(rows, list) and all(isinstance(row, list) for row in rows)):
        raise ArgumentError(key, "needs a list of rows, each a list of numbers")
    allowed = {int, float, type(None)}
    for origin, row in enumerate(rows):
        if not allowed.issuperset(map(type, row)):
            end = next(end for end, each in enumerate(row) if type(each) not in allowed)
            raise ArgumentError(key, f"{shown(row[end])} is not a number", (origin, end))
    return [[math.inf if each is None else each for each in row] for row in rows]
