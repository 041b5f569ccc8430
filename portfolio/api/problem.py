"""A routing problem as users describe it."""

import copy
import dataclasses
import os
from collections.abc import Collection, Hashable, Iterable, Iterator, Mapping, Sequence
from typing import Any, Literal, get_args

from numpy.typing import ArrayLike

from engine.problem.constraint import RouteConstraint
from engine.problem.instance import Instance, Rounding
from engine.problem.wording import Wording
from portfolio.common.errors import ArgumentError
from portfolio.description import validation
from portfolio.description.fields import Id
from portfolio.description.loads import Dimensions, plain_label
from portfolio.description.records import Alternatives, Client, Depot, Load, Shipment, VehicleType
from portfolio.description.source import SourceTable
from portfolio.description.times import Clock, Time, Window
from portfolio.problem.alternatives import with_alternatives
from portfolio.problem.data import ProblemData
from portfolio.problem.fleet import build_fleet, fleet_notes, given_types
from portfolio.problem.locks import check_first_stops, with_locks
from portfolio.problem.nodes import Columns, Nodes, depot_nodes, node_count
from portfolio.problem.places import are_records, nodes_of_records
from portfolio.problem.rounding import rounding_notes
from portfolio.problem.shipments import check_windows, given_shipments, place_in_arrays
from portfolio.problem.travel import road_matrix, time_of_stop
from portfolio.writers.problem import write_problem

Fields = Mapping[str, Any]

_SEQUENCES = (False, True, "always")


