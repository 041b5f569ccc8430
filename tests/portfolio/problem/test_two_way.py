"""Shipments, returns, reloads and alternatives become the engine's data, or are refused."""

import datetime
import math

import numpy as np
import pytest

import portfolio as pf
from engine.problem.shipment import Shipment
from tests.portfolio.two_way import HUB, day, refused, shipment

LINE = {"coordinates": [(x, 0) for x in range(5)], "capacity": 9}


def between(pickup, delivery, **fields):
    return pf.Shipment(pickup={"node": pickup}, delivery={"node": delivery}, amount=1, **fields)


def test_shipments_follow_the_clients_and_both_ends_have_their_terms():
    problem = day()
    instance = problem._instance
    assert problem.clients == ("bar", "shop", "home", "locker", "parcel", "sofa")
    assert (problem.node("sofa"), problem.node("sofa", delivery=True)) == (7, 8)
    assert "'bar' is no shipment" in refused(problem.node, "bar", delivery=True)
    assert instance.shipments == (Shipment(5, 6, (2,), 90), Shipment(7, 8, (9,)))
    assert instance.demands[:, 0].tolist() == [0, 8, 6, 1, 1, 0, 0, 0, 0]
    assert instance.pickups[:, 0].tolist() == [0, 5, 0, 0, 0, 0, 0, 0, 0]
    assert instance.release_times.tolist() == [0, 0, 540, 0, 0, 0, 0, 0, 0]
    assert instance.prizes.tolist() == [math.inf] * 7 + [7, 7]
    assert instance.alternatives == ((3, 4),)
    assert "4 clients, 2 shipments, 1 group of alternatives, 1 optional" in repr(problem)


def test_returns_and_release_times_of_zero_are_no_rule():
    instance = pf.Problem(**LINE, returns=[0] * 5, release_times=[None] * 5)._instance
    assert instance.pickups is None and instance.release_times is None


def test_loads_go_by_dimension_and_goods_types_count_what_is_picked_up():
    instance = day(
        dimensions=["kg", "crates"],
        clients=[pf.Client("bar", location=(1, 1), returns={"kg": 3}, goods_type="glass")],
        shipments=[shipment("ice", 1, 2, amount=(1, 4), goods_type="frozen", skills="cold")],
        alternatives=None,
        vehicle_types=[pf.VehicleType(compartments=[5, 5])],
    )._instance
    assert (instance.pickups[1].tolist(), instance.shipments[0].amount) == ([3, 0], (1, 4))
    assert instance.goods_types[1:].tolist() == [0, 1, 1]
    assert instance.skills == {2: {"cold"}, 3: {"cold"}}


@pytest.mark.parametrize(
    "changes",
    [
        {"shipments": [between(1, 2, max_ride_time=datetime.timedelta(hours=1))], "capacity": 1},
        {"release_times": [None, "09:00", 0, 0, 0]},
        {"vehicle_types": [{"reload_time": "00:20"}]},
    ],
)
def test_a_clock_time_in_any_of_their_fields_puts_the_problem_on_the_clock(changes):
    assert pf.Problem(coordinates=LINE["coordinates"], **changes)._instance.wording.has_clock


def test_a_visit_may_name_its_row_in_the_matrix():
    problem = pf.Problem(
        depots=[{"id": "hub"}],
        clients=[{"id": "a"}],
        shipments=[{"id": "s", "pickup": {}, "delivery": {"node": 1}}],
        costs=np.arange(16).reshape(4, 4),
    )
    assert tuple(problem.ids) == ("hub", "s", "a", "s")
    assert pf.check(problem, [["s", "a", "s"]]).cost == 3 + 14 + 9 + 4


def test_a_groups_prize_is_on_all_its_members_and_is_paid_once():
    problem = day(alternatives=[{"members": ["home", "parcel"], "prize": 100}])
    assert problem._instance.prizes[[3, 5, 6]].tolist() == [100] * 3
    found = pf.check(problem, [])
    assert (found.cost, found.skipped) == (107, ("home", "sofa"))


