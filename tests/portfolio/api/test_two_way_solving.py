"""Shipments, returns, reloads and alternatives, from the problem through the search to a file."""

import re
from pathlib import Path

import pytest

import portfolio as pf
from tests.portfolio.two_way import HUB, day

QUICK = {"work_limit": 1, "workers": 1, "backend": "threads"}
PAGE = Path(__file__).parents[3] / "docs" / "shipments.md"


def one_van(**changes):
    return day(vehicle_types=[pf.VehicleType(count=1, capacity=10, max_trips=3)], **changes)


def stops_of(result):
    return [(stop.client, stop.kind) for route in result.routes for stop in route.stops]


@pytest.mark.parametrize("name", ["plan.sol", "plan.json", "plan.csv"])
def test_a_solved_plan_passes_the_check_and_starts_a_search_unchanged(name, tmp_path):
    result = pf.solve(one_van(), **QUICK)
    # Out to the bar and back, then once to the locker; the sofa is not worth its prize.
    assert result.cost == 6 + 20 + 7 and ("hub", "reload") in stops_of(result)
    assert [(each.client, each.reason) for each in result.unassigned] == [("sofa", "optional")]
    result.write(tmp_path / name)
    found = pf.check(one_van(), tmp_path / name)
    assert (found.ok, found.cost) == (True, result.cost)
    again = pf.solve(one_van(), pf.Greedy(), start=tmp_path / name, **QUICK)
    assert stops_of(again) == stops_of(result)
    assert [note for note in again.notes if ".sol file" not in note] == []


def test_goods_on_board_are_delivered_whatever_their_prize():
    problem = day(first_stops={2: ["sofa"]})
    result = pf.solve(problem, start=pf.solve(day(), **QUICK), **QUICK)
    (route,) = (each for each in result.routes if each.vehicle == 2)
    assert [stop.kind for stop in route.stops if stop.client == "sofa"] == ["pickup", "delivery"]
    assert route.stops[0].client == "sofa" and pf.check(problem, result).ok


def test_a_start_with_half_a_shipment_two_alternatives_and_a_reload_too_many_is_mended():
    start = [["bar", HUB, "home", HUB, "locker", "parcel"]]
    result = pf.solve(day(), start=start, **QUICK)
    assert pf.check(day(), result).ok
    assert "in favour of an alternative" in result.notes[0]


def test_a_checkpoint_resumes_with_its_reloads(tmp_path):
    result = pf.solve(one_van(), checkpoint=tmp_path / "run", **QUICK)
    resumed = pf.solve(one_van(), pf.Greedy(), checkpoint=tmp_path / "run", resume=True, **QUICK)
    assert stops_of(resumed) == stops_of(result)
    assert "checkpoint" in [each.strategy for each in resumed.history]


def test_the_examples_in_the_docs_hold(monkeypatch, capsys):
    solve = pf.solve
    monkeypatch.setattr(pf, "solve", lambda problem, time_limit: solve(problem, **QUICK))
    exec("\n".join(re.findall(r"```python\n(.*?)```", PAGE.read_text("utf-8"), re.S)), {})
    assert "pickup samples (1.0,)" in capsys.readouterr().out
