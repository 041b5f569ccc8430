"""Files as people save them give the clean file's problem."""

import datetime as dt
import subprocess
import sys
from pathlib import Path

import pytest

import portfolio as pf
from tests.portfolio.tables.support import (
    DAY,
    HEADER,
    ROWS,
    as_csv,
    as_workbook,
    essence,
    notes,
    read,
    refusal,
    with_column,
)

TABLE = [HEADER, *ROWS]
CLEAN = as_csv(TABLE)
COMMAS = [[str(c).replace(".", ",") for c in row] for row in TABLE]
STARTS = [(9, 30), (9, 30), (13, 15), (8, 0)]


def starts(form):
    return with_column("Earliest", [form(*each) for each in STARTS])


def dated(form):
    rows = [[*r[:5], form(r[5]), form(r[6]), r[7]] for r in ROWS]
    return [HEADER, *rows]


TEXT_FORMS = {
    "utf-8 with a mark": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.encode("utf-16"),
    "utf-16 without a mark": CLEAN.encode("utf-16-be"),
    "cp1252": CLEAN.encode("cp1252"),
    "crlf": as_csv(TABLE, end="\r\n"),
    "cr": as_csv(TABLE, end="\r"),
    "semicolons": as_csv(TABLE, ";"),
    "tabs": as_csv(TABLE, "\t"),
    "declared delimiter": "sep=;\n" + as_csv(TABLE, ";"),
    "decimal commas": as_csv(COMMAS, ";"),
    "quoted decimal commas": as_csv(COMMAS),
    "thousands with points": as_csv(COMMAS, ";").replace("1250", "1.250"),
    "thousands with commas": CLEAN.replace("1250", '"1,250"'),
    "thousands with spaces": CLEAN.replace("1250", "1\u202f250.0"),
    "thousands with apostrophes": CLEAN.replace("1250", "1'250"),
    "typographic minus": CLEAN.replace("-", "\u2212"),
    "hemispheres": CLEAN.replace("-74.0682", "74.0682° W"),
    "spaces around cells": CLEAN.replace(",", " , "),
    "headers in any case": as_csv([[f" {each.upper()} " for each in HEADER], *ROWS]),
    "other headers": "Order No.,Latitude,LNG,Weight (kg),product_type,TW start,TW-end,"
    "Service time [min]\n" + as_csv(ROWS),
    "goods in any case": as_csv(with_column("Goods", ["Frío", " dry", "FRÍO  ", "DRY"])),
    "a title": "Orders, Monday\nDepot north\n\n" + as_csv(COMMAS, ";"),
    "empty rows": CLEAN.replace("\n", "\n,,,\n\n"),
    "a totals row": CLEAN + "Total,,,1649.5\n",
    "totals without a label": CLEAN + ",,,1649.5\n",
    "totals of every column": CLEAN + "TOTAL,18.8,-96.2,1649.5\n",
    "a remark": CLEAN + "Printed on 5 July\n",
    "a header again": as_csv([HEADER, *ROWS[:2], HEADER, *ROWS[2:]]),
    "extra columns": as_csv([["Note", *HEADER, ""], *(["a,\nb", *r, "c"] for r in ROWS)]),
    "9:30": as_csv(starts(lambda h, m: f"{h}:{m:02}")),
    "09:30:00": as_csv(starts(lambda h, m: f"{h:02}:{m:02}:00")),
    "9:30 AM": as_csv(starts(lambda h, m: f"{h % 12}:{m:02} {'PM' if h > 11 else 'a.m.'}")),
    "minutes": as_csv(starts(lambda h, m: 60 * h + m)),
    "date and time": as_csv(dated(lambda time: f"2024-07-05T{time}:00")),
    "one date in either order": as_csv(dated(lambda time: f"01/02/2024 {time}")),
    "a window in one column": as_csv(
        [[*HEADER[:5], "Window", "Service"], *([*r[:5], f"{r[5]} - {r[6]}", r[7]] for r in ROWS)]
    ),
    "lengths of time": as_csv(with_column("Service", ["0:05", "5 min", "00:12:30", ""])),
    "seconds": as_csv(with_column("Service", [300, 300, 750, 0])).replace("Service", "Service (s)"),
}
WORKBOOK_FORMS = {
    "plain": TABLE,
    "times": starts(dt.time),
    "durations": starts(lambda h, m: dt.timedelta(hours=h, minutes=m)),
    "dates": dated(lambda time: dt.datetime.fromisoformat(f"2024-07-05 {time}")),
    "numbers as text": [[str(each) for each in row] for row in TABLE],
    "title and totals": [["Monday"], [], *TABLE, [], ["Total", None, None, "=SUM(D4:D7)"]],
}


