"""Read a plan from a .sol or .json file or a route sheet, without judging it."""

import re
import sys
from pathlib import Path
from typing import Any, get_args

from engine.problem.instance import Rounding
from portfolio.common.errors import InputError, excerpt, file_error
from portfolio.common.limits import MAX_PLAN_BYTES, MAX_PLAN_STOPS
from portfolio.files.json_text import is_json, parse_json
from portfolio.files.kinds import is_table
from portfolio.files.text import FilePath, read_text
from portfolio.problem.directory import StopKind
from portfolio.results.stored_plan import JSON_FORMATS, Mention, StoredPlan

_KINDS = {list: "a list", int: "a whole number", str: "text"}
_ROUTE = re.compile(r"route\s*+#?\s*+(\d{1,18})\s*+:(.*)", re.I)
_STOP = re.compile(r"[-+]?\d{1,18}")
_COST = re.compile(r"cost(?:\s*+[:=]\s*+|\s++)(\S+)", re.I)
# Solvers add lines such as "Time 12.5", which say nothing about the routes.
_REMARK = re.compile(r"#.*|(?!route\b)[a-z][^#]*", re.I)


def read_plan(path: FilePath) -> StoredPlan:
    if is_table(path):
        from portfolio.sheets.reading.reader import read_sheet  # only a sheet pays for the import

        return read_sheet(path)
    text = read_text(path, MAX_PLAN_BYTES)
    if is_json(text) or Path(path).suffix.lower() == ".json":
        return _read_json(path, text)
    return _read_sol(path, text)


def _read_sol(path: FilePath, text: str) -> StoredPlan:
    if text.count("\n") > MAX_PLAN_STOPS:
        raise _past_limit(path, "lines")
    routes, vehicles, cost, room = [], [], None, MAX_PLAN_STOPS
    for line, content in enumerate(map(str.strip, text.split("\n")), 1):
        if route := _ROUTE.fullmatch(content):
            stops = route[2].split(maxsplit=room)
            if (room := room - len(stops)) < 0:
                raise _past_limit(path, "stops")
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
    if text.count('"client"') > MAX_PLAN_STOPS:
        raise _past_limit(path, "stops")
    plan = parse_json(path, text)

    def field(owner: Any, where: str, key: str, *kinds: type) -> Any:
        if not isinstance(owner, dict) or type(owner.get(key)) not in kinds:
            wanted = " or ".join(_KINDS[kind] for kind in kinds)
            raise file_error(path, None, f'{where} needs "{key}", {wanted}')
        return owner[key]

    def mention(owner: Any, where: str) -> Mention:
        client = field(owner, where, "client", int, str)
        places = (key for key in ("row", "node") if owner.get(key) is not None)
        if (kind := owner.get("kind")) not in (None, *get_args(StopKind)):
            choices = ", ".join(get_args(StopKind))
            raise file_error(path, None, f'{where}: "kind" must be one of {choices}')
        return Mention(client, kind=kind, **{key: field(owner, where, key, int) for key in places})

    if isinstance(plan, dict) and plan.get("type") == "FeatureCollection":
        raise file_error(path, None, "GeoJSON is for maps; give a .json, .sol, .csv or .xlsx plan")
    version = field(plan, "a plan", "format", int)
    if version not in JSON_FORMATS:
        known = " and ".join(map(str, JSON_FORMATS))
        cause = f'"format" is {version}, but this version reads only formats {known}'
        raise file_error(path, None, cause)
    routes, vehicles, names = [], [], []
    for index, route in enumerate(field(plan, "a plan", "routes", list)):
        where = f"routes[{index}]"
        vehicles.append(field(route, where, "vehicle", int))
        names.append(str(route.get("vehicle_type") or ""))
        stops = enumerate(field(route, where, "stops", list))
        routes.append(tuple(mention(stop, f"{where}.stops[{k}]") for k, stop in stops))
    # They only help to tell orders of one id apart, so a plan may list them as it likes.
    left_out = [
        mention(each, f"unassigned[{k}]")
        for k, each in enumerate(plan["unassigned"] if type(plan.get("unassigned")) is list else ())
        if isinstance(each, dict) and each.keys() >= {"client", "node"}
    ]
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
        left_out=tuple(left_out),
    )


def _past_limit(path: FilePath, what: str) -> InputError:
    return file_error(path, None, f"has more than the limit of {MAX_PLAN_STOPS:,} {what}")
