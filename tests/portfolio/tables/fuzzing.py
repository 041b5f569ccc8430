"""Seeded mutations of sound tables, which must give a problem or `InputError` and nothing else.

To run for longer: python -m tests.portfolio.tables.fuzzing SECONDS [FIRST_SEED]
"""

import contextlib
import datetime as dt
import io
import json
import random
import sys
import tempfile
import time
import traceback
import warnings
import zipfile
from collections import Counter

import portfolio as pf
from tests.portfolio.tables.support import HEADER, ROWS, as_csv, as_workbook, save

ORDERS = [[*HEADER, "Prize", "Skills", "m3"], *([*row, None, "crane", 1] for row in ROWS)]
SHIPMENTS = [
    line.split(",")
    for line in (
        "ID,Pickup lat,Pickup lon,Pickup window,Lat,Lon,Latest,Kg,Returns,Release time,One of,"
        "Max ride",
        "007,4.71,-74.03,9:00-10:00,4.72,-74.06,12:00,30,,,g,45",
        "Peña,,,,4.73,-74.07,,20,5,9:30,g,",
        "12,4.72,-74.06,,4.69,-74.13,,0,,,,",
    )
]
TWO_ROWS = [
    ["Shipment", "Type", *HEADER],
    *(
        [at // 2, ("pickup", "delivery")[at % 2], *row[:3], 5, "Dry", *row[5:]]
        for at, row in enumerate(ROWS)
    ),
]
FLEET = [
    [
        "name",
        "count",
        "capacity",
        "max m3",
        "bins",
        "bin size",
        "depot",
        "lat",
        "lon",
        "end",
        "open route",
        "fixed cost",
        "cost per hour",
        "speed factor",
        "shift",
        "max duration",
        "max km",
        "max stops",
        "skills",
        "allowed clients",
        "max trips",
        "reload at",
        "reload time",
    ],
    [
        "van",
        "2",
        "2000",
        "9",
        "2",
        "900: Dry|1300",
        "N",
        "4.7",
        "-74.1",
        "N",
        "no",
        "5",
        "1",
        "1",
        "22:00-17:00",
        "9:00",
        "99",
        "9",
        "crane",
        "12",
        "2",
        "N",
        "20",
    ],
    ["car", "", "500", "", "", "", "N", "", "", "", "yes", "", "", "", "", "", "", "", "", ""],
]
FIGURES = [[0, 1.5, 2, 3], [1, 0, None, 3], [1, 2, 0, 3], [1, 2, 3, 0]]
LABELS = ["N", "007", "Peña", "12"]
MATRIX = [["", *LABELS], *([label, *row] for label, row in zip(LABELS, FIGURES, strict=True))]
REPLY = {
    "code": "Ok",
    "distances": FIGURES,
    "durations": FIGURES,
    "sources": [{"location": [-74.1, 4.7]}] * 4,
}
TEXTS = [
    *["12 kg", "2 tons", "3 gal", "1e999 t", "25 mph", "$2/mile", "5/0 km", "1 h 30 min", "(t)"],
    *["9-11am", "8-midnight", "before 10", "any", "0800-1275", "800", "8.30", "2024-07-05"],
    *["4°42'08\"N", "W 74 61", "Weight (tons)", "Speed (kg)", "Cost per h", "Van", "Unit", "miles"],
    *[
        "0",
        "-1",
        "-0",
        "1e308",
        "1e999",
        "1e15",
        "1e-320",
        "nan",
        "inf",
        "1.234",
        "1,234",
        "1.234,5",
        "1,2,3",
        ".",
        ",",
        ";",
        "-",
        "|",
        ":",
        "=",
        "=1+1",
    ],
    *[
        '"',
        '""',
        "[",
        "]",
        "[]",
        "[1]",
        "{",
        "}",
        "null",
        "true",
        "9:30",
        "24:00",
        "999:59",
        "12:00pm",
        "9h",
        "0930",
        "7-17",
        "9:00-8:00",
        "-9:00",
    ],
    *[
        "Total",
        "depot",
        "N",
        "007",
        "x",
        "y",
        "lat",
        "lon",
        "kg",
        "id",
        "window",
        "start",
        "end",
        "speed",
        "²",
        "٣",
        "½",
        "İ",
        "ß",
        "\ufeff",
        "\x00",
        "1:a|2",
    ],
    *("", " ", "\n", "\t", "9" * 30, "9" * 5000, "01/02/2024 9:00", "0/0/0 0:00", "a b c", "5 h"),
]
VALUES = [
    *(None, True, 0, -5, 2.5, 1e300, 10**400, float("inf"), dt.time(9), dt.date(2024, 1, 2)),
    *(dt.datetime(2024, 1, 2, 3), dt.datetime(1, 1, 1), dt.timedelta(-1), dt.timedelta.max),
]
ODDITIES = [float("nan"), b"x", [], [1, [2]], (1, 2), {}, {"Kg": 5}, {1: 2}, 1j, "\ud800"]
KEYWORDS = [
    "depot",
    "vehicles",
    "capacity",
    "compartments",
    "compartment_capacity",
    "shift",
    "speed",
    "stop_time",
    "max_trips",
    "reload_time",
    "deliveries_first",
    "fleet",
    "matrix",
    "columns",
    "sheet",
    "encoding",
    "decimal",
    "rounding",
]


def mutated_rows(chance, given, values):
    rows = [list(row) for row in given]
    for _ in range(chance.choice((0, 1, 1, 2, 5))):
        at = chance.randrange(len(rows))
        column, action = chance.randrange(len(rows[at]) or 1), chance.randrange(9)
        if action == 0 and len(rows) > 1:
            del rows[at]
        elif action == 1:
            rows.insert(chance.randrange(len(rows)), list(rows[at]))
        elif action == 2:
            rows = [row[:column] + row[column + 1 :] for row in rows]
        elif action == 3:
            rows[at] = rows[at][:column]
        elif action == 4:
            value = chance.choice(values)
            for row in rows[1:]:
                row[column : column + 1] = [value]
        else:
            rows[at][column : column + 1] = [chance.choice(values)]
    return rows


def mutated_bytes(chance, given):
    data = bytearray(given)
    for _ in range(chance.choice((1, 1, 3))):
        at = chance.randrange(len(data) + 1)
        piece = chance.choice(
            (chance.randbytes(1), chance.choice(TEXTS).encode(), data[at : at + 9])
        )
        data[at : at + chance.choice((0, 1, 2, 20, 10**6))] = piece
    return bytes(data)


def mutated_workbook(chance, rows):
    values = [each for each in (*TEXTS, *VALUES) if each not in ("\x00", 10**400)]
    area = chance.choice(("A1:A2", "A1:D1", "B2:C3", "D2:D5", "F2:G2", "A3:T9", "Z9:Z9"))
    book = as_workbook(mutated_rows(chance, rows, values), change=lambda s: s.merge_cells(area))
    if chance.random() < 0.5:
        return book if chance.random() < 0.8 else mutated_bytes(chance, book)
    file = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(book)) as sound, zipfile.ZipFile(file, "w") as damaged:
        victim = chance.choice([*sound.namelist(), *["xl/worksheets/sheet1.xml"] * 8])
        for name in sound.namelist():
            part = sound.read(name)
            damaged.writestr(name, mutated_bytes(chance, part) if name == victim else part)
    return file.getvalue()


