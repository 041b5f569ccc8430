"""Shipments, returns, reloads and alternatives in instance files and in our JSON form."""

import json
import math
import random

import jsonschema
import pytest

import portfolio as pf
from engine.problem.shipment import Shipment
from tests.portfolio.readers.test_fleet_files import SAMPLES, SCHEMA, data_of
from tests.portfolio.two_way import day, refused, shipment

LI_LIM = (SAMPLES / "pairs.txt").read_text()
PAIRS = (SAMPLES / "pairs.vrp").read_text()
TRIPS = (SAMPLES / "trips.vrp").read_text()
JSON = (SAMPLES / "two_way_format_2.json").read_text()

AMOUNTS = "DEMAND_SECTION\n1 0\n2 4\n3 0\nBACKHAUL_SECTION\n1 0\n2 0\n3 5\n"
LISTED = "DEMAND_SECTION\n1 0\n2 4\n3 5\nBACKHAUL_SECTION\n3 -1\n"
COLUMNS = "PICKUP_AND_DELIVERY_SECTION\n1 0 0 0 0 0 0\n2 7 0 0 0 0 4\n3 7 0 0 0 5 0\n"


def vrplib(kind, sections):
    head = f"TYPE : {kind}\nDIMENSION : 3\nCAPACITY : 9\nEDGE_WEIGHT_TYPE : EUC_2D\n"
    return f"{head}NODE_COORD_SECTION\n1 0 0\n2 1 0\n3 2 0\n{sections}EOF\n"


@pytest.fixture
def load(tmp_path):
    def load(text, **keywords):
        (tmp_path / "day.txt").write_text(text, encoding="utf-8")
        return pf.read(tmp_path / "day.txt", **keywords)

    return load


def test_li_and_lims_layout(load):
    problem = load(LI_LIM)
    instance = problem._instance
    assert (problem.rounding, problem.vehicles) == ("exact", 2)
    assert instance.shipments == (Shipment(2, 4, (7,)), Shipment(3, 1, (5,)))
    assert instance.window_closes.tolist() == [100, 90, 50, 40, 80]
    assert instance.service_times.tolist() == [0, 2, 3, 2, 3] and not instance.demands.any()
    assert pf.check(problem, [[3, 1, 2, 4]]).ok and not pf.check(problem, [[3, 2, 1, 4]]).ok
    assert load(LI_LIM, rounding="round").rounding == "round"


def test_lkh_3_lists_the_same_shipments_from_node_one(load):
    assert data_of(load(PAIRS)) == data_of(load(LI_LIM))


@pytest.mark.parametrize(
    ("kind", "sections", "is_strict"),
    [
        ("VRPB", AMOUNTS, True),
        ("VRPB", LISTED, True),
        ("CVRP", AMOUNTS, False),
        ("VRPSPD", AMOUNTS, False),
        ("VRPSPD", COLUMNS, False),
        ("VRPMPD", COLUMNS, False),
    ],
)
def test_returns_in_each_of_their_forms(load, kind, sections, is_strict):
    instance = load(vrplib(kind, sections))._instance
    assert instance.demands[:, 0].tolist() == [0, 4, 0]
    assert instance.pickups[:, 0].tolist() == [0, 0, 5]
    assert instance.deliveries_first == instance.never_only_collects == is_strict
    assert instance.window_closes.tolist() == [math.inf] * 3


def test_returns_with_windows(load):
    rows = "PICKUP_AND_DELIVERY_SECTION\n1 0 0 99 0 0 0\n2 0 5 20 3 1 4\n3 0 0 30 2 5 6\n"
    instance = load(vrplib("VRPSPDTW", rows))._instance
    times = instance.window_opens, instance.window_closes, instance.service_times
    assert [each[1] for each in times] == [5, 20, 3]


def test_reloads_release_times_and_groups(load):
    instance = load(TRIPS)._instance
    trucks = [(each.count, each.reload_depots, each.trips) for each in instance.fleet.types]
    assert trucks == [(1, (0, 1), 3), (1, (), 1)]
    assert instance.release_times.tolist() == [0, 0, 0, 30, 0]
    assert instance.alternatives == ((2,), (4, 3))
    endless = load(TRIPS.replace("VEHICLES_MAX_RELOADS : 2\n", ""))._instance
    assert endless.fleet.types[0].trips == math.inf


@pytest.mark.parametrize(
    ("old", "new", "line", "message"),
    [
        ("2 10 1", "2 10 2", 1, "speed: 2 is not supported"),
        ("2 10 1", "2 10", 1, "this row needs 3 numbers"),
        ("2 10 1", "0 10 1", 1, "vehicles: must be a whole"),
        ("90 2 3 0", "90 2 0 0", 3, "node 1: a delivery with no pickup"),
        ("50 3 0 4", "50 3 0 9", 4, "node 2: its delivery, node 9, is not in the file"),
        ("50 3 0 4", "50 3 0 1", 4, "node 2: its delivery, node 1, does not name it as its pickup"),
        ("50 3 0 4", "50 3 4 4", 4, "node 2: it names both a pickup and a delivery"),
        ("-7", "-6", 4, "node 2: its delivery, node 4, has the amount -6, and needs -7"),
        ("7 10 50", "7 85 95", 4, "node 2: the pickup opens at 85, after the delivery closes"),
        ("7 10 50", "7 60 50", 4, "node 2: window: the window ends"),
        ("\n4 8", "\n3 8", 6, "node 3 is listed twice"),
    ],
)
def test_a_refusal_of_li_and_lims_layout_names_the_line(load, old, new, line, message):
    refusal = refused(load, LI_LIM.replace(old, new, 1))
    assert f"line {line}: Li and Lim's layout: {message}" in refusal


