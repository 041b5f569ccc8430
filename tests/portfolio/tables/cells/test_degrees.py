"""Degrees, minutes and seconds, and the letters of the hemispheres."""

import pytest

from tests.portfolio.tables.support import as_csv, read, refusal

PLACE = [-33.51, -0.5]  # 33°30'36"S 0°30'W


def place(*rows, depot=(-33, 0)):
    return read(as_csv(rows), depot=depot)._instance.coordinates.tolist()


@pytest.mark.parametrize(
    "cells",
    [
        ("33°30'36\"S", "0°30'00\"W"),
        ("S 33° 30.6'", "W 000° 30,0'"),
        ("-33°30'36\"", "-0°30'"),
        ("33\xba 30\u2032 36\u2033 s", "0\u02da30\u201900\u2019\u2019 West"),
        ("33 30 36 Z", "-0:30:00"),
        ("33d30m36s S", "0-30-00W"),
        ("S33.51", "-0.5 W"),
    ],
)
def test_a_column_for_each(cells):
    assert place(["Lat", "Lon"], cells)[1] == PLACE


@pytest.mark.parametrize(
    "cell",
    [
        "33°30'36.0\"S 0°30'00.0\"W",
        "0°30'W, 33°30'36\"S",
        "S33° 30.6' W0° 30'",
        "-33°30'36\", -0°30'",
        "0.5° W, 33.51° S",
    ],
)
def test_both_in_one_cell_or_as_the_depot(cell):
    assert place(["GPS"], [cell], depot=cell) == [PLACE, PLACE]


def test_a_header_may_name_the_hemisphere():
    assert place(["Lat (°S)", "Lon (W)"], [33.51, 0.5])[1] == PLACE
    assert place(["Lat (N/S)", "Lon (E/W)"], [33.51, 0.5])[1] == [33.51, 0.5]


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        (("52°61'N", "5"), "more minutes or seconds"),
        (("5°01'E", "52°06'N"), "is a longitude; are the two swapped?"),
        (("-52°06'N", "5"), "contradict each other"),
        (("52", "5°01'O"), "east in some languages and west in others"),
        (("52°06.5'30\"", "5"), "is not a number of degrees"),
    ],
)
def test_refusals(cells, message):
    assert message in refusal(as_csv([["Lat", "Lon"], cells]), depot=(52, 5))
