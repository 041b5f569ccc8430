"""A day with two depots and two kinds of vehicle, planned again when the orders change."""

import numpy as np

import portfolio as pf

random = np.random.default_rng(1)
depots = [pf.Depot("north", location=(20, 35)), pf.Depot("south", location=(20, 5))]
# Locations are in kilometres and times in minutes, so a speed of 0.5 is 30 km/h.
fleet = [
    pf.VehicleType(
        "reefer",
        count=3,
        start="north",
        compartments=[pf.Compartment(600, goods_types=["frozen"]), 1400],
        fixed_cost=120,
        distance_cost=1.4,
        speed=0.5,
        shift=("07:00", "17:00"),
        skills=["tail lift"],
    ),
    pf.VehicleType(
        "van",
        count=4,
        start="south",
        open_route=True,
        compartments=[pf.Compartment(700, goods_types=["dry"])],
        fixed_cost=40,
        speed=0.7,
        shift=("08:00", "14:00"),
    ),
]


def order(number: int) -> pf.Client:
    return pf.Client(
        f"order-{number}",
        location=random.uniform(0, 40, 2).tolist(),
        demand=int(random.integers(40, 160)),
        goods_type="frozen" if number % 4 == 0 else "dry",
        time_window=("08:00", "12:00") if number % 3 == 0 else None,
        service_time=10,
        skills=["tail lift"] if number % 7 == 0 else [],
        prize=8 if number % 10 == 9 else None,
    )


orders = [order(number) for number in range(40)]

if __name__ == "__main__":
    plan = pf.solve(pf.Problem(depots=depots, clients=orders, vehicle_types=fleet), work_limit=30)
    print(plan)

    # One truck is on its way to its first stop when an order is cancelled and two come in.
    leaving = plan.routes[0]
    cancelled = plan.routes[-1].stops[-1].client
    changed = [each for each in orders if each.id != cancelled] + [order(40), order(41)]
    problem = pf.Problem(depots=depots, clients=changed, vehicle_types=fleet)
    problem = problem.with_locks(first_stops={leaving.vehicle: [leaving.stops[0].client]})
    print(pf.solve(problem, start=plan, work_limit=10))
