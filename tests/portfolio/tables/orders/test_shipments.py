"""Shipments in one row or in two, and the tables that only look like them."""

import math

import pytest

import portfolio as pf
from tests.portfolio.tables.support import TOWN, as_csv, as_workbook, notes, read, refusal, save

HEADER = (
    "Job,Pickup lat,Pickup lon,Pickup window,Pickup service,"
    "Delivery lat,Delivery lon,Delivery window,Delivery service,Kg,Max ride time"
)
ROW = "A,52.1,5.1,09:00-10:00,3,52.2,5.2,09:30-12:00,4,20,45"
TWO_ROWS = "ID,Shipment,Type,Lat,Lon,Kg,Window\n"


def shipments(problem):
    """The id, the two places and the amount of each."""
    places = problem._instance.coordinates.tolist()
    return [
        (problem.ids[each.pickup], places[each.pickup], places[each.delivery], each.amount)
        for each in problem._instance.shipments
    ]


def times(problem):
    """Of the first shipment: the window and the service at each end, and the longest ride."""
    instance = problem._instance
    first = instance.shipments[0]
    columns = (instance.window_opens, instance.window_closes, instance.service_times)
    return [*(each[node] for node in first[:2] for each in columns), first.max_ride_time]


@pytest.mark.parametrize(
    "header",
    [
        HEADER,
        "job,pickup_latitude,pickup_longitude,pickup_time_window,pickup_service_time,"
        "dropoff_latitude,dropoff_longitude,dropoff_time_window,dropoff_service_time,kg,max_ride",
        "Booking,PU Lat,PU Lng,Pick-up time,PU service (min),"
        "DO Lat,DO Lng,Drop-off time,DO service (min),Weight,Maximum ride time (min)",
        "ID,From lat,From lon,Collection window,Collection duration,"
        "To lat,To lon,Window,Service,Kg,Max transit time",
        "Shipment,originLat,originLng,Origin window,Origin service,"
        "destLat,destLng,Destination window,Destination service,Kg,Ride time limit",
        "Sendung,Breite Abholung,Längengrad Abholung,Abholzeitfenster,Abholung Standzeit,"
        "Breite Zustellung,Längengrad Zustellung,Lieferzeitfenster,Standzeit,Gewicht,"
        "Max. Beförderungszeit",
        "Envío,Latitud de recogida,Longitud de recogida,Ventana de recogida,Servicio recogida,"
        "Latitud de entrega,Longitud de entrega,Ventana de entrega,Servicio entrega,Peso,"
        "Tiempo máximo de viaje",
    ],
)
def test_a_row_with_two_places_is_a_shipment(header):
    problem = read(f"{header}\n{ROW}\n", capacity=50, **TOWN)
    assert shipments(problem) == [("A", [52.1, 5.1], [52.2, 5.2], (20,))]
    assert times(problem) == [540, 600, 3, 570, 720, 4, 45]
    assert dict(problem._source.rows) == {1: 2, 2: 2} and not notes(problem)


def test_a_header_in_two_rows_and_windows_in_two_columns():
    rows = [
        ["ID", "Pickup", None, None, None, "Delivery", None, None, None],
        [None, "Lat", "Lon", "From", "To", "Lat", "Lon", "From", "To"],
        ["A", 52.1, 5.1, "9:00", "10:00", 52.2, 5.2, "9:30", "12:00"],
    ]
    problem = read(as_workbook(rows), "orders.xlsx", **TOWN)
    assert times(problem) == [540, 600, 0, 570, 720, 0, math.inf]


def test_the_sheet_with_shipments_is_found_and_a_fleet_is_not_taken_for_it():
    fleet = [["Name", "Start lat", "Start lon", "End lat", "End lon", "Source"], ["Van", *[5] * 5]]
    book = as_workbook(fleet, [HEADER.split(","), ROW.split(",")])
    assert len(shipments(read(book, "orders.xlsx", **TOWN))) == 1


