"""A routing problem as users describe it."""

import copy
import dataclasses
import math
from collections.abc import Hashable, Iterable
from typing import get_args

import numpy as np
from numpy.typing import ArrayLike

from engine.constraint import RouteConstraint
from engine.instance import Instance, Rounding
from portfolio import validation
from portfolio.errors import ArgumentError
from portfolio.limits import MAX_COMPARTMENTS

_DISTORTION_SAMPLE = 64
_DISTORTION_WORTH_A_NOTE = 0.15


class Problem:
    """Clients, trucks and roads. Every list or array is indexed by node, the depot included.

    Roads come from `costs`, or else from `coordinates` under `rounding`; without `travel_times`
    time equals cost. A truck has one `capacity`, or `compartments` bins of `compartment_capacity`
    that each hold one of the `goods_types`. `time_windows` bound the start of service. Without
    `vehicles` the fleet is unlimited.

    The input is copied. A value that makes no sense raises `InputError`.
    """

    def __init__(
        self,
        *,
        coordinates: ArrayLike | None = None,
        costs: ArrayLike | None = None,
        travel_times: ArrayLike | None = None,
        demands: ArrayLike | None = None,
        capacity: float | None = None,
        compartments: int | None = None,
        compartment_capacity: float | None = None,
        goods_types: Iterable[Hashable] | None = None,
        time_windows: ArrayLike | None = None,
        service_times: ArrayLike | None = None,
        vehicles: int | None = None,
        depot: int = 0,
        rounding: Rounding = "exact",
        name: str = "",
    ) -> None:
        if costs is not None:
            nodes = validation.node_count("costs", costs, matrix=True)
        elif coordinates is not None:
            nodes = validation.node_count("coordinates", coordinates, matrix=False)
        else:
            raise ArgumentError("coordinates", "a problem needs coordinates or costs")
        if travel_times is not None:
            validation.check_size("travel_times", nodes, matrix=True)
        if rounding not in get_args(Rounding):
            choices = ", ".join(get_args(Rounding))
            raise ArgumentError("rounding", f"must be one of {choices}, not {rounding!r}")
        depot = validation.whole_number("depot", depot, 0, nodes - 1)
        if vehicles is not None:
            vehicles = validation.whole_number("vehicles", vehicles, 1)
        bins, room = _bins(capacity, compartments, compartment_capacity)
        if demands is None and room < math.inf:
            raise ArgumentError("demands", "must be given when trucks have a capacity")
        if demands is not None and capacity is None and compartments is None:
            raise ArgumentError("capacity", "must be given with demands; inf means no limit")
        if goods_types is not None and compartments is None:
            raise ArgumentError("compartments", "must be given to keep goods types apart")

        notes = []
        if service_times is not None and not np.iterable(service_times):
            service_times = [0 if node == depot else service_times for node in range(nodes)]  # type: ignore[assignment]
        quantities, services = (
            np.zeros(nodes) if values is None else validation.amounts(argument, values, nodes)
            for argument, values in (("demands", demands), ("service_times", service_times))
        )
        for label, amounts in (("demand", quantities), ("service time", services)):
            if amounts[depot]:
                notes.append(f"the depot's {label} of {amounts[depot]:.15g} is ignored")
            amounts[depot] = 0
        opens, closes = np.zeros(nodes), np.full(nodes, np.inf)
        if time_windows is not None:
            opens, closes = validation.time_windows(time_windows, nodes)
        goods = np.zeros(nodes, dtype=np.int64)
        if goods_types is not None:
            goods = validation.goods_types(goods_types, quantities)
        cost_matrix, time_matrix = (
            None if values is None else validation.matrix(argument, values, nodes)
            for argument, values in (("costs", costs), ("travel_times", travel_times))
        )

        self._name = str(name)
        self._instance = Instance(
            depot=depot,
            vehicles=vehicles,
            compartments=bins,
            compartment_capacity=room,
            demands=quantities,
            goods_types=goods,
            window_opens=opens,
            window_closes=closes,
            service_times=services,
            coordinates=None if coordinates is None else validation.coordinates(coordinates, nodes),
            rounding=rounding if costs is None else "exact",
            costs=cost_matrix,
            travel_times=time_matrix,
        )
        self._notes: tuple[str, ...] = (*notes, *_rounding_notes(self._instance))

    def with_constraint(self, constraint: RouteConstraint) -> "Problem":
        """This problem and one more rule, made by `route_constraint`."""
        if not isinstance(constraint, RouteConstraint):
            raise ArgumentError("constraint", "must be a function under @route_constraint")
        problem, constraints = copy.copy(self), (*self._instance.constraints, constraint)
        problem._instance = dataclasses.replace(self._instance, constraints=constraints)
        return problem

    @property
    def name(self) -> str:
        return self._name

    @property
    def clients(self) -> tuple[int, ...]:
        """Every node but the depot."""
        return (*range(self.depot), *range(self.depot + 1, self._instance.nodes))

    @property
    def depot(self) -> int:
        return self._instance.depot

    @property
    def vehicles(self) -> int | None:
        """None when the fleet is unlimited."""
        return self._instance.vehicles

    @property
    def rounding(self) -> Rounding | None:
        """How distances between coordinates are rounded; None when costs come from a matrix."""
        return self._instance.rounding if self._instance.costs is None else None

    def __repr__(self) -> str:
        instance = self._instance
        facts = [_count(instance.nodes - 1, "client")]
        facts += ["unlimited fleet" if self.vehicles is None else _count(self.vehicles, "vehicle")]
        if instance.compartments > 1 or instance.goods_types.any():
            bins = _count(instance.compartments, "bin")
            facts += [f"{bins} of {instance.compartment_capacity:.15g}"]
            facts += [_count(int(instance.goods_types.max()) + 1, "goods type")]
        elif instance.compartment_capacity < math.inf:
            facts += [f"capacity {instance.compartment_capacity:.15g}"]
        if instance.window_opens.any() or np.isfinite(instance.window_closes).any():
            facts += ["time windows"]
        facts += ["cost matrix" if self.rounding is None else f"rounding {self.rounding}"]
        name = f" {self.name!r}" if self.name else ""
        return f"<Problem{name}: {', '.join(facts)}>"


