"""Latitudes and longitudes, stop times and shared ids, as `Problem` takes them."""

import dataclasses
import datetime
import json
import math

import jsonschema
import numpy as np
import pytest

import portfolio as pf
from engine.checker import check, schedule
from engine.presolve.reach import find_reach
from engine.presolve.reasons import explain
from engine.problem.fingerprint import fingerprint
from portfolio.description.source import SourceTable
from tests.portfolio.readers.test_fleet_files import SCHEMA, data_of

TENTH = 11.11950802335329  # km in a tenth of a degree along a meridian
HUB, SHOP, FARM = (4.7, -74.1), (4.8, -74.1), (4.9, -74.1)
SOURCE = SourceTable(
    headers=("Client", "Note", "When"),
    cells={
        1: ("007", 1.5, datetime.date(2024, 7, 5)),
        2: ("007", None, datetime.datetime(2024, 7, 5, 9, 30)),
        3: ("farm", math.inf, datetime.time(9, 30)),
        4: ("kiosk", True, datetime.timedelta(hours=26)),
    },
    rows={1: 13, 2: 14, 3: 16, 4: 17},
    columns={"id": "Client"},
)


def day(truck=(), **keywords):
    """Two orders of one shop, a farm beyond it, and a kiosk at the hub. 30 km/h."""
    clients = [
        pf.Client("007", location=SHOP, service_time=2),
        pf.Client("007", location=SHOP, service_time=3),
        pf.Client("farm", location=FARM),
        pf.Client("kiosk", location=HUB),
    ]
    given = {
        "depots": [pf.Depot("hub", location=HUB)],
        "clients": clients,
        "vehicle_types": [{"speed": 0.5, "shift": ("07:00", "17:00"), **dict(truck)}],
        "geographic": True,
        "stop_time": 25,
    }
    return pf.Problem(**given | keywords)


@pytest.mark.parametrize(
    ("route", "truck", "tenths", "stays"),
    [
        ([1, 2, 3], {}, 4, [2, 28, 25]),
        ([1, 3, 2], {}, 4, [27, 25, 28]),
        ([4], {}, 0, [25]),
        ([1, 2], {"open_route": True}, 1, [2, 28]),
        ([1, 2], {"speed": 2}, 2, [2, 28]),
    ],
    ids=["shared", "coming back", "at the depot", "open route", "fast truck"],
)
def test_a_stop_time_follows_the_last_order_at_each_place(route, truck, tenths, stays):
    timed = schedule(day(truck)._instance, route)
    assert timed.distance == pytest.approx(tenths * TENTH)
    assert [stop.leave - stop.start for stop in timed.stops] == pytest.approx(stays)
    assert timed.duration == pytest.approx(tenths * TENTH / truck.get("speed", 0.5) + sum(stays))


def test_without_locations_a_place_is_what_costs_nothing_both_ways():
    costs = np.ones((5, 5))
    costs[1, 2] = costs[2, 1] = costs[2, 3] = costs[3, 2] = costs[3, 4] = 0
    timed = schedule(pf.Problem(costs=costs, stop_time=10)._instance, [1, 3, 4])
    assert [stop.leave - stop.start for stop in timed.stops] == [0, 10, 10]


def test_given_costs_leave_the_locations_to_the_map():
    problem = day(costs=np.full((5, 5), 7))
    assert problem.geographic and check(problem._instance, [[1, 2]]).cost == 21


def test_a_stop_time_as_a_timedelta_makes_all_times_minutes():
    instance = pf.Problem(costs=[[0]], stop_time=datetime.timedelta(minutes=25))._instance
    assert (instance.stop_time, instance.wording.has_clock) == (25, True)


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        (
            {"clients": [{"location": (-122.4, 37.8)}]},
            r"clients\[0\].location: the latitude -122.4 is not from -90 to 90; the latitude comes",
        ),
        (
            {"depots": [{"location": (4, 181)}]},
            r"depots\[0\].location: the longitude 181 is not from -180 to 180$",
        ),
        ({"clients": [{}], "depots": [{}], "costs": np.ones((2, 2))}, "geographic: needs a lat"),
        ({"geographic": "yes"}, "geographic: must be true or false"),
        ({"stop_time": -1}, "stop_time: must be a number of 0 or more"),
        ({"stop_time": math.inf}, "stop_time: is too large"),
        ({"depots": [pf.Depot("a", location=HUB)] * 2}, "another depot has the id 'a'"),
    ],
)
def test_bad_input_is_refused_with_its_place(keywords, message):
    with pytest.raises(pf.InputError, match=message):
        day(**keywords)