@pytest.mark.parametrize(
    ("fields", "depots", "trips"),
    [
        ({}, (), 1),
        ({"max_trips": 1, "reload_time": 5}, (), 1),
        ({"max_trips": 3}, (1,), 3),
        ({"reload_time": 0}, (1,), math.inf),
        ({"reload_depots": ["b", "a"], "max_trips": 2}, (0, 1), 2),
    ],
)
def test_a_vehicle_reloads_at_its_start_unless_it_is_told_where(fields, depots, trips):
    homes = [pf.Depot(name, location=(0, 0)) for name in "ab"]
    problem = day(depots=homes, vehicle_types=[pf.VehicleType(start="b", **fields)])
    (truck,) = problem._instance.fleet.types
    assert (truck.reload_depots, truck.trips) == (depots, trips)


@pytest.mark.parametrize(
    ("order", "valid"),
    [(False, [True] * 3), (True, [True, False, True]), ("always", [True, False, False])],
)
def test_deliveries_first_has_two_strengths(order, valid):
    problem = pf.Problem(
        **LINE, demands=[0, 1, 0, 0, 0], returns=[0, 0, 1, 0, 0], deliveries_first=order
    )
    assert [not pf.check(problem, [route]).violations for route in ([1, 2], [2, 1], [2])] == valid


LATE = {
    "id": "s",
    "pickup": {"location": (1, 0), "time_window": ("14:00", None)},
    "delivery": {"location": (2, 0), "time_window": (None, "12:30")},
}


@pytest.mark.parametrize(
    ("given", "message"),
    [
        (LATE, ": the pickup opens at 14:00, after the delivery closes at 12:30"),
        ({"id": "s", "delivery": {}}, ": needs pickup"),
        (LATE | {"pickup": None}, ".pickup: is missing"),
        (LATE | {"pickup": {}}, ".pickup.location: is missing"),
        (LATE | {"pickup": {"place": 1}}, ".pickup: unknown field"),
        (LATE | {"id": None}, ".id: is missing"),
        (LATE | {"amount": -1}, ".amount: must be a number"),
        (LATE | {"amount": {"kg": 1}}, ".amount: goes by names"),
        (LATE | {"pickup": {"location": (1, 0), "node": 0}}, ".pickup.node: depots[0] is node 0"),
        (shipment("s", 95, 1), ".pickup.location: the latitude 95"),
    ],
)
def test_a_refusal_names_the_shipment(given, message):
    assert refused(day, shipments=[given], geographic=True).startswith(f"shipments[0]{message}")


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        (
            {
                "clients": [],
                "shipments": [
                    shipment("s", 1, 2, amount=1, goods_type="dry"),
                    shipment("t", 1, 2, amount=1),
                ],
            },
            "shipments[1].goods_type: is missing",
        ),
        ({"shipments": [None] * 100_001}, "shipments: 200,002 nodes are past the limit"),
        ({"alternatives": [{"members": ["lokcer"]}]}, "members[0]: there is no client 'lokcer'"),
        ({"alternatives": [{"members": []}]}, "alternatives[0].members: is empty"),
        ({"alternatives": [{"members": ["bar", "bar"]}]}, "'bar' is in this group already"),
        ({"alternatives": [{"members": ["bar"]}] * 2}, "'bar' is in alternatives[0] already"),
        ({"alternatives": [{"members": ["sofa"]}]}, "'sofa' has a prize of its own"),
        ({"vehicle_types": [{"reload_depots": ["bar"]}]}, "reload_depots: there is no depot 'bar'"),
        ({"vehicle_types": [{"max_trips": 0}]}, "vehicle_types[0].max_trips: must be a whole"),
        ({"deliveries_first": 1}, "deliveries_first: must be true, false or 'always'"),
        ({"returns": [0]}, "returns: cannot be given beside clients"),
    ],
)
def test_a_refusal_names_the_record(changes, message):
    assert message in refused(day, **changes)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"shipments": [between(1, None)]}, "shipments[0].delivery.node: must be given"),
        ({"shipments": [between(0, 1)]}, "shipments[0].pickup.node: a depot is node 0 too"),
        ({"shipments": [between(1, 5)]}, "delivery.node: must be a whole number from 0 to 4"),
        ({"shipments": [between(1, 2), between(3, 2)]}, "shipments[0].delivery is node 2 too"),
        ({"shipments": [between(1, 2, prize=0)]}, "shipments[0].prize: cannot be given where"),
        ({"demands": [0, 0, 1, 0, 0]}, "demands[2]: must be 0 at a shipment's"),
        ({"release_times": [0, 1, 0, 0, 0]}, "release_times[1]: must be 0 at a shipment's"),
        ({"prizes": [0, 1, 2, 3, 4]}, "prizes[2]: must be the same as at its shipment's pickup"),
        ({"ids": list("abcde")}, "ids[2]: must be the same"),
        ({"returns": [0, 0, 0, -1, 0]}, "returns[3]: -1 is negative"),
        ({"capacity": None}, "capacity: must be given"),
    ],
)
def test_a_refusal_names_the_array(changes, message):
    assert message in refused(pf.Problem, **LINE | {"shipments": [between(1, 2)]} | changes)


