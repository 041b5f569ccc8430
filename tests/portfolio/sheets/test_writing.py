"""What a route sheet holds, as CSV and as a workbook."""

import datetime
import shutil
from pathlib import Path

import openpyxl
import pytest

import portfolio as pf
from portfolio.sheets.escapes import unescaped, unguarded
from tests.portfolio.sheets.day import (
    FLEET,
    HEADERS,
    ORDERS,
    load,
    planned,
    routes_in,
    table,
)

SAMPLES = Path(__file__).parents[1] / "samples"
FORMULAS = ["=1+1", "+57 300", "@SUM(A1)", "-2+3", " =1", "'=1", "\t=1"]
TEXTS = [*FORMULAS, "007", "1" * 20, "#N/A", "a\x1b[2J\0\rb", "_x0041_", 'a "b",\nc', "'s"]
TEXTS += ["<r><t>a</t></r>", "<r>&</r>", "{=1}", "http://example.org", "a\uffffb"]


def workbook(result, folder):
    result.write(folder / "routes.xlsx")
    return openpyxl.load_workbook(folder / "routes.xlsx").active


def named(texts):
    """One order for each text, which is its name and part of its id."""
    rows = [
        {"Id": f"{text}{at}", "Lat": 4.7, "Lon": -74.1 + at / 100, "Kg": 1, "=Name": text}
        for at, text in enumerate(texts)
    ]
    return planned(pf.read(rows, depot=(4.7, -74.1), capacity=99), (range(1, len(rows) + 1),))


def test_the_csv_sheet_is_as_its_sample(tmp_path):
    planned(table(tmp_path)).write(tmp_path / "routes.csv")
    written = (tmp_path / "routes.csv").read_bytes()
    assert written.startswith(b"\xef\xbb\xbfvehicle,") and written.endswith(b"\r\n")
    assert load(tmp_path / "routes.csv") == load(SAMPLES / "routes_format_1.csv")


@pytest.mark.parametrize("name", ["routes_format_1.csv", "routes_format_1.xlsx"])
def test_the_samples_still_read(tmp_path, name):
    assert routes_in(table(tmp_path), SAMPLES / name) == {1: [1, 2, 3], 2: [4, 5]}


def test_a_workbook_has_numbers_and_times_and_prints_a_route_a_page(tmp_path):
    page = workbook(planned(table(tmp_path)), tmp_path)
    header, depart, first, *_, unserved = page.iter_rows(values_only=True)
    first, unserved = (dict(zip(header, each, strict=True)) for each in (first, unserved))
    assert (first["Id"], first["Lon"], first["Kg"], first["row"]) == ("007", -74.1, 10, 2)
    assert depart[header.index("leave")] == datetime.timedelta(hours=23)
    assert (unserved["vehicle"], unserved["row"], unserved["reason"]) == (None, 7, "capacity")
    assert (page.freeze_panes, page.print_title_rows) == ("A2", "$1:$1")
    assert [each.id for each in page.row_breaks.brk] == [6, 10]
    assert page.sheet_properties.pageSetUpPr.fitToPage and page.page_setup.fitToHeight == 0
    assert page.column_dimensions["J"].width > len(ORDERS[2][0])


def test_text_stays_text_in_csv(tmp_path):
    result = named([*TEXTS, "-5", "-74,1"])
    result.write(tmp_path / "routes.csv")
    cells = [row["'=Name"] for row in load(tmp_path / "routes.csv")][1:-1]
    assert cells[: len(FORMULAS)] == [f"'{text}" for text in FORMULAS]
    assert [unescaped(unguarded(cell)) for cell in cells[:-2]] == TEXTS
    assert cells[-2:] == ["-5", "-74,1"]
    assert pf.check(result._problem, tmp_path / "routes.csv") == pf.check(result._problem, result)


