"""Route sheets and GeoJSON with pickups, deliveries and reloads."""

import json
from pathlib import Path

import pytest

import portfolio as pf
from tests.portfolio.sheets import both_ways
from tests.portfolio.sheets.both_ways import DELIVERY, HOME, LOCKER, PICKUP, ROUTE, A, B
from tests.portfolio.sheets.day import load, planned, routes_in, save, save_records

SAMPLES = Path(__file__).parents[1] / "samples"


def written(result, folder):
    result.write(folder / "routes.csv")
    return load(folder / "routes.csv")


def column(rows, header):
    return [each[header] for each in rows]


def test_each_row_says_what_happens_and_what_is_on_board(tmp_path):
    rows = written(both_ways.day(tmp_path), tmp_path)
    assert [(each["kind"], each["Id"], each["load after"]) for each in rows] == [
        ("depart", "", "80"),
        ("order", "A", "30"),
        ("pickup", "'=S", "70"),
        ("reload", "", "135"),
        ("order", "B", "45"),
        ("delivery", "'=S", "5"),
        ("order", "C", "0"),
        ("return", "", ""),
        ("pickup not served", "T", ""),
        ("delivery not served", "T", ""),
        ("not chosen", "C", ""),
    ]
    assert rows[1]["returns bin"] not in ("", rows[2]["bin"]) and rows[2]["bin"] == rows[5]["bin"]
    assert rows[3]["note"] == f"bin {rows[4]['bin']}: 95 Dry"
    assert rows[0]["note"].endswith(": 80 Chilled") and "4 orders in 2 trips" in rows[7]["note"]
    for row in (rows[2], rows[5]):
        assert (row["Pickup lat"], row["Lat"], row["Kg"]) == ("52.03", "52.01", "40")


@pytest.mark.parametrize("name", ["routes.csv", "routes.xlsx"])
def test_a_sheet_reads_back_also_when_the_tables_rows_have_moved(tmp_path, name):
    result = both_ways.day(tmp_path)
    result.write(tmp_path / name)
    assert routes_in(result._problem, tmp_path / name) == {1: list(ROUTE)}
    assert routes_in(both_ways.table(tmp_path, reversed), tmp_path / name) == {
        1: [4, 7, 0, 3, 8, 2]
    }
    records = both_ways.day_of_records()
    records.write(tmp_path / name)
    assert routes_in(records._problem, tmp_path / name) == {1: [2, 4, 1, 3, 5]}


def test_the_stored_sheet_still_reads(tmp_path):
    sheet = SAMPLES / "routes_both_ways.csv"
    assert routes_in(both_ways.table(tmp_path), sheet) == {1: list(ROUTE)}


def test_edits_move_ends_and_reloads_and_choose_another_alternative(tmp_path):
    result = both_ways.day(tmp_path)
    rows = written(result, tmp_path)

    def after(edited):
        return routes_in(result._problem, save_records(tmp_path / "edited.csv", edited))

    assert after([rows[0], rows[1], rows[3], rows[2], *rows[4:]]) == {
        1: [A, 0, PICKUP, B, DELIVERY, HOME]
    }
    assert after([*rows[:3], *rows[4:]]) == {1: [A, PICKUP, B, DELIVERY, HOME]}
    assert after([*rows[:5], dict.fromkeys(rows[0], "") | {"kind": "Reload"}, *rows[5:]]) == {
        1: [A, PICKUP, 0, B, 0, DELIVERY, HOME]
    }
    rows[6]["vehicle"] = ""
    rows[10] |= {"vehicle": "1", "stop": "6.5"}
    rows[8] |= {"vehicle": "2", "stop": "2"}
    rows[9] |= {"vehicle": "2", "stop": "1"}
    assert after(rows) == {1: [*ROUTE[:-1], LOCKER], 2: [8, 7]}


def test_check_finds_a_shipment_that_an_edit_has_split(tmp_path):
    result = both_ways.day(tmp_path)
    rows = written(result, tmp_path)
    assert not pf.check(result._problem, tmp_path / "routes.csv").violations
    rows[5]["vehicle"] = "2"
    faults = pf.check(result._problem, save_records(tmp_path / "edited.csv", rows)).violations
    assert any("=S" in each for each in faults)


@pytest.mark.parametrize("header", ["Id", "row"])
def test_by_hand_the_first_mention_of_a_shipment_is_its_pickup(tmp_path, header):
    names = {"Id": ["=S", "A", "=S"], "row": [6, 2, 6]}[header]
    sheet = save(tmp_path / "hand.csv", [["vehicle", header], *([1, each] for each in names)])
    assert routes_in(both_ways.table(tmp_path), sheet) == {1: [PICKUP, A, DELIVERY]}


def test_a_shipment_in_two_rows_reads_back(tmp_path):
    table = [["Shipment", "Type", "X", "Y"], [1, "delivery", 2, 2], [1, "pickup", 1, 1]]
    problem = pf.read(save(tmp_path / "orders.csv", table), depot=(0, 0))
    rows = written(planned(problem, [(1, 2)]), tmp_path)
    assert column(rows, "row") == ["", "3", "2", ""] and column(rows, "X") == ["0", "1", "2", "0"]
    assert routes_in(problem, tmp_path / "routes.csv") == {1: [1, 2]}


def test_a_reload_names_its_depot_where_there_are_several(tmp_path):
    result = both_ways.day_of_records()
    rows = written(result, tmp_path)
    assert column(rows, "load after (kg)") == ["4", "1", "2", "10", "1", "0", ""]
    assert (rows[3]["reload depot"], rows[3]["note"]) == ("East", "load 9 kg, 2 m3")
    rows[3]["reload depot"] = "west"
    assert routes_in(result._problem, save_records(tmp_path / "edited.csv", rows))[1][2] == 0
    rows[3]["reload depot"] = ""
    with pytest.raises(pf.InputError, match="row 5, column 'reload depot': is empty; write 'West'"):
        routes_in(result._problem, save_records(tmp_path / "edited.csv", rows))


def test_geojson_has_the_sheets_kinds_as_format_2(tmp_path):
    result = both_ways.day(tmp_path)
    result.write(tmp_path / "plan.geojson")
    found = json.loads((tmp_path / "plan.geojson").read_text())
    assert found == json.loads((SAMPLES / "format_2.geojson").read_text())
    line, _, *points = found["features"]
    kinds = [
        each
        for each in column(written(result, tmp_path), "kind")
        if each not in ("depart", "return")
    ]
    assert [each["properties"]["kind"] for each in points] == kinds
    assert (found["format"], line["properties"]["orders"]) == (2, 4)
    assert [each["geometry"]["coordinates"] for each in points[1:3]] == [[5.02, 52.03], [5, 52]]
    assert points[2]["properties"]["load after"] == 135
