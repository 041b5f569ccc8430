"""The report as a planner uses it. The `show` fixture refuses console errors and requests."""

import math
import re

import pytest
from playwright.sync_api import expect

from portfolio.pages.tile_server import choose_tiles
from tests.portfolio.report import plans

PHONE = (360, 740)


def settle(page):
    page.evaluate("new Promise((done) => requestAnimationFrame(() => setTimeout(done)))")


def pixel(page, node):
    """Where the drawing shows a node, by the browser's own account."""
    settle(page)
    return page.evaluate(
        """(node) => {
          const point = new DOMPoint(...places.points[node]);
          const { x, y } = point.matrixTransform(drawing.getScreenCTM());
          return [x, y];
        }""",
        node,
    )


def span(page):
    return math.dist(pixel(page, 1), pixel(page, 4))


def pages_in(pdf):
    return len(re.findall(rb"/Type\s*/Page\b", pdf))


def test_a_route_is_chosen_in_the_list_or_on_the_map(show):
    page = show(plans.town_day())
    expect(page.locator(".stop:visible")).to_have_count(0)
    page.get_by_role("button", name="Vehicle 1").click()
    expect(page.locator(".stop:visible .order b")).to_have_text(["W1", "W1", "W2"])
    expect(page.locator("#tracing text")).to_have_text(["1–2", "3"])
    expect(page.locator(".tours")).to_have_css("opacity", "0.25")

    page.get_by_role("button", name="Show all routes").click()
    (x, south), (_, north) = pixel(page, 4), pixel(page, 5)
    page.mouse.click(x + 4, (south + north) / 2)
    expect(page.locator(".stop:visible .order b")).to_have_text(["E1", "E2"])
    page.mouse.click(x, north)
    expect(page.locator(".marked")).to_contain_text("2 Éast Street")

    page.mouse.move(*pixel(page, 6))
    expect(page.locator("#tip")).to_contain_text("needs 900")
    page.keyboard.press("Escape")
    expect(page.locator(".stop:visible, #tracing text")).to_have_count(0)


def test_the_map_follows_wheel_mouse_buttons_and_keys(show):
    page = show(plans.town_day())
    whole, (x, y) = span(page), pixel(page, 0)
    page.mouse.move(x, y)
    page.mouse.wheel(0, -300)
    expect(page.locator("#ruler")).to_have_text("1 km")
    assert span(page) == pytest.approx(2 * whole, rel=0.01)
    assert pixel(page, 0) == pytest.approx([x, y], abs=2)

    page.mouse.down()
    page.mouse.move(x + 40, y - 30)
    page.mouse.up()
    page.keyboard.press("ArrowRight")
    assert pixel(page, 0) == pytest.approx([x - 20, y - 30], abs=2)
    expect(page.locator(".chosen")).to_have_count(0)  # a drag is no click

    page.keyboard.press("0")
    assert span(page) == pytest.approx(whole)
    page.get_by_role("button", name="Zoom in").click()
    assert span(page) == pytest.approx(2 * whole, rel=0.01)
    # The two places are 13.69 km apart.
    ruler = page.locator("#ruler").bounding_box()["width"]
    assert span(page) / ruler == pytest.approx(13.69, rel=0.02)


def test_on_a_phone_it_fits_and_follows_fingers(show):
    page = show(plans.town_day(), PHONE, has_touch=True, is_mobile=True)
    page.locator("#map").scroll_into_view_if_needed()
    whole, (x, y) = span(page), pixel(page, 6)
    touches = page.context.new_cdp_session(page)
    for kind, gap in (("touchStart", 30), ("touchMove", 60), ("touchEnd", 0)):
        fingers = [{"x": x - gap, "y": y}, {"x": x + gap, "y": y}] if gap else []
        touches.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": fingers})
    assert span(page) == pytest.approx(2 * whole, rel=0.05)

    page.get_by_role("button", name="Show all routes").click()
    page.touchscreen.tap(*pixel(page, 3))
    expect(page.locator(".stop:visible")).to_have_count(3)
    assert page.evaluate("document.documentElement.scrollWidth") == PHONE[0]


