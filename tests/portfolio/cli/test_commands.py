"""The four commands: exit codes, streams and files."""

import json
import os
import socket
from pathlib import Path

import pytest
import vrplib

import portfolio as pf
from strategies.catalogue import STRATEGIES

QUICK = "--work-limit 0.5 --workers 1 --backend threads"


def test_generate_then_solve_then_check(command):
    assert command("generate --clients 25 --seed 3 --output own.vrp").code == 0
    solved = command("solve own.vrp --output a.sol --output a.json", QUICK)
    assert solved.code == 0 and "feasible" in solved.out and "cost" in solved.err

    plan, sol = json.loads(Path("a.json").read_text()), vrplib.read_solution("a.sol")
    assert [[stop["client"] for stop in each["stops"]] for each in plan["routes"]] == sol["routes"]
    assert sorted(client for route in sol["routes"] for client in route) == list(range(1, 26))
    assert plan["cost"] == sol["cost"] == plan["history"][-1]["cost"]
    assert command("check own.vrp a.sol").code == command("check own.vrp a.json").code == 0


def test_generate_repeats_itself_and_obeys_its_flags(command):
    flags = "generate --clients 9 --goods-types 2 --compartments 3 --vehicles 4 --seed"
    command(flags, "1 --output own.vrp")
    assert command(flags, "1").out == Path("own.vrp").read_text() != command(flags, "2").out
    made = vrplib.read_instance("own.vrp")
    assert (made["dimension"], made["compartments"], made["vehicles"]) == (10, 3, 4)
    assert max(made["goods_type"]) == 2


def test_an_unserved_client_exits_3_and_the_rest_is_written(command):
    done = command("solve day.vrp --output a.sol --quiet", QUICK)
    assert (done.code, done.err) == (3, "")
    assert "client 4 (capacity)" in done.out
    assert sorted(vrplib.read_solution("a.sol")["routes"]) == [[1, 2], [3]]


@pytest.mark.parametrize("name", STRATEGIES)
def test_each_listed_strategy_gives_a_plan_alone(command, name):
    assert f"\n{name}: " in "\n" + command("strategies").out
    command(f"solve day.vrp --strategy {name} --output a.json", QUICK)
    plan = json.loads(Path("a.json").read_text())
    assert len(plan["unassigned"]) == 1
    assert {each["name"] for each in plan["strategies"]} - {"greedy"} == {name} - {"greedy"}


def test_check_lists_every_broken_rule(command):
    Path("bad.sol").write_text("Route #1: 2 1\nRoute #2: 3 4\n")  # late; an order over its bin
    done = command("check day.vrp bad.sol")
    assert done.code == 1 and done.out.count("Broken") == 2


def test_check_fails_a_plan_that_leaves_a_client_out(command):
    done = command("check day.vrp format_1.sol")
    assert done.code == 3 and "incomplete" in done.out and "1 client: 4" in done.out


def test_version(command):
    assert command("--version")[:2] == (0, f"portfolio {pf.__version__}\n")


@pytest.mark.parametrize(
    ("line", "complaint"),
    [
        ("", "usage"),
        ("solve", "FILE"),
        ("solve absent.vrp", "absent.vrp"),
        ("solve absent\x07.vrp", r"absent\x07.vrp"),
        ("solve day.vrp --time 5", "unrecognised arguments: --time"),
        ("solve day.vrp --time-limit nan", "--time-limit must be"),
        ("solve day.vrp --time-limit 1 --work-limit 1", "not both"),
        ("solve day.vrp --workers 0", "--workers must be"),
        ("solve day.vrp --strategy grasb", "did you mean grasp?"),
        ("solve day.vrp --strategy lns:raduis=3", "did you mean radius?"),
        ("solve day.vrp --strategy lns:radius", "key=value"),
        ("solve day.vrp --strategy lns:radius=5,radius=6", "twice"),
        ("solve day.vrp --strategy grasp:alpha=high", "alpha must be"),
        ("solve day.vrp --output a.pdf", "must end in .sol"),
        ("solve day.vrp --output nowhere/a.sol", "its folder does not exist"),
        ("solve day.vrp --output .", "directory"),
        ("check day.vrp absent.sol", "absent.sol"),
        ("generate --clients -1", "clients"),
        ("generate --output nowhere/a.vrp", "its folder does not exist"),
    ],
)
def test_bad_input_exits_2_with_its_cause(command, line, complaint):
    done = command(line)
    assert (done.code, done.out) == (2, "") and complaint in done.err


def test_an_unreachable_cluster_exits_2_and_is_named(command):
    with socket.socket() as deaf:  # holds a port, and accepts nothing
        deaf.bind(("127.0.0.1", 0))
        address = f"127.0.0.1:{deaf.getsockname()[1]}"
        done = command("solve day.vrp --address", address)
    assert done.code == 2 and address in done.err


def test_an_output_never_overwrites_an_input(command):
    before = Path("day.vrp").read_bytes()
    Path("a.sol").symlink_to("day.vrp")
    done = command("solve day.vrp --output a.sol", QUICK)
    assert done.code == 2 and "overwrite" in done.err
    assert Path("day.vrp").read_bytes() == before


@pytest.mark.parametrize("failures", [1, 2])
def test_a_failed_write_does_not_lose_the_plan(command, monkeypatch, failures):
    left = [OSError(28, "No space left on device")] * failures

    def fill_disk(_descriptor):
        if left:
            raise left.pop()

    monkeypatch.setattr(os, "fsync", fill_disk)
    done = command("solve day.vrp --output a.json --output a.sol", QUICK)
    assert done.code == 1 and "a.json: cannot write: No space" in done.err
    assert "Cost 46\n" in (done.out if failures == 2 else Path("a.sol").read_text())


def test_a_limit_that_start_up_uses_up_is_told(command):
    run = "solve day.vrp --backend threads --workers 1 --quiet"
    assert "starting up took" in command(run, "--time-limit 1e-6 --strategy lns").out
    assert "starting up took" not in command(run, "--time-limit 600 --strategy greedy").out