def test_locks_and_allowed_clients_take_both_ends_with_or_without_ids():
    named = day(locks={"parcel": 2}, vehicle_types=[{"allowed_clients": ["parcel"]}])._instance
    assert (named.locks, named.fleet.types[0].allowed_clients) == ({5: 2, 6: 2}, {5, 6})
    numbered = pf.Problem(**LINE, shipments=[between(3, 1)], locks={1: 2})._instance
    assert numbered.locks == {1: 2, 3: 2}


def test_a_pickup_among_first_stops_puts_its_goods_on_board():
    problem = day(first_stops={1: ["sofa"], 2: ["parcel", "bar", "parcel"]}, vehicle_types=[{}])
    assert problem._instance.first_stops == {1: (7,), 2: (5, 1, 6)}
    found = pf.check(problem, [["sofa"], ["parcel", "bar", "parcel", "home"], ["shop"]])
    assert (found.violations, found.unassigned, found.skipped) == ((), ("sofa",), ())


@pytest.mark.parametrize(
    ("first_stops", "message"),
    [
        ({1: ["bar", HUB]}, "first_stops[1]: 'hub' is a depot"),
        ({1: ["bar", "hub"]}, "first stops cannot hold a reload"),
        ({1: ["parcel"] * 3}, "'parcel' is named again"),
        ({1: ["parcel"], 2: ["parcel"]}, "is visited twice"),
        ({1: ["home"], 2: ["locker"]}, "client home and client locker are both in alternatives[0]"),
        ({1: ["sofa", "parcel"]}, "break a rule by themselves"),
    ],
)
def test_first_stops_are_refused_by_name(first_stops, message):
    assert message in refused(day().with_locks, first_stops=first_stops)


def test_first_stops_by_node_deliver_only_what_they_have_picked_up():
    problem = pf.Problem(**LINE, shipments=[between(3, 1)])
    assert problem.with_locks(first_stops={1: [3, 1]})._instance.first_stops == {1: (3, 1)}
    message = refused(problem.with_locks, first_stops={1: [1, 3]})
    assert message == "first_stops[1]: the delivery 1 must follow its pickup, 3"


def test_shipments_may_share_an_id_where_it_need_not_name_one():
    twins = [shipment("s", 1, 2), shipment("s", 3, 4)]
    problem = day(clients=None, shipments=twins, alternatives=None)
    assert problem.with_locks({"s": 1})._instance.locks == dict.fromkeys((1, 2, 3, 4), 1)
    assert "2 orders share the id 's'" in refused(problem.with_locks, first_stops={1: ["s"]})
    found = pf.check(problem, [["s"] * 4])
    assert (found.ok, found.cost) == (True, 8) and "taken in their order" in found.notes[0]
