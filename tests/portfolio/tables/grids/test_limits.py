"""Input past a limit is refused by its size, before it is parsed."""

import io
import os
import zipfile

import pytest

import portfolio as pf
from portfolio.common import limits
from tests.portfolio.tables.support import as_workbook, read, refusal, save

ORDERS = "x,y\n1,1\n"
SHEET = "xl/worksheets/sheet1.xml"


def edited_workbook(old, new):
    file = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(as_workbook([["x", "y"], [1, 1]]))) as sound,
        zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as edited,
    ):
        for name in sound.namelist():
            part = sound.read(name)
            assert name != SHEET or old in part
            edited.writestr(name, part.replace(old, new) if name == SHEET else part)
    return file.getvalue()


@pytest.mark.parametrize(
    ("make", "limit"),
    [
        (lambda: ORDERS + "\n" * 2**20, "1,048,576 rows"),
        (lambda: ORDERS + "1," * 1001, "1,000 columns"),
        (lambda: ORDERS + "," * 10**7, "10,000,000 cells"),
        (lambda: edited_workbook(b"</row>", b"</row>" * 10**5 + b"</row>"), "200,000 rows"),
        (lambda: edited_workbook(b"</row>", b"<c/>" * 3 * 10**6), "6,000,000 XML elements"),
        (lambda: edited_workbook(b'r="B2"', b'r="XFD2"'), "1,000 columns"),
        (lambda: edited_workbook(b'row r="2"', b'row r="999999999"'), "1,048,576 rows"),
    ],
)
def test_tables(make, limit):
    assert f"more than the limit of {limit}" in refusal(make(), depot=(0, 0))


def test_rows(monkeypatch):
    with pytest.raises(pf.InputError, match="limit of 200,000 rows"):
        pf.read([{"x": 1, "y": 1}] * 200_001, depot=(0, 0))
    monkeypatch.setattr(limits, "MAX_TABLE_ROWS", 9)
    assert "limit of 9 rows" in refusal(ORDERS + "1,1\n" * 8, depot=(0, 0))


def test_file_sizes():
    os.truncate(save("big.csv", ""), limits.MAX_ROAD_FILE_BYTES + 1)
    with pytest.raises(pf.InputError, match="limit of 100,000,000 bytes"):
        pf.read("big.csv", depot=(0, 0))
    assert "limit of 400,000,000 bytes" in refusal(ORDERS, depot=(0, 0), matrix="big.csv")


def test_the_unpacked_size_of_a_workbook():
    book = bytearray(as_workbook([["x", "y"], [1, 1]]))
    stated_size = book.index(b"PK\x01\x02") + 24
    book[stated_size : stated_size + 4] = (10**9).to_bytes(4, "little")
    assert "100,000,000 bytes when unpacked" in refusal(bytes(book), depot=(0, 0))


def test_entities_are_not_expanded():
    book = edited_workbook(b"<worksheet", b'<!DOCTYPE a [<!ENTITY b "c">]><worksheet')
    assert "is damaged" in refusal(book, depot=(0, 0))


@pytest.mark.parametrize("claim", [b"A1:XFD1048576", b"A1:A1"])
def test_the_size_that_a_sheet_claims_is_not_believed(claim):
    assert read(edited_workbook(b"A1:B2", claim), depot=(0, 0)).clients == (2,)


@pytest.mark.parametrize(
    "roads", ["0" + ",1" * 5000, '{"durations": [[0' + ",1" * 5000 + "]]}"], ids=["csv", "osrm"]
)
def test_matrices(roads):
    assert "limit of 5,000 places" in refusal(ORDERS, depot=(0, 0), matrix=save("m.csv", roads))
