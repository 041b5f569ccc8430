"""Our JSON form of a problem. Its keys are the keywords of `Problem` and its records' fields."""

import math
import re
from typing import Any

from engine.problem.instance import Rounding
from portfolio.common.display import unknown
from portfolio.common.errors import ArgumentError, file_error
from portfolio.common.limits import MAX_MATRIX_NODES, MAX_NODES, MAX_VEHICLE_TYPES
from portfolio.description.fields import identifier
from portfolio.description.json_source import read_source
from portfolio.description.validation import shown
from portfolio.files.json_text import parse_json
from portfolio.problem.data import Problem

PROBLEM_FORMAT = 1

_REQUIRED = ("depots", "clients", "vehicle_types")
_MATRICES = ("costs", "travel_times")
_LOCKS = {"locks": ("client", "vehicle"), "first_stops": ("vehicle", "clients")}
_SETTINGS = ("name", "rounding", "clock", "geographic", "stop_time", "dimensions")
_KEYWORDS = (*_SETTINGS, *_REQUIRED, *_MATRICES)
_KEYS = ("$schema", "format", *_KEYWORDS, *_LOCKS, "source")
_FIRST_ROW = re.compile(r'"(?:costs|travel_times)"\s*+:\s*+\[\s*+\[([^\]]*+)')


def read_json_problem(path: str, text: str, name: str, rounding: Rounding | None) -> Problem:
    _refuse_oversized(path, text)
    document = parse_json(path, text)
    try:
        keywords = {"name": name, **_keywords(document)}
        if rounding is not None:
            keywords["rounding"] = rounding
        problem = Problem(**keywords)
        if (source := document.get("source")) is not None:
            problem = problem._with_source(read_source(source, problem._directory.client_nodes))
        return _locked(problem, document)
    except ArgumentError as error:
        place = "".join(["$.", error.argument, *(f"[{each}]" for each in error.index)])
        raise file_error(path, None, f"{place.removesuffix('.')}: {error.cause}") from None


def _refuse_oversized(path: str, text: str) -> None:
    """By the text alone, since parsing takes many times its memory."""
    if text.count('"id":') > MAX_NODES + 1:  # the columns of a source have one too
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
    if type(version) is not int or version != PROBLEM_FORMAT:
        found = f"is {shown(version)}" if "format" in document else "is missing"
        raise ArgumentError("format", f"{found}; this version reads format {PROBLEM_FORMAT}")
    for key in document:
        if key not in _KEYS:
            raise ArgumentError("", unknown("key", key, _KEYS))
    for key in _REQUIRED:
        if not isinstance(document.get(key), list):
            raise ArgumentError(key, "must be given, as a list")
        most = MAX_VEHICLE_TYPES if key == "vehicle_types" else MAX_NODES
        if len(document[key]) > most:
            raise ArgumentError(key, f"{len(document[key]):,} are past the limit of {most:,}")
    keywords = {key: document[key] for key in _KEYWORDS if document.get(key) is not None}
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


def _locked(problem: Problem, document: dict[str, Any]) -> Problem:
    locks, first_stops = (_pairs(key, document.get(key)) for key in _LOCKS)
    try:
        return problem.with_locks(locks, first_stops=first_stops)
    except ArgumentError as error:
        # `with_locks` names an entry by its key, and a JSON path does so by its position.
        for section, entries in (("locks", locks), ("first_stops", first_stops)):
            for at, key in enumerate(entries):
                if error.argument == f"{section}[{shown(key)}]":
                    raise ArgumentError(section, error.cause, (at,)) from None
        raise


def _pairs(section: str, entries: Any) -> dict[Any, Any]:
    key, value = _LOCKS[section]
    if not isinstance(entries, list | None):
        raise ArgumentError(section, "must be a list")
    pairs: dict[Any, Any] = {}
    for at, entry in enumerate(entries or ()):
        if not isinstance(entry, dict) or entry.keys() != {key, value}:
            raise ArgumentError(section, f'needs "{key}" and "{value}", and nothing else', (at,))
        subject = identifier(f"{section}[{at}].{key}", entry[key])
        if subject in pairs:
            raise ArgumentError(section, f"{key} {shown(subject)} is listed twice", (at,))
        pairs[subject] = entry[value]
    return pairs
