"""TSPLIB's and LKH-3's distances, and files without EOF."""

import contextlib
import math
from pathlib import Path

import numpy as np
import pytest

import portfolio as pf

ORDINARY = Path(__file__).resolve().parents[4] / "shared" / "data" / "ordinary"
PLANE, SPACE = [(0, 0), (2.2, -3.1)], [(0, 0, 1), (2.2, -3.1, 5.6)]
MATRIX = "TYPE: ATSP\nDIMENSION: 2\nEDGE_WEIGHT_SECTION\n0 1.26\n2147483647 0\n"


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def tour_file(kind, points, keys=""):
    rows = "".join(f"{node} {' '.join(map(str, each))}\n" for node, each in enumerate(points, 1))
    return (
        f"TYPE: TSP\nDIMENSION: {len(points)}\nEDGE_WEIGHT_TYPE: {kind}\n{keys}"
        f"EDGE_WEIGHT_FORMAT: FUNCTION\nNODE_COORD_SECTION\n{rows}"
    )


def read(text, end="EOF\n", **keywords):
    Path("tour.tsp").write_text(text + end)
    return pf.read("tour.tsp", **keywords)


def way(problem, client=1):
    return pf.check(problem, [[client]]).cost / 2


@pytest.mark.parametrize(
    ("kind", "points", "scale", "distance"),
    [
        ("EXACT_2D", PLANE, None, math.sqrt(14.45)),
        ("EXACT_2D", PLANE, 100, 3.8),
        ("EUC_2D", PLANE, 1, 4),
        ("EUC_2D", PLANE, 10_000, 3.8013),
        ("CEIL_2D", PLANE, 10, 3.9),
        ("FLOOR_2D", PLANE, 10, 3.8),
        ("FLOOR_2D", PLANE, 2, 3.5),
        ("MAN_2D", PLANE, None, 5),
        ("MAX_2D", PLANE, None, 3),
        ("EUC_3D", SPACE, None, 6),
        ("CEIL_3D", SPACE, 100, 5.97),
        ("FLOOR_3D", SPACE, None, 5),
        ("EXACT_3D", SPACE, None, 5.967),
        ("MAN_3D", SPACE, None, 10),
        ("MAX_3D", SPACE, None, 5),
        ("ATT", PLANE, None, 2),
        ("ATT", [(0, 0), (30, 10)], None, 10),
        ("GEO", [(0, 0), (0, -0.30)], None, 56),  # half a degree of 111.32 km
        ("GEO", [(5, 5), (5, 5)], None, 1),
        ("GEOM", [(0, 0), (0, 0.5)], None, 55_662),
        ("XRAY1", [(355, 0, 0), (5, 3, 4)], None, 1000),
        ("XRAY2", [(355, 0, 0), (5, 3, 4)], None, 800),
        ("XRAY2", [(0, 0, 0), (1, 3, 1)], None, 200),
        ("XRAY2", [(0, 0, 0), (1, 1, 2.3)], None, 200),
    ],
)
def test_distances(kind, points, scale, distance):
    problem = read(tour_file(kind, points, f"SCALE: {scale}\n" if scale else ""))
    assert way(problem) == pytest.approx(distance, abs=1e-9)


def test_geo_agrees_with_the_law_of_cosines_all_over_the_earth():
    random = np.random.default_rng(0)
    degrees, minutes = random.integers(0, (90, 180), (300, 2)), random.integers(0, 60, (300, 2))
    signs = random.choice([-1, 1], (300, 2))
    problem = read(tour_file("GEO", (signs * (degrees + minutes / 100)).round(2).tolist()))
    (lat, lon), *others = (signs * (degrees + minutes / 60) * 3.141592 / 180).tolist()
    for client, (north, east) in enumerate(others, 1):
        across = math.cos(lat) * math.cos(north) * math.cos(east - lon)
        angle = math.acos(math.sin(lat) * math.sin(north) + across)
        assert way(problem, client) == int(6378.388 * angle) + 1


