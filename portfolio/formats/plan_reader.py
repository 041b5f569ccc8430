"""Read a plan from a .sol or .json file, without judging it."""

import re
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any, get_args

from engine.instance import Rounding
from portfolio.errors import excerpt, file_error
from portfolio.formats.json_text import is_json, parse_json
from portfolio.formats.text import FilePath, read_text

JSON_FORMAT = 1

_KINDS = {list: "a list", int: "a whole number", str: "text"}
_ROUTE = re.compile(r"route\s*#?\s*(\d{1,18})\s*:(.*)", re.I)
_STOP = re.compile(r"[-+]?\d{1,18}")
_COST = re.compile(r"cost(?:\s*[:=]\s*|\s+)(\S+)", re.I)
# Solvers add lines such as "Time 12.5", which say nothing about the routes.
_REMARK = re.compile(r"#.*|(?!route\b)[a-z][^#]*", re.I)


@dataclass(frozen=True)
class StoredPlan:
    routes: tuple[tuple[Any, ...], ...]  # of ids, unless `by_node`
    vehicles: tuple[int, ...]  # the file's own number for each route
    cost: float | None = None  # as the file states it
    by_node: bool = False
    rounding: Rounding | None = None  # under which it was made
    vehicle_types: tuple[str, ...] = ()  # the name for each route, where the plan has names


def read_plan(path: FilePath) -> StoredPlan:
    text = read_text(path)
    if is_json(text) or Path(path).suffix.lower() == ".json":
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
    return StoredPlan(tuple(routes), tuple(vehicles), cost, by_node=True)


def _read_json(path: FilePath, text: str) -> StoredPlan:
    plan = parse_json(path, text)

    def field(owner: Any, where: str, key: str, *kinds: type) -> Any:
        if not isinstance(owner, dict) or type(owner.get(key)) not in kinds:
            wanted = " or ".join(_KINDS[kind] for kind in kinds)
            raise file_error(path, None, f'{where} needs "{key}", {wanted}')
        return owner[key]

    version = field(plan, "a plan", "format", int)
    if version != JSON_FORMAT:
        cause = f'"format" is {version}, but this version reads only format {JSON_FORMAT}'
        raise file_error(path, None, cause)
    routes, vehicles, names = [], [], []
    for index, route in enumerate(field(plan, "a plan", "routes", list)):
        where = f"routes[{index}]"
        vehicles.append(field(route, where, "vehicle", int))
        names.append(str(route.get("vehicle_type") or ""))
        stops = enumerate(field(route, where, "stops", list))
        routes.append(
            tuple(field(stop, f"{where}.stops[{k}]", "client", int, str) for k, stop in stops)
        )
    cost, rounding = plan.get("cost"), plan.get("rounding")
    if cost is not None and not (type(cost) in (int, float) and abs(cost) <= sys.float_info.max):
        raise file_error(path, None, '"cost" must be a finite number')
    if rounding is not None and rounding not in get_args(Rounding):
        choices = ", ".join(get_args(Rounding))
        raise file_error(path, None, f'"rounding" must be null or one of {choices}')
    return StoredPlan(
        tuple(routes),
        tuple(vehicles),
        None if cost is None else float(cost),
        rounding=rounding,
        vehicle_types=tuple(names),
    )
