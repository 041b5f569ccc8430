"""A day with shipments, returns, a reload, alternatives and bins that change their goods."""

import portfolio as pf
from tests.portfolio.sheets.day import planned, save

TABLE = """\
Id,Pickup address,Pickup lat,Pickup lon,Delivery address,Lat,Lon,Kg,Returns,Goods,One of,Max ride
A,,,,1 Cold Road,52.02,5.00,80,30,Chilled,,
B,,,,2 Dry Road,52.00,5.06,90,,Dry,,
C,,,,Home,51.98,5.04,5,,Dry,c,
C,,,,Locker,51.94,5.09,5,,Dry,c,
=S,Mill,52.03,5.02,Shop,52.01,5.05,40,,Dry,,90
T,Quarry,52.05,4.96,Site,51.96,4.97,500,,Dry,,"""
A, B, HOME, LOCKER, PICKUP, DELIVERY, HEAVY_PICKUP, HEAVY_DELIVERY = range(1, 9)
ROUTE = (A, PICKUP, 0, B, DELIVERY, HOME)
FLEET = {
    "depot": (52, 5),
    "compartments": 2,
    "compartment_capacity": 100,
    "speed": 30,
    "stop_time": 5,
    "shift": "08:00-17:00",
    "max_trips": 2,
    "reload_time": 15,
}


def table(folder, change=list):
    header, *rows = (line.split(",") for line in TABLE.splitlines())
    return pf.read(save(folder / "orders.csv", [header, *change(rows)]), **FLEET)


def day(folder):
    return planned(table(folder), [ROUTE])


def day_of_records():
    """No table, no bins, two loads, and two depots to reload at."""
    problem = pf.Problem(
        depots=[pf.Depot("West", location=(0, 0)), pf.Depot("East", location=(9, 0))],
        clients=[
            pf.Client("a", location=(2, 1), demand=(4, 1), returns=(1, 0)),
            pf.Client("b", location=(8, 2), demand=(9, 2), release_time=20),
        ],
        shipments=[
            pf.Shipment(
                "s", pickup={"location": (4, 2)}, delivery={"location": (5, 4)}, amount=(1, 1)
            )
        ],
        vehicle_types=[
            pf.VehicleType(capacity=(10, 5), start="West", reload_depots=["West", "East"])
        ],
        dimensions=["kg", "m3"],
    )
    return planned(problem, [(2, 4, 1, 3, 5)])
