"""The instance readers, on files of our own and on published ones."""

import contextlib
import csv
import gzip
from pathlib import Path

import numpy as np
import pytest

from engine.problem.vehicles import Bin, Fleet, TruckType
from engine.problem.wording import Wording
from portfolio.api.checking import check
from portfolio.api.reading import read
from portfolio.common.errors import InputError
from portfolio.common.limits import MAX_FILE_BYTES

DATA = Path(__file__).resolve().parents[4] / "shared" / "data"

VRPLIB = """NAME : Zürich
TYPE : DTP
DIMENSION : 3
COMPARTMENTS : 2
COMPARTMENT_CAPACITY : 10
EDGE_WEIGHT_TYPE : EUC_2D
NODE_COORD_SECTION
1 0 0
2 0 2.5
3 1 2
DEMAND_SECTION
1 4
2 0
3 6
GOODS_TYPE_SECTION
1 7
2 0
3 2
TIME_WINDOW_SECTION
1 5 60
2 0 99
3 0 70
TRAVEL_TIME_SECTION
0 1 2 3
0 4 5 6 0
SERVICE_TIME_SECTION
1 11
2 0
3 12
DEPOT_SECTION
2
-1
EOF
"""
SOLOMON = """tiny

VEHICLE
NUMBER CAPACITY
 2 30

CUSTOMER
CUST NO. XCOORD. YCOORD. DEMAND READY TIME DUE DATE SERVICE TIME
 0 0 0 0 0 200 0
 2 5 5 9 20 80 15
 1 1 2 7 10 60 15
"""


@pytest.fixture
def load(tmp_path):
    def load(content, **keywords):
        path = tmp_path / "day.vrp"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read(path, **keywords)

    return load


def data_of(problem):
    given = vars(problem._instance).items()
    return {name: each.tolist() if isinstance(each, np.ndarray) else each for name, each in given}


def test_the_two_bin_dialect(load):
    problem = load(VRPLIB)
    assert (problem.name, problem.clients, problem._notes) == ("Zürich", (0, 2), ())
    assert data_of(problem) == {
        "constraints": (),
        "depots": (1,),
        "fleet": Fleet((TruckType(None, 1, 1, (20,), (Bin(10), Bin(10))),)),
        "prizes": None,
        "pickups": None,
        "deliveries_first": False,
        "never_only_collects": False,
        "shipments": (),
        "alternatives": (),
        "release_times": None,
        "skills": {},
        "locks": {},
        "first_stops": {},
        "wording": Wording(goods=("7", "2"), depots=(1,)),
        "geographic": False,
        "stop_time": 0,
        "demands": [[4], [0], [6]],
        "goods_types": [0, 0, 1],
        "window_opens": [5, 0, 0],
        "window_closes": [60, 99, 70],
        "service_times": [11, 0, 12],
        "coordinates": [[0, 0], [0, 2.5], [1, 2]],
        "rounding": "round",
        "costs": None,
        "travel_times": [[0, 1, 2], [3, 0, 4], [5, 6, 0]],
    }


def test_solomons_layout(load):
    problem = load(SOLOMON)
    data = data_of(problem)
    assert (problem.name, problem.vehicles, problem.rounding) == ("tiny", 2, "dimacs")
    assert (data["demands"], data["fleet"].types[0].capacity) == ([[0], [7], [9]], (30,))
    assert (data["window_opens"], data["window_closes"]) == ([0, 10, 20], [200, 60, 80])
    assert data["service_times"] == [0, 15, 15] and problem._instance.cost(0, 1) == 2.2


@pytest.mark.parametrize(
    ("kind", "rounding", "costs"),
    [
        ("EUC_2D", None, [3, 2]),
        ("CEIL_2D", None, [3, 3]),
        ("FLOOR_2D", None, [2, 2]),
        ("EUC_2D", "dimacs", [2.5, 2.2]),
        ("EUC_2D", "exact", [2.5, 5**0.5]),
    ],
)
def test_rounding(load, kind, rounding, costs):
    problem = load(VRPLIB.replace("EUC_2D", kind), rounding=rounding)
    assert problem._instance.cost(0, [1, 2]).tolist() == costs