def mutated_file(chance, stem, rows):
    if chance.random() < 0.08:
        return save(f"{stem}.xlsx", mutated_workbook(chance, rows))
    text = as_csv(mutated_rows(chance, rows, TEXTS), chance.choice(",;\t"))
    data = text.encode(chance.choice(("utf-8",) * 7 + ("utf-16", "cp1252")), errors="replace")
    return save(f"{stem}.csv", mutated_bytes(chance, data) if chance.random() < 0.3 else data)


def case(seed):
    """The arguments of `read`, of which one is damaged."""
    chance = random.Random(seed)
    orders = chance.choice((ORDERS, ORDERS, SHIPMENTS, TWO_ROWS))
    source = save("sound.csv", as_csv(orders))
    options = {"depot": (4.7, -74.1), "speed": 30, "columns": {"quantity": "Kg"}}
    target = chance.choice(("orders", "orders", "records", "fleet", "matrix", "osrm", "options"))
    if target == "orders":
        source = mutated_file(chance, "orders", orders)
        options |= chance.choice(({}, {"compartments": 2, "compartment_capacity": 1350}))
        options |= chance.choice(({}, {"shift": "22:00-16:00"}, {"columns": None}))
    elif target == "records":
        header, *rows = mutated_rows(chance, orders, [*TEXTS, *VALUES, *ODDITIES])
        source = [dict(zip(map(str, header), row, strict=False)) for row in rows]
    elif target == "fleet":
        options |= {"fleet": mutated_file(chance, "fleet", FLEET), "depot": None}
    elif target == "matrix":
        name = mutated_file(chance, "roads", chance.choice((MATRIX, FIGURES)))
        options |= chance.choice(({"matrix": name}, {"time_matrix": name, "speed": None}))
    elif target == "osrm":
        values = [None, True, -5, 1e300, 10**400, "1", [], {}, [1]]
        reply = REPLY | {chance.choice(list(REPLY)): mutated_rows(chance, FIGURES, values)}
        data = json.dumps(chance.choice((REPLY, reply))).encode()
        data = mutated_bytes(chance, data) if chance.random() < 0.6 else data
        options |= {"matrix": save("roads.json", data), "speed": None}
    else:
        options[chance.choice(KEYWORDS)] = chance.choice([*TEXTS, *VALUES, *ODDITIES])
    return source, options


def outcome(seed):
    source, options = case(seed)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("error")
            problem = pf.read(source, **options)
    except pf.InputError:
        return "refused"
    assert len(problem._source.rows) == len(problem.clients) + len(problem._instance.shipments) > 0
    return "read"


def main(seconds, seed=0):
    outcomes, deadline = Counter(), time.monotonic() + seconds
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        while time.monotonic() < deadline:
            try:
                outcomes[outcome(seed)] += 1
            except Exception:
                outcomes["crashed"] += 1
                print(f"seed {seed}: {traceback.format_exc(limit=-2)}")
            seed += 1
    print(dict(outcomes))
    return 1 if outcomes["crashed"] else 0


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
