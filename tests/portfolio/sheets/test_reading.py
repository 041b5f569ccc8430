"""Edited route sheets, and other plans of orders that share an id, go back in."""

import re

import openpyxl
import pytest

import portfolio as pf
from portfolio.api.plan_forms import stored_plan
from portfolio.plans.identification import identify
from portfolio.plans.reader import read_plan
from portfolio.plans.start import fit_start
from tests.portfolio.sheets.day import (
    HEADERS,
    ORDERS,
    load,
    planned,
    routes_in,
    save,
    save_records,
    table,
)

AS_PLANNED = {1: [1, 2, 3], 2: [4, 5]}
# Where the rows stand in the list that `rows` gives. Each route has a row before and after it.
A, B, C, D, E, UNSERVED = 1, 2, 3, 6, 7, 9
NEWCOMER = ["50", "4.7", "-74.2", "5", "Dry", "Kiosk"]


@pytest.fixture
def problem(tmp_path):
    return table(tmp_path)


@pytest.fixture
def sheet(problem, tmp_path):
    planned(problem).write(tmp_path / "routes.csv")
    return tmp_path / "routes.csv"


@pytest.fixture
def rows(sheet):
    return load(sheet)


def edited(rows, *edits):
    """An edit is (row, {column: text}), (row, its new index), or (row, None) to delete it."""
    rows, original = list(rows), list(rows)
    for index, change in edits:
        if isinstance(change, dict):
            original[index].update(change)
        else:
            rows.remove(original[index])
            if change is not None:
                rows.insert(change, original[index])
    return rows


EDITS = {
    "moved in its route": ([(C, 1)], {1: [3, 1, 2], 2: [4, 5]}),
    "moved to another route": ([(C, 6)], {1: [1, 2], 2: [4, 3, 5]}),
    "moved, with its vehicle": ([(C, 6), (C, {"vehicle": "2"})], {1: [1, 2], 2: [4, 3, 5]}),
    "moved and renumbered": ([(E, 6), (E, {"stop": "1"})], {1: [1, 2, 3], 2: [5, 4]}),
    "renumbered": ([(A, {"stop": "3"}), (C, {"stop": "1"})], {1: [3, 2, 1], 2: [4, 5]}),
    "put between": ([(C, {"vehicle": "2", "stop": "1,5"})], {1: [1, 2], 2: [4, 3, 5]}),
    "vehicle changed": ([(B, {"vehicle": "2"})], {1: [1, 3], 2: [4, 2, 5]}),
    "given a new vehicle": ([(B, {"vehicle": "7"})], {1: [1, 3], 2: [4, 5], 7: [2]}),
    "vehicle emptied": ([(B, {"vehicle": ""})], {1: [1, 3], 2: [4, 5]}),
    "deleted": ([(A, None)], {1: [2, 3], 2: [4, 5]}),
    "depot rows deleted": ([(each, None) for each in (0, 4, 5, 8)], AS_PLANNED),
    "unserved, moved in": ([(UNSERVED, 7)], {1: [1, 2, 3], 2: [4, 6, 5]}),
    "unserved, typed in": (
        [(UNSERVED, {"vehicle": "2", "stop": "0"})],
        AS_PLANNED | {2: [6, 4, 5]},
    ),
}


@pytest.mark.parametrize(("edits", "routes"), EDITS.values(), ids=EDITS)
def test_an_edit_is_understood(problem, sheet, rows, edits, routes):
    assert routes_in(problem, save_records(sheet, edited(rows, *edits))) == routes


@pytest.mark.parametrize("reverse", [False, True])
def test_sorting_by_any_column_changes_nothing(problem, sheet, rows, reverse):
    for column in rows[0]:
        # A spreadsheet puts empty cells last either way.
        filled = sorted((row for row in rows if row[column]), key=lambda row: row[column])
        resorted = filled[:: -1 if reverse else 1] + [row for row in rows if not row[column]]
        assert routes_in(problem, save_records(sheet, resorted)) == AS_PLANNED, column


