"""A routing problem as users describe it."""

import copy
import dataclasses
import os
from collections.abc import Collection, Hashable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any, get_args

from numpy.typing import ArrayLike

from engine.problem.constraint import RouteConstraint
from engine.problem.instance import Instance, Rounding
from engine.problem.wording import Wording
from portfolio.common.errors import ArgumentError
from portfolio.common.limits import HUGE
from portfolio.description import validation
from portfolio.description.fields import Id
from portfolio.description.loads import Dimensions, plain_label
from portfolio.description.records import Client, Depot, Load, VehicleType, as_records
from portfolio.description.source import SourceTable
from portfolio.description.times import Clock, Time, Window
from portfolio.problem.fleet import build_fleet, equal_trucks, fleet_notes
from portfolio.problem.locks import check_first_stops, with_locks
from portfolio.problem.nodes import Columns, Nodes, depot_nodes
from portfolio.problem.outline import outline
from portfolio.problem.places import nodes_of_records
from portfolio.problem.rounding import rounding_notes

Fields = Mapping[str, Any]


class Problem:
    """Clients, trucks and roads.

    Places are `depots` and `clients` records, in that order, or lists and arrays indexed by node,
    the depots included. Roads come from `costs`, or else from coordinates under `rounding`;
    without `travel_times` time equals cost. The fleet is `vehicle_types`, or `vehicles` equal
    trucks with one `capacity` or with `compartments` bins of `compartment_capacity`.

    With `geographic`, locations are (latitude, longitude) in degrees and, without `costs`, roads
    are great-circle kilometres. `stop_time` is spent once for each visit to a place, however many
    orders are served there in a row. Clients may share an id.

    Times are numbers in any one unit. With `clock`, or once any is a clock time such as "09:30"
    or a timedelta, all are minutes, travel times too, and a speed is distance a minute.

    The input is copied. A value that makes no sense raises `InputError`.
    """

    def __init__(
        self,
        *,
        clients: Iterable[Client | Fields] | None = None,
        depots: Iterable[Depot | Fields] | Iterable[int] | None = None,
        vehicle_types: Iterable[VehicleType | Fields] | None = None,
        coordinates: ArrayLike | None = None,
        costs: ArrayLike | None = None,
        travel_times: ArrayLike | None = None,
        demands: ArrayLike | None = None,
        dimensions: Sequence[str] | None = None,
        capacity: Load | None = None,
        compartments: int | None = None,
        compartment_capacity: float | None = None,
        goods_types: Iterable[Hashable] | None = None,
        time_windows: ArrayLike | Sequence[Window | None] | None = None,
        service_times: ArrayLike | Time | Sequence[Time] | None = None,
        prizes: Iterable[float | None] | None = None,
        skills: Iterable[Collection[str] | None] | None = None,
        ids: Iterable[Id] | None = None,
        vehicles: int | None = None,
        depot: int | None = None,
        locks: Mapping[Any, int] | None = None,
        first_stops: Mapping[int, Iterable[Id]] | None = None,
        stop_time: Time = 0,
        geographic: bool = False,
        clock: bool = False,
        rounding: Rounding = "exact",
        name: str = "",
    ) -> None:
        if rounding not in get_args(Rounding):
            choices = ", ".join(get_args(Rounding))
            raise ArgumentError("rounding", f"must be one of {choices}, not {rounding!r}")
        times = Clock(is_used=validation.flag("clock", clock))
        validation.flag("geographic", geographic)
        named = None if dimensions is None else Dimensions.named(dimensions)
        columns = Columns(
            coordinates, demands, goods_types, time_windows, service_times, prizes, skills, ids
        )
        if clients is None:
            count = _node_count(costs, coordinates)
            homes = depot_nodes(depot, depots, count)
            nodes = Nodes(count, homes, columns, named, times, geographic)
        else:
            _refuse_beside("clients", columns.given() + ["depot"] * (depot is not None))
            nodes = nodes_of_records(clients, depots, named, times, geographic)
            if costs is None and nodes.coordinates is None:
                raise ArgumentError("costs", "must be given, since the places have no location")
        if geographic and nodes.coordinates is None:
            raise ArgumentError("geographic", "needs a latitude and a longitude for every place")
        stop = _stop_time(stop_time, nodes.count, times)

        trucks = {
            "vehicles": vehicles,
            "capacity": capacity,
            "compartments": compartments,
            "compartment_capacity": compartment_capacity,
        }
        types = _vehicle_types(vehicle_types, trucks, nodes)
        fleet = build_fleet(types, nodes, times)
        cost_matrix = _matrix("costs", costs, nodes.count)
        time_matrix = _matrix("travel_times", travel_times, nodes.count, times)
        goods = tuple(map(plain_label, nodes.goods_numbers))
        instance = Instance(
            depots=nodes.depots,
            fleet=fleet,
            demands=nodes.demands,
            goods_types=nodes.goods_types,
            window_opens=nodes.opens,
            window_closes=nodes.closes,
            service_times=nodes.service_times,
            coordinates=nodes.coordinates,
            rounding=rounding if costs is None else "exact",
            costs=cost_matrix,
            travel_times=time_matrix,
            prizes=nodes.prizes,
            skills=nodes.skills,
            wording=Wording(
                ids=nodes.ids,
                dimensions=nodes.dimensions.names,
                goods=tuple(map(str, goods)),
                has_clock=times.is_used,
                has_kilometres=geographic and costs is None,
                depots=nodes.depots,
            ),
            geographic=geographic,
            stop_time=stop,
        )

        self._name = str(name)
        self._directory = nodes.directory
        self._vehicle_types = types
        self._goods = goods
        self._source: SourceTable | None = None
        self._costs_are_minutes = False  # as from a matrix that has no distances
        self._files: tuple[Path, ...] = ()  # that it was read from, which no output may replace
        self._instance = with_locks(instance, nodes.directory, locks, first_stops)
        self._notes: tuple[str, ...] = (
            *nodes.notes,
            *fleet_notes(types, fleet, nodes),
            *rounding_notes(instance),
        )

    def with_constraint(self, constraint: RouteConstraint) -> "Problem":
        """This problem and one more rule, made by `route_constraint`."""
        if not isinstance(constraint, RouteConstraint):
            raise ArgumentError("constraint", "must be a function under @route_constraint")
        constraints = (*self._instance.constraints, constraint)
        instance = dataclasses.replace(self._instance, constraints=constraints)
        check_first_stops(instance, "constraint")
        return self._with(instance)

    def with_locks(
        self,
        locks: Mapping[Any, int] | None = None,
        *,
        first_stops: Mapping[int, Iterable[Id]] | None = None,
    ) -> "Problem":
        """This problem with more locks. An id that clients share stands for all of them.

        Args:
            locks: for a client, the number of the only vehicle that may serve it.
            first_stops: for a vehicle's number, the clients that its route begins with, in order.
        """
        return self._with(with_locks(self._instance, self._directory, locks, first_stops))

    def node(self, client: Id) -> int:
        """The number by which constraints, strategies and .sol files know a client.

        An id that several clients share is refused.
        """
        return self._directory.client("client", client)

    def vehicle_type(self, vehicle: int) -> VehicleType:
        """The type of the vehicle with this number."""
        fleet = self._instance.fleet
        index = fleet.type_index(validation.whole_number("vehicle", vehicle, 1))
        if index is None:
            raise ArgumentError("vehicle", f"{vehicle} is beyond the fleet of {fleet.size}")
        return self._vehicle_types[index]

    def write(self, path: str | os.PathLike[str]) -> None:
        """Save the problem as JSON, for `read`. The file is replaced whole or not at all."""
        from portfolio.writers.problem import write_problem  # which imports this module

        write_problem(self, path)

    @property
    def name(self) -> str:
        return self._name

    @property
    def ids(self) -> Sequence[Id]:
        """Each node's id; its number where the problem has no ids."""
        return self._directory.ids

    @property
    def clients(self) -> tuple[Id, ...]:
        """The clients' ids, in the order of their nodes. They may repeat."""
        return tuple(self.ids[node] for node in self._directory.client_nodes)

    @property
    def depots(self) -> tuple[Id, ...]:
        return tuple(self._directory.depots)

    @property
    def depot(self) -> Id:
        """The first of `depots`."""
        return self.depots[0]

    @property
    def vehicles(self) -> int | None:
        """None when the fleet is unlimited."""
        return self._instance.fleet.size

    @property
    def rounding(self) -> Rounding | None:
        """How distances between coordinates are rounded; None when costs come from a matrix."""
        return self._instance.rounding if self._instance.costs is None else None

    @property
    def geographic(self) -> bool:
        """Whether locations are latitude and longitude."""
        return self._instance.geographic

    def __repr__(self) -> str:
        name = f" {self.name!r}" if self.name else ""
        return f"<Problem{name}: {', '.join(outline(self._instance))}>"

    @property
    def _noun(self) -> str:
        """A table lists orders, and one client may have several."""
        return "client" if self._source is None else "order"

    def _with_source(self, source: SourceTable, notes: Sequence[str] = ()) -> "Problem":
        """This problem as read from a table: messages name each order's row."""
        instance = self._instance
        rows = tuple(map(source.rows.get, range(instance.nodes)))
        wording = dataclasses.replace(instance.wording, rows=rows)
        problem = self._with(dataclasses.replace(instance, wording=wording))
        problem._source, problem._notes = source, (*self._notes, *notes)
        return problem

    def _with(self, instance: Instance) -> "Problem":
        problem = copy.copy(self)
        problem._instance = instance
        return problem