def test_text_stays_text_in_a_workbook(tmp_path):
    result = named([*TEXTS, "-5", 10**18, datetime.date(1, 1, 1), float("inf")])
    page = workbook(result, tmp_path)
    header, _, *cells, _ = next(each for each in page.iter_cols() if each[0].value == "=Name")
    assert {cell.data_type for cell in (header, *cells[: len(TEXTS)])} == {"s"}
    assert [unescaped(cell.value) for cell in cells[: len(TEXTS)]] == TEXTS
    assert [cell.value for cell in cells[len(TEXTS) :]] == [
        -5,
        str(10**18),
        "0001-01-01",
        "Infinity",
    ]
    assert pf.check(result._problem, tmp_path / "routes.xlsx") == pf.check(result._problem, result)


def test_headers_that_clash_are_kept_under_another_name(tmp_path):
    orders = [[*order, "9", "x", "y", "z"] for order in ORDERS]
    problem = table(tmp_path, orders, [*HEADERS, "Vehicle", "ROW", "Memo", "memo"])
    planned(problem).write(tmp_path / "routes.csv")
    first = load(tmp_path / "routes.csv")[1]
    own = ["Vehicle (input)", "ROW (input)", "Memo", "memo (2)"]
    assert [first[each] for each in ("vehicle", "row", *own)] == ["1", "2", "9", "x", "y", "z"]
    assert routes_in(problem, tmp_path / "routes.csv") == {1: [1, 2, 3], 2: [4, 5]}


@pytest.mark.parametrize("extension", [".csv", ".xlsx"])
@pytest.mark.parametrize(
    ("name", "routes"), [("day.vrp", ((1, 2), (3,))), ("fleet_format_1.json", ((2,), (3,), (4,)))]
)
def test_a_problem_from_no_table_has_a_sheet_too(tmp_path, name, routes, extension):
    problem = pf.read(SAMPLES / name)
    result = planned(problem, routes)
    result.write(tmp_path / f"routes{extension}")
    assert pf.check(problem, tmp_path / f"routes{extension}") == pf.check(problem, result)


def test_without_a_table_the_columns_come_from_the_problem(tmp_path):
    planned(pf.read(SAMPLES / "day.vrp"), ((1, 2), (3,))).write(tmp_path / "routes.csv")
    second = load(tmp_path / "routes.csv")[2]
    wanted = {"client": "2", "x": "6", "y": "8", "quantity": "40", "window opens": "30"}
    wanted |= {"arrival": "19", "start": "30", "leave": "32", "leg distance (straight line)": "5"}
    assert second.items() >= wanted.items()


def test_an_open_route_finishes_at_its_last_stop(tmp_path):
    problem = pf.read(SAMPLES / "fleet_format_1.json")
    planned(problem, ((2,), (3,), (4,))).write(tmp_path / "routes.csv")
    last, finish = [row for row in load(tmp_path / "routes.csv") if row["vehicle"] == "3"][1:]
    assert (finish["kind"], finish["vehicle type"], finish["x"]) == ("finish", "van", "")
    assert finish["arrival"] == last["leave"]


def test_an_output_never_replaces_what_the_problem_was_read_from(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    table(tmp_path)
    shutil.copy(SAMPLES / "fleet_format_1.json", "problem.json")
    results = {
        "orders.csv": planned(pf.read("orders.csv", **FLEET)),
        "problem.json": planned(pf.read("problem.json"), ((2,), (3,), (4,))),
    }
    monkeypatch.chdir(SAMPLES)
    for name, result in results.items():
        before = (tmp_path / name).read_bytes()
        with pytest.raises(pf.InputError, match="would overwrite the input"):
            result.write(tmp_path / name)
        assert (tmp_path / name).read_bytes() == before


def test_the_summary_speaks_a_planners_language(tmp_path):
    lines = {" ".join(line.split()) for line in str(planned(table(tmp_path))).splitlines()}
    assert lines >= {
        "Problem orders, 6 orders",
        "Columns id=Id, latitude=Lat, longitude=Lon, quantity=Kg, goods_type=Goods",
        "kept, but not used: Name",
        "Distance 19.3 km in straight lines; roads are longer",
        "Time 2 h 19 min in all, the longest route 1 h 12 min; from 23:00 to 00:12 the next day",
        "row 7, id 43 (capacity): needs 500; a bin holds 100 [proven]",
    }