@pytest.mark.parametrize("width", [1, 4, 99])
@pytest.mark.parametrize("order", ["ROW", "COL"])
@pytest.mark.parametrize("part", ["FULL", "LOWER", "UPPER", "LOWER_DIAG", "UPPER_DIAG"])
def test_every_matrix_layout_however_it_is_wrapped(load, part, order, width):
    matrix = np.random.default_rng(0).integers(1, 999, (6, 6))
    matrix = matrix if part == "FULL" else matrix + matrix.T
    cells = [(row, column) for row in range(6) for column in range(6)]
    if part != "FULL":
        cells = [
            (row, column)
            for row, column in (cells if order == "ROW" else [cell[::-1] for cell in cells])
            if ("DIAG" in part if row == column else (row > column) == ("LOWER" in part))
        ]
    words = [str(matrix[cell]) for cell in cells]
    body = "\n".join(" ".join(words[at : at + width]) for at in range(0, len(words), width))
    layout = "FULL_MATRIX" if part == "FULL" else f"{part}_{order}"
    text = f"DIMENSION: 6\nEDGE_WEIGHT_FORMAT: {layout}\nEDGE_WEIGHT_SECTION\n{body}\nEOF"
    np.fill_diagonal(matrix, 0)
    assert data_of(load(text))["costs"] == matrix.tolist()


SAVED_FORMS = {
    **{name: VRPLIB.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "cp1252")},
    "dos": VRPLIB.replace("\n", "\r\n") + "\x1a",
    "old mac": VRPLIB.replace("\n", "\r"),
    "spacing": VRPLIB.replace(" ", "\t\xa0").replace("\n", " \n\n  # remark\n "),
    "colons": VRPLIB.replace(" : ", " ").replace("SECTION", "SECTION:"),
    "lower case": VRPLIB.lower().replace("zürich", "Zürich"),
    "row order": VRPLIB.replace("1 4\n2 0\n3 6", "3 6\n1 4.0\n2 0"),
    "key order": VRPLIB.replace("DIMENSION : 3\n", "").replace("EOF", "DIMENSION: 3\nEOF"),
    "no EOF": VRPLIB.replace("EOF\n", ""),
}