@pytest.fixture
def clean():
    return essence(read(CLEAN, "clean.csv", **DAY))


def test_the_clean_file_means_what_it_says():
    problem = read(CLEAN, **DAY, stop_time=25, vehicles=3)
    instance, truck = problem._instance, problem.vehicle_type(1)
    assert problem.clients == ("007", "007", "Peña", "12")
    assert instance.coordinates[:2].tolist() == [[4.7, -74.1], [4.7022, -74.0299]]
    assert instance.demands[:, 0].tolist() == [0, 1250, 99.5, 300, 0]
    assert instance.window_opens.tolist() == [0, 570, 570, 795, 480]
    assert instance.service_times.tolist() == [0, 5, 5, 12.5, 0]
    assert (truck.speed, truck.shift, truck.count) == (0.5, (420, 1020), 3)
    assert (problem.geographic, instance.stop_time, problem._notes) == (True, 25, ())
    assert problem._source.rows == {1: 2, 2: 3, 3: 4, 4: 5}
    assert problem._source.columns["quantity"] == "Kg"


@pytest.mark.parametrize("form", TEXT_FORMS)
def test_text_forms(form, clean):
    assert essence(read(TEXT_FORMS[form], **DAY)) == clean


@pytest.mark.parametrize("form", WORKBOOK_FORMS)
def test_workbook_forms(form, clean):
    assert essence(read(as_workbook(WORKBOOK_FORMS[form]), "orders.xlsx", **DAY)) == clean


def test_unicode_text_from_a_spreadsheet_is_a_table(clean):
    assert essence(read(as_csv(TABLE, "\t").encode("utf-16"), "orders.txt", **DAY)) == clean


def test_a_cells_format_keeps_leading_zeros():
    def pad(sheet):
        sheet["A2"].number_format = "000"

    book = as_workbook([["id", "x", "y"], [7, 1, 1], [12, 2, 2]], change=pad)
    assert read(book, "a.xlsx", depot=(0, 0)).clients == ("007", "12")


def test_ids_are_numbers_when_all_are_and_rows_when_there_are_none():
    assert read("id,x,y\n7,1,1\n12,2,2\n", depot=(0, 0)).clients == (7, 12)
    assert read("id,x,y\n7.0,1,1\n12.0,2,2\n", depot=(0, 0)).clients == (7, 12)
    assert read("x,y\n\n1,1\n2,2\n", depot=(0, 0)).clients == (3, 4)


def test_lists_and_frames(clean):
    import pandas
    import polars

    records = [dict(zip(HEADER, row, strict=True)) for row in ROWS]
    records[3]["Service"] = None
    frame = pandas.DataFrame(records)
    narrow = frame.astype({"Lat": "float32", "Service": "Float64"}).set_index("ID")
    for source in (records, frame, narrow, polars.DataFrame(records)):
        problem = pf.read(source, **DAY)
        assert essence(problem) == clean
        assert problem._source.rows[1] == 2


