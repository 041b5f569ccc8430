"""The comparison is fair: PyVRP gets its usual model, and only checked plans count."""

import json
from importlib.util import find_spec

import pytest

import portfolio as pf
from benchmarks import compare, processes, size
from benchmarks.courier_day import courier_day
from benchmarks.entries import read_entries
from benchmarks.journal import read_journal
from benchmarks.measuring import Mark, judge
from benchmarks.peers import PEERS
from benchmarks.processes import Usage, run_together
from benchmarks.solvers import Delivery

INSTANCE = """NAME : corner
TYPE : VRPTW
DIMENSION : 3
CAPACITY : 10
SERVICE_TIME : 2
EDGE_WEIGHT_TYPE : EUC_2D
NODE_COORD_SECTION
1 0 0
2 3 4
3 5 5
DEMAND_SECTION
1 0
2 6
3 6
TIME_WINDOW_SECTION
1 0 90
2 10 20
3 0 50
DEPOT_SECTION
1
-1
EOF
"""


@pytest.fixture
def file(tmp_path):
    (tmp_path / "corner.vrp").write_text(INSTANCE)
    return tmp_path / "corner.vrp"


@pytest.mark.parametrize("rounding", ["round", "dimacs"])
def test_pyvrp_gets_the_model_of_its_own_reader(file, rounding):
    pyvrp = pytest.importorskip("pyvrp")
    from benchmarks.pyvrp_model import problem_data

    ours = problem_data(pf.read(file, rounding=rounding)._instance)
    usual = pyvrp.read(file, rounding)
    assert ours.clients() == usual.clients()
    assert ours.vehicle_types() == [usual.vehicle_type(0).replace(name="")]
    assert (ours.distance_matrix(0) == usual.distance_matrix(0)).all()
    assert (ours.duration_matrix(0) == usual.duration_matrix(0)).all()


OVERLOADED, PARTIAL, WHOLE = "Route #1: 1 2", "Route #1: 1", "Route #1: 1\nRoute #2: 2"
ENDED = Usage(1.0, 50.0, timed_out=False, exit_codes=(0,))


def deliver(folder, text, history=()):
    plan = folder / f"{len(list(folder.iterdir()))}.sol"
    plan.write_text(text)
    return Delivery(plan, history)


@pytest.mark.parametrize(
    ("plans", "usage", "verdict", "cost"),
    [
        ([OVERLOADED, PARTIAL, WHOLE], ENDED, "ok", 24),
        ([OVERLOADED], ENDED, "invalid", None),
        ([PARTIAL], ENDED, "incomplete", None),
        ([], ENDED, "no plan", None),
        ([], Usage(1.0, 50.0, False, (0, 1)), "failed", None),
        ([], Usage(31.0, 50.0, True, (-15,)), "timed out", None),
    ],
)
def test_only_complete_and_valid_plans_count(file, plans, usage, verdict, cost):
    mark = judge(pf.read(file), [deliver(file.parent, text) for text in plans], usage)
    assert (mark.verdict, mark.cost) == (verdict, cost)


def test_a_history_is_the_best_of_the_valid_processes_in_our_units(file):
    deliveries = [
        deliver(file.parent, WHOLE, [(0.2, 300), (0.9, 240)]),
        deliver(file.parent, WHOLE, [(0.3, 360), (0.5, 240)]),
        deliver(file.parent, OVERLOADED, [(0.1, 140)]),
    ]
    mark = judge(pf.read(file), deliveries, ENDED)
    assert (mark.history, mark.first_plan_seconds) == ([(0.2, 30), (0.5, 24)], 0.2)


def test_a_process_is_ended_at_its_time_out():
    usage = run_together([["timeit", "import time; time.sleep(600)"]], timeout=0.3)
    assert usage.timed_out and usage.exit_codes != (0,)


def test_the_peak_is_that_of_the_largest_descendant(tmp_path, monkeypatch):
    """The child stays until it has been looked at with its memory full."""
    full, family_peak = tmp_path / "full", processes._family_peak

    def look(pid):
        was_full, peak = full.exists(), family_peak(pid)
        if was_full:
            full.unlink()
        return peak

    monkeypatch.setattr(processes, "_family_peak", look)
    child = (
        f"import pathlib, time; held = b'x' * 200 * 2**20; full = pathlib.Path({str(full)!r})\n"
        "full.touch()\n"
        "while full.exists(): time.sleep(0.01)"
    )
    parent = f"import subprocess, sys; subprocess.run([sys.executable, '-c', {child!r}])"
    usage = run_together([["timeit", "-n1", "-r1", parent]], timeout=90)
    assert 200 < usage.peak_megabytes < 260 and not usage.timed_out


