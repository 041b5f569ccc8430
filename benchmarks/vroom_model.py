"""An instance for VROOM, on matrices of our own, so that it asks no routing server."""

import time
from datetime import timedelta
from typing import Any

import numpy as np
import vroom

from benchmarks.attempt import Attempt
from benchmarks.peers import Routes
from benchmarks.whole_numbers import WholeNumbers, is_timed, listed_vehicles, shift
from engine.problem.instance import Instance
from engine.problem.vehicles import TruckType

_LARGEST = 2**32 - 1  # of a time, and of VROOM's own bound on a plan's cost
# A level shares its time among its 4 to 32 searches, and always builds each one's first plan.
# So the highest is the best only where time is ample, and the lower ones go first.
_EXPLORATION_LEVELS = (0, 2, 5)


def solve(instance: Instance, attempt: Attempt) -> None:
    whole = WholeNumbers(instance)
    for level in _EXPLORATION_LEVELS:
        began = time.monotonic()
        problem = model_of(instance, whole, attempt.seed)
        timeout = timedelta(seconds=max(attempt.seconds_left, 0))
        solution = problem.solve(level, nb_threads=attempt.threads, timeout=timeout)
        if not solution.summary.unassigned and attempt.is_better(solution.summary.cost):
            attempt.found(solution.summary.cost)
            attempt.hand_in(routes_of(solution))
        elif not attempt.history:
            attempt.hand_in(routes_of(solution))
        if attempt.seconds_left < time.monotonic() - began:
            break


def model_of(instance: Instance, whole: WholeNumbers, seed: int) -> Any:
    """VROOM has no seed, so a seed only orders the jobs."""
    problem, vehicles = vroom.Input(), listed_vehicles(instance)
    clients = np.random.default_rng(seed).permutation(np.flatnonzero(instance.is_client)).tolist()
    cost_scale = _cost_scale(whole, list(vehicles.values()))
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
    for client in clients:
        opens, closes = instance.window_opens[client], instance.window_closes[client]
        job = vroom.Job(
            client,
            location=client,
            default_service=int(whole.need(instance.service_times[client])),
            delivery=whole.need(instance.demands[client]).tolist(),
            skills={client} if restricted else None,
            time_windows=[window(opens, closes)] if timed else [],
        )
        problem.add_job(job)
    return problem


def routes_of(solution: Any) -> Routes:
    steps = solution.routes
    jobs = steps[steps["type"] == "job"].groupby("vehicle_id")["location_index"]
    return {int(vehicle): nodes.tolist() for vehicle, nodes in jobs}


def _cost_scale(whole: WholeNumbers, trucks: list[TruckType]) -> float:
    """VROOM refuses costs if the longest roads of all jobs and vehicles could overflow."""
    longest = whole.distances.max() * max(each.distance_cost for each in trucks)
    bound = longest * (len(whole.distances) + 2 * len(trucks))
    bound += sum(each.fixed_cost for each in trucks)
    return min(whole.scale, _LARGEST / (bound + 1))
