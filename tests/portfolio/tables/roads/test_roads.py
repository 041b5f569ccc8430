"""Road figures from a matrix or from OSRM."""

import json
from math import inf

import pytest

from portfolio.problem.measures import distance_unit
from tests.portfolio.tables.support import as_workbook, notes, read, refusal, save

ORDERS = "id,lat,lon\na,4.71,-74.1\na,4.71,-74.1\nb,4.72,-74.1\n"
DEPOT = (4.7, -74.1)
COSTS = [[0, 1.5, 1.5, 2], [3, 0, 0, inf], [3, 0, 0, inf], [5, 6, 6, 0]]
REPLY = {
    "code": "Ok",
    "distances": [[0, 1500, 2000], [3000, 0, None], [5000, 6000, 0]],
    "durations": [[0, 60, 120], [180, 0, None], [300, 360, 0]],
    "sources": [{"name": "[1]", "location": [-74.1, lat]} for lat in (4.7, 4.71, 4.72)],
}


def with_matrix(content, orders=ORDERS, **options):
    return read(orders, matrix=save("roads.csv", content), **{"depot": DEPOT} | options)


@pytest.mark.parametrize(
    "content",
    [
        "0,1.5,2\n3,0,null\n5,6,0\n",
        "0,1.5,1.5,2\n3,0,0,inf\n3,0,0,-\n5,6,6,0\n",
        ",1.5,2\n3,,\n5,6,\n",
        "Kilometres\n\n0;1,5;2\n3;0;x\n5;6;0\n",
        ",depot,a,b\ndepot,0,1.5,2\na,3,0,\nb,5,6,0\n",
        "from,B,c,A,Depot\na,,9,0,3\nb,0,9,6,5\nc,9,0,9,9\ndepot,2,9,1.5,0\n",
        "km,yard,a,b\nyard,0,1.5,2\na,3,0,\nb,5,6,0\n",
        "depot,a,b\n0,1.5,2\n3,0,\n5,6,0\n",
        "depot,0,1.5,2\na,3,0,\nb,5,6,0\n",
        ",0,1,2\n0,0,1.5,2\n1,3,0,\n2,5,6,0\n",
        "0,1,2\n0,1.5,2\n3,0,\n5,6,0\n",
        ",depot,a,a,b\ndepot,0,1.5,1.5,2\na,3,0,0,\na,3,0,0,\nb,5,6,6,0\n",
        as_workbook([[0, 1.5, 2], [3, 0], [5, 6, 0]]),
        ",depot,a,b\ndepot,0,1.5,2\na,3,0,\nb,5,6,0\nTotal,8,7.5,2\n",
        json.dumps(REPLY, indent=1),
    ],
    ids=range(15),
)
def test_layouts(content):
    assert with_matrix(content)._instance.costs.tolist() == COSTS


def test_numbers_as_labels_go_by_id():
    orders = "id,x,y\n20,1,1\n10,2,2\n"
    problem = with_matrix(",0,10,20\n0,0,1,2\n10,3,0,4\n20,5,6,0\n", orders)
    assert problem._instance.costs[0].tolist() == [0, 2, 1]


def test_a_matrix_that_starts_like_a_numbering_is_no_header():
    assert with_matrix("0,1,2\n0,0,4\n5,6,0\n")._instance.costs[0].tolist() == [0, 1, 1, 2]


def test_a_triangle_holds_both_ways():
    problem = with_matrix("0,,\n3,0,\n5,6,0\n")
    assert problem._instance.costs[0].tolist() == [0, 3, 3, 5]
    assert "both directions" in notes(problem)


def test_orders_need_no_coordinates_beside_a_matrix():
    problem = with_matrix("0,1.5,2\n3,0,\n5,6,0\n", "id\na\na\nb\n", depot=None)
    assert problem._instance.costs.tolist() == COSTS
    assert problem._instance.coordinates is None


def test_osrm_gives_minutes_too():
    problem = with_matrix(json.dumps(REPLY), shift="7:00-17:00")
    assert problem._instance.travel_times[1].tolist() == [3, 0, 0, inf]
    assert (problem.vehicle_type(1).speed, problem._notes) == (1, ())


def test_osrm_without_distances_costs_minutes():
    problem = with_matrix(json.dumps({"durations": REPLY["durations"]}))
    assert problem._instance.costs[0].tolist() == [0, 1, 1, 2]
    assert "minutes of driving" in notes(problem)
    assert distance_unit(problem) is None


def test_osrm_in_another_order_earns_a_warning():
    reply = REPLY | {"sources": REPLY["sources"][::-1]}
    assert "puts the depot and row 4 over 1 km" in notes(with_matrix(json.dumps(reply)))


