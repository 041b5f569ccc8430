"""Whatever is done to a file, reading it ends in a value or in an `InputError`.

FUZZ_SECONDS=60 gives each kind of file a minute, and FUZZ_SEED=1 other cases.
"""

import json
import os
import random
import time
from itertools import count, takewhile
from pathlib import Path

import pytest

import portfolio as pf
from portfolio.cli.config import read_config
from portfolio.plans.reader import read_plan
from portfolio.plans.start import fit_start
from strategies.catalogue import STRATEGIES
from tests.portfolio.readers.mutations import mutated
from tests.portfolio.sheets.day import planned, table

SAMPLES = Path(__file__).parents[1] / "samples"
CASES = 120

SOLOMON = b"""tiny

VEHICLE
NUMBER     CAPACITY
  2         50

CUSTOMER
CUST NO.  XCOORD.   YCOORD.    DEMAND   READY TIME  DUE DATE   SERVICE TIME
    0      0         0          0          0       100          0
    1      3         4         10          5        50          2
    2      6         8         20          0        90          2
"""
MATRIX = b"""TYPE : CVRP
DIMENSION : 3
VEHICLES : 2
CAPACITY : 9
SERVICE_TIME : 1
EDGE_WEIGHT_TYPE : EXPLICIT
EDGE_WEIGHT_FORMAT : LOWER_ROW
EDGE_WEIGHT_SECTION
4
5 6
TRAVEL_TIME_SECTION
0 1 2
1 0 3
2 3 0
DEMAND_SECTION
1 0
2 4
3 5
DEPOT_SECTION
1
-1
EOF
"""
TABLE_CONFIG = b"""time_limit = 5
depot = [4.7, -74.1]
vehicles = 3
capacity = 900
shift = "07:00-17:00"
speed = 30
stop_time = 25
columns = {quantity = "Kg"}
"""


def every_strategy():
    lines = []
    for name, strategy in STRATEGIES.items():
        given = {key: each for key, each in strategy().parameters.items() if each is not None}
        lines += ["[[strategy]]", f'name = "{name}"']
        lines += [f"{key} = {json.dumps(each)}" for key, each in given.items()]
    return "\n".join(lines).encode()


def samples(*names):
    return [(SAMPLES / name).read_bytes() for name in names]


def written(save, path):
    save(path)
    return path.read_bytes()


def plan_reader(*problems):
    def read(path):
        for problem in problems:
            pf.check(problem, path)
            fit_start(problem, read_plan(path))

    return read


def kind_of_file(kind, folder):
    """Its extension, its sound examples and its reader."""
    orders = table(folder)
    plans = plan_reader(orders, pf.read(SAMPLES / "day.vrp"))
    whole = written(orders.write, folder / "problem.json")
    roads = written(pf.Problem(costs=[[0, 1], [2, 0]]).write, folder / "roads.json")
    plan = written(planned(orders).write, folder / "plan.json")
    return {
        "vrplib": (".vrp", [*samples("day.vrp", "fleet.vrp"), MATRIX], pf.read),
        "solomon": (".txt", [SOLOMON], pf.read),
        "problem": (".json", [*samples("fleet_format_1.json"), whole, roads], pf.read),
        "sol": (".sol", samples("format_1.sol"), plans),
        "plan": (".json", [*samples("format_1.json"), plan], plans),
        "sheet": (".csv", samples("routes_format_1.csv"), plan_reader(orders)),
        "config": (
            ".toml",
            [*samples("format_1.toml"), TABLE_CONFIG, every_strategy()],
            read_config,
        ),
    }[kind]


def seeds():
    first = int(os.environ.get("FUZZ_SEED", 0)) * 10**9
    if "FUZZ_SECONDS" not in os.environ:
        return range(first, first + CASES)
    end = time.monotonic() + float(os.environ["FUZZ_SECONDS"])
    return takewhile(lambda _: time.monotonic() < end, count(first))


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("kind", ["vrplib", "solomon", "problem", "sol", "plan", "sheet", "config"])
def test_a_damaged_file_is_read_or_refused_by_name(tmp_path, kind):
    extension, examples, read = kind_of_file(kind, tmp_path)
    path = tmp_path / f"damaged{extension}"
    outcomes = {"read": 0, "refused": 0}
    for seed in seeds():
        chance = random.Random(seed)
        path.write_bytes(mutated(chance.choice(examples), chance))
        try:
            read(path)
            outcomes["read"] += 1
        except pf.InputError as error:
            assert path.name in str(error), f"seed {seed}"
            outcomes["refused"] += 1
        except Exception as error:
            error.add_note(f"seed {seed} made {path}")
            raise
    print(kind, outcomes)
    assert all(outcomes.values())
