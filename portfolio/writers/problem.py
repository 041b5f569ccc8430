"""A problem in our JSON form, one record or row a line. What is at its default is left out."""

import json
import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from pathlib import Path
from typing import Any

from engine.problem.instance import Instance
from engine.problem.shipment import Shipment
from engine.problem.vehicles import TruckType
from portfolio.common.errors import file_error
from portfolio.description.fleet import compartments_of
from portfolio.description.json_source import source_entries
from portfolio.description.loads import plain_label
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
        self.directory = problem._directory
        self.grouped = frozenset(chain.from_iterable(self.instance.alternatives))

    def entries(self) -> Iterator[tuple[str, Any]]:
        problem, instance, ids = self.problem, self.instance, self.ids
        yield "format", _oldest_format(instance)
        yield "name", problem.name
        yield from _given(
            rounding=problem.rounding,
            clock=instance.wording.has_clock or None,
            geographic=instance.geographic or None,
            stop_time=_number(instance.stop_time) or None,
            deliveries_first="always"
            if instance.never_only_collects
            else instance.deliveries_first or None,
            dimensions=instance.wording.dimensions or None,
        ).items()
        types = zip(problem._vehicle_types, instance.fleet.types, strict=True)
        yield "vehicle_types", (self._vehicle_type(given, truck) for given, truck in types)
        yield "depots", (self._depot(at, node) for at, node in enumerate(instance.depots))
        yield from self._orders()
        if instance.locks:
            locks = {ids[node]: vehicle for node, vehicle in instance.locks.items()}
            yield "locks", ({"client": name, "vehicle": k} for name, k in locks.items())
        if instance.first_stops:
            openings = instance.first_stops.items()
            yield "first_stops", ({"vehicle": k, "clients": self._route(r)} for k, r in openings)
        for key, matrix in (("costs", instance.costs), ("travel_times", instance.travel_times)):
            if matrix is not None:
                yield key, (_numbers(row.tolist()) for row in matrix)
        if problem._source is not None:
            yield "source", source_entries(problem._source, self.directory.client_nodes)

    def _orders(self) -> Iterator[tuple[str, Any]]:
        shipments, nodes = self.instance.shipments, self.directory.client_nodes
        clients = [node for node in nodes if self.directory.kind(node) == "client"]
        if clients or not shipments:
            yield "clients", map(self._client, clients)
        if shipments:
            ends = tuple(node for each in shipments for node in (each.pickup, each.delivery))
            is_in_order = nodes[len(clients) :] == ends
            yield "shipments", (self._shipment(each, is_in_order) for each in shipments)
        if self.instance.alternatives:
            yield "alternatives", map(self._group, self.instance.alternatives)

    def _id(self, node: int) -> dict[str, Any]:
        return {"id": self.ids[node]} if self.directory.has_ids else {}

    def _place(self, node: int) -> dict[str, Any]:
        instance = self.instance
        return _given(
            location=None if instance.coordinates is None else _numbers(instance.coordinates[node]),
            time_window=self._window(instance.window_opens[node], instance.window_closes[node]),
        )

    def _depot(self, at: int, node: int) -> dict[str, Any]:
        return self._id(node) | self._place(node) | _given(node=None if node == at else node)

    def _client(self, node: int) -> dict[str, Any]:
        instance, releases = self.instance, self.instance.release_times
        demand = instance.demands[node]
        returns = 0 * demand if instance.pickups is None else instance.pickups[node]
        return (
            self._id(node)
            | self._place(node)
            | _given(
                demand=_load(demand) if demand.any() or len(demand) > 1 else None,
                goods_type=self._goods_type(node) if demand[0] or returns[0] else None,
                service_time=_number(instance.service_times[node]) or None,
                **self._terms(node),
                returns=_load(returns) if returns.any() else None,
                release_time=self._time(releases[node])
                if releases is not None and releases[node]
                else None,
            )
        )

    def _shipment(self, shipment: Shipment, is_in_order: bool) -> dict[str, Any]:
        def visit(node: int) -> dict[str, Any]:
            service = _number(self.instance.service_times[node]) or None
            return self._place(node) | _given(
                service_time=service, node=None if is_in_order else node
            )

        pickup, delivery, amount, max_ride_time = shipment
        return self._id(pickup) | _given(
            pickup=visit(pickup),
            delivery=visit(delivery),
            amount=_load(amount) if any(amount) or len(amount) > 1 else None,
            goods_type=self._goods_type(pickup) if amount[0] else None,
            **self._terms(pickup),
            max_ride_time=_number(max_ride_time),
        )

    def _group(self, members: Sequence[int]) -> dict[str, Any]:
        return _given(members=self._ids(members), prize=self._prize(members[0]))

    def _terms(self, node: int) -> dict[str, Any]:
        return {
            "prize": None if node in self.grouped else self._prize(node),
            "skills": sorted(self.instance.skills.get(node, ())) or None,
        }

    def _prize(self, node: int) -> float | None:
        return None if self.instance.prizes is None else _number(self.instance.prizes[node])

    def _goods_type(self, node: int) -> Any:
        goods = self.problem._goods
        return goods[self.instance.goods_types[node]] if goods else None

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
            reload_depots=self._ids(truck.reload_depots) or None,
            reload_time=_number(truck.reload_time) or None,
            max_trips=truck.max_trips,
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

    def _route(self, nodes: Sequence[int]) -> list[Any]:
        """As `_ids`, but a shipment is named again for its delivery."""
        stops = dict.fromkeys((self.ids[node], self.directory.kind(node)) for node in nodes)
        return [name for name, _ in stops]


def _oldest_format(instance: Instance) -> int:
    """So that earlier versions read all that they can."""
    has_trips = any(
        each.reload_depots or each.reload_time or each.max_trips for each in instance.fleet.types
    )
    has_arrays = instance.pickups is not None or instance.release_times is not None
    has_rules = instance.shipments or instance.alternatives or instance.deliveries_first
    return 2 if has_trips or has_arrays or has_rules else 1


def _compartment(compartment: Compartment) -> dict[str, Any]:
    labels = compartment.goods_types
    taken = None if labels is None else sorted(map(plain_label, labels), key=repr)
    return {"capacity": _number(compartment.capacity)} | _given(goods_types=taken)


def _given(**values: Any) -> dict[str, Any]:
    return {key: value for key, value in values.items() if value is not None}


def _load(values: Any) -> Any:
    return _numbers(values) if len(values) > 1 else _number(values[0])


def _numbers(values: Iterable[float]) -> list[float | None]:
    return list(map(_number, values))


def _number(value: float) -> float | None:
    """JSON has no infinity: null is a closed road, or no limit."""
    return None if value == math.inf else int(value) if value % 1 == 0 else float(value)