def _count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'s' * (number != 1)}"


def _bins(
    capacity: float | None, compartments: int | None, compartment_capacity: float | None
) -> tuple[int, float]:
    """The number and size of a truck's bins. A plain capacity is one bin."""
    whole = math.inf if capacity is None else validation.capacity("capacity", capacity)
    if compartments is None and compartment_capacity is None:
        return 1, whole
    if compartments is None:
        raise ArgumentError("compartments", "must be given with a compartment capacity")
    if compartment_capacity is None:
        raise ArgumentError("compartment_capacity", "must be given with compartments")
    bins = validation.whole_number("compartments", compartments, 1, MAX_COMPARTMENTS)
    room = validation.capacity("compartment_capacity", compartment_capacity)
    if capacity is not None and not math.isclose(whole, bins * room, rel_tol=1e-12):
        cause = f"{whole:.15g} contradicts {bins} compartments of {room:.15g}; leave it out"
        raise ArgumentError("capacity", cause)
    return bins, room


def _rounding_notes(instance: Instance) -> list[str]:
    """Good routes join near neighbours, so that is where rounding must be faithful."""
    if instance.coordinates is None or instance.rounding == "exact":
        return []
    x, y = instance.coordinates.T
    true = error = 0.0
    for node in range(0, instance.nodes, math.ceil(instance.nodes / _DISTORTION_SAMPLE)):
        squares = (x - x[node]) ** 2 + (y - y[node]) ** 2
        nearest = np.where(squares > 0, squares, np.inf).argmin()
        distance = math.sqrt(squares[nearest])
        true += distance
        error += abs(float(instance.cost(node, nearest)) - distance)
    if error <= _DISTORTION_WORTH_A_NOTE * true:
        return []
    return [
        f"rounding '{instance.rounding}' changes the distances between near neighbours by "
        f"{error / true:.0%}; rounding 'exact' keeps them"
    ]
