"""Shipments, returns, reloads and alternatives, against cases worked out beforehand."""

import math
from dataclasses import replace

import numpy as np
import pytest

from engine.checker import check, schedule
from engine.problem.shipment import Shipment
from engine.problem.vehicles import Bin, TruckType
from tests.brute import make_instance

LINE = [(0, 0), (10, 0), (20, 0), (30, 0), (40, 0)]
VAN = TruckType(count=2, start=0, end=0, capacity=(10,))
RELOADS = {"reload_depots": (0,), "reload_time": 5}
PARCEL = Shipment(1, 3, (4,))
NEVER = math.inf


def on_a_line(truck=None, returns=None, **given):
    if returns is not None:
        given["pickups"] = np.array(returns)[:, None]
    return make_instance(5, coordinates=LINE, fleet=[replace(VAN, **truck or {})], **given)


def case(route, fault, truck=None, **given):
    return pytest.param(on_a_line(truck, **given), route, fault, id=fault[:30])


@pytest.mark.parametrize(
    ("instance", "route", "fault"),
    [
        case([1, 0, 2], "lists the depot, node 0, as a stop"),
        case([1, 4, 2], "is not allowed to reload at depot 4", RELOADS, depots=(0, 4)),
        case([0, 1, 0], "makes 3 trips, and its limit is 2", RELOADS | {"max_trips": 2}),
        case([1, 0, 2], "makes 2 stops, and its limit is 1", RELOADS | {"max_stops": 1}),
        case(
            [1, 0, 2],
            "drives and serves for 65, and its limit is 64",
            RELOADS | {"max_working_time": 64, "allowed_clients": frozenset({1, 2})},
        ),
        case(
            [1, 0, 2],
            "is late at the depot: it arrives at 20 and the window closes at 19",
            RELOADS | {"end": None},
            window_closes=[19, *[NEVER] * 4],
        ),
        case(
            [1, 0, 2, 3],
            "is overloaded on trip 2: its load is 11 and its capacity 10",
            RELOADS,
            demands=[0, 0, 7, 0, 0],
            shipments=(PARCEL,),
        ),
        case(
            [1, 2],
            "cannot leave the depot: its goods are released at 8 and the window closes at 7",
            {"end": None},
            release_times=[0, 0, 8, 0, 0],
            window_closes=[7, *[NEVER] * 4],
        ),
        case([3], "delivers the shipment from 1 to 3 without picking it up", shipments=(PARCEL,)),
        case([3, 1], "delivers the shipment from 1 to 3 before picking it up", shipments=(PARCEL,)),
        case([1], "picks up the shipment from 1 to 3 and does not deliver it", shipments=(PARCEL,)),
        case(
            [1, 3],
            "carries the shipment from 1 to 3 for at least 23, and its limit is 22",
            shipments=(PARCEL._replace(max_ride_time=22),),
            service_times=[0, 9, 0, 9, 0],
            stop_time=3,
        ),
        case(
            [1, 2, 3],
            "carries the shipment from 1 to 3 for at least 60, and its limit is 59",
            shipments=(PARCEL._replace(max_ride_time=59),),
            window_opens=[0, 0, 0, 100, 0],
            window_closes=[NEVER, NEVER, 50, NEVER, NEVER],
        ),
        case(
            [1, 2],
            "takes returns from client 1 before it has delivered to client 2",
            demands=[0, 1, 1, 0, 0],
            returns=[0, 1, 0, 0, 0],
            deliveries_first=True,
        ),
        case(
            [1, 0, 2],
            "takes returns from client 2 on a trip that delivers nothing",
            RELOADS,
            demands=[0, 1, 0, 0, 0],
            returns=[0, 1, 1, 0, 0],
            deliveries_first=True,
            never_only_collects=True,
        ),
        case(
            [1, 2],
            "cannot pack its load of 2 after client 1 into 1 bin of 10: "
            "it carries 2 goods types (1; 1)",
            {"bins": (Bin(10),)},
            demands=[0, 0, 1, 0, 0],
            returns=[0, 1, 0, 0, 0],
            goods_types=[0, 0, 1, 0, 0],
        ),
        case(
            [1, 2, 3],
            "cannot pack the goods of its stops from client 1 to client 3 into 2 bins of 6, 3, "
            "so that each stays in one bin",
            {"bins": (Bin(6), Bin(3))},
            demands=[0, 6, 0, 2, 0],
            returns=[0, 3, 4, 0, 0],
        ),
    ],
)
def test_each_fault_has_its_numbers(instance, route, fault):
    assert check(instance, [route]).faults == (f"vehicle 1 {fault}",)


