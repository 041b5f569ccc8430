"""Plans with shipments, reloads and alternatives are checked, written, read and started from."""

import json
from pathlib import Path

import pytest

import portfolio as pf
from portfolio.api.given_plan import as_result
from portfolio.api.plan_forms import stored_plan
from portfolio.plans.changes import repair_notes
from portfolio.plans.start import fit_start
from tests.portfolio.two_way import HUB, ROUTES, day, refused, shipment

STORED = Path(__file__).parents[1] / "samples" / "format_2.json"
NODES = (1, 5, 0, 6, 2, 4)


def result_of(problem, plan):
    return as_result(problem, stored_plan("plan", plan), ())


def fitted(problem, plan):
    return fit_start(problem, stored_plan("start", plan))


def test_stops_have_their_kinds_and_loads():
    result = result_of(day(), ROUTES)
    (route,) = result.routes
    assert [(stop.client, stop.kind, *stop.loads) for stop in route.stops] == [
        ("bar", "client", 5),
        ("parcel", "pickup", 7),
        ("hub", "reload", 9),
        ("parcel", "delivery", 7),
        ("shop", "client", 1),
        ("locker", "client", 0),
    ]
    assert (route.departure_loads, route.loads) == ((8,), (9,))
    assert (route.stops[0].return_compartment, route.stops[2].leave) == (1, 540)
    assert (result.status, result.cost, result.cost_parts.prizes) == ("feasible", 37, 7)
    assert [(each.client, each.optional) for each in result.unassigned] == [("sofa", True)]


def test_the_summary_counts_each_request_once():
    text = str(result_of(day(), [["bar", HUB, "shop"]]))
    assert "wednesday, 4 clients, 2 shipments, 1 group of alternatives" in text
    assert "1 (1 × van), 2 trips" in text and "Not served: 2 orders" in text
    assert "client home or an alternative (left_out)" in text
    assert "shipment parcel (left_out)" in text
    assert "Left out: 1 optional order\n  shipment sofa" in text


@pytest.mark.parametrize("name", ["plan.sol", "plan.json"])
def test_a_plan_reads_back(name, tmp_path):
    result_of(day(), ROUTES).write(tmp_path / name)
    found = pf.check(day(), tmp_path / name)
    assert (found.ok, found.cost, found.skipped, found.notes) == (True, 37, ("sofa",), ())
    assert fitted(day(), tmp_path / name).routes == {1: NODES}


def test_the_stored_plan_of_format_2_reads_and_keeps_its_keys(tmp_path):
    result_of(day(), STORED).write(tmp_path / "again.json")
    new, old = (json.loads(path.read_text()) for path in (tmp_path / "again.json", STORED))
    assert (new["format"], new["cost"]) == (2, 37)
    for now, then in zip(new["routes"][0]["stops"], old["routes"][0]["stops"], strict=True):
        assert now.items() >= then.items()


def test_a_plan_of_clients_alone_stays_format_1(tmp_path):
    result_of(day(), [["bar"]]).write(tmp_path / "plan.json")
    assert json.loads((tmp_path / "plan.json").read_text())["format"] == 1


def test_an_unknown_kind_of_stop_is_refused(tmp_path):
    (tmp_path / "plan.json").write_text(STORED.read_text().replace('"reload"', '"break"'))
    assert 'routes[0].stops[2]: "kind" must be' in refused(pf.check, day(), tmp_path / "plan.json")


def test_a_reload_is_told_from_a_client_with_the_depots_id(tmp_path):
    clients = [pf.Client(name, location=(1, 0)) for name in ("hub", "b")]
    problem = day(clients=clients, alternatives=None)
    result_of(problem, [["b", HUB, "hub"]]).write(tmp_path / "plan.json")
    assert fitted(problem, tmp_path / "plan.json").routes == {1: (2, 0, 1)}


@pytest.mark.parametrize(
    ("routes", "fault"),
    [
        ([["bar", pf.Depot("port"), "shop"]], "visits 'port' to reload, which is no depot's id"),
        ([["bar", "hub", "shop"]], "visits 'hub', which is no client's id"),
        ([["parcel"] * 3], "visited twice"),
        ([["home", "locker"]], "only one of them may be served"),
    ],
)
def test_check_names_the_fault(routes, fault):
    assert fault in pf.check(day(), routes).violations[0]


def test_a_plan_follows_its_ids_when_the_nodes_shift():
    today = day(shipments=[shipment("new", 1, 2), shipment("parcel", 5, 7)])
    for plan in (STORED, result_of(day(), ROUTES), ROUTES):
        start = fitted(today, plan)
        assert (start.routes, start.notes) == ({1: (1, 7, 0, 8, 2, 4)}, ())


def test_shipments_of_one_id_keep_their_ends(tmp_path):
    def twins():
        shipments = [shipment("s", at, at + 1) for at in (1, 3, 5)]
        return day(clients=None, shipments=shipments, alternatives=None)

    (tmp_path / "plan.sol").write_text("Route #1: 5 3 6 4")
    start = fitted(twins(), result_of(twins(), tmp_path / "plan.sol"))
    assert (start.routes, start.notes) == ({1: (5, 3, 6, 4)}, ())


def test_an_order_that_has_changed_its_kind_is_placed_anew():
    clients, shipments = [pf.Client("parcel", location=(1, 0))], [shipment("bar", 1, 2)]
    start = fitted(day(clients=clients, shipments=shipments, alternatives=None), STORED)
    assert start.routes == {} and "bar (as a client), parcel (as a pickup)" in start.notes[0]


def test_a_vehicle_that_cannot_reload_loses_its_reloads():
    start = fitted(day(vehicle_types=[{}]), STORED)
    assert start.routes == {1: (1, 5, 6, 2, 4)}
    assert start.notes == ("start: dropped the stops at depots of vehicle 1, which cannot reload",)


@pytest.mark.parametrize(
    ("start", "repaired", "notes"),
    [
        (NODES, [NODES], []),
        ((1, 2), [(1, 0, 2)], ["the reloads of vehicle 1 changed, because vehicle 1 is over"]),
        (
            (1, 0, 4),
            [(1, 4), (2, 0, 5, 6)],
            ["the reloads of vehicle 1 changed", "added client shop and shipment parcel"],
        ),
        ((1,), [(1, 0, 2)], ["the reloads of vehicle 1 changed as it took more", "added client"]),
        ((5, 6, 1), [(1,), (5, 6)], ["shipment parcel left vehicle 1 for vehicle 2"]),
        ((5,), [(5, 6)], ["added the missing end of shipment parcel"]),
        ((3, 4), [(4,)], ["client home left vehicle 1 in favour of an alternative, because"]),
        ((7, 8, 4), [(4,)], ["shipment sofa left vehicle 1 and found no other place"]),
    ],
)
def test_the_notes_tell_what_the_repair_did(start, repaired, notes):
    told = repair_notes(day()._instance, {1: start}, tuple(repaired))
    for note, beginning in zip(told, notes, strict=True):
        assert note.startswith(f"start: {beginning}")