def test_a_shared_id_stands_for_all_its_orders_and_names_no_single_node():
    problem = day({"allowed_clients": ["007", "farm"]}, locks={"007": 2})
    assert problem.clients == ("007", "007", "farm", "kiosk") and problem.node("farm") == 3
    assert problem._instance.locks == {1: 2, 2: 2}
    assert problem._instance.fleet.types[0].allowed_clients == {1, 2, 3}
    for names in (["farm", "007"], ["farm", "007", "007"]):
        assert problem.with_locks(first_stops={2: names})._instance.first_stops == {2: (3, 1, 2)}
    with pytest.raises(pf.InputError, match=r"2 orders share the id '007'.* the nodes 1, 2$"):
        problem.node("007")


def test_messages_tell_the_orders_of_one_id_apart():
    plain, tabled = day(), day()._with_source(SOURCE)
    twice = "is visited twice, by vehicle 1"
    assert check(plain._instance, [[2, 2, 3, 3]]).faults == (
        f"client 007 (node 2) {twice}",
        f"client farm {twice}",
    )
    assert check(tabled._instance, [[2, 2]]).faults == (f"order 007 (row 14) {twice}",)
    assert tabled._source == SOURCE


@pytest.mark.parametrize(
    ("truck", "fault", "reason"),
    [
        (
            {"max_distance": 40},
            "drives a distance of 44.48 km, and its limit is 40 km",
            "a route with it covers a distance of at least 44.48 km; the limit is 40 km",
        ),
        (
            {"max_duration": 100},
            "is out for 113.96 min, and its limit is 100 min",
            "a route with it lasts at least 113.96 min; the limit is 100 min",
        ),
        (
            {"shift": ("23:00", "24:45")},
            "ends its route at 00:53:57 the next day, and its shift ends at 00:45 the next day",
            "its stop ends at 00:09:29 the next day at the earliest, but the truck must leave by "
            "00:00:31 the next day to finish within its shift",
        ),
    ],
)
def test_sentences_count_the_stop_time_and_name_units_and_days(truck, fault, reason):
    instance = day(truck)._instance
    assert check(instance, [[3]]).faults == (f"vehicle 1 {fault}",)
    assert explain(instance, find_reach(instance), 3).message == reason


@pytest.fixture
def saved(tmp_path):
    truck = {"allowed_clients": ["007", "farm"], "shift": ("22:00", "30:00")}
    problem = day(truck, locks={"007": 1}, first_stops={1: ["007", "farm"]})._with_source(SOURCE)
    problem.write(tmp_path / "day.json")
    return problem, tmp_path / "day.json"


def test_the_json_form_reads_back_unchanged(saved):
    problem, path = saved
    jsonschema.validate(json.loads(path.read_text()), SCHEMA)
    again = pf.read(path)
    assert data_of(again) == data_of(problem) and again._source == SOURCE


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"headers"', '"titles"', 'source: needs "headers"'),
        ('"Note"', "5", "source.headers: must be a list of texts"),
        ('"id": "Client"', '"id": "Name"', "source.columns: must give one of the headers"),
        ('"rows": [', '"rows": [1, ', "source.rows: needs one for each of the 4 clients"),
        ('"row": 14', '"row": 0', r"source.rows\[1\].row: must be a whole number"),
        ('"row": 14', '"row": 13', "source.rows: two clients have the same row"),
        ("1.5, ", "", r"source.rows\[0\].cells: needs 3"),
        ('"2024-07-05"', '"Friday"', r"source.rows\[0\].cells: .*Friday.* is no text"),
    ],
)
def test_a_damaged_source_is_refused_by_its_path(saved, old, new, message):
    _, path = saved
    path.write_text(path.read_text().replace(old, new))
    with pytest.raises(pf.InputError, match=message):
        pf.read(path)


def test_beside_a_matrix_locations_count_in_the_fingerprint_only_as_places():
    instance = day(costs=np.ones((5, 5)))._instance
    moved = dataclasses.replace(instance, coordinates=instance.coordinates + 1)
    parted = dataclasses.replace(instance, coordinates=np.arange(10.0).reshape(5, 2))
    assert fingerprint(instance) == fingerprint(moved) != fingerprint(parted)