@pytest.mark.parametrize("form", SAVED_FORMS)
def test_files_as_people_save_them_give_the_same_problem(load, form):
    problem = load(SAVED_FORMS[form])
    assert problem.name == "Zürich" and data_of(problem) == data_of(load(VRPLIB))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("COMPARTMENTS", "COMPARTMNETS", "line 4: 'COMPARTMNETS' .* did you mean COMPARTMENTS"),
        ("TYPE : DTP", "DISTANCE : 50", "line 2: DISTANCE: .* beside TRAVEL_TIME_SECTION"),
        ("TYPE : DTP", "SALESMEN : 5", "line 2: SALESMEN: .* not supported"),
        ("TYPE : DTP", "TYPE : PDTSPL", "line 2: TYPE: 'PDTSPL' is not supported"),
        ("TYPE : DTP", "DIMENSION : 3", "line 3: DIMENSION: is given twice, first on line 2"),
        ("TYPE : DTP", "SERVICE_TIME : 3", "line 2: SERVICE_TIME: contradicts"),
        ("EUC_2D", "SPECIAL", "line 6: EDGE_WEIGHT_TYPE: 'SPECIAL' is not supported"),
        ("EUC_2D", "EXPLICIT", "EDGE_WEIGHT_SECTION is missing"),
        (": 3", ": 1000000000", "line 3: DIMENSION: .* past the limit"),
        (": 10", ": -10", "line 5: COMPARTMENT_CAPACITY: must be one number above 0"),
        ("COMPARTMENT_CAPACITY : 10\n", "", "COMPARTMENT_CAPACITY must be given"),
        ("2 0 2.5", "2 0 2,5", "line 9: NODE_COORD_SECTION: '2,5' is not a number"),
        ("3 6\n", "3 -6\n", "line 14: DEMAND_SECTION: node 3: -6 is negative"),
        ("3 6\n", "3 6 1\n", "line 14: DEMAND_SECTION: a row needs 2 numbers"),
        ("3 6\n", "1 6\n", "line 14: DEMAND_SECTION: node 1 is listed twice"),
        ("3 6\n", "4 6\n", "line 14: DEMAND_SECTION: node 4 is not among"),
        ("3 6\n", "", "line 11: DEMAND_SECTION: .* node 3 has none"),
        ("1 7\n", "1 0\n", "line 16: GOODS_TYPE_SECTION: node 1"),
        ("1 5 60", "1 65 60", "line 20: TIME_WINDOW_SECTION: node 1: the window ends at 60"),
        ("5 6 0", "-5 6 0", "line 25: TRAVEL_TIME_SECTION: from node 3 to node 1: -5 is negative"),
        ("5 6 0", "5 x 0", "line 25: TRAVEL_TIME_SECTION: 'x' is not a number"),
        ("5 6 0", "5 6", "line 23: TRAVEL_TIME_SECTION: has 8 numbers, .* needs 9"),
        ("2\n-1", "2\n2\n-1", "line 30: DEPOT_SECTION: lists a depot twice"),
        ("2\n-1", "0\n-1", "line 30: DEPOT_SECTION: node 0 is not among"),
        ("EOF\n", "EOF\nVEHICLES : 1", "line 34: VEHICLES: stands after EOF"),
        ("NAME", "\n1,2,3\nNAME", "line 2: '1,2,3' begins neither"),
        (" 2 30", " 0 30", "line 5: VEHICLE: NUMBER: must be a whole number"),
        ("9 20 80", "-9 20 80", "line 10: CUSTOMER: DEMAND: -9 is negative"),
        (" 2 5 5", " 3 5 5", "line 10: CUSTOMER: expected customer 2, not 3"),
        (" 0 0 0 0 0 200 0\n", "", "line 10: CUSTOMER: expected customer 0, not 1"),
        ("XCOORD. YCOORD. DEMAND", "DEMAND XCOORD. YCOORD.", "line 8: .* in the order"),
        ("60 15\n", "60 1", "line 11: CUSTOMER: the last number looks cut short"),
    ],
)
def test_a_refusal_names_file_line_section_and_cause(load, old, new, message):
    with pytest.raises(InputError, match=rf"day\.vrp[,:] {message}"):
        load((VRPLIB if old in VRPLIB else SOLOMON).replace(old, new, 1))


@pytest.mark.parametrize("text", [VRPLIB, SOLOMON], ids=["vrplib", "solomon"])
def test_a_file_cut_anywhere_is_never_accepted_in_silence(load, text):
    for length in range(len(text) - 1):
        with contextlib.suppress(InputError):
            assert "whole" in load(text[:length])._notes[-1]


def test_what_is_no_text_file_is_refused(tmp_path):
    (tmp_path / "packed").write_bytes(gzip.compress(VRPLIB.encode()))
    (tmp_path / "blank").write_text("\n")
    with (tmp_path / "sparse").open("wb") as file:
        file.truncate(MAX_FILE_BYTES + 1)
    causes = {"absent": "no such", "": "folder", "packed": "not a text", "blank": "is empty"}
    for name, cause in (causes | {"sparse": "larger than the limit"}).items():
        with pytest.raises(InputError, match=cause):
            read(tmp_path / name)
    (tmp_path / "sparse").unlink()


@pytest.mark.skipif(not DATA.is_dir(), reason="no reference data beside the checkout")
@pytest.mark.parametrize("folder", ["cvrp", "cvrp_xxl", "solomon", "vrptw", "dtp_100", "dtp_1000"])
def test_best_known_plans_pass_at_their_published_cost(folder):
    rows = csv.DictReader((DATA / "best_known.csv").read_text().splitlines())
    paths = {DATA / row["file"]: row for row in rows if row["set"] == folder}
    assert paths
    for path, row in paths.items():
        found = check(read(path, rounding=row["rounding"]), path.with_suffix(".sol"))
        assert found.ok and found.cost == pytest.approx(float(row["cost"]), abs=1e-3), path
