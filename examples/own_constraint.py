"""Three rules of a dispatcher's own, obeyed by the default portfolio."""

import numpy as np

import portfolio as pf

random = np.random.default_rng(1)
problem = pf.Problem(
    coordinates=random.uniform(0, 100, (61, 2)),
    demands=[0, *random.integers(1, 10, 60)],
    capacity=60,
)
rivals = np.array([(1, 2), (3, 4), (5, 6)])


@pf.route_constraint(monotone=True)
def at_most_six(stops: np.ndarray, vehicle: int) -> bool:
    return len(stops) <= 6


@pf.route_constraint(monotone=True)
def rivals_apart(stops: np.ndarray, vehicle: int) -> bool:
    for one, other in rivals:  # noqa: SIM110 (numba compiles a loop, but not a generator)
        if one in stops and other in stops:
            return False
    return True


@pf.route_constraint  # not monotone: removing a stop can break it
def worth_the_trip(stops: np.ndarray, vehicle: int) -> bool:
    return len(stops) >= 3


for rule in (at_most_six, rivals_apart, worth_the_trip):
    problem = problem.with_constraint(rule)

if __name__ == "__main__":
    result = pf.solve(problem, work_limit=50)
    print(result)
    for route in result.routes:
        print(route.vehicle, [stop.client for stop in route.stops])
