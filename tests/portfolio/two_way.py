"""A day with shipments, returns, reloads and alternatives, all on one straight road."""

import pytest

import portfolio as pf

HUB = pf.Depot("hub")
# A valid plan: it costs 30 to drive, and 7 for the sofa that it leaves out.
ROUTES = {1: ["bar", "parcel", HUB, "parcel", "shop", "locker"]}


def shipment(name, pickup, delivery, **fields):
    ends = {"pickup": {"location": (pickup, 0)}, "delivery": {"location": (delivery, 0)}}
    return pf.Shipment(name, **ends, **fields)


def day(**changes):
    keywords = {
        "name": "wednesday",
        "depots": [pf.Depot("hub", location=(0, 0), time_window=("08:00", "18:00"))],
        "clients": [
            pf.Client("bar", location=(3, 0), demand=8, returns=5),
            pf.Client("shop", location=(8, 0), demand=6, release_time="09:00"),
            pf.Client("home", location=(-20, 0), demand=1),
            pf.Client("locker", location=(10, 0), demand=1),
        ],
        "shipments": [
            shipment("parcel", 5, 7, amount=2, max_ride_time=90),
            shipment("sofa", -30, -40, amount=9, prize=7),
        ],
        "alternatives": [pf.Alternatives(["home", "locker"])],
        "vehicle_types": [pf.VehicleType("van", count=2, capacity=10, reload_time=15, max_trips=2)],
    }
    return pf.Problem(**keywords | changes)


def refused(make, *arguments, **keywords):
    """The message."""
    with pytest.raises(pf.InputError) as refusal:
        make(*arguments, **keywords)
    return str(refusal.value)
