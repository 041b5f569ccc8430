"""A small day of orders, and ways to save and compare it."""

import csv
import io
import math
from pathlib import Path

import openpyxl
import pytest

import portfolio as pf

HEADER = ["ID", "Lat", "Lon", "Kg", "Goods", "Earliest", "Latest", "Service"]
ROWS = [
    ["007", 4.7022, -74.0299, 1250, "Frío", "09:30", "12:00", 5],
    ["007", 4.7022, -74.0299, 99.5, "Dry", "09:30", "12:00", 5],
    ["Peña", 4.7308, -74.0682, 300, "Frío", "13:15", "16:00", 12.5],
    ["12", 4.6891, -74.1311, 0, "Dry", "08:00", "15:00", 0],
]
TOWN = {"depot": (52, 5), "speed": 30}
DAY = {
    "depot": (4.7, -74.1),
    "compartments": 2,
    "compartment_capacity": 1350,
    "speed": 30,
    "shift": "07:00-17:00",
}


def as_csv(rows, delimiter=",", end="\n"):
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter, lineterminator=end).writerows(rows)
    return text.getvalue()


def as_workbook(*sheets, change=None):
    """Each sheet is a list of rows. `change` edits the first before it is saved."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for number, rows in enumerate(sheets, start=1):
        sheet = book.create_sheet(f"Tab{number}")
        for row in rows:
            sheet.append(row)
    if change:
        change(book.worksheets[0])
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def save(name, content):
    Path(name).write_bytes(content.encode() if isinstance(content, str) else content)
    return name


def read(content, name="orders.csv", **options):
    return pf.read(save(name, content), **options)


def refusal(content, name="orders.csv", **options):
    with pytest.raises(pf.InputError) as caught:
        read(content, name, **options)
    return str(caught.value)


def with_column(title, cells):
    at = HEADER.index(title)
    return [HEADER, *([*r[:at], c, *r[at + 1 :]] for r, c in zip(ROWS, cells, strict=True))]


def essence(problem):
    """All that a plan depends on, and the names that it shows."""
    instance = problem._instance
    arrays = ("coordinates", "demands", "goods_types", "window_opens", "window_closes")
    return (
        problem.clients,
        [each.casefold() for each in problem._goods],
        [getattr(instance, each).tolist() for each in (*arrays, "service_times")],
        instance.fleet,
    )


def windows(problem):
    """Each order's, in minutes, with None for an open end."""
    opens, closes = problem._instance.window_opens, problem._instance.window_closes
    if opens is None:
        return [(None, None)] * len(problem.clients)
    pairs = zip(opens[1:].tolist(), closes[1:].tolist(), strict=True)
    return [(first or None, None if math.isinf(last) else last) for first, last in pairs]


def loads(problem):
    return problem._instance.demands[1:, 0].tolist()


def day_of(header, *rows):
    """A table with these columns behind the places."""
    cells = (row if isinstance(row, list | tuple) else [row] for row in rows)
    placed = ([f"A{at}", 52 + at / 100, 5.1, *row] for at, row in enumerate(cells, start=1))
    return [["ID", "Lat", "Lon", *header.split(",")], *placed]


def notes(problem):
    return "\n".join(problem._notes)
