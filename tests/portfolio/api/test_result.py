"""Results, their summaries and their files, against a plan small enough to work out on paper."""

import dataclasses
import json
import os
import pickle
import stat
from pathlib import Path

import pytest
import vrplib

import portfolio as pf
from cluster.protocol.outcome import Improvement, Tally
from engine.presolve.reasons import Explanation
from portfolio.api.outcomes import build_result
from tests.portfolio.outcomes import make_outcome

SAMPLES = Path(__file__).parents[1] / "samples"


def make_result(**changes):
    grasp = pf.GRASP(alpha=0.25, share=1)
    outcome = make_outcome(
        routes=((1, 2), (3,)),
        explanations={4: Explanation("capacity", "needs 70; a bin holds 50", proven=True)},
        infeasible=True,
        tallies=(Tally(grasp, seconds=0.5, steps=9, improvements=1, gain=4.0),),
        history=(Improvement(0.25, 46.0, 1, grasp, 0),),
    )
    problem = pf.read(SAMPLES / "day.vrp")
    return build_result(problem, dataclasses.replace(outcome, **changes), seed=7)


def holds(written, sample):
    """Whether all of the sample is there. A format may gain keys, and never loses one."""
    if isinstance(sample, dict):
        return all(key in written and holds(written[key], each) for key, each in sample.items())
    if isinstance(sample, list):
        return len(written) == len(sample) and all(map(holds, written, sample))
    return written == sample


def test_json_is_written_in_format_1(tmp_path):
    make_result().write(tmp_path / "plan.JSON")
    written = json.loads((tmp_path / "plan.JSON").read_text())
    assert holds(written, json.loads((SAMPLES / "format_1.json").read_text())), written


def test_sol_is_written_in_format_1_and_another_reader_takes_it(tmp_path):
    make_result().write(str(tmp_path / "plan.sol"))
    assert (tmp_path / "plan.sol").read_text() == (SAMPLES / "format_1.sol").read_text()
    assert vrplib.read_solution(tmp_path / "plan.sol") == {"routes": [[1, 2], [3]], "cost": 46}


@pytest.mark.parametrize("name", ["format_1.sol", "format_1.json"])
def test_plans_of_format_1_still_read(name):
    found = pf.check(pf.read(SAMPLES / "day.vrp"), SAMPLES / name)
    assert (found.cost, list(found.violations), list(found.unassigned)) == (46, [], [4])


@pytest.mark.parametrize(
    ("cost", "text"), [(1200.0, "1200"), (0.0, "0"), (827.3, "827.3"), (2e-7, "0.0000002")]
)
def test_sol_costs_are_plain_decimals(tmp_path, cost, text):
    dataclasses.replace(make_result(), cost=cost).write(tmp_path / "plan.sol")
    assert (tmp_path / "plan.sol").read_text().endswith(f"Cost {text}\n")


def test_infeasible_needs_a_proof():
    assert make_result(infeasible=False).status == "incomplete"


def test_a_plan_that_breaks_a_rule_never_becomes_a_result():
    with pytest.raises(RuntimeError, match="checker"):
        make_result(routes=((2, 1), (3,)))  # reaches client 1 after its window


def test_a_result_is_a_frozen_value():
    result = make_result()
    assert pickle.loads(pickle.dumps(result)) == result
    assert repr(result) == "<Result infeasible: cost 46, 2 routes, 1 unassigned>"
    with pytest.raises(dataclasses.FrozenInstanceError):
        result.cost = 0


def test_the_summary_tells_the_plan_and_the_search():
    lines = [" ".join(line.split()) for line in str(make_result(interrupted=True)).splitlines()]
    assert {
        "Problem day, 4 clients",
        "Cost 46",
        "Trucks 2",
        "Search 0.8 s, 1 worker on threads, seed 7, interrupted",
        "grasp:alpha=0.25 0.5 1 4",
        "client 4 (capacity): needs 70; a bin holds 50 [proven]",
    } <= set(lines)


def test_control_characters_in_a_name_do_not_reach_the_summary():
    summary = str(dataclasses.replace(make_result(), _name="Bogotá\x1b[2J\x9b\n\u202e"))
    assert r"Bogotá\x1b[2J\x9b\n\u202e" in summary


def test_an_unknown_extension_is_refused(tmp_path):
    with pytest.raises(pf.InputError, match=r"plan\.txt.*\.sol, \.json, .* or \.html"):
        make_result().write(tmp_path / "plan.txt")
    assert not list(tmp_path.iterdir())


def test_a_failed_write_leaves_the_old_file_and_no_draft(tmp_path, monkeypatch):
    def full_disk(_descriptor):
        raise OSError(28, "No space left on device")

    (tmp_path / "plan.sol").write_text("yesterday")
    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(OSError, match=r"plan\.sol"):
        make_result().write(tmp_path / "plan.sol")
    assert [each.read_text() for each in tmp_path.iterdir()] == ["yesterday"]


def test_writing_keeps_ordinary_permissions_and_links(tmp_path):
    new, ordinary, private, link = (tmp_path / f"{name}.sol" for name in "abcd")
    ordinary.touch()
    private.touch(mode=0o600)
    link.symlink_to(private)
    make_result().write(new)
    make_result().write(link)
    assert new.stat().st_mode == ordinary.stat().st_mode
    assert link.is_symlink() and private.read_text() == new.read_text()
    assert stat.S_IMODE(private.stat().st_mode) == 0o600
