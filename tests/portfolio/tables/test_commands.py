"""Tables on the command line and in config files."""

import json
from pathlib import Path

import pytest

import portfolio as pf
from portfolio.cli import main
from tests.portfolio.tables.support import DAY, save

ORDERS = "id,lat,lon,Mass\na,-33.91,151.2,4\nb,-33.92,151.21,5\n"
RUN = "--backend threads --workers 1 --work-limit 0.1 --strategy greedy --quiet"
TRUCKS = "--depot -33.9,151.2 --capacity 5 --column quantity=Mass"
STOPS = Path(__file__).resolve().parents[4] / "shared" / "data" / "stops"


@pytest.fixture
def command(capsys):
    save("orders.csv", ORDERS)

    def run(line):
        code = main(line.split())
        return code, "".join(capsys.readouterr())

    return run


def test_solve_and_check_take_the_same_flags(command):
    assert command(f"solve orders.csv {TRUCKS} {RUN} --output plan.json")[0] == 0
    assert len(json.loads(Path("plan.json").read_text())["routes"]) == 2
    assert command(f"check orders.csv plan.json {TRUCKS}")[0] == 0
    assert command(f"check orders.csv plan.json {TRUCKS} --capacity Mass=4")[0] == 1


def test_a_pair_copied_from_a_map_and_the_closing_hint(command):
    code, said = command(f"solve orders.csv --depot -33.9, 151.2 {RUN}")
    assert code == 0
    assert "--output plan.html" in said and "--output routes.xlsx" in said


def test_a_config_describes_the_table_and_flags_win(command):
    save("day.toml", 'depot = [-33.9, 151.2]\ncapacity = 5\n[columns]\nquantity = "Mass"\n')
    save("fleet.csv", "name,capacity\nvan,9\n")
    solve = f"solve orders.csv --config day.toml {RUN} --output plan.json"
    assert command(f"{solve} --vehicles 1")[0] == 3
    assert command(f"{solve} --fleet fleet.csv")[0] == 0
    assert command("check orders.csv plan.json --config day.toml")[0] == 1


def test_a_bad_setting_is_refused_with_its_line(command):
    save("day.toml", 'seed = 1\nshift = "morning"\n')
    code, said = command("solve orders.csv --config day.toml")
    assert code == 2
    assert "day.toml, line 2: shift 'morning' is not a span of time" in said


@pytest.mark.parametrize("line", ["solve day.vrp", "scale day.vrp", "check day.vrp a.sol"])
def test_an_instance_file_refuses_the_flags_of_tables(command, line):
    save("day.vrp", "NAME : day\n"), save("a.sol", "Route #1: 1\n")
    code, said = command(f"{line} --speed 30 --stop-time 5")
    assert code == 2
    assert "cannot take --speed, --stop-time" in said


@pytest.mark.parametrize("flag", ["--fleet", "--matrix", "--time-matrix"])
@pytest.mark.parametrize("line", ["solve --output", "solve --checkpoint", "scale"])
def test_no_input_is_overwritten_through_a_link(command, flag, line):
    Path("study").mkdir()
    Path("study/runs.csv").symlink_to(Path(save("input.csv", "kept")).resolve())
    target = "--output study" if line == "scale" else "study/runs.csv"
    code, said = command(f"{line} {target} orders.csv {flag} input.csv")
    assert (code, Path("input.csv").read_text()) == (2, "kept")
    assert "would overwrite the input input.csv" in said


@pytest.mark.skipif(not STOPS.exists(), reason="needs the reference data")
@pytest.mark.parametrize("orders", [10, 140, 470, 2133])
def test_real_orders_are_read_as_they_are(orders):
    problem = pf.read(STOPS / f"bogota_{orders}.csv", **DAY)
    assert (len(problem.clients), len(problem._goods), problem._notes) == (orders, 3, ())