def test_a_trip_waits_for_its_release_after_loading_even_if_the_depot_has_closed():
    instance = on_a_line(
        RELOADS | {"end": None},
        demands=[0, 9, 8, 0, 0],
        returns=[0, 2, 0, 0, 0],
        release_times=[0, 3, 70, 0, 0],
        window_closes=[30, *[NEVER] * 4],
    )
    assert check(instance, [[1, 0, 2]]).faults == ()
    timed = schedule(instance, [1, 0, 2])
    assert (timed.departure, timed.return_time, timed.departure_loads) == (10, 90, (9,))
    assert [(s.client, s.arrival, s.start, s.leave, s.loads) for s in timed.stops] == [
        (1, 20, 20, 20, (2,)),
        (0, 30, 30, 70, (8,)),
        (2, 90, 90, 90, (0,)),
    ]


def test_an_emptied_bin_takes_another_goods_type():
    instance = on_a_line(
        {"bins": (Bin(4), Bin(6))},
        demands=[0, 5, 0, 0, 0],
        returns=[0, 1, 0, 0, 0],
        goods_types=[0, 0, 1, 0, 1],
        shipments=(Shipment(2, 4, (6,)),),
    )
    timed = schedule(instance, [1, 2, 4])
    bins = [(stop.compartment, stop.return_compartment) for stop in timed.stops]
    assert (bins, timed.loads) == ([(2, 1), (2, None), (2, None)], (7,))
    assert check(instance, [[1, 2, 4]]).faults == () != check(instance, [[2, 1, 4]]).faults


def test_a_truck_waits_before_a_pickup_to_keep_its_ride_short():
    instance = on_a_line(
        shipments=(Shipment(2, 3, (1,), max_ride_time=15),),
        window_opens=[0, 0, 0, 100, 0],
        window_closes=[NEVER, 10, NEVER, NEVER, NEVER],
    )
    assert [stop.start for stop in schedule(instance, [1, 2, 3]).stops] == [10, 85, 100]


def test_a_ride_time_has_the_tolerance():
    instance = on_a_line(shipments=(PARCEL._replace(max_ride_time=19.99),))
    faults = [len(check(instance, [[1, 3]], tolerance=slack).faults) for slack in (0.02, 0.005)]
    assert faults == [0, 1]


def test_a_request_is_left_out_once_and_served_once():
    instance = on_a_line(shipments=(PARCEL,), alternatives=((2, 1),), prizes=[0, 7, 7, 7, NEVER])
    idle = check(instance, [])
    assert (idle.cost, idle.unserved, idle.skipped) == (7, (4,), (2,))
    assert check(instance, [[1, 3]]).skipped == ()
    assert check(instance, [[1, 3], [2]]).faults == (
        "client 2 and client 1 are alternatives, and only one of them may be served",
    )


def test_goods_on_board_that_are_not_delivered_are_unserved_and_stay():
    instance = on_a_line(RELOADS, shipments=(PARCEL,), first_stops={1: (1,)}, prizes=[0] * 5)
    verdict = check(instance, [[1, 0, 2]])
    assert (verdict.faults, verdict.unserved, verdict.skipped) == ((), (3,), (4,))
    assert schedule(instance, [1, 0, 2]).stops[-1].loads == (4,)


def test_bins_are_found_along_two_thousand_stops_that_never_empty_the_truck():
    count = 1000
    instance = make_instance(
        2 * count + 1,
        coordinates=np.zeros((2 * count + 1, 2)),
        fleet=[replace(VAN, bins=(Bin(5), Bin(5)))],
        goods_types=[0, *np.tile(np.arange(count) % 3, 2)],
        shipments=tuple(Shipment(k, k + count, (3,)) for k in range(1, count + 1)),
    )
    route = [1, *(stop for k in range(2, count + 1) for stop in (k, k - 1 + count)), 2 * count]
    assert check(instance, [route]).faults == ()
    bins = {stop.client: stop.compartment for stop in schedule(instance, route).stops}
    assert [bins[k] for k in range(1, count + 1)] == [1, 2] * (count // 2)


def test_returns_that_no_bins_hold_are_refuted_without_trying_every_way_to_stow_the_demands():
    amounts = np.random.default_rng(0).random(60)
    instance = make_instance(
        61,
        coordinates=np.zeros((61, 2)),
        fleet=[replace(VAN, capacity=(math.inf,), bins=(Bin(20),) * 3)],
        demands=[0, *amounts],
        pickups=[[0]] * 57 + [[11]] * 4,
    )
    (fault,) = check(instance, [range(1, 61)]).faults
    assert "cannot pack" in fault
