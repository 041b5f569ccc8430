"""Each peer's model has the optimum of ours, on tiny days that each hang on one rule."""

import time
from importlib import import_module
from importlib.util import find_spec

import pytest

import portfolio as pf
from benchmarks.attempt import Attempt
from benchmarks.peers import PEERS

# Three clients in a row, 10 apart: one route costs 60, and the next cheapest plan 80.
ROW = (
    "DIMENSION : 4\nEDGE_WEIGHT_TYPE : EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 10 0\n3 20 0\n4 30 0\n"
)
BINS = "COMPARTMENTS : 2\nCOMPARTMENT_CAPACITY : 100\n"


def section(name, *rows):
    return f"{name}_SECTION\n" + "".join(f"{k} {row}\n" for k, row in enumerate(rows, 1))


ORDERS = section("DEMAND", 0, 60, 60, 60)
ROOMY = "VEHICLES : 2\nCAPACITY : 200\n" + ORDERS
DAYS = {
    "capacity": ("CAPACITY : 120\n" + ORDERS, 80),
    "windows": (
        "SERVICE_TIME : 1\n" + ROOMY + section("TIME_WINDOW", "0 99", "0 10", "0 20", "0 31"),
        80,
    ),
    "working time": ("SERVICE_TIME : 5\nDISTANCE : 70\n" + ROOMY, 80),
    "duration": (
        "VEHICLES_MAX_DURATION : 70\n"
        + ROOMY
        + section("TIME_WINDOW", "0 999", "0 10", "200 300", "200 300"),
        80,
    ),
    "mixed fleet": (
        "VEHICLES : 3\n"
        + ORDERS
        + section("CAPACITY", 200, 60, 120)
        + section("VEHICLES_FIXED_COST", 200, 5, 7)
        + section("VEHICLES_UNIT_DISTANCE_COST", 1, 3, 2),
        5 + 3 * 20 + 7 + 2 * 60,
    ),
    "allowed clients": (ROOMY + section("VEHICLES_ALLOWED_CLIENTS", "3", "2 4"), 100),
    "prizes": (ROOMY + section("PRIZE", 0, 50, 50, 15), 55),
    "three goods": (BINS + section("DEMAND", 0, 1, 1, 1) + section("GOODS_TYPE", 0, 1, 2, 3), 80),
    "goods in both bins": (BINS + ORDERS + section("GOODS_TYPE", 0, 2, 1, 1), 80),
    "whole orders": (BINS + ORDERS + section("GOODS_TYPE", 0, 1, 1, 1), 80),
    "returns": (ROOMY + section("BACKHAUL", 0, 90, 90, 90), 80),
    "backhauls": (
        "TYPE : VRPB\nCAPACITY : 60\n"
        + section("DEMAND", 0, 60, 60, 0)
        + section("BACKHAUL", 0, 0, 0, 60),
        80,
    ),
    "reloads": (
        "VEHICLES : 1\nCAPACITY : 120\n" + ORDERS + section("VEHICLES_RELOAD_DEPOT", 1),
        80,
    ),
    "release times": (
        ROOMY
        + section("TIME_WINDOW", "0 999", "0 10", "0 999", "0 999")
        + section("RELEASE_TIME", 0, 0, 0, 50),
        80,
    ),
    "alternatives": (ROOMY + section("MUTUALLY_EXCLUSIVE_GROUP", "2", "3 4"), 40),
    # In Li and Lim's layout. The two loads do not fit together.
    "shipments": (
        "2 9 1\n0 0 0 0 0 999 0 0 0\n1 10 0 5 0 999 0 0 2\n2 30 0 -5 0 999 0 1 0\n"
        "3 20 0 5 0 999 0 0 4\n4 30 0 -5 0 999 0 3 0\n",
        80,
    ),
}
WITH_BINS = dict.fromkeys(("three goods", "goods in both bins", "whole orders"), "bins")
LACKS = {
    "pyvrp": WITH_BINS,
    "ortools": {},
    "vroom": WITH_BINS
    | {"duration": "route durations", "backhauls": "deliveries first"}
    | {day: day for day in ("prizes", "reloads", "release times", "alternatives")},
}
BOTH_WAYS = ("returns", "backhauls", "reloads", "release times", "alternatives", "shipments")
NOT_MODELLED = {"pyvrp": (), "ortools": BOTH_WAYS, "vroom": ()}


class Patient(Attempt):
    """Its time starts with each search, so that a slow machine gets as far as a fast one."""

    @property
    def seconds_left(self):
        return 0.0 if self.history and time.monotonic() > self.began + 0.5 else 0.5


def write_day(folder, day):
    file = folder / "day.vrp"
    if day == "shipments":
        file.write_text(DAYS[day][0])
        return file
    keys = [line for line in DAYS[day][0].splitlines(keepends=True) if ":" in line]
    sections = [line for line in DAYS[day][0].splitlines(keepends=True) if ":" not in line]
    file.write_text("".join([*keys, ROW, *sections, "DEPOT_SECTION\n1\n-1\nEOF\n"]))
    return file


@pytest.mark.parametrize("name", PEERS)
def test_a_peer_is_kept_from_just_what_it_cannot_express(name, tmp_path):
    obstacles = {
        day: obstacle
        for day in DAYS
        if (obstacle := PEERS[name].obstacle(pf.read(write_day(tmp_path, day))._instance))
    }
    lacks = {day: f"cannot express {lack}" for day, lack in LACKS[name].items()}
    assert obstacles == lacks | dict.fromkeys(NOT_MODELLED[name], "not modelled")


@pytest.mark.parametrize(
    ("name", "day"),
    [
        (name, day)
        for name in PEERS
        for day in DAYS
        if day not in (*LACKS[name], *NOT_MODELLED[name])
    ],
)
def test_a_peer_finds_the_optimum_and_its_plan_passes_the_checker(name, day, tmp_path):
    if find_spec(name) is None:
        pytest.skip(f"{name} is not installed")
    model, file = import_module(PEERS[name].model), write_day(tmp_path, day)
    problem = pf.read(file)
    attempt = Patient(str(file), tmp_path / "plan.sol", time.monotonic(), 0.5, seed=0, threads=1)
    model.solve(problem._instance, attempt)
    check = pf.check(problem, attempt.output)
    assert (check.ok, check.cost) == (True, DAYS[day][1])
    assert attempt.history[-1][1] == check.cost
