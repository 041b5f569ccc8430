"""Why a shipment, a group, or a client with a release time or returns is not served."""

import pytest

import portfolio as pf
from engine.presolve.reach import find_reach
from engine.presolve.reasons import explain

HUB = [pf.Depot("hub", location=(0, 0), time_window=(0, 100))]


def parcel(pickup=(0, 100), delivery=(0, 100), **given):
    ends = {"location": (10, 0), "time_window": pickup}, {"location": (10, 20)}
    return pf.Shipment("p", pickup=ends[0], delivery=ends[1] | {"time_window": delivery}, **given)


def reason_of(request, truck=None, **given):
    trucks = [pf.VehicleType(**{"count": 1, "capacity": 10} | (truck or {}))]
    problem = pf.Problem(depots=HUB, vehicle_types=trucks, rounding="exact", **given)
    found = explain(problem._instance, find_reach(problem._instance), problem.node(request))
    return found.reason, found.message, found.proven


@pytest.mark.parametrize(
    ("shipment", "truck", "reason", "message"),
    [
        (parcel(amount=11), {}, "capacity", "needs 11; a truck holds 10"),
        (
            parcel(amount=6),
            {"compartments": [5, 5]},
            "capacity",
            "hands over 6; the largest bin holds 5",
        ),
        (
            parcel(pickup=(0, 9)),
            {},
            "time_window",
            "at its pickup, its window closes at 9; the earliest arrival is 10",
        ),
        (
            parcel(delivery=(0, 25)),
            {},
            "time_window",
            "at its delivery, its window closes at 25; the earliest arrival is 30",
        ),
        (parcel(max_ride_time=19), {}, "ride_time", "its ride takes at least 20; the limit is 19"),
        (
            parcel((0, 15), (50, 60), max_ride_time=30),
            {},
            "ride_time",
            "its ride takes at least 35; the limit is 30",
        ),
        (
            parcel(),
            {"max_stops": 1},
            "route_limit",
            "a route with it makes 2 or more stops; the limit is 1",
        ),
        (
            parcel(),
            {"max_distance": 50},
            "route_limit",
            "a route with it covers a distance of at least 52.360679775; the limit is 50",
        ),
    ],
)
def test_a_shipment_is_judged_with_both_its_ends(shipment, truck, reason, message):
    assert reason_of("p", truck, shipments=[shipment]) == (reason, message, True)


def test_goods_that_are_released_too_late():
    late = pf.Client("c", location=(10, 0), demand=1, time_window=(0, 50), release_time=41)
    message = "its goods are released at 41; its trip must leave by 40"
    assert reason_of("c", clients=[late]) == ("release_time", message, True)


def test_a_group_is_proven_unservable_only_if_every_member_is():
    def group(demand):
        home = pf.Client("home", location=(1, 0), demand=11)
        locker = pf.Client("locker", location=(2, 0), demand=demand)
        groups = [pf.Alternatives(["home", "locker"])]
        return reason_of("home", clients=[home, locker], alternatives=groups)

    message = "none of its alternatives can be served; client home: needs 11; a truck holds 10"
    assert group(12) == ("capacity", message, True)
    reason, message, proven = group(10)
    assert (reason, proven) == ("fleet", False) and "client locker" in message


def test_returns_that_no_delivery_can_precede():
    clients = [pf.Client("c", location=(1, 0), returns=1)]
    message = "a trip may not only collect, and there is nothing to deliver"
    found = reason_of("c", clients=clients, deliveries_first="always")
    assert found == ("deliveries_first", message, True)
