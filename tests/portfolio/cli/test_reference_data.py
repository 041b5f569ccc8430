"""The command against reference data and its independent checker, where they lie beside us."""

import csv
import json
import re
import subprocess
import sys
from pathlib import Path

import pytest
import vrplib

SHARED = Path(__file__).resolve().parents[4] / "shared"
DATA = SHARED / "data"
SETS = ("cvrp", "solomon", "vrptw", "dtp_100", "hfvrp", "mdvrptw", "sdvrptw", "pcvrptw", "classic")
TWO_WAY_SETS = ("pdptw", "vrpb", "mtvrptwr", "gvrp")

pytestmark = pytest.mark.skipif(not DATA.is_dir(), reason="no reference data")


def rows(path):
    return list(csv.DictReader(path.read_text().splitlines())) if path.exists() else []


def solve(command, file, flags=""):
    settings = "--work-limit 3 --workers 2 --backend threads --output a.sol --output a.json"
    return command("solve", file, settings, flags)


@pytest.mark.parametrize("case", rows(DATA / "cases" / "expected.csv"), ids=lambda row: row["file"])
def test_each_awkward_case_gives_what_is_expected(command, case):
    done = solve(command, DATA / "cases" / case["file"])
    if refusal := re.fullmatch(r"refused; the message names (\w+)", case["expected"]):
        assert done.code == 2 and refusal[1] in done.err and case["file"] in done.err
        return
    plan = json.loads(Path("a.json").read_text())
    if unserved := re.match(r"infeasible; client (\d+) unassigned for (\w+)", case["expected"]):
        assert (done.code, plan["status"]) == (3, "infeasible")
        left_out = [(str(each["client"]), each["reason"]) for each in plan["unassigned"]]
        assert left_out == [unserved.groups()]
    else:
        assert (done.code, plan["cost"]) == (0, float(case["expected"].removeprefix("cost ")))


@pytest.mark.parametrize(
    "row",
    [row for row in rows(DATA / "best_known.csv") if row["set"] in TWO_WAY_SETS],
    ids=lambda row: row["file"],
)
def test_check_gives_a_published_plan_its_cost(command, row):
    file = DATA / row["file"]
    done = command("check", file, file.with_suffix(".sol"), f"--rounding {row['rounding']}")
    assert done.code == 0, done.out + done.err
    cost = re.search(r"^Cost +([\d,.]+)", done.out, re.M)[1]
    assert float(cost.replace(",", "")) == pytest.approx(float(row["cost"]), abs=0.01)


@pytest.mark.parametrize("name", SETS + TWO_WAY_SETS)
def test_an_independent_checker_accepts_the_plan_at_the_same_cost(command, name):
    row = next(row for row in rows(DATA / "best_known.csv") if row["set"] == name)
    file, rounding = DATA / row["file"], row["rounding"]
    assert solve(command, file, f"--rounding {rounding}").code == 0
    checker = [sys.executable, SHARED / "bin" / "check_plan.py", file, "a.sol", rounding]
    cost = float(subprocess.check_output(checker))
    assert cost == pytest.approx(vrplib.read_solution("a.sol")["cost"], abs=1e-3)
