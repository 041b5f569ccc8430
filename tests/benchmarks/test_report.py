"""The tables and plots say what the journal holds, and never turn a failure into a gap."""

import pytest
from defusedxml import ElementTree

from benchmarks import report
from benchmarks.gap_plot import mean_curve
from benchmarks.journal import Run, append
from benchmarks.measuring import Mark
from benchmarks.solvers import Terms


def run(solver, instance, mark, seed=0):
    terms = Terms(solver, 10, 2, seed)
    return Run("days", instance, 100, True, 100, solver, terms, {solver: "1.0"}, "abc", mark)


def plan(cost, seconds=10, first=1):
    return Mark("ok", cost, seconds, first, 300, [(first, cost + 10), (5, cost)])


@pytest.fixture
def journal(tmp_path):
    for each in [
        run("pyvrp", "a", plan(102)),
        run("pyvrp", "b", plan(103, seconds=25)),
        run("portfolio", "a", plan(100)),
        run("portfolio", "a", plan(102, first=2), seed=1),
        run("portfolio", "b", plan(103.5)),
        run("ortools", "a", plan(100)),
        run("ortools", "a", Mark("incomplete", seconds=10), seed=1),
        run("ortools", "b", plan(110)),
        run("vroom", "a", Mark("cannot express bins")),
        run("vroom", "b", Mark("cannot express bins")),
    ]:
        append(tmp_path / "runs.jsonl", each)
    return str(tmp_path / "runs.jsonl")


def test_the_tables_show_means_losses_failures_and_overruns(journal, capsys):
    report.main([journal])
    assert set(capsys.readouterr().out.splitlines()) >= {
        "| set | portfolio, 10 s | PyVRP, 10 s | OR-Tools, 10 s | VROOM, 10 s |",
        "| `days` | 2.25 | 2.50 | 10.00 (1 of 2) | cannot express bins |",
        "| a | 1.00 | 2.00 | incomplete in 1 of 2 | cannot express bins | 2.0 | 300 |",
        "| b | 3.50 ▼ | 3.00 (took 25 s) | 10.00 | cannot express bins | 1.0 | 300 |",
        "| portfolio, 10 s | 2 | 0, 1 | abc | portfolio 1.0 |",
    }


def test_a_report_can_be_narrowed(journal, capsys):
    report.main([journal, "--names", "b", "--solvers", "portfolio", "pyvrp:10", "ortools:60"])
    assert "| `days` | 3.50 ▼ | 3.00 |" in capsys.readouterr().out.splitlines()


def test_a_curve_starts_when_every_run_has_a_plan():
    curve = mean_curve([run("pyvrp", "a", plan(102)), run("pyvrp", "b", plan(104, first=3))])
    assert (curve[0], curve[-1]) == (pytest.approx((3, 13)), pytest.approx((10, 3)))


def test_only_solvers_with_every_plan_get_a_line(journal, tmp_path):
    report.main([journal, f"--plots={tmp_path / 'plots'}"])
    drawing = ElementTree.parse(tmp_path / "plots" / "days.svg")
    assert len(drawing.findall(".//{*}polyline")) == 2
    words = [each.text for each in drawing.findall(".//{*}text")]
    assert "OR-Tools, 10 s: lacks a plan for some instance" in words
