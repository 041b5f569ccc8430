"""The files in stored/ were written by release e7462f6. Never write them anew.

Each NAME.checkpoint holds the plan of NAME.plan.json, which is better than a greedy one.
"""

import csv
import json
from pathlib import Path

import openpyxl
import pytest

import portfolio as pf

BRIEFLY = {"work_limit": 0.5, "workers": 1, "backend": "threads"}
CUSTOM = [pf.GRASP(alpha=0.3), pf.LNS(radius=30, share=3), pf.ILO()]
TRUCKS = {
    "depot": (52.08, 5.10),
    "vehicles": 6,
    "compartments": 2,
    "compartment_capacity": 600,
    "speed": 30,
    "stop_time": 10,
    "shift": "07:00-15:00",
}


@pf.route_constraint(monotone=True)
def at_most_four(stops, vehicle):
    return len(stops) <= 4


# By the name of the stored files: the problem and the portfolio.
RUNS = {
    "plain": (lambda: pf.read("plain.vrp"), None),
    "plain_custom": (lambda: pf.read("plain.vrp", rounding="dimacs"), CUSTOM),
    "mixed": (lambda: pf.read("mixed.problem.json"), None),
    "mixed_custom": (lambda: pf.read("mixed.problem.json").with_constraint(at_most_four), CUSTOM),
    "roads": (lambda: pf.read("roads.problem.json"), None),
    "orders": (lambda: pf.read("orders.csv", **TRUCKS), None),
}


def load(name):
    return json.loads(Path(name).read_text(encoding="utf-8"))


def table(name):
    if name.endswith(".xlsx"):
        header, *rows = openpyxl.load_workbook(name).active.values
        return [dict(zip(header, row, strict=True)) for row in rows]
    return list(csv.DictReader(Path(name).read_text(encoding="utf-8-sig").splitlines()))


def assert_holds(new, old, place="$"):
    """A format may gain keys, and sentences may be reworded."""
    if isinstance(old, dict):
        for key, value in old.items():
            assert key in new, place
            if key not in ("message", "note"):
                assert_holds(new[key], value, f"{place}.{key}")
    elif isinstance(old, list):
        assert len(new) == len(old), place
        for at, pair in enumerate(zip(new, old, strict=True)):
            assert_holds(*pair, f"{place}[{at}]")
    else:
        assert new == (pytest.approx(old) if isinstance(old, float) else old), place


def assert_is_the_stored_plan(result, name):
    result.write("new.json")
    new, old = load("new.json"), load(f"{name}.plan.json")
    kept = ("format", "cost", "cost_parts", "rounding", "routes", "unassigned")
    assert_holds(new, {key: old[key] for key in kept})
    assert new.keys() >= old.keys()
    assert new["run"].keys() >= old["run"].keys()
    for key in ("strategies", "history"):
        assert new[key][0].keys() >= old[key][0].keys()


@pytest.mark.parametrize("name", RUNS)
def test_a_checkpoint_resumes_with_its_plan(name):
    problem, old = RUNS[name][0](), load(f"{name}.plan.json")
    assert pf.solve(problem, pf.Greedy(), **BRIEFLY).cost != pytest.approx(old["cost"])
    result = pf.solve(problem, pf.Greedy(), checkpoint=f"{name}.checkpoint", resume=True, **BRIEFLY)
    assert_is_the_stored_plan(result, name)


@pytest.mark.parametrize("name", RUNS)
def test_a_checkpoint_goes_on_with_its_own_portfolio(name):
    problem, team = RUNS[name]
    result = pf.solve(problem(), team, checkpoint=f"{name}.checkpoint", resume=True, **BRIEFLY)
    assert result.cost <= load(f"{name}.plan.json")["cost"] + 1e-6
    assert "checkpoint" in [each.strategy for each in result.history]


@pytest.mark.parametrize(
    "plan",
    [
        *(f"{name}.plan.json" for name in RUNS),
        *(f"{name}.sol" for name in ("plain", "mixed")),
        *(f"{name}.routes.{kind}" for name in ("mixed", "orders") for kind in ("csv", "xlsx")),
    ],
)
def test_a_plan_passes_the_check_and_starts_a_search(plan):
    name = plan.partition(".")[0]
    problem = RUNS[name][0]()
    found = pf.check(problem, plan)
    assert (found.violations, found.cost) == ((), pytest.approx(load(f"{name}.plan.json")["cost"]))
    assert_is_the_stored_plan(pf.solve(problem, pf.Greedy(), start=plan, **BRIEFLY), name)


@pytest.mark.parametrize("name", ["mixed", "roads", "orders"])
def test_a_problem_opens_whole(name):
    problem = pf.read(f"{name}.problem.json")
    problem.write("again.json")
    assert_holds(load("again.json"), load(f"{name}.problem.json"))
    result = pf.solve(problem, pf.Greedy(), checkpoint=f"{name}.checkpoint", resume=True, **BRIEFLY)
    assert_is_the_stored_plan(result, name)


@pytest.mark.parametrize(
    ("file", "parse"),
    [
        ("mixed.sol", lambda name: Path(name).read_text().partition("Cost")[0]),
        ("mixed.routes.csv", table),
        ("orders.routes.csv", table),
        ("orders.routes.xlsx", table),
        ("orders.geojson", load),
    ],
)
def test_other_programs_find_what_they_found_before(file, parse):
    name = file.partition(".")[0]
    result = pf.solve(RUNS[name][0](), pf.Greedy(), start=f"{name}.plan.json", **BRIEFLY)
    result.write(path=f"new.{file}", street_map=False)
    assert_holds(parse(f"new.{file}"), parse(file))


def test_a_study_goes_on_from_its_journal():
    journal = Path("study/journal.jsonl").read_bytes()
    old = {name: table(f"study/{name}.csv") for name in ("runs", "summary")}
    study = pf.scaling_study(
        pf.read("plain.vrp"),
        {"default": None, "custom": CUSTOM},
        workers=[1, 2],
        seeds=2,
        time_limit=0.05,
        simulate=True,
        backend="threads",
        output="study",
    )
    assert Path("study/journal.jsonl").read_bytes() == journal  # so no run was made again
    for name, records in (("runs", study.runs), ("summary", study.summary)):
        assert_holds(table(f"study/{name}.csv"), old[name])
        assert [column for column in old[name][0] if not hasattr(records[0], column)] == []
