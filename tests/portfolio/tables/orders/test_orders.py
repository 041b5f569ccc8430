"""What a table of orders means, what earns a warning and what is refused."""

import pytest

import portfolio as pf
from tests.portfolio.tables.support import DAY, as_workbook, notes, read, refusal

TOWN = "id,lat,lon\n" + "".join(f"{n},{4.6 + n / 100},{-74.1 + n / 200}\n" for n in range(1, 9))
PLANE = {"depot": (0, 0)}
LOADED = PLANE | {"capacity": 9}
TIMED = PLANE | {"speed": 30}
BINS = PLANE | {"compartments": 2, "compartment_capacity": 9}
CITY = {"depot": (4.7, -74.1)}


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        ("", PLANE, "orders.csv: is empty"),
        ("x,y\n", PLANE, "has a header, but no orders"),
        (b"\x1f\x8b\x08\x00\x01", PLANE, "is not a text file"),
        (b"\xd0\xcf\x11\xe0", PLANE, "save it as .xlsx or .csv"),
        (b"PK\x03\x04 cut short", PLANE, "is damaged"),
        ("id,x,y\né,1,1\nü,1,1\n".encode() + b"\xe9,1,1", PLANE, "line 4: is not valid UTF-8"),
        (b"id,x,y\n\xe9,1,1", PLANE | {"encoding": "utf-8"}, "line 2: is not valid utf-8"),
        ("x,y\n1,1", PLANE | {"encoding": "klingon"}, "is not a known encoding"),
        ('id,x,y\n"a,1,1\nb,2,2\n', PLANE, "row 2: a cell has no end"),
        ("x,y,kg\n1,1,2,5\n1,1,2\n", LOADED, "row 2: has 4 cells, but the header has 3"),
        ("a,b\n1,2\n", PLANE, "row 1: none of the columns 'a', 'b' gives a place"),
        ("lat,b\n1,2\n", PLANE, "has a column for latitude, but none for longitude"),
        ("lat,lon,Latitude\n1,2,3\n", PLANE, "'lat' and 'Latitude' could each be the latitude"),
        ("x,y,kg,m3\n1,1,1,1\n", LOADED, "'kg', 'm3' could each be the quantity"),
        ("x,y\n1,1\n", LOADED, "none of the columns 'x', 'y' is a quantity"),
        ("x,y,Kilo\n1,1,1", PLANE | {"columns": {"quantity": "Kilos"}}, "did you mean Kilo?"),
        ("x,y\n1,1", PLANE | {"columns": {"quantty": "x"}}, "did you mean quantity?"),
        ("id,x,y\na,,1\n", PLANE, "row 2, column 'x': is empty; every order needs a place"),
        ("lat,lon\n151.2,-33.9\n", CITY, "column 'lat': '151.2' is not a latitude"),
        ("lat;lon\n4.702.271;-74\n", CITY, "'4.702.271' is not a number of degrees"),
        ("x,y,kg\n1,1,-2\n", LOADED, "row 2, column 'kg': '-2' is negative"),
        ("x,y,kg\n1,1,\n", LOADED, "row 2, column 'kg': is empty; write 0"),
        ("x,y,kg\n1,1,lots\n", LOADED, "column 'kg': 'lots' is not a number"),
        ("x,y,kg\n1,1,1e20\n", LOADED, "row 2, column 'kg': must be a number from 0"),
        ("x,y,prize\n1,1,1e14\n", PLANE, "row 2, column 'prize': must be a number from 0"),
        ("x;y;kg\n1;1;1.234\n", LOADED, "row 2, column 'kg': '1.234' may be 1234 or"),
        ('x,y,kg\n1,1,"1,234"\n', LOADED, "'1,234' may be 1234 or"),
        ("lat;lon;kg\n4.71;-74.1;1.234\n", CITY | {"capacity": 9}, "'1.234' may be 1234"),
        ("x,y,kg,goods\n1,1,1,a\n1,1,1,\n", BINS, "row 3, column 'goods': is empty"),
        ("x,y,earliest\n1,1,9:75\n", TIMED, "column 'earliest': '9:75' is not a time"),
        ("x,y,service\n1,1,0130\n", TIMED, "may be hours and minutes, or minutes alone"),
        ("x,y,earliest,latest\n1,1,9,17\n", TIMED, "'17' may be hours, minutes"),
        ("x,y,latest\n1,1,2024-07-05T09:30Z\n", TIMED, "has a time zone"),
        ("x,y,latest\n1,1,2024-02-31 09:30\n", TIMED, "has a date that does not exist"),
        (
            "x,y,earliest,latest\n1,1,01/02/2024 9:00,02/02/2024 9:00\n",
            TIMED,
            "column 'earliest': '01/02/2024 9:00' may have the day or the month first",
        ),
        ("x,y,window\n1,1,17:00-09:00\n", TIMED, "ends at 09:00, before it opens at 17:00"),
        ("x,y,window\n1,1,morning\n", TIMED, "is not a span of time"),
        ("lat,lon,window\n1,1,9:00-10:00\n", PLANE, "give speed KM_PER_HOUR"),
        ("lat,lon\n1,1\n", {}, "needs a depot; give its place with depot LAT,LON"),
        ("lat,lon\n1,1\n", {"depot": "151.2,-33.9"}, "depot 151.2 is not a latitude"),
        ("lat,lon\n1,1\n", {"depot": "4,7,-74,1"}, "is not two numbers"),
        ("id,x,y\na,1,1\n", {"depot": "north"}, "depot 'north' has no place"),
        ("id,x,y\ndepot,1,1\n", {}, "has a depot, but no orders"),
        ("x,y\n1,1\n", PLANE | {"compartments": 2}, "compartments needs compartment_capacity"),
        ("x,y\n1,1\n", TIMED | {"shift": "7-17"}, "write it as 07:00-17:00"),
        ("x,y\n1,1\n", PLANE | {"speed": 0}, "speed must be a number from 0.1"),
        ("x,y\n1,1\n", PLANE | {"sheet": "a"}, "has no sheets, so sheet does not apply"),
        ("x,y,kg\n1,1,1\n", BINS | {"capacity": 99}, "capacity 99 is more than"),
    ],
)
def test_refusals(content, options, message):
    assert message in refusal(content, **options)