def test_scale_leaves_times_in_the_files_unit():
    text = tour_file("EUC_2D", PLANE, "SCALE: 100\n").replace("TSP", "TSPTW")
    on_time, late = (read(f"{text}TIME_WINDOW_SECTION\n1 0 9\n2 0 {end}\n") for end in (3.8, 3.79))
    assert (pf.check(on_time, [[1]]).ok, pf.check(late, [[1]]).ok) == (True, False)
    assert "LKH-3 prints costs 100 times as large" in on_time._notes[0]


def test_scale_rounds_a_matrix_and_opens_no_closed_road():
    assert read(f"SCALE: 10\n{MATRIX}")._instance.costs.tolist() == [[0, 1.3], [math.inf, 0]]
    assert read(MATRIX)._instance.costs[0, 1] == 1.26


def test_a_rounding_replaces_scale_but_no_other_measure():
    assert way(read(tour_file("EUC_2D", PLANE, "SCALE: 100\n"), rounding="round")) == 4
    problem = read(tour_file("ATT", PLANE), rounding="exact")
    assert (way(problem), problem._notes) == (
        2,
        ("rounding 'exact' is not used, since ATT has its own",),
    )


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (tour_file("EUC_3D", PLANE), "line 5: .* EUC_3D needs 3 coordinates a node, not 2"),
        (tour_file("EUC_2D", SPACE), "EUC_2D needs 2 coordinates a node, not 3"),
        (tour_file("MAN_3D", [(0, 0, 0), (1, 1, "nan")]), "line 7: .* node 2: nan cannot be"),
        (tour_file("MAN_2D", [(0, 0), (3e9, 0)]), "stands for a closed road"),
        (tour_file("GEO", PLANE, "SCALE: 10\n"), "line 4: SCALE: is not supported with GEO"),
        (tour_file("EUC_2D", PLANE, "SCALE: 0.5\n"), "line 4: SCALE: must be a whole number"),
        (tour_file("ATT", [(0, 0)] * 10_001), "limit of 10,000, since ATT needs a matrix"),
        (tour_file("ATT", PLANE) + "FIXED_EDGES_SECTION\n1 2\n-1\n", "a road that must be taken"),
    ],
    ids=range(8),
)
def test_refusals(text, message):
    with pytest.raises(pf.InputError, match=message):
        read(text)


@pytest.mark.parametrize("remark", [" (A.~Uthor)", "(drilling)", " # by hand"])
def test_a_remark_may_follow_the_type(remark):
    assert read(tour_file("EUC_2D", PLANE).replace("TSP", f"TSP{remark}")).vehicles == 1


@pytest.mark.parametrize(
    "text",
    [
        tour_file("EUC_2D", [(0, 0), (30, 40), (125, 250)]),
        MATRIX,
        "DIMENSION: 2\nCAPACITY: 50\nEDGE_WEIGHT_SECTION\n0 1 1 0\nDEMAND_SECTION\n1 25\n2 0\n"
        "DEPOT_SECTION\n2\n-1\n",
    ],
    ids=["coordinates", "matrix", "trucks"],
)
def test_eof_is_optional_but_a_file_cut_short_is_refused(text):
    assert "without EOF" in read(text, end="")._notes[-1]
    accepted = []
    for length in range(len(text) - 1):
        with contextlib.suppress(pf.InputError):
            read(text[:length], end="")
            accepted.append(text[:length])
    assert accepted == []


def test_display_data_that_stops_early_shows_the_cut():
    text = f"{MATRIX}DISPLAY_DATA_SECTION\n1 0 0\n"
    assert read(text, end="2 1 1\n").clients == (1,)
    with pytest.raises(pf.InputError, match="node 2 has none"):
        read(text, end="")


@pytest.mark.skipif(not ORDINARY.is_dir(), reason="no reference data beside the checkout")
def test_the_ordinary_sample():
    for form in ("tsp", "clean.tsp"):
        pf.read(ORDINARY / f"tsplib_remark_no_eof.{form}").write(f"{form}.json")
    assert Path("tsp.json").read_text() == Path("clean.tsp.json").read_text()