class Problem(ProblemData):
    """Clients, trucks and roads.

    Places are `depots`, `clients` and `shipments` records, in that order, or lists and arrays
    indexed by node, the depots included; beside arrays, a shipment's ends give only their `node`.
    Roads come from `costs`, or else from coordinates under `rounding`; without `travel_times` time
    equals cost. The fleet is `vehicle_types`, or `vehicles` equal trucks with one `capacity` or
    with `compartments` bins of `compartment_capacity`.

    With `deliveries_first`, no trip delivers a demand after it has taken returns. If that is
    "always", a trip must also deliver something before it takes any.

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
        shipments: Iterable[Shipment | Fields] | None = None,
        alternatives: Iterable[Alternatives | Fields] | None = None,
        depots: Iterable[Depot | Fields] | Iterable[int] | None = None,
        vehicle_types: Iterable[VehicleType | Fields] | None = None,
        coordinates: ArrayLike | None = None,
        costs: ArrayLike | None = None,
        travel_times: ArrayLike | None = None,
        demands: ArrayLike | None = None,
        returns: ArrayLike | None = None,
        dimensions: Sequence[str] | None = None,
        capacity: Load | None = None,
        compartments: int | None = None,
        compartment_capacity: float | None = None,
        goods_types: Iterable[Hashable] | None = None,
        time_windows: ArrayLike | Sequence[Window | None] | None = None,
        service_times: ArrayLike | Time | Sequence[Time] | None = None,
        release_times: ArrayLike | Sequence[Time | None] | None = None,
        prizes: Iterable[float | None] | None = None,
        skills: Iterable[Collection[str] | None] | None = None,
        ids: Iterable[Id] | None = None,
        vehicles: int | None = None,
        depot: int | None = None,
        locks: Mapping[Any, int] | None = None,
        first_stops: Mapping[int, Iterable[Id]] | None = None,
        deliveries_first: bool | Literal["always"] = False,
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
        if not (isinstance(deliveries_first, bool | str) and deliveries_first in _SEQUENCES):
            cause = f"must be true, false or 'always', not {validation.shown(deliveries_first)}"
            raise ArgumentError("deliveries_first", cause)
        named = None if dimensions is None else Dimensions.named(dimensions)
        columns = Columns(
            coordinates,
            demands,
            goods_types,
            time_windows,
            service_times,
            prizes,
            skills,
            ids,
            returns,
            release_times,
        )
        carried = given_shipments(shipments)
        depots = list(depots) if isinstance(depots, Iterator) else depots  # to be read twice
        if clients is None and (shipments is None or not are_records(depots)):
            count = node_count(costs, coordinates)
            homes = depot_nodes(depot, depots, count)
            placed = place_in_arrays(carried, count, homes)
            nodes = Nodes(count, homes, columns, placed, named, times, geographic)
        else:
            arrays = columns.given() + ["depot"] * (depot is not None)
            validation.refuse_beside("Depot records" if clients is None else "clients", arrays)
            orders = () if clients is None else clients
            nodes = nodes_of_records(orders, carried, depots, named, times, geographic)
            if costs is None and nodes.coordinates is None:
                raise ArgumentError("costs", "must be given, since the places have no location")
        if geographic and nodes.coordinates is None:
            raise ArgumentError("geographic", "needs a latitude and a longitude for every place")
        stop = time_of_stop(stop_time, nodes.count, times)

        trucks = {
            "vehicles": vehicles,
            "capacity": capacity,
            "compartments": compartments,
            "compartment_capacity": compartment_capacity,
        }
        types = given_types(vehicle_types, trucks, nodes)
        fleet = build_fleet(types, nodes, times)
        cost_matrix = road_matrix("costs", costs, nodes.count)
        time_matrix = road_matrix("travel_times", travel_times, nodes.count, times)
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
                shipments=nodes.shipments,
            ),
            geographic=geographic,
            stop_time=stop,
            pickups=nodes.returns if nodes.returns.any() else None,
            deliveries_first=bool(deliveries_first),
            never_only_collects=deliveries_first == "always",
            shipments=nodes.shipments,
            release_times=nodes.release_times if nodes.release_times.any() else None,
        )
        check_windows(instance)
        instance = with_alternatives(instance, nodes.directory, alternatives)

        self._name = str(name)
        self._directory = nodes.directory
        self._vehicle_types = types
        self._goods = goods
        self._instance = with_locks(instance, nodes.directory, locks, first_stops)
        self._notes = (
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
            locks: for a client or shipment, the number of the only vehicle that may serve it.
            first_stops: for a vehicle's number, the clients that its route begins with, in order.
                A shipment's id is its pickup, and the second time its delivery. Named once, its
                goods are on board.
        """
        return self._with(with_locks(self._instance, self._directory, locks, first_stops))

    def node(self, client: Id, *, delivery: bool = False) -> int:
        """The number by which constraints, strategies and .sol files know a client.

        A shipment's id gives its pickup, or its `delivery`. An id that several share is refused.
        """
        ends = self._directory.ends(self._directory.client("client", client))
        if delivery and len(ends) == 1:
            raise ArgumentError("client", f"{validation.shown(client)} is no shipment")
        return ends[-1] if delivery else ends[0]

    def vehicle_type(self, vehicle: int) -> VehicleType:
        """The type of the vehicle with this number."""
        fleet = self._instance.fleet
        index = fleet.type_index(validation.whole_number("vehicle", vehicle, 1))
        if index is None:
            raise ArgumentError("vehicle", f"{vehicle} is beyond the fleet of {fleet.size}")
        return self._vehicle_types[index]

    def write(self, path: str | os.PathLike[str]) -> None:
        """Save the problem as JSON, for `read`. The file is replaced whole or not at all."""
        write_problem(self, path)

    def _with_source(self, source: SourceTable) -> "Problem":
        """This problem as read from a table: messages name each order's row."""
        instance, orders = self._instance, self._directory.order_nodes
        if len({source.rows[node] for node in orders}) < len(orders):
            raise ArgumentError("source.rows", "two clients have the same row")
        rows = tuple(map(source.rows.get, range(instance.nodes)))
        wording = dataclasses.replace(instance.wording, rows=rows)
        problem = self._with(dataclasses.replace(instance, wording=wording))
        problem._source = source
        return problem

    def _with(self, instance: Instance) -> "Problem":
        problem = copy.copy(self)
        problem._instance = instance
        return problem
