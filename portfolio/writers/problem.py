"""A problem in our JSON form, one record or row a line. What is at its default is left out."""

import json
import math
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any

from engine.problem.vehicles import TruckType
from portfolio.common.errors import file_error
from portfolio.description.fleet import compartments_of
from portfolio.description.json_source import source_entries
from portfolio.description.loads import plain_label
from portfolio.description.reading import PROBLEM_FORMAT
from portfolio.description.records import Compartment, VehicleType
from portfolio.files.output import write_text
from portfolio.files.text import FilePath
from portfolio.problem.data import ProblemData

_LATEST_CLOCK_TIME = 100 * 60


def write_problem(problem: ProblemData, path: FilePath) -> None:
    if Path(path).suffix.lower() != ".json":
        raise file_error(path, None, "a problem's name must end in .json")
    if constraints := problem._instance.constraints:
        names = ", ".join(each.name for each in constraints)
        cause = f"JSON cannot hold Python constraints ({names}); write before with_constraint"
        raise file_error(path, None, cause)
    entries = (f' "{key}": {_laid_out(value)}' for key, value in _Document(problem).entries())
    write_text(path, "{\n" + ",\n".join(entries) + "\n}\n")


def _laid_out(value: Any) -> str:
    if isinstance(value, dict):
        return "{" + ", ".join(f"{_text(k)}: {_laid_out(each)}" for k, each in value.items()) + "}"
    if not isinstance(value, Iterator):
        return _text(value)
    return "[" + ",".join(f"\n  {_text(each)}" for each in value) + "\n ]"


def _text(value: Any) -> str:
    text = json.dumps(value, ensure_ascii=False, allow_nan=False)
    return text.encode(errors="backslashreplace").decode()  # a lone surrogate becomes its escape


class _Document:
    def __init__(self, problem: ProblemData) -> None:
        self.problem, self.instance, self.ids = problem, problem._instance, problem.ids

    def entries(self) -> Iterator[tuple[str, Any]]:
        problem, instance, ids = self.problem, self.instance, self.ids
        yield "format", PROBLEM_FORMAT
        yield "name", problem.name
        yield from _given(
            rounding=problem.rounding,
            clock=instance.wording.has_clock or None,
            geographic=instance.geographic or None,
            stop_time=_number(instance.stop_time) or None,
            dimensions=instance.wording.dimensions or None,
        ).items()
        types = zip(problem._vehicle_types, instance.fleet.types, strict=True)
        yield "vehicle_types", (self._vehicle_type(given, truck) for given, truck in types)
        yield "depots", (self._depot(at, node) for at, node in enumerate(instance.depots))
        yield "clients", map(self._client, problem._directory.client_nodes)
        if instance.locks:
            locks = {ids[node]: vehicle for node, vehicle in instance.locks.items()}
            yield "locks", ({"client": name, "vehicle": k} for name, k in locks.items())
        if instance.first_stops:
            openings = instance.first_stops.items()
            yield "first_stops", ({"vehicle": k, "clients": self._ids(r)} for k, r in openings)
        for key, matrix in (("costs", instance.costs), ("travel_times", instance.travel_times)):
            if matrix is not None:
                yield key, (_numbers(row.tolist()) for row in matrix)
        if problem._source is not None:
            yield "source", source_entries(problem._source, problem._directory.client_nodes)

    def _place(self, node: int) -> dict[str, Any]:
        instance = self.instance
        return _given(
            id=self.ids[node] if self.problem._directory.has_ids else None,
            location=None if instance.coordinates is None else _numbers(instance.coordinates[node]),
            time_window=self._window(instance.window_opens[node], instance.window_closes[node]),
        )

    def _depot(self, at: int, node: int) -> dict[str, Any]:
        return self._place(node) | _given(node=None if node == at else node)

    def _client(self, node: int) -> dict[str, Any]:
        instance, goods = self.instance, self.problem._goods
        demand = instance.demands[node]
        return self._place(node) | _given(
            demand=_load(demand) if demand.any() or len(demand) > 1 else None,
            goods_type=goods[instance.goods_types[node]] if goods and demand[0] else None,
            service_time=_number(instance.service_times[node]) or None,
            prize=None if instance.prizes is None else _number(instance.prizes[node]),
            skills=sorted(instance.skills.get(node, ())) or None,
        )

    def _vehicle_type(self, given: VehicleType, truck: TruckType) -> dict[str, Any]:
        allowed = truck.allowed_clients
        return _given(
            name=truck.name or None,
            count=truck.count,
            capacity=None if given.capacity is None else _load(truck.capacity),
            # The engine's bins lack the goods that nobody orders today.
            compartments=[_compartment(each) for each in compartments_of(given)] or None,
            start=self.ids[truck.start],
            end=None if truck.end is None or truck.end == truck.start else self.ids[truck.end],
            open_route=truck.end is None or None,
            fixed_cost=_number(truck.fixed_cost) or None,
            distance_cost=None if truck.distance_cost == 1 else _number(truck.distance_cost),
            time_cost=_number(truck.time_cost) or None,
            speed=None if truck.speed == 1 else _number(truck.speed),
            shift=self._window(truck.earliest_start, truck.latest_end),
            max_duration=_number(truck.max_duration),
            max_working_time=_number(truck.max_working_time),
            max_distance=_number(truck.max_distance),
            max_stops=truck.max_stops,
            skills=sorted(truck.skills) or None,
            allowed_clients=None if allowed is None else self._ids(sorted(allowed)),
        )

    def _window(self, opens: float, closes: float) -> list[Any] | None:
        return None if (opens, closes) == (0, math.inf) else [self._time(opens), self._time(closes)]

    def _time(self, value: float) -> float | str | None:
        wording = self.instance.wording
        is_clock_time = wording.has_clock and value < _LATEST_CLOCK_TIME and value % 1 == 0
        return wording.time(value) if is_clock_time else _number(value)

    def _ids(self, nodes: Iterable[int]) -> list[Any]:
        """Each once, since an id stands for all the clients that share it."""
        return list(dict.fromkeys(self.ids[node] for node in nodes))


def _compartment(compartment: Compartment) -> dict[str, Any]:
    labels = compartment.goods_types
    taken = None if labels is None else sorted(map(plain_label, labels), key=repr)
    return {"capacity": _number(compartment.capacity)} | _given(goods_types=taken)


def _given(**values: Any) -> dict[str, Any]:
    return {key: value for key, value in values.items() if value is not None}


def _load(values: Sequence[float]) -> Any:
    return _numbers(values) if len(values) > 1 else _number(values[0])


def _numbers(values: Iterable[float]) -> list[float | None]:
    return list(map(_number, values))


def _number(value: float) -> float | None:
    """JSON has no infinity: null is a closed road, or no limit."""
    return None if value == math.inf else int(value) if value % 1 == 0 else float(value)
