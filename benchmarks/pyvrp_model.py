"""An instance in PyVRP's whole numbers, scaled as `pyvrp.read` scales it.

Files in PyVRP's own dialect go through `pyvrp.read`. Equal trucks are modelled here, since it takes
neither Solomon's layout, nor Li and Lim's, nor a depot that is not the first node, nor DISTANCE.
"""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
import pyvrp
from numpy.typing import ArrayLike
from pyvrp.constants import MAX_VALUE

from benchmarks.attempt import Attempt
from benchmarks.peers import Routes
from benchmarks.whole_numbers import ROADS_FOR_A_VEHICLE, amounts, least_scale
from engine.problem.instance import Instance
from engine.problem.vehicles import TruckType

NO_LIMIT = np.iinfo(np.int64).max


def solve(instance: Instance, attempt: Attempt) -> None:
    """For fewest vehicles, each has a high price. Every other seed first shrinks the fleet too."""
    data, first = model_of(attempt.file, instance), None

    def search(data: Any, until: Callable[[bool], bool], first: Any = None) -> Any:
        def stop(best_cost: int) -> bool:
            is_feasible = best_cost < NO_LIMIT
            if is_feasible:
                attempt.found(best_cost)
            return until(is_feasible)

        params = solve_params(instance)
        return pyvrp.solve(
            data, stop, attempt.seed, collect_stats=False, params=params, initial_solution=first
        ).best

    def is_half_time() -> bool:
        return attempt.seconds_left < attempt.time_limit / 2

    if attempt.objective == "vehicles":
        smaller = data = _with_priced_vehicles(data)
        # As in `pyvrp.minimise_fleet`, which does not return its plan and would find it anew.
        while attempt.seed % 2 and data.num_vehicle_types == 1 and not is_half_time():
            best = search(smaller, lambda is_feasible: is_feasible or is_half_time())
            if not best.is_feasible() or best.num_routes() < 2:
                break
            data, smaller = (_with_fleet(data, best.num_routes() - fewer) for fewer in (0, 1))
            first = pyvrp.Solution(data, best.routes())
    attempt.hand_in(routes_of(search(data, lambda _: attempt.seconds_left <= 0, first), data))


def _with_priced_vehicles(data: Any) -> Any:
    roads = data.distance_matrix(0)
    price = ROADS_FOR_A_VEHICLE * int(roads[roads < MAX_VALUE].max())
    types = [each.replace(fixed_cost=each.fixed_cost + price) for each in data.vehicle_types()]
    return data.replace(vehicle_types=types)


def _with_fleet(data: Any, vehicles: int) -> Any:
    return data.replace(vehicle_types=[data.vehicle_type(0).replace(num_available=vehicles)])


def model_of(file: str, instance: Instance) -> Any:
    truck, *others = instance.fleet.types
    plain = TruckType(
        truck.count,
        truck.start,
        truck.start,
        truck.capacity[:1],
        max_working_time=truck.max_working_time,
    )
    rules = instance.prizes, instance.pickups, instance.release_times, instance.alternatives or None
    is_plain = truck == plain and all(each is None for each in rules)
    if is_plain and not others and len(instance.depots) == 1:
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
        *amounts(instance),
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

    def visit(node: int, prefix: str = "") -> dict[str, int]:
        service = int(up(instance.service_times[node]))
        fields = {"location": node, "service_duration": service, **window(node)}
        return {prefix + name: value for name, value in fields.items()}

    places = np.zeros((len(nodes), 2)) if instance.coordinates is None else instance.coordinates
    ends = {end for each in instance.shipments for end in (each.pickup, each.delivery)}
    clients = [
        pyvrp.Client(delivery=[int(up(instance.demands[node, 0]))], **visit(node))
        for node in range(instance.nodes)
        if node != depot and node not in ends
    ]
    shipments = [
        pyvrp.Shipment(
            amount=[int(up(each.amount[0]))],
            **visit(each.pickup, "pickup_"),
            **visit(each.delivery, "delivery_"),
        )
        for each in instance.shipments
    ]
    fleet = pyvrp.VehicleType(
        num_available=truck.count or len(clients) + len(shipments),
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
        shipments=shipments,
    )


def routes_of(solution: Any, data: Any) -> Routes:
    """The nodes of each vehicle's route, by the vehicle's number in the file."""
    free = [_vehicle_numbers(each) for each in data.vehicle_types()]
    return {
        next(free[route.vehicle_type()]): [_node(stop, data) for stop in route][1:-1]
        for route in solution.routes()
    }


def _node(stop: Any, data: Any) -> int:
    if stop.is_shipment():
        shipment = data.shipment(stop.idx)
        return (shipment.pickup if stop.is_pickup() else shipment.delivery).location
    return (data.depot if stop.is_depot() else data.client)(stop.idx).location


def _vehicle_numbers(vehicle_type: Any) -> Iterator[int]:
    """`pyvrp.read` names a type by the list of its vehicles, counted from 0."""
    places = (
        vehicle_type.name.split(",") if vehicle_type.name else range(vehicle_type.num_available)
    )
    return (int(place) + 1 for place in places)
