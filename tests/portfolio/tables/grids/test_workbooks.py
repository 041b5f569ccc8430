"""Merged cells, formulas, hidden rows and dates of workbooks."""

import datetime as dt
import io
import zipfile

import pytest
import xlsxwriter

import portfolio as pf
from portfolio.common import limits
from tests.portfolio.sheets.day import planned
from tests.portfolio.tables.support import (
    TOWN,
    as_workbook,
    day_of,
    loads,
    notes,
    read,
    refusal,
    save,
    windows,
)


def merged(rows, *ranges):
    return as_workbook(rows, change=lambda sheet: list(map(sheet.merge_cells, ranges)))


def by_script(rows, shown="General", **options):
    """A pair is a formula with its result."""
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, options) as book:
        sheet, style = book.add_worksheet(), book.add_format({"num_format": shown})
        for number, row in enumerate(rows):
            for at, cell in enumerate(row):
                value, *result = cell if isinstance(cell, tuple) else (cell,)
                sheet.write(number, at, value, style if at > 2 else None, *result)
    return file.getvalue()


def as_calculated(book):
    """A spreadsheet that saves the file no longer asks for a calculation."""
    file = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(book)) as old, zipfile.ZipFile(file, "w") as new:
        for name in old.namelist():
            new.writestr(name, old.read(name).replace(b' fullCalcOnLoad="1"', b""))
    return file.getvalue()


def test_a_merged_cell_holds_its_value_in_each_row():
    rows = day_of("Window,Skills", ("9:00-10:00", "crane"), (None, None), (None, None))
    problem = read(merged(rows, "D2:D3", "E2:E4"), "a.xlsx", **TOWN)
    assert windows(problem) == [(540, 600), (540, 600), (None, None)]
    assert problem._instance.skills == {node: {"crane"} for node in (1, 2, 3)}
    assert "rows 3-4: a merged cell" in notes(problem)


def test_a_cell_merged_across_columns_stands_under_each_header():
    rows = day_of("From,To", ("9:00-10:00", None), (None, None), ("11:00", None), ("any", None))
    problem = read(merged(rows, "D2:E3", "D4:E4", "D5:E5"), "a.xlsx", **TOWN)
    assert windows(problem) == [(540, 600), (540, 600), (660, 660), (None, None)]


def test_merged_titles_headers_and_tall_rows():
    rows = [
        ["Orders for Monday"],
        ["ID", "Lat", "Lon", "Weight", "Time window", None, "Service"],
        [None, None, None, "t", "from", "to", "h"],
        ["A1", 52.1, 5, 0.5, "8:00", "9:00", 0.5],
        [],
        ["Printed on 5 July"],
    ]
    ranges = ["A1:G1", "A2:A3", "B2:B3", "C2:C3", "E2:F2", *(f"{c}4:{c}5" for c in "ABCD"), "A6:G6"]
    problem = read(merged(rows, *ranges), "a.xlsx", **TOWN, capacity="900 kg")
    assert (windows(problem), problem._instance.service_times[1]) == ([(480, 540)], 30)
    assert problem.vehicle_type(1).capacity == (0.9,)


def test_a_fleet_with_merged_headers_and_capacities():
    rows = [["Name", "Capacity", None], [None, "t", "m3"], ["Van", 1, 5], ["Car", None, 2]]
    save("fleet.xlsx", merged(rows, "A1:A2", "B1:C1", "B3:B4"))
    problem = read(as_workbook(day_of("Kg,m3", (1, 1))), "a.xlsx", fleet="fleet.xlsx", **TOWN)
    assert [problem.vehicle_type(n).capacity for n in (1, 2)] == [(1000, 5), (1000, 2)]


def test_merged_cells_count_towards_the_limit(monkeypatch):
    rows = [["x", "y", *"abcdefgh"], [1, 1, 1], *[[1, 1]] * 20]
    monkeypatch.setattr(limits, "MAX_TABLE_CELLS", 100)
    book = by_script(rows)
    assert len(read(book, "a.xlsx", depot=(0, 0)).clients) == 21
    assert "limit of 100 cells" in refusal(merged(rows, "C2:J22"), "a.xlsx", depot=(0, 0))


@pytest.mark.parametrize(
    ("header", "shown"), [("Kg", "General"), ("Kg", "000"), ("Latest", "hh:mm"), ("Skills", "@")]
)
def test_the_zero_that_a_script_stores_for_a_formula_is_refused(header, shown):
    book = by_script(day_of(header, "=B2*2"), shown)
    assert f"row 2, column '{header}': '=B2*2' is a formula" in refusal(book, "a.xlsx", **TOWN)


def test_a_formula_in_a_column_that_is_not_read_does_no_harm():
    assert loads(read(by_script(day_of("Kg,Price", (5, "=D2*2"))), "a.xlsx", **TOWN)) == [5]


def test_a_calculated_zero_is_zero():
    problem = read(as_calculated(by_script(day_of("Kg", "=B2*0", 5))), "a.xlsx", **TOWN, capacity=9)
    assert (loads(problem), problem._notes) == ([0, 5], ())


def test_a_zero_among_the_results_that_a_script_gave_is_read_with_a_note():
    problem = read(by_script(day_of("Kg", [("=2*3", 6)], [("=2*0", 0)])), "a.xlsx", **TOWN)
    assert loads(problem) == [6, 0] and "row 3: a formula's saved result is 0" in notes(problem)


def test_hidden_rows_are_read_with_a_note():
    def hide(sheet):
        sheet.auto_filter.ref = "A1:D4"
        sheet.row_dimensions[3].hidden = sheet.row_dimensions[9].hidden = True

    problem = read(as_workbook(day_of("Kg", 1, 2, 3), [["Read me"]], change=hide), "a.xlsx", **TOWN)
    assert loads(problem) == [1, 2, 3] and "row 3: hidden" in notes(problem)


@pytest.mark.parametrize("is_1904", [False, True])
@pytest.mark.parametrize("shown", ["hh:mm", "[h]:mm"])
def test_times_past_midnight(is_1904, shown):
    book = by_script(day_of("From,To", (8 / 24, 1), (25 / 24, 50 / 24)), shown, date_1904=is_1904)
    assert windows(read(book, "a.xlsx", **TOWN)) == [(480, 1440), (1500, 3000)]


@pytest.mark.parametrize("output", ["routes.xlsx", "routes.csv"])
def test_route_sheets_repeat_such_cells_and_are_read_back(output):
    rows = day_of("Kg,Window,,Ordered", ("1 t", "8:00", "16:00", dt.date(2024, 7, 5)), ["5 kg"])
    problem = read(merged(rows, "E1:F1", "E2:E3", "F2:F3"), "a.xlsx", **TOWN, capacity="2 t")
    planned(problem, ((1, 2),)).write(output)
    assert windows(problem) == [(480, 960)] * 2 and pf.check(problem, output).ok


def test_a_date_that_shows_no_time_lasts_until_midnight():
    rows = day_of("Due date", dt.date(2024, 7, 5), dt.datetime(2024, 7, 5, 10))
    assert windows(read(as_workbook(rows), "a.xlsx", **TOWN)) == [(None, 1440), (None, 600)]
