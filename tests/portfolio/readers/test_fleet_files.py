"""Mixed fleets in VRPLIB and in our JSON form."""

import contextlib
import csv
import dataclasses
import json
import math
import random
from importlib.resources import files
from pathlib import Path

import jsonschema
import numpy as np
import pytest

import portfolio as pf
from engine.problem.instance import Instance
from engine.problem.vehicles import TruckType

DATA = Path(__file__).resolve().parents[4] / "shared" / "data"
SAMPLES = Path(__file__).parents[1] / "samples"
VRPLIB = (SAMPLES / "fleet.vrp").read_text()
JSON = (SAMPLES / "fleet_format_1.json").read_text(encoding="utf-8")
SCHEMA = json.loads((files("portfolio") / "problem.schema.json").read_text())


@pytest.fixture
def load(tmp_path):
    def load(text, **keywords):
        (tmp_path / "day").write_text(text, encoding="utf-8")
        return pf.read(tmp_path / "day", **keywords)

    return load


def data_of(problem):
    values = (getattr(problem._instance, each.name) for each in dataclasses.fields(Instance))
    return [each.tolist() if isinstance(each, np.ndarray) else each for each in values]


def test_runs_of_equal_vehicles_become_types(load):
    problem = load(VRPLIB)
    small = TruckType(
        2, 0, 0, (10, 2), fixed_cost=5, max_duration=90, allowed_clients=frozenset({2, 4})
    )
    large = TruckType(1, 1, 1, (20, 3), fixed_cost=9, distance_cost=1.5, max_duration=90)
    assert problem._instance.fleet.types == (small, large, dataclasses.replace(small, count=1))
    found = pf.check(problem, {4: [2], 3: [3]})
    assert (found.ok, found.cost, found.skipped) == (True, 15 + 39 + 7, (4,))


def test_a_prize_of_zero_marks_a_required_client(load):
    problem = load(VRPLIB)
    assert pf.check(problem, []).unassigned == (2,) and "prize of 0" in problem._notes[0]


def test_keys_for_all_vehicles_and_open_routes(load):
    keys = "TYPE: OVRP\nDISTANCE: 70\nVEHICLES_MAX_DISTANCE: 60\nVEHICLES_FIXED_COST: 3"
    text = (SAMPLES / "day.vrp").read_text().replace("TYPE : DTP", keys)
    (truck,) = load(text)._instance.fleet.types
    assert (truck.count, truck.end, truck.capacity, len(truck.bins)) == (3, None, (100,), 2)
    assert (truck.max_working_time, truck.max_distance, truck.fixed_cost) == (70, 60, 3)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("3 20 3", "3 20", "line 28: CAPACITY_SECTION: a row needs 3 numbers, the vehicle first"),
        ("3 20 3", "3 -20 3", "line 28: CAPACITY_SECTION: vehicle 3: must be a number"),
        ("3 9\n", "", "line 35: VEHICLES_FIXED_COST_SECTION: .* vehicle 3 has none"),
        ("3 1.5", "3 nan", "line 43: VEHICLES_UNIT_DISTANCE_COST_SECTION: vehicle 3: must be"),
        ("3 2\n4 1", "3 3\n4 1", "line 33: .* vehicle 3: node 3 is not in DEPOT_SECTION"),
        ("3 3 4 5", "3 3 4 6", "line 48: .* vehicle 3: node 6 is not among"),
        ("4 500", "4 -500", "line 23: PRIZE_SECTION: node 4: -500 is negative"),
        (": 90", ": 0", "line 5: VEHICLES_MAX_DURATION: must be one number above 0"),
        ("VEHICLES : 4\n", "", "line 24: CAPACITY_SECTION: needs VEHICLES"),
        ("VEHICLES : 4", "VEHICLES : 1e9", "line 4: VEHICLES: must be a whole number from 1 to"),
        ("TYPE : HFVRP", "CAPACITY : 5 5", "line 2: CAPACITY: contradicts CAPACITY_SECTION"),
        ("TYPE : HFVRP", "VEHICLES_MAX_RELOADS : 2", "line 2: .* needs VEHICLES_RELOAD_DEPOT_SEC"),
    ],
)
def test_a_refusal_names_the_line_and_the_vehicle(load, old, new, message):
    with pytest.raises(pf.InputError, match=message):
        load(VRPLIB.replace(old, new, 1))


def test_the_stored_sample_reads_and_is_written_as_it_is(load, tmp_path):
    problem = load(JSON)
    assert (problem.name, problem.clients) == ("tuesday", ("ices", "café", 17, "far"))
    problem.write(tmp_path / "again.json")
    assert (tmp_path / "again.json").read_text(encoding="utf-8") == JSON
    assert load(JSON, rounding="round").rounding == "round"