@pytest.fixture
def run(file):
    """Calls the command on the one instance, and returns the journal's lines."""
    table, journal = file.parent / "best.csv", file.parent / "runs.jsonl"
    table.write_text("file,rounding,cost,quick\ncorner.vrp,round,20,1\n")

    def run(flags):
        files = [str(file.parent), f"--best-known={table}", f"--journal={journal}"]
        compare.main([*files, "--time-limit=1", *flags.split()])
        return [json.loads(line) for line in journal.read_text().splitlines()]

    run.journal = journal
    return run


@pytest.mark.parametrize("solver", compare.SOLVERS)
def test_a_solver_runs_in_its_own_process_and_is_recorded(run, solver):
    if solver in PEERS and find_spec(solver) is None:
        pytest.skip(f"{solver} is not installed")
    (line,) = run(f"--solvers {solver}")
    assert (line["label"], line["clients"], line["mark"]["cost"]) == (solver, 2, 24)
    assert line["mark"]["history"][-1][1] == 24 and line["mark"]["peak_megabytes"] > 0
    assert line["commit"] and len(line["versions"]) > 1


def test_a_later_call_runs_only_what_is_missing_or_asked_for_again(run, monkeypatch):
    sources = {"sources": "old"}
    monkeypatch.setattr(compare, "measure", lambda *_: Mark("ok", cost=24))
    monkeypatch.setattr(compare, "warm_up", lambda: None)
    monkeypatch.setattr(compare, "versions", lambda name: sources if name == "portfolio" else {})

    def added(flags):
        before = run.journal.read_text().count("\n") if run.journal.exists() else 0
        lines = run(flags)[before:]
        return [(it["label"], it["terms"]["time_limit"], it["terms"]["seed"]) for it in lines]

    assert added("--solvers portfolio --seeds 0 1") == [("portfolio", 1, 0), ("portfolio", 1, 1)]
    run.journal.write_text(run.journal.read_text()[:-20])  # as if killed while it wrote
    assert added("--solvers portfolio --seeds 0 1") == [("portfolio", 1, 1)]
    assert added("--solvers portfolio pyvrp:60 --redo outdated") == [("pyvrp", 60, 0)]
    sources["sources"] = "new"
    assert added("--solvers portfolio pyvrp:60") == []
    assert added("--solvers portfolio pyvrp:60 --redo outdated") == [("portfolio", 1, 0)]
    assert added("--solvers pyvrp:60 --redo all") == [("pyvrp", 60, 0)]
    assert added("--solvers vroom --fewest-clients 3") == []
    assert added("--solvers portfolio --strategy lns --label alone") == [("alone", 1, 0)]
    assert added("--solvers portfolio --strategy ilo --label alone") == [("alone", 1, 0)]
    assert len(read_journal(run.journal)) == 4


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("--strategy lns", "--label of their own"),
        ("--solvers nobody", "there is no solver nobody"),
        ("--solvers portfolio --names other*", "no instance has such a set and name"),
    ],
)
def test_a_wrong_call_is_refused(run, capsys, flags, words):
    with pytest.raises(SystemExit):
        run(flags)
    assert words in capsys.readouterr().err


def test_a_generated_day_gets_a_checked_plan(capsys):
    assert size.main(["--clients=30", "--time-limit=0.5"]) == 0
    row = capsys.readouterr().out.splitlines()[-1]
    assert row.startswith("| 30 | ok | 0 |") and "-" not in row


def test_each_generated_shipment_can_be_served_alone(tmp_path):
    (tmp_path / "day.txt").write_text(courier_day(300, seed=0))
    alone = [[pickup, pickup + 1] for pickup in range(1, 600, 2)]
    assert pf.check(pf.read(tmp_path / "day.txt"), alone).ok


def test_a_folder_takes_only_its_own_rows(tmp_path):
    table = tmp_path / "best.csv"
    table.write_text(
        "file,rounding,cost,quick\nset/a,round,1,1\nset/b,round,2,0\nset_large/c,round,3,1\n"
    )
    for quick, costs in [(False, [1, 2]), (True, [1])]:
        entries = read_entries(tmp_path / "set", table, quick=quick)
        assert [each.best_known for each in entries] == costs