def test_any_column_but_the_vehicle_and_the_kind_may_go(problem, sheet, rows):
    for column in rows[0].keys() - {"vehicle", "kind"}:
        fewer = [{key: row[key] for key in row if key != column} for row in rows]
        assert routes_in(problem, save_records(sheet, fewer)) == AS_PLANNED, column


def test_a_sheet_that_excel_saved_again_reads_the_same(problem, sheet, rows):
    for row in rows:
        row["Id"] = {"007": "7", ORDERS[2][0]: "1,23457E+19"}.get(row["Id"], row["Id"])
        for axis in ("Lat", "Lon"):
            row[axis] = f"{float(row[axis]):.10g}".replace(".", ",")
    lines = [["Monday"], [], [key.upper() for key in rows[0]], *(row.values() for row in rows)]
    save(sheet, lines, delimiter=";", encoding="cp1252")
    assert routes_in(problem, sheet) == AS_PLANNED
    assert pf.check(problem, sheet).notes == ()


def test_an_edited_workbook_is_checked(problem, tmp_path):
    planned(problem).write(tmp_path / "routes.xlsx")
    book = openpyxl.load_workbook(tmp_path / "routes.xlsx")
    book.active["A11"], book.active["B11"] = 2, 3
    book.create_sheet("Notes").append(["call", "the school"])
    book.save(tmp_path / "routes.xlsx")
    found = pf.check(problem, tmp_path / "routes.xlsx")
    assert found.unassigned == () and "vehicle 2" in found.violations[0]


def test_a_copied_row_is_a_second_visit(problem, sheet, rows):
    rows.insert(7, rows[A] | {"vehicle": "2"})
    (fault,) = pf.check(problem, save_records(sheet, rows)).violations
    assert "007 (row 2) is visited twice" in fault


@pytest.mark.parametrize(
    ("lines", "routes"),
    [
        ([["Vehicle", "Id"], [1, 42], [1, 41], [2, 42]], {1: [5, 4], 2: [5]}),
        ([["Vehicle", "Row"], [3, 3], [3, 2]], {3: [2, 1]}),
        ([["Vehicle", "Id", "Goods"], [1, "007", "chilled"]], {1: [2]}),
    ],
)
def test_a_sheet_may_be_written_by_hand(problem, sheet, lines, routes):
    assert routes_in(problem, save(sheet, lines)) == routes


REFUSALS = {
    "no number": ([(A, {"vehicle": "van"})], "row 3, column 'vehicle': 'van' is not a vehicle's"),
    "vehicle 0": ([(A, {"vehicle": "0"})], "row 3, column 'vehicle': '0' is not a vehicle's"),
    "no stop": ([(A, {"stop": "first"})], "row 3, column 'stop': 'first' is not a number"),
    "same stop": ([(C, {"stop": "1"})], "row 5, column 'stop': vehicle 1 has stop 1 in row 3 too"),
    "no place": ([(UNSERVED, {"vehicle": "1"})], "row 11, column 'stop': needs its place"),
    "moved out": ([(A, 9)], "row 11, column 'vehicle': says 1, but stands outside every route"),
    "two orders": (
        [(C, 1), (B, {"stop": "9"})],
        "row 4, column 'stop': the rows of vehicle 1 were",
    ),
    "no order": ([(A, dict.fromkeys([*HEADERS, "row"], ""))], "row 3, column 'Id': names no order"),
}


