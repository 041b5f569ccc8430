"""From a table of orders to route sheets and back, by the command."""

import csv
import math
from collections import defaultdict
from itertools import pairwise
from pathlib import Path

import openpyxl
import pytest

import portfolio as pf
from tests.portfolio.sheets.day import HEADERS, ORDERS, load, save, save_records

STOPS = Path(__file__).parents[4] / "shared" / "data" / "stops"
FLEET = (
    "--depot 4.7,-74.1 --compartments 2 --compartment-capacity 1350 --speed 30 --stop-time 25 "
    "--shift 07:00-17:00"
)
BRIEFLY = "--backend threads --workers 1 --work-limit 1 --quiet"


def haversine(origin, end):
    (north, east), (to_north, to_east) = (map(math.radians, each) for each in (origin, end))
    across = math.cos(north) * math.cos(to_north) * math.sin((to_east - east) / 2) ** 2
    return 2 * 6371.0088 * math.asin(math.sqrt(math.sin((to_north - north) / 2) ** 2 + across))


def drive(route):
    """The route's kilometres, once each of its figures is found right."""
    assert [row["stop"] for row in route] == list(range(len(route)))
    places = [(row["Lat"], row["Lon"]) for row in route]
    assert places[0] == places[-1] == (4.7, -74.1)
    legs = [haversine(*pair) for pair in pairwise(places)]
    assert [row["leg km (straight line)"] for row in route[1:]] == pytest.approx(legs, abs=1e-4)

    def shows(time, minutes):
        return abs(time.total_seconds() / 60 - minutes) <= 0.501

    clock = route[0]["leave"].total_seconds() / 60
    assert clock >= 7 * 60
    for at, row in enumerate(route[1:], 1):
        clock += legs[at - 1] / 30 * 60
        assert shows(row["arrival"], clock)
        if row["kind"] == "order":
            clock += 25 * (places[at + 1] != places[at])
            assert shows(row["leave"], clock)
    assert clock <= 17 * 60 + 1e-3

    bins = defaultdict(list)
    for row in filter(lambda row: row["Kg"], route):
        bins[row["bin"]].append(row)
    assert bins.keys() <= {1, 2}
    for orders in bins.values():
        assert len({row["ProductType"] for row in orders}) == 1
        assert sum(row["Kg"] for row in orders) <= 1350
    return sum(legs)


@pytest.mark.skipif(not STOPS.is_dir(), reason="the reference data is absent")
@pytest.mark.parametrize("orders", [10, 140, 470, 2133])
def test_real_orders_solve_and_the_sheet_alone_bears_the_plan_out(command, orders):
    file = STOPS / f"bogota_{orders}.csv"
    done = command("solve", file, FLEET, BRIEFLY, "--output plan.html --output routes.xlsx")
    header, *cells = openpyxl.load_workbook("routes.xlsx").active.values
    rows = [dict(zip(header, [*row, *[None] * len(header)], strict=False)) for row in cells]
    routes = defaultdict(list)
    for row in rows:
        routes[row["vehicle"]].append(row)
    unserved = routes.pop(None, [])
    assert f"{sum(map(drive, routes.values())):,.1f} km in straight lines" in done.out

    with file.open(newline="") as lines:
        given = dict(enumerate(csv.DictReader(lines), 2))
    listed = [row for row in rows if row["row"]]
    assert sorted(row["row"] for row in listed) == list(given) and len(given) == orders
    for row in listed:
        order = given[row["row"]]
        assert (row["ClientID"], row["ProductType"]) == (order["ClientID"], order["ProductType"])
        figures = ("Lat", "Lon", "Kg")
        assert [row[key] for key in figures] == pytest.approx(
            [float(order[key]) for key in figures]
        )
    too_heavy = {at: "capacity" for at, order in given.items() if float(order["Kg"]) > 1350}
    assert {row["row"]: row["reason"] for row in unserved} == too_heavy
    assert done.code == (3 if too_heavy else 0)


def test_an_edited_sheet_goes_back_into_check_and_start(command, folder):
    save(folder / "orders.csv", [HEADERS, *ORDERS])
    assert command("solve orders.csv", FLEET, BRIEFLY, "--output routes.csv").code == 0
    assert command("check orders.csv routes.csv", FLEET).code == 0
    save_records(
        folder / "routes.csv", [row for row in load(folder / "routes.csv") if row["row"] != "3"]
    )
    checked = command("check orders.csv routes.csv", FLEET)
    assert checked.code == 3 and "1 order: 007 (row 3)" in checked.out
    assert "(by straight lines)" in checked.out
    again = command("solve orders.csv", FLEET, BRIEFLY, "--start routes.csv")
    assert again.code == 0 and "added order 007 (row 3)" in again.out


def test_check_writes_a_plan_as_it_is_given(command, folder):
    save(folder / "orders.csv", [HEADERS, *ORDERS])
    save(folder / "mine.csv", [["vehicle", "row"], [900, 6], [900, 5], [2, 2]])
    outputs = "--output new.csv --output new.html --output new.json"
    done = command("check orders.csv mine.csv", FLEET.replace("1350", "100"), outputs)
    assert done.code == 3 and "Plan written to new.csv, new.html, new.json" in done.out
    listed = [(r["vehicle"], r["row"], r["reason"]) for r in load(folder / "new.csv") if r["row"]]
    assert listed == [
        *(("2", "2", ""), ("900", "6", ""), ("900", "5", "")),
        *(("", "3", "left_out"), ("", "4", "left_out"), ("", "7", "capacity")),
    ]
    page = (folder / "new.html").read_text(encoding="utf-8")
    assert "the given plan leaves it out" in page and "<h2>The search" not in page


def test_check_writes_no_broken_plan_and_never_over_the_given_one(command, folder):
    save(folder / "orders.csv", [["Monday"], HEADERS, *ORDERS])
    save(folder / "mine.csv", [["vehicle", "row"], [1, 8]])
    done = command("check orders.csv mine.csv", FLEET.replace("1350", "100"), "--output new.csv")
    assert done.code == 1 and "Nothing was written" in done.out
    assert "row 1: left out as above the header" in done.out
    assert not (folder / "new.csv").exists()
    done = command("check orders.csv mine.csv", FLEET, "--output mine.csv")
    assert done.code == 2 and "would overwrite the input" in done.err


def test_streets_are_only_asked_for_with_the_flag(command, folder):
    save(folder / "orders.csv", [HEADERS, *ORDERS])
    command("solve orders.csv", FLEET, BRIEFLY, "--output plain.html")
    command("solve orders.csv", FLEET, BRIEFLY, "--output streets.html --street-map")
    assert "openstreetmap" not in (folder / "plain.html").read_text()
    assert "openstreetmap" in (folder / "streets.html").read_text()
    done = command("solve orders.csv", FLEET, "--street-map --output routes.csv")
    assert done.code == 2 and "--street-map needs an --output that ends in .html" in done.err


def test_geojson_without_coordinates_is_refused_before_the_search(command):
    pf.Problem(costs=[[0, 1], [1, 0]]).write("roads.json")
    done = command("solve roads.json --output plan.geojson")
    assert (done.code, done.out) == (2, "") and "GeoJSON needs coordinates" in done.err
