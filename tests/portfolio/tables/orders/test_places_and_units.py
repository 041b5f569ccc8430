"""Both coordinates in one column, and a row of units under the header."""

import pytest

import portfolio as pf
from tests.portfolio.sheets.day import planned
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


def pasted(title, form="{0}, {1}"):
    return [
        ["ID", title, *HEADER[3:]],
        *([row[0], form.format(*row[1:3]), *row[3:]] for row in ROWS),
    ]


def clean():
    return essence(read(as_csv([HEADER, *ROWS]), **DAY))


@pytest.mark.parametrize(
    ("title", "form"),
    [
        ("GPS", "{0}, {1}"),
        ("Lat/Long", "{0},{1}"),
        ("Location", "({0} {1})"),
        ("Position (lon, lat)", "{1}; {0}"),
    ],
)
def test_a_place_may_be_one_cell(title, form):
    assert essence(read(as_csv(pasted(title, form)), **DAY)) == clean()


def test_such_a_column_may_be_named_and_marks_the_sheet_with_the_orders():
    book = as_workbook([["Notes"]], [*pasted("Pin"), ["Total", None, 1649.5]])
    problem = read(book, "orders.xlsx", columns={"coordinates": "Pin"}, **DAY)
    assert essence(problem) == clean()
    planned(problem, ((1, 2), (4, 3))).write("routes.xlsx")
    assert pf.check(problem, "routes.xlsx").ok


def test_a_cell_that_is_no_pair_is_refused_once_under_its_own_header():
    message = refusal('ID,GPS\n1,"4,7; -74,1"\n2,"4,7022"\n3,\n4,"94.1, 4.7"\n', depot=(4.7, -74.1))
    assert message.splitlines()[1:] == [
        "  row 3, column 'GPS': '4,7022' is not a latitude and a longitude, "
        "such as 4.7022, -74.0299",
        "  row 4, column 'GPS': is empty; every order needs a place",
        "  row 5, column 'GPS': '94.1' is not a latitude, which is within ±90; "
        "is it swapped with the longitude?",
    ]


def test_a_location_that_holds_names_is_no_place():
    assert "gives a place" in refusal("ID,Location\n1,North gate\n", depot=(4.7, -74.1))


def test_a_row_of_units_is_left_out_and_sets_the_unit_of_service():
    header, *rows = with_column("Service", [300, 300, 750, 0])
    units = [None, "°", "deg", "[kg]", "-", "hh:mm", "hh:mm", "(s)"]
    problem = read(as_csv([header, units, *rows]), **DAY)
    assert essence(problem) == clean() and "row 2: left out as units" in notes(problem)


def test_a_row_of_units_may_hold_only_dashes():
    problem = read(as_csv([HEADER, ["-"] * len(HEADER), *ROWS]), **DAY)
    assert essence(problem) == clean() and "row 2: left out as units" in notes(problem)


def test_an_order_is_not_taken_for_units():
    assert "row 2, column 'Lat': is empty" in refusal("ID,Lat,Lon\nM,,\nN,4,5\n", depot=(4, 5))
