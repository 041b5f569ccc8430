"""A start plan is fitted to the day, repaired by the search, and its changes are told."""

import runpy
from pathlib import Path

import numpy as np
import pytest

import portfolio as pf
from portfolio.api.plan_forms import stored_plan
from portfolio.plans.changes import repair_notes
from portfolio.plans.start import fit_start
from portfolio.results.stored_plan import Mention, StoredPlan

QUICK = {"work_limit": 1, "workers": 1, "backend": "threads"}
FLEET = [pf.VehicleType("van", count=2, capacity=2), pf.VehicleType("lorry", count=1, capacity=9)]


def day(ids="abcde", fleet=FLEET):
    return pf.Problem(
        depots=[pf.Depot("hub", location=(0, 0))],
        clients=[pf.Client(each, location=(ord(each) - 96, 1), demand=1) for each in ids],
        vehicle_types=fleet,
    )


def fitted(problem, plan):
    return fit_start(problem, stored_plan("start", plan))


def test_clients_are_matched_by_id_and_strays_are_dropped_with_a_note():
    start = fitted(day("edcb"), [["a", "b"], ["c", "b", "hub"]])
    assert start.routes == {1: (4,), 2: (3,)}
    assert start.notes == (
        "start: dropped clients a, hub, which this problem does not have",
        "start: kept only the first visit to client b",
    )


def test_a_sol_file_goes_by_nodes(tmp_path):
    (tmp_path / "old.sol").write_text("Route #2: 5 0 9 1\n")
    start = fitted(day(), tmp_path / "old.sol")
    assert start.routes == {2: (5, 1)} and "holds nodes, not ids" in start.notes[1]


def test_the_route_of_an_unknown_vehicle_takes_a_free_one_that_suits_it():
    start = fitted(day(), {7: ["a", "b", "c"], 0: ["d"], 1: ["e"]})
    assert start.routes == {1: (5,), 2: (4,), 3: (1, 2, 3)}
    assert start.notes[0] == "start: there is no vehicle 7, so that route goes to vehicle 3"


def test_routes_beyond_the_fleet_are_left_to_the_search():
    start = fitted(day(), [["a"], ["b"], ["c"], ["d"]])
    assert start.routes == {1: (1,), 2: (2,), 3: (3,)} and "none is free" in start.notes[0]


def test_a_huge_vehicle_number_never_reaches_the_search():
    assert fitted(day(fleet=[{}]), {10**12: ["a"]}).routes == {1: (1,)}


def test_a_route_follows_its_type_when_the_numbers_shift():
    yesterday = StoredPlan(
        ((Mention("a"),), (Mention("b"),)), (1, 2), vehicle_types=("van", "lorry")
    )
    assert fit_start(day(), yesterday).routes == {1: (1,), 3: (2,)}


def test_the_notes_tell_what_moved_and_why():
    instance = day()._instance
    moved, added = repair_notes(instance, {1: (1, 2, 3), 3: (4,)}, ((1, 2), (), (3, 5, 4)))
    assert moved.startswith(
        "start: client c left vehicle 1 for vehicle 3, because vehicle 1 is over"
    )
    assert added == "start: added client e"
    assert repair_notes(instance, {1: (1, 2)}, ((1, 2),)) == ()
    assert "found no other place" in repair_notes(instance, {3: (1,)}, ())[0]


def test_a_bad_start_is_bad_input():
    with pytest.raises(pf.InputError, match="start: needs a result"):
        pf.solve(day(), start=["a", "b"], **QUICK)


def test_solve_repairs_a_start_that_breaks_a_rule():
    result = pf.solve(day(), start=[["a", "b", "c", "gone"]], **QUICK)
    assert pf.check(day(), result).ok
    notes = "\n".join(result.notes)
    assert (
        "dropped client gone" in notes and "overloaded" in notes and "added clients d, e" in notes
    )


def test_solve_never_ends_worse_than_a_valid_start():
    places = np.random.default_rng(0).uniform(0, 100, (61, 2))
    problem = pf.Problem(coordinates=places, demands=[0] + [1] * 60, capacity=12)
    good = pf.solve(problem, pf.LNS(), **QUICK | {"work_limit": 10})
    assert pf.solve(problem, pf.Greedy(), **QUICK).cost > good.cost
    assert pf.solve(problem, pf.Greedy(), start=good, **QUICK).cost <= good.cost


def test_solve_keeps_locks_when_orders_change():
    yesterday = pf.solve(day(), **QUICK)
    today = day("fedca").with_locks({"a": 2}, first_stops={1: ["e", "c"]})
    result = pf.solve(today, start=yesterday, **QUICK)
    routes = {route.vehicle: [stop.client for stop in route.stops] for route in result.routes}
    assert result.status in ("feasible", "optimal")
    assert routes[1] == ["e", "c"] and "a" in routes[2]


def test_solve_in_the_example_plans_the_day_twice(capsys):
    runpy.run_path(
        str(Path(__file__).parents[3] / "examples" / "mixed_fleet.py"), run_name="__main__"
    )
    printed = capsys.readouterr().out
    assert "Not served" not in printed and "dropped client order-" in printed