def _node_count(costs: Any, coordinates: Any) -> int:
    if costs is not None:
        return validation.node_count("costs", costs, matrix=True)
    if coordinates is not None:
        return validation.node_count("coordinates", coordinates, matrix=False)
    raise ArgumentError("coordinates", "a problem needs coordinates or costs, or else clients")


def _stop_time(value: Any, nodes: int, times: Clock) -> float:
    stop = times.time("stop_time", value)
    if stop * nodes >= HUGE:
        raise ArgumentError("stop_time", f"is too large; all stops must total less than {HUGE:g}")
    return stop


def _matrix(argument: str, values: Any, nodes: int, times: Clock | None = None) -> Any:
    if values is None:
        return None
    validation.check_size(argument, nodes, matrix=True)
    numbers = values if times is None else times.array(argument, values)
    return validation.matrix(argument, numbers, nodes)


def _vehicle_types(given: Any, trucks: dict[str, Any], nodes: Nodes) -> tuple[VehicleType, ...]:
    if given is not None:
        _refuse_beside("vehicle_types", [key for key, each in trucks.items() if each is not None])
        types = as_records(VehicleType, "vehicle_types", given)
    elif len(nodes.depots) > 1:
        raise ArgumentError("vehicle_types", "must be given, to say which depot a truck starts at")
    else:
        types = (equal_trucks(nodes.dimensions.count, **trucks),)
        room = nodes.dimensions.spread("capacity", types[0].capacity, float("inf"))
        if not nodes.has_demands and (types[0].compartments or min(room) < float("inf")):
            raise ArgumentError("demands", "must be given when trucks have a capacity")
        if nodes.has_demands and types[0].capacity is None and not types[0].compartments:
            raise ArgumentError("capacity", "must be given with demands; inf means no limit")
    if nodes.has_goods_types and types and not any(each.compartments for each in types):
        argument = "compartments" if given is None else "vehicle_types[*].compartments"
        raise ArgumentError(argument, "must be given to keep goods types apart")
    return types


def _refuse_beside(records: str, keywords: Sequence[str]) -> None:
    if keywords:
        raise ArgumentError(keywords[0], f"cannot be given beside {records}; put it in the records")
