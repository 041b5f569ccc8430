"""What the report, the notebook's summary and the plot say."""

import cProfile
import dataclasses
import datetime
import pstats
import re
from html import unescape
from xml.etree import ElementTree

import pytest

import portfolio as pf
from portfolio.pages.tile_server import choose_tiles
from portfolio.report import report_html, route_plot, summary_html
from portfolio.report.map.projection import project
from portfolio.results.records import Milestone
from tests.portfolio.report import plans


def words(markup):
    bare = re.sub(r"<(script|style)\b.*?</\1>|<[^>]*>", " ", markup, flags=re.S)
    return " ".join(unescape(bare).split())


def test_totals_and_unserved_orders_come_before_the_routes():
    text = words(report_html(plans.town_day()))
    top = text[: text.index("Vehicle 1")]
    assert "1 order is not served. No plan can serve every order." in top
    assert "Orders served 5 of 6 Vehicles 2" in top and "42.4 km in straight lines" in top
    assert "H row 7 9 Heavy Lane 900 Dry Does not fit: needs 900; the largest bin holds 500" in top


def test_a_route_lists_times_windows_bins_and_the_users_columns():
    text = words(report_html(plans.town_day()))
    assert "Bin 1: Chilled 250 of 500 Bin 2: Dry 50 of 500" in text
    assert "Bin 1: Dry 400 of 500 Bin 2: empty 0 of 500" in text
    assert (
        "07:03 Leave the depot "
        "1 07:10–07:20 W1 row 2 1 West Street 52.00000, 4.90000 07:00–07:10 100 Chilled 1 "
        "2 W1 row 3 50 Dry 2 "
        "3 09:00–09:10 wait 1 h 34 min W2 row 4 2 West Street 52.05000, 4.90000 09:00–10:00 "
        "150 Chilled 1 09:19 Arrive at the depot"
    ) in text


def test_a_timeline_draws_each_activity_and_window_to_scale():
    problem = pf.Problem(
        coordinates=[(0, 0), (10, 0), (20, 0)],
        time_windows=[(0, 999), (0, 10), (60, 90)],
        service_times=[0, 20, 20],
    )
    lanes = report_html(plans.result_of(problem, [[1, 2]])).split('class="lanes"')[1]
    drawn = {
        name: [(float(a) / 10, float(b) / 10) for a, b in re.findall(r"M(\S+) \S+?H(\S+?)v", path)]
        for name, path in re.findall(r'class="(window|driving|waiting|service)" d="(.*?)"', lanes)
    }
    assert drawn == {
        "window": [(0, 10), (60, 90)],
        "driving": [(0, 10), (30, 40), (80, 100)],
        "waiting": [(40, 60)],
        "service": [(10, 30), (60, 80)],
    }


def test_a_night_shift_on_an_open_route_with_two_load_dimensions():
    van = pf.VehicleType(
        "van", capacity={"kg": 800, "m3": 4}, shift=("23:30", "29:00"), open_route=True
    )
    problem = pf.Problem(
        depots=[pf.Depot()],
        clients=[pf.Client("A", demand={"kg": 200, "m3": 3})],
        vehicle_types=[van],
        dimensions=["kg", "m3"],
        costs=[[0, 60], [60, 0]],
    )
    page = report_html(plans.result_of(problem, [[1]]))
    text = words(page)
    assert "Vehicle 1 van 1 order · distance 60 · 23:30–00:30 +1 kg 200 of 800 m3 3 of 4" in text
    assert re.findall("--full:(.*?)%", page) == ["25.0", "75.0"]
    assert "60 by the matrix" in text and "straight" not in text and "Arrive at" not in text


def test_of_many_own_columns_a_driver_keeps_the_useful_ones():
    headers = ("Date", "Empty", *"abcdef", "Delivery address")
    row = (datetime.datetime(2030, 1, 2), None, 1.0, "yes", "c", "d", "e", "f", "1 Far\nLane")
    problem = plans.with_table(pf.Problem(coordinates=[(0, 0), (1, 1)]), headers, [row])
    text = words(report_html(plans.result_of(problem, [[1]])))
    assert "Date 2030-01-02 · a 1 · b yes · c · d · 1 Far Lane" in text


def test_the_search_is_coloured_by_strategy_and_thinned():
    history = [Milestone(0.0, 50.0, 2, "greedy", 0)]
    history += [Milestone(at / 1000, 9000.0 - at, 1, "lns", 0) for at in range(1, 5000)]
    page = report_html(dataclasses.replace(plans.town_day(), history=tuple(history)))
    dots = re.findall('<circle class="(.*?)"', page)
    assert dots[0] == "c0 hollow" and set(dots[1:]) == {"c1"} and len(dots) < 310
    assert re.findall(r'key (c\d)"><i></i>(\w+)', page) == [("c0", "greedy"), ("c1", "lns")]


def test_only_a_street_map_on_earth_names_a_server():
    for page in (
        report_html(plans.town_day()),
        report_html(plans.crowded_day(10), choose_tiles(street_map=True)),
    ):
        assert "default-src 'none'" in page and "img-src data:;" in page and "https:" not in page
    assert "img-src data: https://tile." in report_html(
        plans.town_day(), choose_tiles(street_map=True)
    )


@pytest.mark.parametrize("render", [report_html, summary_html, route_plot])
def test_no_name_becomes_markup(render):
    markup = str(render(plans.hostile_day()))
    for attack in plans.ATTACKS[:3]:
        assert attack not in markup and attack in unescape(markup)


def test_routes_across_the_date_line_stay_whole_and_north_is_up():
    places = [(-17, 179.9), (-16.9, -179.9), (-17, 179.8), (0, 0)]
    problem = pf.Problem(coordinates=places, geographic=True)
    depot, east, west, far = project(plans.result_of(problem, [[1, 2]], unserved=[3])).points
    assert [west[0], depot[0], east[0]] == pytest.approx([0, 3333, 10_000], abs=1)
    assert east[1] < depot[1] and abs(far[0]) > 1e6


def test_the_work_is_linear_in_the_orders():
    def calls(clients):
        result = plans.crowded_day(clients)
        with cProfile.Profile() as profile:
            report_html(result)
        return pstats.Stats(profile).total_calls

    assert calls(2000) < 10.5 * calls(200)


def test_the_notebook_summary_is_short_and_has_no_script():
    problem = pf.Problem(coordinates=[(at, 0) for at in range(15)])
    summary = summary_html(plans.result_of(problem, [[1]], unserved=range(2, 15)))
    assert "Orders served 1 of 14" in words(summary) and "And 3 more" in summary
    assert summary.count("needs 900") == 10 and "<script" not in summary


def test_the_plot_is_svg_with_a_colour_for_each_route():
    picture = ElementTree.fromstring(route_plot(plans.town_day())._repr_svg_())
    assert len({each.get("stroke") for each in picture.findall(".//*[@class='tour']")}) == 2
    with pytest.raises(pf.InputError, match="has no coordinates"):
        route_plot(plans.day_without_places())
