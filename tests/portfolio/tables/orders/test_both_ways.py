"""Returns, release times, alternatives and reloads in tables."""

import math

import pytest

import portfolio as pf
from portfolio.cli import main
from tests.portfolio.tables.support import TOWN, as_csv, day_of, notes, read, refusal, save


def day(header, *rows, **options):
    return read(as_csv(day_of(header, *rows)), **TOWN | options)


def refused(header, *rows, **options):
    return refusal(as_csv(day_of(header, *rows)), **TOWN | options)


def returns(problem):
    found = problem._instance.pickups
    return None if found is None else found[1:].tolist()


@pytest.mark.parametrize(
    "title", ["Returns", "Returns (kg)", "Pickup weight", "Leergut", "Empties"]
)
def test_a_column_of_returns(title):
    problem = day(f"Kg,{title}", [5, 3], [6, None], [None, 8], capacity=20)
    assert returns(problem) == [[3], [0], [8]]
    assert problem._instance.demands[1:, 0].tolist() == [5, 6, 0]


def test_returns_go_to_the_load_of_their_kind_and_into_its_unit():
    capacity = {"Kg": 900, "Volume (m3)": 9}
    problem = day("Kg,Volume (m3),Returns (l),Returns (t)", [5, 1, 500, 0.2], capacity=capacity)
    assert returns(problem) == [[200, 0.5]]
    assert "'Returns (t)' is converted from t to kg" in notes(problem)


@pytest.mark.parametrize("cells", [("yes", "no"), (1, 0), (3, "crates")])
def test_a_bare_returns_above_anything_but_amounts_is_left_with_a_warning(cells):
    problem = day("Kg,Returns", *([5, each] for each in cells), capacity=20)
    assert returns(problem) is None and "do not affect the plan: 'Returns'" in notes(problem)


def test_returns_that_are_named_are_read_or_refused():
    assert returns(day("Kg,Back", [5, 1], capacity=9, columns={"returns": "Back"})) == [[1]]
    assert "row 2, column 'Returns kg': '-1' is negative" in refused("Kg,Returns kg", [5, -1])
    shipment = refused("Pickup lat,Pickup lon,Kg,Returns", [52, 5, 1, 4])
    assert "row 2, column 'Returns': a shipment has no returns" in shipment


def test_deliveries_first_needs_returns():
    assert day("Kg,Returns", [5, 3], deliveries_first=True)._instance.deliveries_first
    assert "deliveries_first does not apply" in refused("Kg", 5, deliveries_first=True)


def releases(problem):
    return problem._instance.release_times[1:].tolist()


def test_release_times_are_on_the_windows_clock():
    assert releases(day("Release time", "10:30", None)) == [630, 0]
    assert releases(day("Release time", "23:00", "01:00", shift="22:00-06:00")) == [1380, 1500]
    rows = (["2024-07-04 18:00", "2024-07-05 12:00"], ["2024-07-05 09:00", None])
    problem = day("Release time,Latest", *rows)
    assert releases(problem) == [0, 540] and problem._instance.window_closes[1] == 720
    assert "row 3, column 'Release time': 'soon'" in refused("Release time", "9:00", "soon")


def test_rows_of_one_group_are_alternatives_and_a_prize_is_the_groups():
    rows = (["x", None], ["y", 9], [None, None], ["X", None], ["y", None])
    instance = day("Alternative group,Prize", *rows)._instance
    assert instance.alternatives == ((1, 4), (2, 5))
    assert instance.prizes[1:].tolist() == [math.inf, 9, math.inf, math.inf, 9]
    message = refused("One of,Prize", ["x", 5], ["x", 6])
    assert "row 3, column 'Prize': differs from row 2, but the group 'x' has one prize" in message


def test_a_home_and_a_locker_may_share_their_id():
    table = "ID,X,Y,Group\n7,1,1,a\n7,2,2,a\n8,3,3,\n"
    options = {"depot": (0, 0), "columns": {"alternative_group": "Group"}}
    problem = read(table, **options)
    problem.write("problem.json")
    assert pf.read("problem.json")._instance.alternatives == ((1, 2),) and not notes(problem)
    assert "also the id of an order outside the group" in refusal(table + "7,4,4,\n", **options)


def trips(problem):
    return [
        ([problem.ids[each] for each in truck.reload_depots], truck.reload_time, truck.trips)
        for truck in problem._instance.fleet.types
    ]


def test_reloads_by_keyword():
    assert trips(day("Kg", 5, max_trips=3, reload_time="0:20")) == [(["depot"], 20, 3)]
    assert trips(day("Kg", 5, reload_time=15)) == [(["depot"], 15, math.inf)]
    assert trips(day("Kg", 5, max_trips=1, reload_time=15)) == [([], 15, 1)]
    fleet = [{"Name": "Van", "Max trips": 2}]
    assert "max_trips does not apply" in refused("Kg", 5, fleet=fleet, max_trips=3)


def test_reloads_in_the_fleet_table():
    fleet = save(
        "fleet.csv",
        "Name,Max trips,Reload depots,Reload time (h)\n"
        "Van,2,,0.5\nLorry,,,\nBike,,A1; depot,\nCart,unlimited,,\n",
    )
    problem = day("Note", "a hub", "an order", fleet=fleet, reload_time=5)
    assert trips(problem) == [
        (["depot"], 30, 2),
        ([], 0, 1),
        (["depot", "A1"], 5, math.inf),
        (["depot"], 5, math.inf),
    ]
    unknown = refused("Kg", 5, fleet=[{"Name": "Van", "Reload at": "Hub"}])
    assert "row 2, column 'Reload at': depot 'Hub' has no place" in unknown
    none = refused("Kg", 5, fleet=[{"Name": "Van", "Max trips": 0}])
    assert "row 2, column 'Max trips'" in none


def test_the_flags_and_the_config_keys_reach_the_rules(capsys):
    save("orders.csv", "ID,X,Y,Kg,Returns\n1,1,0,0,4\n2,2,0,6,0\n3,3,0,6,0\n")
    save("plan.sol", "Route #1: 1 2 0 3\n")
    save("day.toml", "max_trips = 2\nreload_time = 5\ndeliveries_first = true\n")
    check = ["check", "orders.csv", "plan.sol", "--depot", "0,0", "--capacity", "10"]
    assert main(check) != 0
    assert main([*check, "--max-trips", "2", "--reload-time", "5"]) == 0
    capsys.readouterr()
    assert main([*check, "--max-trips", "2", "--deliveries-first"]) != 0
    by_flag = capsys.readouterr().out
    assert main([*check, "--config", "day.toml"]) != 0
    assert capsys.readouterr().out == by_flag and "returns" in by_flag