@pytest.mark.parametrize(("edits", "message"), REFUSALS.values(), ids=REFUSALS)
def test_what_is_unclear_is_refused_with_its_place(problem, sheet, rows, edits, message):
    with pytest.raises(pf.InputError, match=re.escape(f"routes.csv, {message}")):
        pf.check(problem, save_records(sheet, edited(rows, *edits)))


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        ([HEADERS, *ORDERS], "is not a route sheet: it has no column 'vehicle'"),
        ([["vehicle", "Id", "id"], [1, 41, 42]], "row 1, column 'id': stands twice"),
        ([["vehicle", "Id"], [1, "007"]], "row 2, column 'row': cannot tell .* row 2, 3 of"),
        ([["vehicle", "Id"], ["x", 41], ["y", 42]], r"row 2, .*\n.*row 3, "),
    ],
)
def test_other_tables_are_refused(problem, sheet, lines, message):
    with pytest.raises(pf.InputError, match=message):
        pf.check(problem, save(sheet, lines))


@pytest.mark.parametrize("form", ["routes.csv", "routes.xlsx", "result"])
def test_yesterdays_plan_finds_its_orders_in_other_rows(problem, tmp_path, form):
    plan = planned(problem)
    if form != "result":
        plan.write(plan := tmp_path / form)
    dry, chilled, bakery, _school, clinic, market = ORDERS
    heavier = [*dry[:3], "12", *dry[4:]]
    today = table(tmp_path, [NEWCOMER, clinic, chilled, heavier, market, bakery])
    start = fit_start(today, stored_plan("start", plan))
    assert start.routes == {1: (4, 3, 6), 2: (2,)}
    assert any("dropped order 41" in note for note in start.notes)


def test_a_changed_order_is_noted_and_a_cancelled_one_is_a_fault(sheet, tmp_path):
    today = table(tmp_path, [[*ORDERS[0][:3], "12", *ORDERS[0][4:]], *ORDERS[2:]])
    found = pf.check(today, sheet)
    assert found.violations == (
        "vehicle 1 visits '007' in row 4 of the sheet, an order that the problem does not have",
    )
    assert "in row 3 of the sheet an order differs" in found.notes[0]


def test_without_ids_orders_are_found_by_their_place(tmp_path):
    orders = [order[1:5] for order in ORDERS]
    planned(table(tmp_path, orders, HEADERS[1:5])).write(tmp_path / "routes.csv")
    today = table(tmp_path, orders[::-1], HEADERS[1:5])
    assert routes_in(today, tmp_path / "routes.csv") == {1: [6, 5, 4], 2: [3, 2]}


def test_equal_orders_each_get_one_row(tmp_path):
    planned(table(tmp_path, [ORDERS[3]] * 3), ((3, 1), (2,))).write(tmp_path / "routes.csv")
    today = table(tmp_path, [NEWCOMER, *[ORDERS[3]] * 3])
    assert routes_in(today, tmp_path / "routes.csv") == {1: [4, 2], 2: [3]}


def test_ids_that_differ_only_in_their_zeros_stay_apart(tmp_path):
    orders = [["007", *ORDERS[3][1:]], ["7", *ORDERS[4][1:]]]
    problem = table(tmp_path, orders)
    planned(problem, ((1,), (2,))).write(sheet := tmp_path / "routes.csv")
    assert routes_in(problem, sheet) == {1: [1], 2: [2]}
    sheet.write_bytes(sheet.read_bytes().replace(b"007", b"7"))
    assert routes_in(problem, sheet) == {1: [1], 2: [2]}


def test_a_json_plan_tells_orders_of_one_id_apart(problem, tmp_path):
    planned(problem, ((2,), (3, 1))).write(plan := tmp_path / "plan.json")
    assert routes_in(problem, plan) == {1: [2], 2: [3, 1]}
    assert pf.check(problem, plan).notes == ()
    shifted = identify(table(tmp_path, [NEWCOMER, *ORDERS]), read_plan(plan))
    assert shifted.routes == [[3], [4, 2]]
    assert "client 007 share an id" in shifted.notes[0]


def test_a_list_of_ids_takes_namesakes_in_their_order(problem):
    assert fit_start(problem, stored_plan("start", [["007"], ["007"]])).routes == {1: (1,), 2: (2,)}
    assert "visited twice" in pf.check(problem, [["007"] * 3]).violations[0]
