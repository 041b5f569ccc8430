"""An instance in PyVRP's whole numbers, scaled as `pyvrp.read` scales it.

Files in PyVRP's own dialect go through `pyvrp.read`. Equal trucks are modelled here, since it takes
neither Solomon's layout, nor a depot that is not the first node, nor DISTANCE.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pyvrp
from numpy.typing import ArrayLike
from pyvrp.constants import MAX_VALUE

from benchmarks.attempt import Attempt
from benchmarks.peers import Routes
from benchmarks.whole_numbers import least_scale
from engine.problem.instance import Instance
from engine.problem.vehicles import TruckType

NO_LIMIT = np.iinfo(np.int64).max


def solve(instance: Instance, attempt: Attempt) -> None:
    def stop(best_cost: int) -> bool:
        if best_cost < NO_LIMIT:  # the cost of a plan that breaks a rule
            attempt.found(best_cost)
        return attempt.seconds_left <= 0

    data = model_of(attempt.file, instance)
    params = solve_params(instance)
    result = pyvrp.solve(data, stop, seed=attempt.seed, collect_stats=False, params=params)
    attempt.hand_in(routes_of(result.best, data))


def model_of(file: str, instance: Instance) -> Any:
    truck, *others = instance.fleet.types
    plain = TruckType(
        truck.count,
        truck.start,
        truck.start,
        truck.capacity[:1],
        max_working_time=truck.max_working_time,
    )
    if truck == plain and not others and len(instance.depots) == 1 and instance.prizes is None:
        return problem_data(instance)
    return pyvrp.read(file, instance.rounding)


def solve_params(instance: Instance) -> Any:
    """A barred client is a road of huge length, on which the default penalties overflow."""
    if all(each.allowed_clients is None for each in instance.fleet.types):
        return pyvrp.SolveParams()
    return pyvrp.SolveParams(penalty=pyvrp.PenaltyParams(max_penalty=1000))


def problem_data(instance: Instance) -> Any:
    """For equal trucks at one depot."""
    (truck,), (depot,) = instance.fleet.types, instance.depots
    nodes = np.arange(instance.nodes)
    costs = instance.cost(nodes[:, None], nodes)
    times = costs if instance.travel_times is None else instance.travel_times
    scale = least_scale(
        costs,
        times,
        instance.demands,
        instance.service_times,
        instance.window_opens,
        instance.window_closes,
        truck.capacity,
        truck.max_working_time,
    )

    # What does not scale exactly is rounded to the safe side, so that the plan passes the checker.
    def up(values: ArrayLike) -> Any:
        return np.minimum(np.ceil(np.multiply(values, scale) - 1e-6), MAX_VALUE).astype(np.int64)

    def limit(value: float) -> int:
        return int(value * scale + 1e-6) if value * scale < MAX_VALUE else NO_LIMIT

    def window(node: int) -> dict[str, int]:
        opens, closes = instance.window_opens[node], instance.window_closes[node]
        return {"tw_early": min(int(up(opens)), limit(closes)), "tw_late": limit(closes)}

    places = np.zeros((len(nodes), 2)) if instance.coordinates is None else instance.coordinates
    clients = [
        pyvrp.Client(
            node,
            delivery=[int(up(instance.demands[node, 0]))],
            service_duration=int(up(instance.service_times[node])),
            **window(node),
        )
        for node in range(instance.nodes)
        if node != depot
    ]
    fleet = pyvrp.VehicleType(
        num_available=truck.count or len(clients),
        capacity=[limit(truck.capacity[0])],
        shift_duration=limit(truck.max_working_time),
        **window(depot),
    )
    return pyvrp.ProblemData(
        [pyvrp.Location(x, y) for x, y in places * scale],
        clients,
        [pyvrp.Depot(depot)],
        [fleet],
        [np.minimum(np.round(costs * scale), MAX_VALUE).astype(np.int64)],
        [up(times)],
    )


def routes_of(solution: Any, data: Any) -> Routes:
    """The nodes of each vehicle's route, by the vehicle's number in the file."""
    free = [_vehicle_numbers(each) for each in data.vehicle_types()]
    return {
        next(free[route.vehicle_type()]): [
            data.client(stop.idx).location for stop in route if stop.is_client()
        ]
        for route in solution.routes()
    }


def _vehicle_numbers(vehicle_type: Any) -> Iterator[int]:
    """`pyvrp.read` names a type by the list of its vehicles, counted from 0."""
    places = (
        vehicle_type.name.split(",") if vehicle_type.name else range(vehicle_type.num_available)
    )
    return (int(place) + 1 for place in places)
