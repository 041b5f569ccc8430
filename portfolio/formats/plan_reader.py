"""Read a plan from a .sol or .json file, without judging it."""

import json
import re
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from portfolio.errors import excerpt, file_error
from portfolio.formats.text import FilePath, read_text

JSON_FORMAT = 1

_ROUTE = re.compile(r"route\s*#?\s*(\d{1,18})\s*:(.*)", re.I)
_STOP = re.compile(r"[-+]?\d{1,18}")
_COST = re.compile(r"cost(?:\s*[:=]\s*|\s+)(\S+)", re.I)
# Solvers add lines such as "Time 12.5", which say nothing about the routes.
_REMARK = re.compile(r"#.*|(?!route\b)[a-z][^#]*", re.I)


@dataclass(frozen=True)
class StoredPlan:
    routes: tuple[tuple[int, ...], ...]
    vehicles: tuple[int, ...]  # the file's own number for each route
    cost: float | None  # as the file states it


def read_plan(path: FilePath) -> StoredPlan:
    text = read_text(path)
    if text.lstrip().startswith(("{", "[")) or Path(path).suffix.lower() == ".json":
        return _read_json(path, text)
    return _read_sol(path, text)


def _read_sol(path: FilePath, text: str) -> StoredPlan:
    routes, vehicles, cost = [], [], None
    for line, content in enumerate(map(str.strip, text.split("\n")), 1):
        if route := _ROUTE.fullmatch(content):
            stops = route[2].split()
            for stop in stops:
                if not _STOP.fullmatch(stop):
                    raise file_error(path, line, f"{excerpt(stop)} is not a client's number")
            routes.append(tuple(map(int, stops)))
            vehicles.append(int(route[1]))
        elif stated := _COST.fullmatch(content):
            try:
                cost = float(stated[1])
            except ValueError:
                raise file_error(path, line, f"cost {excerpt(stated[1])} is not a number") from None
        elif content and not _REMARK.fullmatch(content):
            cause = f"expected 'Route #k: clients' or 'Cost z', not {excerpt(content)}"
            raise file_error(path, line, cause)
    if not routes and cost is None:
        raise file_error(path, None, "holds no plan: there is no 'Route #k: clients' line")
    return StoredPlan(tuple(routes), tuple(vehicles), cost)


def _read_json(path: FilePath, text: str) -> StoredPlan:
    try:
        plan = json.loads(text, parse_float=_number)
    except json.JSONDecodeError as error:
        raise file_error(path, error.lineno, f"not valid JSON: {error.msg}") from None
    except (RecursionError, ValueError):
        raise file_error(path, None, "the JSON is nested too deep or has a huge number") from None

    def field(owner: Any, where: str, key: str, kind: type) -> Any:
        if not isinstance(owner, dict) or type(owner.get(key)) is not kind:
            wanted = "a list" if kind is list else "a whole number"
            raise file_error(path, None, f'{where} needs "{key}", {wanted}')
        return owner[key]

    version = field(plan, "a plan", "format", int)
    if version != JSON_FORMAT:
        cause = f'"format" is {version}, but this version reads only format {JSON_FORMAT}'
        raise file_error(path, None, cause)
    routes, vehicles = [], []
    for index, route in enumerate(field(plan, "a plan", "routes", list)):
        where = f"routes[{index}]"
        vehicles.append(field(route, where, "vehicle", int))
        stops = enumerate(field(route, where, "stops", list))
        routes.append(tuple(field(stop, f"{where}.stops[{k}]", "client", int) for k, stop in stops))
    cost = plan.get("cost")
    if cost is not None and not (type(cost) in (int, float) and abs(cost) <= sys.float_info.max):
        raise file_error(path, None, '"cost" must be a finite number')
    return StoredPlan(tuple(routes), tuple(vehicles), None if cost is None else float(cost))


def _number(text: str) -> float:
    """Some JSON writers put 3.0 for 3."""
    value = float(text)
    return int(value) if value.is_integer() else value