def test_places_as_pairs_as_x_and_y_and_under_any_header():
    pairs = read('ID,Pickup,Drop-off\nA,"52.1, 5.1","52.2, 5.2"\n', **TOWN)
    plane = read("ID;Pickup X;Pickup Y;X;Y\nA;52,1;5,1;52,2;5,2\n", depot=(0, 0))
    frame = [{"ID": "A", "a": 52.1, "b": 5.1, "c": 52.2, "d": 5.2}]
    columns = {"pickup_lat": "a", "pickup_lon": "b", "delivery_lat": "c", "longitude": "d"}
    named = pf.read(frame, columns=columns, **TOWN)
    for problem in (pairs, plane, named):
        assert shipments(problem) == [("A", [52.1, 5.1], [52.2, 5.2], (0,))]


def test_a_row_that_says_nothing_of_a_pickup_comes_from_the_depot():
    problem = read(f"{HEADER}\n{ROW}\nB,-,-,,0,52.3,5.3,,,7,\n", **TOWN)
    assert problem._instance.demands[problem.node("B")] == 7 and len(shipments(problem)) == 1
    assert "row 3: there is no pickup place, so the goods come from the depot" in notes(problem)
    assert problem._source.rows[problem.node("B")] == 3


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("B,52.1,,,,52.2,5.2,,,1,", "'Pickup lon': is empty; a place needs both coordinates"),
        ("B,n/a,5.1,,,52.2,5.2,,,1,", "'Pickup lat': is empty; a place needs both coordinates"),
        ("B,52.1,5.1,,,,,,,1,", "'Delivery lat': is empty; every order needs a delivery place"),
        ("B,,,9:00-10:00,,52.2,5.2,,,1,", "'Pickup lat': is empty, though 'Pickup window' tells"),
        ("B,,,,,52.2,5.2,,,1,30", "'Max ride time': needs a pickup"),
        (
            "B,52.1,5.1,13:00-14:00,,52.2,5.2,9:00-12:00,,1,",
            "'Pickup window': the pickup opens at 13:00, after its delivery closes at 12:00",
        ),
        ("B,52.1,5.1,14:00-13:00,,52.2,5.2,,,1,", "'Pickup window': the window ends at 13:00"),
    ],
)
def test_a_fault_names_its_row_and_column(row, cause):
    assert f"row 3, column {cause}" in refusal(f"{HEADER}\n{ROW}\n{row}\n", **TOWN)


def test_columns_that_leave_an_end_without_a_place_are_refused():
    assert "no delivery place" in refusal("Pickup lat,Pickup lon\n52,5\n", **TOWN)
    assert "pickup_longitude" in refusal("Pickup lat,Lat,Lon\n52,52,5\n", **TOWN)
    lone = refusal("Lat,Lon,T\n52,5,9:00\n", columns={"pickup_window": "T"}, **TOWN)
    assert "needs a pickup place" in lone


def test_both_ends_share_one_clock():
    night = "A,52.1,5.1,23:00-23:30,0,52.2,5.2,01:00-02:00,0,1,"
    assert times(read(f"{HEADER}\n{night}\n", shift="22:00-06:00", **TOWN))[3] == 25 * 60
    dated = "ID,Pickup lat,Pickup lon,Earliest pickup,Lat,Lon,Latest\n"
    dated += "A,52.1,5.1,2024-07-05 16:00,52.2,5.2,2024-07-06 09:00\n"
    assert times(read(dated, **TOWN))[::4] == [16 * 60, 33 * 60]


def test_a_note_says_that_a_plain_window_is_the_deliverys():
    problem = read("Pickup lat,Pickup lon,Lat,Lon,Ready time\n52.1,5.1,52.2,5.2,9:00\n", **TOWN)
    assert times(problem)[::3] == [0, 540, math.inf]
    assert "'Ready time' holds for the deliveries" in notes(problem)


