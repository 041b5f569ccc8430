"""An instance for VROOM, on matrices of our own, so that it asks no routing server."""

import time
from dataclasses import replace
from datetime import timedelta
from itertools import islice
from typing import Any

import numpy as np
import vroom

from benchmarks.attempt import Attempt
from benchmarks.peers import Routes
from benchmarks.whole_numbers import (
    ROADS_FOR_A_VEHICLE,
    WholeNumbers,
    is_timed,
    listed_vehicles,
    shift,
)
from engine.problem.instance import Instance
from engine.problem.vehicles import TruckType

_LARGEST = 2**32 - 1  # of a time, and of VROOM's own bound on a plan's cost
# A level shares its time among its 4 to 32 searches, and always builds each one's first plan.
# So the highest is the best only where time is ample, and the lower ones go first.
_EXPLORATION_LEVELS = (0, 2, 5)


def solve(instance: Instance, attempt: Attempt) -> None:
    """For fewest vehicles, each has a high price, and a level goes on with one vehicle fewer.

    VROOM puts serving all tasks above any cost, so a smaller fleet presses harder than a price.
    """
    whole, vehicles = WholeNumbers(instance), listed_vehicles(instance)
    if attempt.objective == "vehicles":
        price = ROADS_FOR_A_VEHICLE * whole.distances.max()
        vehicles = {k: replace(t, fixed_cost=t.fixed_cost + price) for k, t in vehicles.items()}
    shrinks = attempt.objective == "vehicles" and len(instance.fleet.types) == 1
    cost_scale = _cost_scale(whole, list(vehicles.values()))
    levels, offered, fewest = list(_EXPLORATION_LEVELS), len(vehicles), len(vehicles)
    while levels:
        began, fleet = time.monotonic(), dict(islice(vehicles.items(), offered))
        problem = model_of(instance, whole, fleet, cost_scale, attempt.seed)
        timeout = timedelta(seconds=max(attempt.seconds_left, 0))
        solution = problem.solve(levels[0], nb_threads=attempt.threads, timeout=timeout)
        routes, is_complete = routes_of(solution), not solution.summary.unassigned
        is_smaller = shrinks and is_complete and len(routes) < fewest
        if is_smaller or (is_complete and attempt.is_better(solution.summary.cost)):
            attempt.found(solution.summary.cost)
            attempt.hand_in(routes)
        elif not attempt.history:
            attempt.hand_in(routes)
        if attempt.seconds_left < time.monotonic() - began:
            break
        if shrinks and is_complete:
            fewest = len(routes)
        if shrinks and is_complete and fewest > 1:
            offered = fewest - 1
        else:
            levels, offered = levels[1:], fewest


def model_of(
    instance: Instance,
    whole: WholeNumbers,
    vehicles: dict[int, TruckType],
    cost_scale: float,
    seed: int,
) -> Any:
    """VROOM has no seed, so a seed only orders the jobs."""
    problem = vroom.Input()
    clients = np.random.default_rng(seed).permutation(np.flatnonzero(instance.is_client)).tolist()
    for rate in {each.distance_cost for each in vehicles.values()}:
        problem.set_durations_matrix(str(rate), whole.need(whole.times))
        problem.set_costs_matrix(str(rate), np.round(whole.distances * rate * cost_scale))

    def window(opens: float, closes: float) -> Any:
        return vroom.TimeWindow(*(min(each, _LARGEST) for each in whole.window(opens, closes)))

    # Without any window VROOM takes its faster search. Each restricted client is a skill.
    timed = is_timed(instance)
    restricted = any(each.allowed_clients is not None for each in vehicles.values())
    for number, truck in vehicles.items():
        leaves, returns = shift(instance, truck)
        returns = min(returns, leaves + min(truck.max_duration, truck.max_working_time))
        allowed = clients if truck.allowed_clients is None else truck.allowed_clients
        vehicle = vroom.Vehicle(
            number,
            start=truck.start,
            end=truck.end,
            profile=str(truck.distance_cost),
            capacity=[whole.limit(each) for each in truck.capacity],
            skills=set(allowed) if restricted else None,
            time_window=window(leaves, returns) if timed else None,
            costs=vroom.VehicleCosts(fixed=round(truck.fixed_cost * cost_scale)),
        )
        problem.add_vehicle(vehicle)

    def visit(node: int) -> dict[str, Any]:
        opens, closes = instance.window_opens[node], instance.window_closes[node]
        return {
            "id": node,
            "location": node,
            "default_service": int(whole.need(instance.service_times[node])),
            "time_windows": [window(opens, closes)] if timed else [],
        }

    returns_at = 0 * instance.demands if instance.pickups is None else instance.pickups
    shipments = {end: each for each in instance.shipments for end in (each.pickup, each.delivery)}
    for client in clients:
        if client not in shipments:
            job = vroom.Job(
                delivery=whole.need(instance.demands[client]).tolist(),
                pickup=whole.need(returns_at[client]).tolist(),
                skills={client} if restricted else None,
                **visit(client),
            )
            problem.add_job(job)
        elif client == (shipment := shipments[client]).pickup:
            ends = shipment.pickup, shipment.delivery
            problem.add_shipment(
                *(vroom.ShipmentStep(**visit(end)) for end in ends),
                amount=vroom.Amount(whole.need(shipment.amount).tolist()),
                skills=set(ends) if restricted else None,
            )
    return problem


def routes_of(solution: Any) -> Routes:
    steps = solution.routes
    jobs = steps[steps["type"].isin(["job", "pickup", "delivery"])].groupby("vehicle_id")[
        "location_index"
    ]
    return {int(vehicle): nodes.tolist() for vehicle, nodes in jobs}


def _cost_scale(whole: WholeNumbers, trucks: list[TruckType]) -> float:
    """VROOM refuses costs if the longest roads of all jobs and vehicles could overflow."""
    longest = whole.distances.max() * max(each.distance_cost for each in trucks)
    bound = longest * (len(whole.distances) + 2 * len(trucks))
    bound += sum(each.fixed_cost for each in trucks)
    return min(whole.scale, _LARGEST / (bound + 1))
