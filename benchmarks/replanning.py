"""A short run from yesterday's plan, against a longer one from nothing.

    python -m benchmarks.replanning FILE [--rounding dimacs]

Yesterday lacks 2.5% of the file's clients and today lacks another 2.5%, so 5% of the orders differ.
"""

import argparse
import statistics
from pathlib import Path
from typing import Any

import numpy as np

import portfolio as pf

_CHANGED = 0.05


def day(whole: pf.Problem, absent: Any) -> pf.Problem:
    """For a file with one depot, coordinates and trucks that are alike."""
    data = whole._instance
    kept = np.setdiff1d(np.arange(data.nodes), absent)
    return pf.Problem(
        ids=[f"order {node}" for node in kept],
        coordinates=None if data.coordinates is None else data.coordinates[kept],
        rounding=data.rounding,
        demands=data.demands[kept, 0],
        capacity=data.fleet.types[0].capacity[0],
        vehicles=whole.vehicles,
        time_windows=np.column_stack([data.window_opens, data.window_closes])[kept],
        service_times=data.service_times[kept],
    )


def locked_stops_stay(today: pf.Problem, old: pf.Result, seconds: float) -> tuple[int, int]:
    """Lock the first two stops of each route, and every fifth other; count those that stay."""
    orders = set(today.clients)
    routes = {r.vehicle: [s.client for s in r.stops if s.client in orders] for r in old.routes}
    first = {vehicle: route[:2] for vehicle, route in routes.items() if route}
    locks = {client: vehicle for vehicle, route in routes.items() for client in route[2::5]}
    result = pf.solve(today.with_locks(locks, first_stops=first), start=old, time_limit=seconds)
    new = {route.vehicle: [stop.client for stop in route.stops] for route in result.routes}
    stayed = sum(len(stops) for v, stops in first.items() if new[v][: len(stops)] == stops)
    stayed += sum(client in new[vehicle] for client, vehicle in locks.items())
    return stayed, len(locks) + sum(map(len, first.values()))


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.replanning", description=__doc__)
    add = parser.add_argument
    add("file", type=Path)
    add("--rounding")
    add("--yesterday", type=float, default=60.0, metavar="S", help="default: 60")
    add("--from-plan", type=float, default=3.0, metavar="S", help="default: 3")
    add("--from-nothing", type=float, default=15.0, metavar="S", help="default: 15")
    add("--seeds", type=int, default=3, metavar="N", help="default: 3")
    given = parser.parse_args()

    whole = pf.read(given.file, rounding=given.rounding)
    changed = np.random.default_rng(0).permutation(whole.clients)
    added, dropped = np.array_split(changed[: round(_CHANGED * len(changed))], 2)
    old, today = pf.solve(day(whole, added), time_limit=given.yesterday), day(whole, dropped)
    for start, seconds in ((old, given.from_plan), (None, given.from_nothing)):
        results = [
            pf.solve(today, start=start, time_limit=seconds, seed=seed)
            for seed in range(given.seeds)
        ]
        assert all(result.status == "feasible" for result in results)
        costs = [result.cost for result in results]
        origin = "nothing" if start is None else "the old plan"
        print(f"{seconds:g} s from {origin}: mean {statistics.fmean(costs):.1f} of {costs}")
    print("{} of {} locked stops stayed".format(*locked_stops_stay(today, old, given.from_plan)))


if __name__ == "__main__":
    main()
