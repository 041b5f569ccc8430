"""Every command with every flag, and the exit codes."""

import csv
import json
from pathlib import Path

import portfolio as pf

TRUCKS = (
    "--depot 52.08,5.10 --vehicles 6 --compartments 2 --compartment-capacity 600 --capacity 1200 "
    "--speed 30 --stop-time 10 --shift 07:00-15:00"
)
ODD_TABLE = (
    "odd.csv --depot 0,0 --fleet vans.csv --matrix km.csv --time-matrix minutes.csv "
    "--column quantity=Masa --encoding cp1250 --decimal comma"
)


def load(name):
    return json.loads(Path(name).read_text(encoding="utf-8"))


def test_version_and_strategies(command):
    assert pf.__version__ in command("--version").stdout
    assert "largest_radius" in command("strategies").stdout


def test_generate_gives_the_same_day_for_a_seed(command):
    flags = "--clients 30 --seed 3 --goods-types 3 --compartments 2 --vehicles 12"
    command(f"generate {flags} --output again.vrp")
    assert Path("again.vrp").read_text() == Path("plain.vrp").read_text()


def test_solve(command):
    done = command(
        "solve plain.vrp --work-limit 0.5 --workers 2 --backend threads --seed 5 --rounding round "
        "--strategy lns:radius=30,share=3 --strategy ilo --start plain.sol --quiet "
        "--checkpoint plain.checkpoint --resume --output new.json --output new.sol"
    )
    plan = load("new.json")
    assert (plan["run"]["workers"], plan["run"]["seed"], done.stderr) == (2, 5, "")
    assert [each["name"] for each in plan["strategies"]] == ["lns", "ilo"]
    assert plan["cost"] <= load("plain.plan.json")["cost"]
    command("check plain.vrp new.sol --rounding round --tolerance 0")


def test_a_stored_config(command):
    command("solve day.vrp --config format_1.toml --output new.json", code=3)
    plan = load("new.json")
    assert (plan["rounding"], plan["run"]["seed"], plan["run"]["workers"]) == ("exact", 7, 1)
    grasp, lns = (each["parameters"] for each in plan["strategies"])
    assert (grasp["alpha"], lns["radius"], lns["share"]) == (0.25, 30, 3)


def test_flags_and_a_stored_config_describe_the_same_trucks(command):
    outputs = "--output flags.json --output streets.html --street-map"
    command(f"check orders.csv orders.routes.xlsx {TRUCKS} {outputs}", code=3)
    command("check orders.csv orders.routes.csv --config trucks.toml --output config.json", code=3)
    assert load("flags.json")["routes"] == load("config.json")["routes"]
    assert "tile.openstreetmap.org" in Path("streets.html").read_text(encoding="utf-8")


def test_the_other_flags_for_tables_and_their_config_keys(command, odd_table):
    command(f"solve {ODD_TABLE} --time-limit 10 --output a.json --output a.html --street-map")
    Path("odd.toml").write_text(
        'depot = [0, 0]\nfleet = "vans.csv"\nmatrix = "km.csv"\ntime_matrix = "minutes.csv"\n'
        'columns = { quantity = "Masa" }\nencoding = "cp1250"\ndecimal = "comma"\n'
        'time_limit = 10\ncheckpoint = "odd.checkpoint"\nresume = true\n'
    )
    command("solve odd.csv --config odd.toml --output b.json")
    assert load("a.json")["cost"] == load("b.json")["cost"] == 107
    assert Path("odd.checkpoint").exists()
    refusal = command("check orders.routes.xlsx a.json --sheet Absent", code=2)
    assert "Absent" in refusal.stderr
    assert "unrecognised" not in refusal.stderr


def test_a_broken_rule_and_a_cluster_out_of_reach(command, dead_address):
    Path("late.sol").write_text("Route #1: 2 1\n")
    command("check day.vrp late.sol", code=1)
    assert dead_address in command(f"solve day.vrp --address {dead_address}", code=2).stderr


def test_scale(command):
    Path("narrow.toml").write_text('[[strategy]]\nname = "lns"\nradius = 10\n')
    command(
        "scale plain.vrp --workers 1,2 --seeds 1 --seed 4 --time-limit 0.05 --target 1000000 "
        "--simulate --ladder-only --backend threads --rounding round --config narrow.toml "
        "--quiet --output mine"
    )
    rows = csv.DictReader(Path("mine/summary.csv").read_text(encoding="utf-8-sig").splitlines())
    assert [(row["portfolio"], row["workers"]) for row in rows] == [
        ("narrow", "1"),
        ("narrow", "2"),
    ]