def test_all_wrong_rows_are_refused_at_once():
    assert refusal("x,y,kg\n1,a,1\n1,1,1\n1,1,-1\n,1,b\n", **LOADED).split("\n") == [
        "orders.csv: 3 rows cannot be used",
        "  row 2, column 'y': 'a' is not a number",
        "  row 4, column 'kg': '-1' is negative",
        "  row 5, column 'x': is empty; every order needs a place",
        "  row 5, column 'kg': 'b' is not a number",
    ]


def test_a_flood_of_faults_ends_in_a_list_of_rows():
    lines = refusal("x,y\n" + "1,a\n" * 300, **PLANE).split("\n")
    assert (len(lines), lines[-1]) == (52, "  and 250 more, in rows 52-301")


def test_a_formula_without_a_result_is_no_empty_cell():
    book = as_workbook([["x", "y", "prize"], [1, 1, "=A2*2"]])
    assert "row 2, column 'prize': '=A2*2' is a formula" in refusal(book, "a.xlsx", **PLANE)


@pytest.mark.parametrize("source", [5, {"x": [1]}, [(1, 2)], []])
def test_what_is_no_table_is_refused(source):
    with pytest.raises(pf.InputError, match=r"needs a|is empty"):
        pf.read(source, **PLANE)


@pytest.mark.parametrize(
    ("row", "options", "warning"),
    [
        ("9,0,0", CITY, "row 10: the place is (0, 0)"),
        ("9,-74.08,4.65", CITY, "row 10: latitude and longitude look swapped"),
        ("9,6.2,-75.5", CITY, "row 10: the place is far from all the others"),
        ("", {"depot": (-74.1, 4.7)}, "look swapped, in the depot or in all the orders"),
        ("", {"depot": (4.7, 74.1)}, "the depot is far from the orders"),
        ("8,4.61,-74.1", CITY, "row 10: the id is at another place"),
    ],
)
def test_odd_places_earn_one_warning(row, options, warning):
    (note,) = read(TOWN + row, **options)._notes
    assert warning in note


def test_goods_share_a_vehicle_that_has_no_bins():
    problem = read("x,y,kg,goods\n1,1,1,a\n1,2,1,b\n", **LOADED)
    assert not problem._instance.goods_types.any()
    assert "share a vehicle freely" in notes(problem)


def test_a_quantity_without_a_capacity_is_noted():
    assert "'kg' sets no limit" in notes(read("x,y,kg\n1,1,1\n", **PLANE))


def test_several_loads_go_by_header():
    problem = read("x,y,Kg,m3\n1,1,5,2\n", **PLANE, capacity={"kg": 9, "M3": 4})
    assert problem._instance.demands[1].tolist() == [5, 2]
    assert problem.vehicle_type(1).capacity == (9, 4)
    chosen = read("x,y,Kg,m3\n1,1,5,2\n", **LOADED, columns={"quantity": "m3"})
    assert chosen._instance.demands[1].tolist() == [2]


def test_columns_can_be_named_and_switched_off():
    columns = {"latitude": "Y", "longitude": "X", "prize": None}
    problem = read("X,Y,prize\n-74,4.6,5\n", **CITY, columns=columns)
    assert problem._instance.coordinates[1].tolist() == [4.6, -74]
    assert problem.geographic and problem._instance.prizes is None


def test_prizes_and_skills():
    instance = read('x,y,prize,skills\n1,1,5,"Crane; lift"\n1,2,,crane\n', **PLANE)._instance
    assert instance.prizes[1:].tolist() == [5, float("inf")]
    assert instance.skills == {1: {"Crane", "lift"}, 2: {"Crane"}}


def test_plain_numbers_on_a_plane_need_no_speed():
    instance = read("x,y,ready time,due date\n3,4,5,20\n", **PLANE)._instance
    assert (instance.window_closes[1], instance.wording.has_clock) == (20, False)


def test_the_depot_may_be_a_row():
    problem = read("id,x,y,kg,window\nDepot,5,5,,8:00-18:00\na,1,1,2,\n", capacity=9, speed=30)
    assert (problem.clients, problem._source.rows) == (("a",), {1: 3})
    assert problem._instance.coordinates[0].tolist() == [5, 5]
    assert problem._instance.window_closes[0] == 1080
    assert "row 2 is the depot" in notes(problem)


def test_columns_that_might_matter_are_noted():
    text = "Date,lat,lon,kg,Arrival time\n2024-07-05,4.7,-74,1,9:00\n2024-07-06,4.7,-74,1,9:00\n"
    found = notes(read(text, **DAY))
    assert "hold times, but do not affect the plan: 'Arrival time'" in found
    assert "'Date' holds 2 dates" in found