def test_an_order_is_found_and_every_route_still_prints_on_its_own_page(show):
    page = show(plans.town_day())
    page.get_by_role("searchbox").fill("heavy")
    expect(page.locator("#found")).to_have_text("1 found, 1 not served")
    page.get_by_role("searchbox").fill("2 east")
    expect(page.locator(".route:visible .name")).to_have_text(["Vehicle 2"])
    expect(page.locator(".marked .order b")).to_have_text(["E2"])

    assert pages_in(page.pdf(format="A4")) == 1 + 2
    expect(page.locator(".sketch")).to_have_count(2)
    page.evaluate("window.print = () => {}; null")
    page.get_by_role("button", name="Print this route").click()
    assert pages_in(page.pdf(format="Letter")) == 1


def test_names_stay_text(show):
    page = show(plans.hostile_day())
    page.locator(".heading").click()
    expect(page.locator(".stop .order b, .missed .order b")).to_have_text(
        [plans.ATTACKS[3], *plans.ATTACKS[:3]]
    )
    page.mouse.move(*pixel(page, 3))
    expect(page.locator("#tip")).to_contain_text(plans.ATTACKS[1])
    assert (page.locator("img").count(), page.locator("script").count()) == (0, 2)


def test_it_works_without_coordinates_routes_or_script(show):
    page = show(plans.day_without_places())
    page.get_by_role("button", name="Vehicle 2").click()
    expect(page.locator(".stop:visible .order")).to_have_text(["2"])
    expect(page.locator("#map")).to_have_count(0)

    page = show(plans.day_without_routes())
    page.get_by_role("button", name="Zoom in").click()
    page.locator("#map").click()
    expect(page.locator("#routes")).to_have_text("No vehicle goes out.")

    page = show(plans.town_day(), java_script_enabled=False)
    assert page.locator(".stop:visible").count() == 5


def test_the_last_of_a_thousand_routes_is_brought_into_view(show):
    page = show(plans.crowded_day(10_000))
    page.mouse.click(*pixel(page, 10_000))
    settle(page)
    # Playwright's own locators take seconds on so large a page.
    name, top = page.evaluate(
        """() => {
          const heading = document.querySelector(".chosen .name");
          return [heading.textContent, heading.getBoundingClientRect().top];
        }"""
    )
    assert name == "Vehicle 1000" and 0 < top < page.viewport_size["height"]


def test_streets_lie_under_their_places(show, requests):
    page = show(
        plans.town_day(),
        tiles=choose_tiles(street_map=True),
        site="https://intranet.test/plans/monday.html",
    )
    expect(page.locator("#credit")).to_have_text("© OpenStreetMap contributors")
    pattern = r"https://tile\.openstreetmap\.org/(\d+)/\d+/\d+\.png"
    (level,) = {int(re.fullmatch(pattern, each.url)[1]) for each in requests}
    assert {each.headers["referer"] for each in requests} == {"https://intranet.test/"}
    latitude = math.radians(52)  # of the depot, at longitude 5
    column = (5 + 180) / 360 * 2**level
    row = (1 - math.log(math.tan(latitude) + 1 / math.cos(latitude)) / math.pi) / 2 * 2**level
    tile = page.locator(f'img[src$="/{level}/{int(column)}/{int(row)}.png"]').bounding_box()
    depot = [tile["x"] + column % 1 * tile["width"], tile["y"] + row % 1 * tile["height"]]
    assert pixel(page, 0) == pytest.approx(depot, abs=1.5)
    page.close()
    requests.clear()


def test_a_local_file_asks_openstreetmap_for_nothing_and_says_why(show):
    page = show(plans.town_day(), tiles=choose_tiles(street_map=True))
    expect(page.locator("#credit")).to_contain_text("opened as a file")
    expect(page.locator("#streets img")).to_have_count(0)


def test_a_local_file_gets_streets_from_another_server(show, requests):
    server, credit = "http://{s}.tiles.test:8080/{z}/{y}/{x}{r}?key=a&copy=1", plans.ATTACKS[1]
    page = show(plans.town_day(), tiles=choose_tiles(tile_server=server, tile_credit=credit))
    expect(page.locator("#credit")).to_have_text(credit)
    assert page.locator("#streets img").first.evaluate("tile => tile.naturalWidth") == 256
    pattern = r"http://a\.tiles\.test:8080/(\d+)/(\d+)/(\d+)\?key=a&copy=1"
    level, row, column = map(int, re.fullmatch(pattern, requests[0].url).groups())
    assert row < 2**level / 2 < column  # north of the equator and east of Greenwich
    page.close()
    requests.clear()
