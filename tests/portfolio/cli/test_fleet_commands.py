"""The flags and exit codes that mixed fleets and replanning add."""

import json
from pathlib import Path

import pytest

import portfolio as pf

QUICK = "--work-limit 1 --workers 1 --backend threads --quiet"


def test_check_takes_a_tolerance(command):
    late = pf.Problem(coordinates=[(0, 0), (10.01, 0)], time_windows=[None, (0, 10)])
    late.write("late.json")
    Path("a.sol").write_text("Route #1: 1\n")
    done = command("check late.json a.sol")
    assert done.code == 0 and "only within the tolerance" in done.out
    assert command("check late.json a.sol --tolerance 0").code == 1
    done = command("check late.json a.sol --tolerance nan")
    assert done.code == 2 and "--tolerance must be" in done.err


def test_check_uses_the_plans_rounding_unless_told_otherwise(command):
    plan = json.loads(Path("format_1.json").read_text())
    Path("a.json").write_text(json.dumps(plan | {"rounding": "dimacs"}))
    assert "Rounding  dimacs" in command("check day.vrp a.json").out
    assert "Rounding  exact" in command("check day.vrp a.json --rounding exact").out


@pytest.mark.parametrize(
    ("flags", "complaint"),
    [
        ("--start absent.sol", "absent.sol"),
        ("--start format_1.sol --output format_1.sol", "overwr"),
    ],
)
def test_a_start_is_an_input(command, flags, complaint):
    done = command("solve day.vrp", flags, QUICK)
    assert done.code == 2 and complaint in done.err


@pytest.mark.parametrize("file", ["fleet.vrp", "fleet_format_1.json"])
def test_solve_exits_0_though_it_leaves_an_optional_client_out(command, file):
    done = command("solve", file, "--output a.json --output a.sol", QUICK)
    assert done.code == 0 and "Left out: 1 optional client" in done.out
    assert command("check", file, "a.json").code == command("check", file, "a.sol").code == 0


def test_solve_tells_what_it_changed_in_the_start(command):
    Path("old.sol").write_text("Route #1: 2 3 9\n")
    done = command("solve fleet.vrp --start old.sol", QUICK)
    assert done.code == 0 and "dropped client 9" in done.out and "left vehicle 1" in done.out