def test_no_frame_library_is_imported():
    code = (
        "import sys, portfolio; portfolio.read([{'x': 1, 'y': 2}], depot=(0, 0));"
        "print(sorted({'pandas', 'polars', 'openpyxl'} & set(sys.modules)))"
    )
    root = Path(pf.__file__).parents[1]
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, cwd=root)
    assert done.stdout == "[]\n", done.stderr


@pytest.mark.parametrize(
    ("encoding", "names"),
    [("cp1251", ["Молоко", "Пекарня", "Магазин на углу"]), ("cp1252", ["Müller", "Café", "Peña"])],
)
def test_a_guessed_code_page_is_noted(encoding, names):
    text = "id,x,y\n" + "".join(f"{name},1,{at}\n" for at, name in enumerate(names))
    problem = read(text.encode(encoding), depot=(0, 0))
    assert problem.clients == tuple(names)
    assert f"read as {encoding}" in notes(problem)


def test_a_named_code_page_is_used():
    problem = read("id,x,y\nŁódź,1,1\n".encode("cp1250"), depot=(0, 0), encoding="cp1250")
    assert (problem.clients, problem._notes) == (("Łódź",), ())
    assert read("id,x,y\nŁódź,1,1\n", depot=(0, 0), encoding="cp1250").clients == ("Łódź",)
    book = as_workbook(TABLE)
    assert "encoding does not apply" in refusal(book, "a.xlsx", **DAY, encoding="cp1250")


def test_rows_keep_their_numbers_and_none_leaves_in_silence():
    problem = read('Monday\n\nid,x,y,note\na,1,1,"two\nlines"\n\nb,2,2\nTotal\n', depot=(0, 0))
    assert problem._source.rows == {1: 4, 2: 6}
    assert "row 1: left out as above the header ('Monday')" in notes(problem)
    assert "row 7: left out as totals" in notes(problem)


def test_a_client_may_be_called_total():
    problem = read("id,x,y,kg\na,1,1,5\nb,1,2,6\nTotal,2,2,7\n", depot=(0, 0), capacity=20)
    assert problem.clients == ("a", "b", "Total")


def test_a_night_shift_moves_the_small_hours_to_the_next_day():
    text = "x,y,window\n1,1,23:00-01:00\n1,2,02:00-03:00\n1,3,22:30-23:00\n"
    problem = read(text, depot=(0, 0), speed=30, shift="22:00-06:00")
    assert problem.vehicle_type(1).shift == (1320, 1800)
    assert problem._instance.window_opens[1:].tolist() == [1380, 1560, 1350]
    assert problem._instance.window_closes[1:].tolist() == [1500, 1620, 1380]


def test_dates_count_on_from_the_first_day():
    text = "x,y,earliest,latest\n1,1,31/01/2024 23:00,01/02/2024 01:00\n"
    instance = read(text, depot=(0, 0), speed=30)._instance
    assert (instance.window_opens[1], instance.window_closes[1]) == (1380, 1500)


def test_the_sheet_with_the_orders_is_found_or_asked_for(clean):
    problem = read(as_workbook([["Read me"]], TABLE), "a.xlsx", **DAY)
    assert essence(problem) == clean
    assert "sheet 'Tab2' was read" in notes(problem)
    two = as_workbook(TABLE[:2], TABLE)
    assert "sheets 'Tab1', 'Tab2'; choose one with sheet" in refusal(two, "a.xlsx", **DAY)
    assert essence(read(two, "a.xlsx", sheet="tab2", **DAY)) == clean
    assert "has no sheet 'Tab3'" in refusal(two, "a.xlsx", sheet="Tab3", **DAY)


@pytest.mark.parametrize(("decimal", "quantity"), [("point", 1.25), ("comma", 1250)])
def test_the_decimal_option_settles_an_ambiguous_number(decimal, quantity):
    problem = read("x;y;kg\n1;1;1.250\n", depot=(0, 0), capacity=2000, decimal=decimal)
    assert problem._instance.demands[1, 0] == quantity