def test_two_rows_are_one_shipment():
    rows = "a,7,Delivery,52.2,5.2,,9:30-12:00\nb,,Delivery,52.3,5.3,5,\nc,7,Pick-up,52.1,5.1,20,\n"
    problem = read(TWO_ROWS + rows, **TOWN)
    assert shipments(problem) == [(7, [52.1, 5.1], [52.2, 5.2], (20,))]
    assert dict(problem._source.rows) == {1: 3, 2: 4, 3: 2} and problem.ids[1] == "b"


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ("c,8,delivery,52,5,1,", "row 4, column 'Shipment': '8' has a delivery, but no row is its"),
        ("c,8,pickup,52,5,1,", "row 4, column 'Shipment': '8' has a pickup, but no row is its"),
        ("c,7,pickup,52,5,1,", "row 4, column 'Shipment': '7' has its pickup in row 2 already"),
        ("c,,pickup,52,5,1,", "row 4, column 'Shipment': is empty, so this pickup has no delivery"),
        ("c,8,visit,52,5,1,", "row 4, column 'Type': 'visit' is neither pickup nor delivery"),
        ("c,8,P,52,5,1,\nd,8,D,52,5,2,", "row 5, column 'Kg': differs from row 4"),
        (
            "c,8,P,52,5,1,13:00-14:00\nd,8,D,52,5,1,9:00-12:00",
            "row 4, column 'Window': the pickup opens at 13:00, after its delivery in row 5 closes",
        ),
    ],
)
def test_faults_of_two_rows(rows, cause):
    whole = "a,7,pickup,52.1,5.1,20,\nb,7,delivery,52.2,5.2,20,\n"
    assert cause in refusal(TWO_ROWS + whole + rows, **TOWN)


def test_types_that_pair_no_rows_get_a_note():
    problem = read(TWO_ROWS + "a,7,pickup,52.1,5.1,20,\nb,8,delivery,52.2,5.2,20,\n", **TOWN)
    assert not shipments(problem) and "no pickup shares its 'Shipment'" in notes(problem)


def roads(problem):
    """From the depot to each pickup, and from there to its delivery."""
    instance = problem._instance
    return [instance.cost([0, each.pickup], each[:2]).tolist() for each in instance.shipments]


def test_a_matrix_goes_by_the_ids_of_the_places():
    matrix = save("km.csv", ",depot,mill,shop\ndepot,0,1,2\nmill,3,0,4\nshop,5,6,0\n")
    table = "ID,Pickup location,Delivery location\nA,Mill,Shop\nB,,Mill\nC,Shop,depot\n"
    assert roads(read(table, matrix=matrix)) == [[1, 4], [2, 5]]
    assert "row 4, column 'Pickup location': 'Farm' is not in km.csv" in refusal(
        table.replace("C,Shop", "C,Farm"), matrix=matrix
    )
    unnamed = refusal(f"{HEADER}\n{ROW}\n", matrix=matrix, **TOWN)
    assert "the pickup places have none" in unnamed


@pytest.mark.parametrize(("lines", "expected"), [(6, [[1, 12], [4, 45]]), (4, [[1, 12], [2, 21]])])
def test_a_matrix_without_ids_has_a_line_for_each_stop_or_place(lines, expected):
    figures = [[(10 * a + b) * (a != b) for b in range(lines)] for a in range(lines)]
    table = "ID,Pickup x,Pickup y,X,Y\nA,1,1,2,2\nB,,,3,3\nC,2,2,1,1\n"
    assert roads(read(table, depot=(0, 0), matrix=save("km.csv", as_csv(figures)))) == expected


@pytest.mark.parametrize(
    ("header", "cells", "options"),
    [
        ("Lat,Lon,Pickup,Group,Type,Returns,Release", "52.1,5.1,yes,North,pickup,no,v2", {}),
        ("Lat,Lon,Origin lat,Origin lon", "52.1,5.1,52,5", {}),
        ("Lat,Lon,Pickup location,Pickup time", "52.1,5.1,Dock 4,9:00", {}),
        ("Lat,Lon,Shipment,Type", "52.1,5.1,4711,Delivery", {}),
        ("Lat,Lon,Alternatives,Release time,Max ride time", "52.1,5.1,next door,asap,long", {}),
        ("Lat,Lon,Pickup lat,Pickup lon", "52.1,5.1,52,5", {"pickup_latitude": None}),
        (
            "To lat,To lon,From lat,From lon",
            "52.1,5.1,52,5",
            {"latitude": "To lat", "longitude": "To lon"},
        ),
    ],
)
def test_loosely_named_columns_leave_plain_deliveries_alone(header, cells, options):
    problem = read(f"Kg,{header}\n5,{cells}\n6,{cells}\n", capacity=9, columns=options, **TOWN)
    assert problem._source.columns.keys() == {"quantity", "latitude", "longitude"}
    assert problem._instance.demands[:, 0].tolist() == [0, 5, 6]
