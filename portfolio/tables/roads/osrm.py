"""A saved reply of OSRM's table service: metres and seconds, where null is a closed road."""

import json
import re
from typing import Any

import numpy as np

from portfolio.common import limits
from portfolio.common.errors import excerpt, file_error
from portfolio.description.validation import Floats
from portfolio.files.json_text import parse_json
from portfolio.tables.grids.rows import past_limit
from portfolio.tables.roads.road_file import RoadFile

_ROW = re.compile(r"\[[-+0-9.eE,nul\s]*+\]")
_ESTIMATES = "fallback_speed_cells"
_ROW_OR_ESTIMATES = re.compile(rf'"{_ESTIMATES}"\s*:\s*(?P<pairs>\[[][0-9.,\s]*\])|{_ROW.pattern}')
# OSRM gives figures a little below zero, in metres and seconds, between places on one street.
_LEAST = {"distances": -100, "durations": -15}
_MOST_ROWS = 8 * limits.MAX_ROAD_PLACES  # of both matrices, and the waypoints' locations
_LONGEST_REMAINDER = 20 * 10**6


def read_osrm(name: str, text: str, *, wants_times: bool) -> RoadFile:
    reply, rows = _parse(name, text)
    if not isinstance(reply, dict):
        raise file_error(name, None, "is JSON, but not the reply of OSRM's table service")
    if reply.get("code", "Ok") != "Ok":
        said = excerpt(str(reply.get("message", reply["code"])))
        raise file_error(name, None, f"holds no table, since OSRM answered {said}")
    metres, seconds = (_matrix(name, each, reply, rows) for each in ("distances", "durations"))
    if metres is not None and seconds is not None and metres.shape != seconds.shape:
        raise file_error(name, None, "has distances and durations of different sizes")
    minutes = None if seconds is None else seconds / 60
    if metres is not None and not wants_times:
        roads = RoadFile(name, metres / 1000, minutes)
    elif minutes is None:
        wanted = "durations" if wants_times else "distances or durations"
        raise file_error(name, None, f"has no {wanted}, as OSRM's table service gives them")
    else:
        roads = RoadFile(name, minutes, minutes)
    sources, targets = (_points(reply.get(each), rows) for each in ("sources", "destinations"))
    if sources is not None and targets is not None and not np.array_equal(sources, targets):
        raise file_error(
            name, None, "has other sources than destinations; ask OSRM for all of both"
        )
    if sources is not None and len(sources) == len(roads.figures):
        roads.points = sources
    if type(count := reply.get(_ESTIMATES)) is int and count > 0:
        roads.notes.append(
            f"{name}: where OSRM found no road, its figure is an estimate from the straight line "
            f"({count:,} in all); without fallback_speed such a road counts as closed"
        )
    return roads


def widest_row(text: str) -> int:
    return max((row[0].count(",") + 1 for row in _ROW.finditer(text)), default=0)


def _parse(name: str, text: str) -> tuple[Any, list[Floats]]:
    """Each list of numbers becomes an array at once, which takes a quarter of the memory.

    What stays in its place is a list of one number, its index among the arrays. The pairs
    that mark estimates, of which there may be millions, give way to their count.
    """
    rows: list[Floats] = []

    def set_aside(row: re.Match[str]) -> str:
        if pairs := row["pairs"]:
            return f'"{_ESTIMATES}": {pairs.count("[") - 1}' + "\n" * row[0].count("\n")
        if len(rows) > _MOST_ROWS or row[0].count(",") >= limits.MAX_ROAD_PLACES:
            raise past_limit(name, limits.MAX_ROAD_PLACES, "places")
        try:
            rows.append(np.array(json.loads(row[0]), dtype=np.float64))
        except (ValueError, OverflowError):
            return row[0]  # for the parser to refuse
        return f"[{len(rows) - 1}]" + "\n" * row[0].count("\n")

    remainder = _ROW_OR_ESTIMATES.sub(set_aside, text)
    if len(remainder) > _LONGEST_REMAINDER:
        raise file_error(name, None, "is JSON, but not the reply of OSRM's table service")
    return parse_json(name, remainder), rows


def _row(value: Any, rows: list[Floats]) -> Floats | None:
    is_index = isinstance(value, list) and len(value) == 1 and type(value[0]) is int
    return rows[value[0]] if is_index and 0 <= value[0] < len(rows) else None


def _matrix(name: str, what: str, reply: dict[str, Any], rows: list[Floats]) -> Floats | None:
    if (given := reply.get(what)) is None:
        return None
    if not isinstance(given, list) or not given:
        raise file_error(name, None, f"{what} must be a list of rows")
    found = []
    for at, each in enumerate(given):
        if (row := _row(each, rows)) is None:
            raise file_error(name, None, f"{what}[{at}] must be a list of numbers and nulls")
        if len(row) != len(given):
            cause = f"has {len(row)} entries, but a square table of {len(given)} rows is needed"
            raise file_error(name, None, f"{what}[{at}] {cause}")
        found.append(row)
    matrix = np.array(found)
    if (wrong := np.argwhere(matrix < _LEAST[what])).size:
        origin, target = wrong[0]
        cause = f"is negative: {matrix[origin, target]:g}, too far below 0 to be read as 0"
        raise file_error(name, None, f"{what}[{origin}][{target}] {cause}")
    matrix[np.isnan(matrix) | (matrix >= limits.CLOSED_ROAD)] = np.inf
    return np.maximum(matrix, 0, out=matrix)


def _points(waypoints: Any, rows: list[Floats]) -> Floats | None:
    if not isinstance(waypoints, list) or not all(isinstance(each, dict) for each in waypoints):
        return None
    found = [_row(each.get("location"), rows) for each in waypoints]
    if not found or any(each is None or len(each) != 2 for each in found):
        return None
    points = np.array(found)[:, ::-1]
    return points if (np.abs(points) <= 180).all() else None
