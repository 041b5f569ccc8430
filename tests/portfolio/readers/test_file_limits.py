"""Instances, plans and configs past a limit are refused before their size is allocated."""

import json
import re
import tracemalloc
from pathlib import Path

import pytest

import portfolio as pf
from portfolio.cli.config import read_config
from portfolio.common import limits
from portfolio.plans.reader import read_plan

SAMPLES = Path(__file__).parents[1] / "samples"
DAY, FLEET = ((SAMPLES / name).read_text() for name in ("day.vrp", "fleet.vrp"))
SOLOMON = "tiny\nVEHICLE\n2 5\nCUSTOMER\n"
BILLION = 10**9


def problem(**changes):
    places = {"depots": [{"id": 0, "location": [0, 0]}], "clients": [{"id": 1, "location": [1, 1]}]}
    return json.dumps({"format": 1, **places, "vehicle_types": [{}], **changes})


def stating(text, key, value):
    return re.sub(rf"(?m)^{key} : .*", f"{key} : {value}", text)


CASES = {
    "dimension.vrp": (lambda: stating(DAY, "DIMENSION", BILLION), "past the limit of 200,000"),
    "vehicles.vrp": (lambda: stating(FLEET, "VEHICLES", BILLION), "from 1 to 200000"),
    "bins.vrp": (lambda: stating(DAY, "COMPARTMENTS", BILLION), "from 1 to 64"),
    "matrix.vrp": (lambda: "DIMENSION:10001\nEDGE_WEIGHT_SECTION\n0\nEOF", "limit of 10,000"),
    "claim.vrp": (lambda: "DIMENSION:10000\nEDGE_WEIGHT_SECTION\n0\nEOF", "needs 100,000,000"),
    "loads.vrp": (lambda: DAY.replace("1 0\n2 30", "1" + " 0" * 17), "past the limit of 16"),
    "row.vrp": (lambda: DAY.replace("1 0 0", "1" + " 0" * 10**6), "limit of 200,000 values"),
    "keys.vrp": (lambda: "COMMENT\n" * 10**5, "limit of 10,000 keys"),
    "lines.txt": (lambda: SOLOMON + "1\n" * 2 * 10**6, "more lines than the limit"),
    "pairs.txt": (lambda: "1 1 1\n" + "1 1 1 1\n" * 300_000, "more nodes than the limit"),
    "shipments.json": (lambda: "[" + '{"pickup":1,"delivery":1},' * 100_001, "more nodes than"),
    "deep.json": (lambda: "[" * 10**6, "nested too deep"),
    "digits.json": (lambda: f"[{'9' * 10**6}]", "a huge number"),
    "lists.json": (lambda: "[" + "[]," * limits.MAX_JSON_CONTAINERS, "lists and objects"),
    "nodes.json": (lambda: "[" + '{"id":1},' * 300_000, "more nodes than the limit of 200,000"),
    "matrix.json": (lambda: problem(costs=[[0] * 10_001]), "limit of 10,000"),
    "types.json": (lambda: problem(vehicle_types=[{}] * 1_001), "past the limit of 1,000"),
    "count.json": (lambda: problem(vehicle_types=[{"count": BILLION}] * 2), "limit of 200,000"),
    "plan_stops.sol": (lambda: "Route #1:" + " 1" * 10**6, "limit of 400,000 stops"),
    "plan_lines.sol": (lambda: "\n" * 10**6, "limit of 400,000 lines"),
    "plan_stops.json": (lambda: "[" + '{"client":1},' * 400_001, "limit of 400,000 stops"),
    "dots.toml": (lambda: "a." * 10**5 + "a = 1", "line 1: has more than the limit of 200 dots"),
    "number.toml": (lambda: "seed = 0x" + "f" * 10**5, "limit of 100 digits"),
    "deep.toml": (lambda: "a = " + "[" * 10**5, "not valid TOML"),
}


def reader_of(name):
    if name.endswith(".toml"):
        return read_config
    return read_plan if name.startswith("plan") else pf.read


@pytest.mark.parametrize("name", CASES)
def test_a_file_past_a_limit_is_refused_in_little_memory(tmp_path, name):
    make, message = CASES[name]
    size = (tmp_path / name).write_text(make())
    tracemalloc.start()
    try:
        with pytest.raises(pf.InputError, match=f"{name}.*{message}"):
            reader_of(name)(tmp_path / name)
        _, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert peak < 20 * 10**6 + 8 * size


@pytest.mark.parametrize(
    ("name", "limit"),
    [
        ("day.vrp", limits.MAX_FILE_BYTES),
        ("plan.sol", limits.MAX_PLAN_BYTES),
        ("plan.csv", limits.MAX_TABLE_BYTES),
        ("run.toml", limits.MAX_CONFIG_BYTES),
    ],
)
def test_a_file_is_refused_by_its_size(tmp_path, name, limit):
    with (tmp_path / name).open("wb") as file:
        file.truncate(limit + 1)  # which takes no room on the disk
    with pytest.raises(pf.InputError, match=f"larger than the limit of {limit:,} bytes"):
        reader_of(name)(tmp_path / name)


def test_surplus_numbers_are_not_all_read(tmp_path):
    (tmp_path / "big.vrp").write_text(f"DIMENSION:2\nEDGE_WEIGHT_SECTION\n{'1 ' * 10**6}x\nEOF")
    with pytest.raises(pf.InputError, match="more than the 4 numbers that DIMENSION allows"):
        pf.read(tmp_path / "big.vrp")


def test_a_fleet_of_a_billion_equal_trucks_takes_no_room(tmp_path):
    (tmp_path / "day.vrp").write_text(stating(DAY, "VEHICLES", BILLION))
    result = pf.solve(pf.read(tmp_path / "day.vrp"), work_limit=0.1, workers=1, backend="threads")
    assert len(result.routes) == 2


def test_runs_of_blank_lines_keep_the_numbers_of_the_lines_below(tmp_path):
    gap = "\n \n" * 50
    (tmp_path / "gaps.vrp").write_text(
        f"NAME : a\n{gap}# remark\n{gap}DIMENSION : 2\n{gap}  7\nEOF\n"
    )
    with pytest.raises(pf.InputError, match=r"304.*'7' belongs to no section"):
        pf.read(tmp_path / "gaps.vrp")