@pytest.mark.parametrize(
    "make",
    [
        lambda: pf.read(SAMPLES / "fleet_format_1.json"),
        lambda: pf.read(SAMPLES / "fleet.vrp").with_locks({2: 4}, first_stops={3: [3]}),
        lambda: pf.read(SAMPLES / "day.vrp"),
        lambda: pf.Problem(
            costs=[[0, 1 / 3, math.inf], [1e-9, 0, 2], [3, 4, 0]],
            travel_times=np.full((3, 3), 0.1),
            depot=1,
            demands=[0.1, 0, 0.2],
            goods_types=[("dry", 1), None, 2.5],
            compartments=3,
            compartment_capacity=0.1,
            time_windows=[("08:00:20", "30:00"), None, (0, None)],
        ),
    ],
)
def test_a_problem_reads_back_unchanged_and_fits_the_schema(make, tmp_path):
    problem, path = make(), tmp_path / "day.json"
    problem.write(path)
    jsonschema.validate(json.loads(path.read_text(encoding="utf-8")), SCHEMA)
    assert data_of(pf.read(path)) == data_of(problem)


@pytest.mark.parametrize(
    ("name", "record"),
    [
        ("depot", pf.Depot),
        ("client", pf.Client),
        ("vehicle_type", pf.VehicleType),
        ("visit", pf.Visit),
        ("shipment", pf.Shipment),
        ("alternatives", pf.Alternatives),
    ],
)
def test_the_schema_knows_every_field(name, record):
    fields = {each.name for each in dataclasses.fields(record)}
    assert set(SCHEMA["$defs"][name]["properties"]) == fields


def test_python_constraints_are_never_dropped_in_silence(load, tmp_path):
    problem = load(JSON).with_constraint(pf.route_constraint(lambda stops, vehicle: True))
    with pytest.raises(pf.InputError, match="cannot hold Python constraints"):
        problem.write(tmp_path / "day.json")
    assert not (tmp_path / "day.json").exists()


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"format": 1', '"format": 3, "drones": 1', "$.format: is 3"),
        ('"locks"', '"lokcs"', "$: unknown key 'lokcs'; did you mean locks?"),
        ('"prize": 25', '"prize": "25"', "$.clients[3].prize: must be a number"),
        ('"capacity": 600', '"capacity": true', "$.vehicle_types[0].compartments[1].capacity"),
        ('"09:30"', '"half past nine"', "$.clients[0].time_window: must be"),
        ('"vehicle": 3', '"vehicle": 0', "$.locks[0]: there is no vehicle 0"),
        ('"clock": true', '"costs": [[0, "1"]]', "$.costs[0][1]: '1' is not a number"),
    ],
)
def test_reader_and_schema_refuse_alike_and_the_error_names_the_path(load, old, new, message):
    text = JSON.replace(old, new, 1)
    with pytest.raises(pf.InputError) as refusal:
        load(text)
    assert message in str(refusal.value)
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.Draft202012Validator(SCHEMA).validate(json.loads(text))


def test_a_plan_or_a_repeated_key_is_no_problem(load):
    with pytest.raises(pf.InputError, match="a plan, not a problem"):
        pf.read(SAMPLES / "format_1.json")
    with pytest.raises(pf.InputError, match="'prize' twice"):
        load(JSON.replace('"prize": 25', '"prize": 25, "prize": 5'))


def test_json_in_a_code_page_is_refused_since_it_could_change_ids(tmp_path):
    (tmp_path / "day.json").write_bytes(JSON.encode("cp1252"))
    with pytest.raises(pf.InputError, match="not valid utf-8"):
        pf.read(tmp_path / "day.json")


def test_a_wrong_value_anywhere_in_the_json_raises_nothing_but_input_error(load):
    def slots(owner):
        for key in owner if isinstance(owner, dict) else range(len(owner)):
            yield owner, key
            if isinstance(owner[key], dict | list):
                yield from slots(owner[key])

    document = json.loads(JSON)
    for owner, key in list(slots(document)):
        kept = owner[key]
        for wrong in (None, True, -1, 10**400, math.nan, "", "x", [], [[]], {}, {"a": []}):
            owner[key] = wrong
            with contextlib.suppress(pf.InputError):
                load(json.dumps(document))
        owner[key] = kept


def test_damage_to_a_fleet_raises_nothing_but_input_error(load):
    chance = random.Random(0)
    pieces = ["", "\n", " ", "-", "nan", "inf", "0", ".5", " 3", "9"]
    for _ in range(600):
        at = chance.randrange(len(VRPLIB))
        with contextlib.suppress(pf.InputError):
            load(VRPLIB[:at] + chance.choice(pieces) + VRPLIB[at + chance.randint(0, 3) :])


@pytest.mark.skipif(not DATA.is_dir(), reason="no reference data beside the checkout")
@pytest.mark.parametrize("folder", ["hfvrp", "mdvrptw", "sdvrptw", "pcvrptw", "classic"])
def test_best_known_plans_pass_at_their_published_cost(folder):
    rows = csv.DictReader((DATA / "best_known.csv").read_text().splitlines())
    paths = {DATA / row["file"]: row for row in rows if row["set"] == folder}
    assert paths
    for path, row in paths.items():
        found = pf.check(pf.read(path, rounding=row["rounding"]), path.with_suffix(".sol"))
        assert found.ok and found.cost == pytest.approx(float(row["cost"]), abs=1e-3), path