@pytest.mark.parametrize(
    ("text", "old", "new", "message"),
    [
        (PAIRS, "7 10 50", "7 85 95", "line 16: PICKUP_AND_DELIVERY_SECTION: node 3: the pickup"),
        (PAIRS, "90 2 4 0", "90 2 0 0", "node 2: a delivery with no pickup"),
        (PAIRS, "90 2 4 0", "90 -2 4 0", "line 15: PICKUP_AND_DELIVERY_SECTION: node 2: -2 is"),
        (PAIRS, "100 0 0 0", "100 0 0 2", "node 1: a depot can be no pickup or delivery"),
        (PAIRS, "PDPTW", "VRP", "mean siblings under TYPE PDPTW"),
        (PAIRS, "NAME : pairs", "SERVICE_TIME : 5", "line 1: SERVICE_TIME: contradicts PICKUP_AND"),
        (TRIPS, "1 1 2\n", "1 1 3\n", "vehicle 1: node 3 is not in DEPOT_SECTION"),
        (TRIPS, "RELOADS : 2", "RELOADS : -1", "VEHICLES_MAX_RELOADS: must be a whole number of 0"),
        (TRIPS, "4 30", "4 -30", "RELEASE_TIME_SECTION: node 4: -30 is negative"),
        (TRIPS, "2 5 4", "2 5 3", "GROUP_SECTION: node 3 is in group 1 already"),
        (TRIPS, "2 5 4", "2 5 6", "line 31: MUTUALLY_EXCLUSIVE_GROUP_SECTION: node 6 is not among"),
        (TRIPS, "2 5 4", "1 5 4", "group 1 is listed twice"),
        (TRIPS, "EOF", "PRIZE_SECTION\n1 0\n2 0\n3 0\n4 9\n5 0\nEOF", "node 4 has a prize"),
        (TRIPS, "NAME", "VEHICLES_RELOAD_TIME", "'VEHICLES_RELOAD_TIME' is not a known key"),
        (vrplib("VRPB", LISTED), "3 -1", "4 -1", "BACKHAUL_SECTION: node 4 is not among"),
        (vrplib("VRPB", LISTED), "3 5", "3 -5", "DEMAND_SECTION: node 3: -5 is negative"),
        (vrplib("VRPB", AMOUNTS), "3 5", "3 -1", "BACKHAUL_SECTION: node 3: -1 is negative"),
        (vrplib("VRP", ""), "VRP", "VRPSPD", "PICKUP_AND_DELIVERY_SECTION is missing"),
        (JSON, '["home"', '["hoem"', "$.alternatives[0].members[0]: there is no"),
        (JSON, '"pickup": {"location": [5, 0]}, ', "", "$.shipments[0]: needs pickup"),
    ],
    ids=lambda value: value[:20],
)
def test_a_refusal_names_the_place_and_the_cause(load, text, old, new, message):
    assert message in refused(load, text.replace(old, new, 1))


def test_a_li_and_lim_file_that_is_cut_anywhere_in_its_shipments_is_refused(load):
    for end in range(LI_LIM.index("\n1 ") + 2, len(LI_LIM) - 1):
        assert "day.txt, line" in refused(load, LI_LIM[:end])


@pytest.mark.parametrize("text", [LI_LIM, PAIRS, TRIPS, vrplib("VRPB", LISTED), JSON], ids=len)
def test_damage_is_read_or_refused_with_the_files_name(load, text):
    chance, messages = random.Random(0), []
    pieces = ["", "\n", " ", "-", "nan", "inf", "0", ".5", " 3", "9", "1e99"]
    for _ in range(500):
        at = chance.randrange(len(text))
        try:
            load(text[:at] + chance.choice(pieces) + text[at + chance.randint(0, 3) :])
        except pf.InputError as error:
            messages.append(str(error))
    assert messages and [each for each in messages if "day.txt" not in each] == []


def test_the_stored_sample_of_format_2_reads_and_is_written_as_it_is(load, tmp_path):
    problem = load(JSON)
    assert data_of(problem) == data_of(day())
    problem.write(tmp_path / "again.json")
    assert (tmp_path / "again.json").read_text() == JSON


@pytest.mark.parametrize(
    "make",
    [
        lambda: pf.read(SAMPLES / "pairs.txt").with_locks({4: 2}, first_stops={1: [3, 1], 2: [2]}),
        lambda: pf.read(SAMPLES / "trips.vrp"),
        lambda: day(
            deliveries_first=True, first_stops={1: ["parcel", "bar", "parcel"], 2: ["sofa"]}
        ),
        lambda: day(deliveries_first="always", locks={"sofa": 2}),
        lambda: day(alternatives=[{"members": ["parcel", "bar"], "prize": 0}]),
        lambda: day(
            shipments=None, alternatives=None, clients=[], vehicle_types=[{"max_trips": 1}]
        ),
        lambda: day(
            clients=[pf.Client("bar", location=(1, 1), returns=(3, 0), goods_type="glass")],
            shipments=[shipment("ice", 1, 2, amount=(1, 4), goods_type="frozen", skills="cold")],
            alternatives=None,
            vehicle_types=[pf.VehicleType(compartments=[5, 5], allowed_clients=["ice"])],
        ),
    ],
)
def test_a_problem_reads_back_unchanged_as_format_2_and_fits_the_schema(make, tmp_path):
    problem, path = make(), tmp_path / "day.json"
    problem.write(path)
    document = json.loads(path.read_text())
    jsonschema.validate(document, SCHEMA)
    assert document["format"] == 2 and data_of(pf.read(path)) == data_of(problem)