def test_osrm_figures_a_little_below_zero_are_zero():
    reply = {
        "distances": [[0, -1.4, 2000], [-86.8, 0, 1000], [5000, 6000, 0]],
        "durations": [[0, -0.3, 120], [-12, 0, 60], [300, 360, 0]],
    }
    instance = with_matrix(json.dumps(reply))._instance
    assert instance.costs[:2].tolist() == [[0, 0, 0, 2], [0, 0, 0, 1]]
    assert instance.travel_times[:2].tolist() == [[0, 0, 0, 2], [0, 0, 0, 1]]


@pytest.mark.parametrize("indent", [None, 2])
def test_osrm_estimates_are_used_and_earn_a_note(indent):
    reply = {"fallback_speed_cells": [[0, 2], [2.0, 0.0]]} | REPLY
    problem = with_matrix(json.dumps(reply, indent=indent))
    assert problem._instance.costs.tolist() == COSTS
    assert "an estimate from the straight line (2 in all)" in notes(problem)


def test_an_empty_list_of_estimates_earns_no_note():
    assert with_matrix(json.dumps(REPLY | {"fallback_speed_cells": []}))._notes == ()


def test_estimates_do_not_count_as_places():
    places = range(250)
    reply = {
        "durations": [[60 * abs(origin - target) for target in places] for origin in places],
        "fallback_speed_cells": [[a, b] for a in places for b in places if a != b],
    }
    orders = "id\n" + "".join(f"c{each}\n" for each in places[1:])
    problem = with_matrix(json.dumps(reply), orders, depot=None)
    assert problem._instance.costs[0].tolist() == list(places)
    assert "(62,250 in all)" in notes(problem)


def test_times_may_have_a_file_of_their_own():
    save("minutes.csv", "0,7,8\n7,0,9\n8,9,0\n")
    instance = with_matrix("0,1.5,2\n3,0,\n5,6,0\n", time_matrix="minutes.csv")._instance
    assert (instance.costs.tolist(), instance.travel_times[0].tolist()) == (COSTS, [0, 7, 7, 8])


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        ("", {}, "roads.csv: is empty"),
        ("0,1\n1,0\n", {}, "needs 4 for one line each order or 3 for one line each place"),
        ("0,1,2\n1,0,2\n", {}, "has 3 columns, but 2 rows"),
        ("0,1,2\n1,0\n1,2,0\n", {}, "row 2: has 2 figures, but 3 are needed"),
        ("0,1,2\n1,0,far\n1,-2,0\n", {}, "'far' is not a number\n  row 3, column 2: '-2' is neg"),
        ("0;1.234;2\n1;0;2\n1;2;0\n", {}, "row 1, column 2: '1.234' may be 1234"),
        (",depot,a\ndepot,0,1\na,1,0\n", {}, "row 4, column 'id': 'b' is not in roads.csv"),
        (",a,b\na,0,1\nb,1,0\n", {}, "has no row for the depot"),
        (
            ",depot,a,b\ndepot,0,1,1\na,1,0,1\nc,1,1,0\n",
            {},
            "row 4, column 1: 'c' heads a row, but no column",
        ),
        ('{"code": "TooBig", "message": "Too many"}', {}, "OSRM answered 'Too many'"),
        ('{"routes": []}', {}, "has no distances or durations"),
        ('{"durations": [[0, 1]]}', {}, "durations[0] has 2 entries"),
        ('{"durations": [[0, "1"], [1, 0]]}', {}, "durations[0] must be a list of numbers"),
        ('{"durations": [[0, -16], [1, 0]]}', {}, "durations[0][1] is negative"),
        ('{"distances": [[0, 1], [-101, 0]]}', {}, "distances[1][0] is negative: -101"),
        (json.dumps(REPLY), {"speed": 30}, "speed does not apply"),
        (json.dumps(REPLY), {"rounding": "round"}, "rounding does not apply"),
    ],
)
def test_refusals(content, options, message):
    assert message in refusal(ORDERS, depot=DEPOT, matrix=save("roads.csv", content), **options)


def test_an_id_at_two_places_cannot_go_by_id():
    save("roads.csv", ",depot,a\ndepot,0,1\na,1,0\n")
    message = refusal("id,x,y\na,1,1\na,2,2\n", depot=(0, 0), matrix="roads.csv")
    assert "row 3, column 'id': 'a' is at two places" in message


def test_a_matrix_without_ids_needs_the_depots_row_first():
    save("roads.csv", "0,1\n2,0\n")
    assert "must be the first" in refusal("id,x,y\na,1,1\ndepot,2,2\n", matrix="roads.csv")
