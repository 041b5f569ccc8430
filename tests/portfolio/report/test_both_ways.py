"""The report of a day with pickups, returns, a reload and alternatives."""

import itertools

import pytest
from playwright.sync_api import expect

import portfolio as pf
from portfolio.report import report_html
from tests.portfolio.report.test_in_browser import PHONE, pixel
from tests.portfolio.sheets import both_ways
from tests.portfolio.sheets.day import planned


def test_a_shipment_and_a_group_count_once_and_a_reload_never(show, tmp_path):
    page = show(both_ways.day(tmp_path))
    expect(page.locator("#totals")).to_contain_text("Orders served4 of 5; 1 shipment carried")
    expect(page.locator("#totals")).to_contain_text("2 trips")
    expect(page.locator(".facts")).to_contain_text("4 orders · 2 trips")
    expect(page.locator(".missed .order")).to_have_text("shipment T row 7 Quarry · Site")


def test_the_stops_say_what_happens_and_what_is_on_board(show, tmp_path):
    page = show(both_ways.day(tmp_path))
    page.get_by_role("button", name="Vehicle 1").click()
    expect(page.locator(".stop .order")).to_have_text(
        [
            "A row 2 1 Cold Road",
            "Pick up =S row 6 (for stop 5) Mill",
            "Reload at the depot",
            "B row 3 2 Dry Road",
            "Deliver =S row 6 (from stop 2, rides 43 min of 1 h 30 min) Shop",
            "C row 4 (in place of C row 5) Home",
        ]
    )
    expect(page.locator(".stop .load").first).to_have_text("80 Chilled returns 30 to bin 1")
    expect(page.locator(".stop .on-board")).to_have_text(["30", "70", "135", "45", "5", "0"])
    expect(page.locator(".gauge", has_text="from stop 3: Dry")).to_have_count(1)
    expect(page.locator(".gauge", has_text="Chilled")).to_contain_text("80 of 100")
    for mark in (".timeline .pickup", ".timeline .reloading", ".profile .aboard"):
        expect(page.locator(mark)).to_be_visible()


def test_the_map_ties_a_shipments_ends_together(show, tmp_path):
    page = show(both_ways.day(tmp_path))
    for end in (both_ways.HEAVY_PICKUP, both_ways.HEAVY_DELIVERY):
        page.get_by_role("button", name="Zoom out").click()
        page.mouse.move(*pixel(page, end))
        expect(page.locator("#tip")).to_contain_text("shipment T")
    page.get_by_role("button", name="Vehicle 1").click()
    expect(page.locator("#tracing text")).to_have_text(["1", "2↑", "3 R", "4", "5↓", "6"])
    page.locator(".stop").nth(1).click()
    expect(page.locator("#tracing .current + text")).to_have_text(["2↑", "5↓"])


def test_it_fits_a_phone(show, tmp_path):
    page = show(both_ways.day(tmp_path), size=PHONE)
    page.get_by_role("button", name="Vehicle 1").click()
    table = page.locator(".stops").bounding_box()
    assert table["x"] + table["width"] <= PHONE[0]


@pytest.mark.parametrize(
    ("has_bins", "has_places", "amount"), list(itertools.product((0, 1), repeat=3))
)
def test_any_mix_has_a_report(has_bins, has_places, amount):
    def at(x):
        return {"location": (x, 1)} if has_places else {}

    problem = pf.Problem(
        depots=[pf.Depot("<d>", **at(0)), pf.Depot("<e>", **at(1))],
        clients=[pf.Client(name, returns=amount, **at(2)) for name in ("<a>", "<b>", "<c>")],
        shipments=[
            pf.Shipment(name, pickup=at(3), delivery=at(3), amount=amount)
            for name in ("<s>", "<t>")
        ],
        alternatives=[pf.Alternatives(["<b>", "<t>"], prize=1)],
        vehicle_types=[
            pf.VehicleType(
                compartments=[2] * has_bins, start="<d>", open_route=True, reload_depots=["<e>"]
            )
        ],
        costs=None if has_places else [[int(a != b) for a in range(9)] for b in range(9)],
    )
    result = planned(problem, [(2, 5, 1, 6, 4)])
    page = report_html(result)
    assert "<b>&lt;b&gt;</b> or <b>&lt;t&gt;</b>" in page and "at depot &lt;e&gt;" in page
    assert "<td>3</td><td>of 4" in result._repr_html_()
